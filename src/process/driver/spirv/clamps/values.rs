//! The most that each 32-bit integer can be, with its bits read as unsigned.

use std::array::from_fn;

use rustc_hash::FxHashMap;
use spirv::{BuiltIn, Decoration, ExecutionMode, Op};

use super::{Instruction, UNSIGNED_MIN};

pub const ANY: u32 = u32::MAX;

const LOCAL_SIZE: u32 = ExecutionMode::LocalSize as u32;
const BUILT_IN: u32 = Decoration::BuiltIn as u32;
const LOCAL_ID: u32 = BuiltIn::LocalInvocationId as u32;
const LOCAL_INDEX: u32 = BuiltIn::LocalInvocationIndex as u32;
/// How the name of the standard extended instructions starts.
const GLSL: u32 = u32::from_le_bytes(*b"GLSL");

/// By component. A scalar fills all four.
type Most = [u32; 4];

#[derive(Default)]
pub struct Values {
    /// The number of components of each type of integers.
    widths: FxHashMap<u32, usize>,
    /// With its type. A value that is missing may be anything.
    known: FxHashMap<u32, (u32, Most)>,
    /// The constants, which are exactly their most.
    constants: FxHashMap<u32, Most>,
    /// By variable.
    inputs: FxHashMap<u32, Most>,
    /// By function, over its calls so far.
    arguments: FxHashMap<u32, Vec<Most>>,
    /// The functions that only divide or take a remainder.
    divisions: FxHashMap<u32, Op>,
    standard_set: Option<u32>,
}

impl Values {
    /// From all that comes before the first function, in a module with one entry point.
    pub fn declared_in(declarations: &[Instruction]) -> Option<Self> {
        (declarations.iter().filter(|(op, _)| *op == Op::EntryPoint).count() == 1).then_some(())?;
        let (mut values, mut size) = (Self::default(), None);
        for &(op, operands) in declarations {
            match (op, operands, size) {
                (Op::ExtInstImport, &[id, GLSL, ..], _) => values.standard_set = Some(id),
                (Op::ExecutionMode, &[_, LOCAL_SIZE, x, y, z], _) => size = Some([x, y, z, 1]),
                (Op::Decorate, &[id, BUILT_IN, LOCAL_ID], Some(size)) => {
                    values.inputs.insert(id, size.map(|size| size.wrapping_sub(1)));
                }
                (Op::Decorate, &[id, BUILT_IN, LOCAL_INDEX], Some(size)) => {
                    let count = size.into_iter().try_fold(1, u32::checked_mul)?;
                    values.inputs.insert(id, [count.wrapping_sub(1); 4]);
                }
                (Op::TypeInt, &[id, 32, _], _) => _ = values.widths.insert(id, 1),
                (Op::TypeVector, &[id, part, width @ ..=4], _) if values.widths.contains_key(&part) => {
                    values.widths.insert(id, width as usize);
                }
                (Op::Constant, &[ty, id, value], _) => values.set_constant(ty, id, [value; 4]),
                (Op::ConstantNull, &[ty, id], _) => values.set_constant(ty, id, [0; 4]),
                (Op::ConstantComposite, &[ty, id, ref parts @ ..], _)
                    if parts.iter().all(|part| values.constants.contains_key(part)) =>
                {
                    values.set_constant(ty, id, values.composed(parts));
                }
                _ => {}
            }
        }
        Some(values)
    }

    fn set_constant(&mut self, ty: u32, id: u32, value: Most) {
        if self.widths.contains_key(&ty) {
            self.constants.insert(id, value);
            self.known.insert(id, (ty, value));
        }
    }

    /// naga divides in a function, which puts a constant in place of a divisor of zero.
    pub fn note_division(&mut self, function: &[Instruction]) {
        if let [
            (Op::Function, [_, id, ..]),
            (Op::FunctionParameter, [_, left]),
            (Op::FunctionParameter, [_, right]),
            (Op::Label, _),
            (Op::IEqual, [_, is_zero, compared, zero]),
            (Op::Select, [_, divisor, condition, _, otherwise]),
            (op @ (Op::UDiv | Op::UMod), [_, result, dividend, by]),
            (Op::ReturnValue, [returned]),
            (Op::FunctionEnd, _),
        ] = function
            && [compared, condition, otherwise, dividend, by, returned]
                == [right, is_zero, right, left, divisor, result]
            && self.constants.get(zero) == Some(&[0; 4])
        {
            self.divisions.insert(*id, *op);
        }
    }

    /// Of a scalar.
    pub fn most(&self, id: u32) -> u32 {
        self.of(id)[0]
    }

    fn of(&self, id: u32) -> Most {
        self.known.get(&id).map_or([ANY; 4], |known| known.1)
    }

    fn composed(&self, scalars: &[u32]) -> Most {
        from_fn(|at| scalars.get(at).map_or(0, |&scalar| self.most(scalar)))
    }

    pub fn is_scalar(&self, ty: u32) -> bool {
        self.widths.get(&ty) == Some(&1)
    }

    pub fn set_scalar(&mut self, ty: u32, id: u32, most: u32) {
        self.known.insert(id, (ty, [most; 4]));
    }

    /// Notes a call.
    pub fn pass(&mut self, function: u32, arguments: &[u32]) {
        let given: Vec<_> = arguments.iter().map(|&argument| self.of(argument)).collect();
        let all = self.arguments.entry(function).or_insert_with(|| given.clone());
        for (most, given) in all.iter_mut().zip(given) {
            *most = from_fn(|at| most[at].max(given[at]));
        }
    }

    /// Gives the parameters of `function` what its calls have passed.
    pub fn enter(&mut self, function: &[Instruction]) {
        let Some(((_, [_, id, ..]), rest)) = function.split_first() else { return };
        for (parameter, most) in rest.iter().zip(self.arguments.remove(id).unwrap_or_default()) {
            if let (Op::FunctionParameter, &[ty, id]) = *parameter
                && self.widths.contains_key(&ty)
            {
                self.known.insert(id, (ty, most));
            }
        }
    }

    /// Notes the result of `instruction`, from its operands as they are known now.
    pub fn evaluate(&mut self, (op, operands): Instruction) {
        if let &[ty, id, ref operands @ ..] = operands
            && let Some(&width) = self.widths.get(&ty)
            && let Some(most) = self.result(op, operands, width)
        {
            self.known.insert(id, (ty, most));
        }
    }

    /// Whether there is one depends on no bound, so no result outlives the operands that it came from.
    fn result(&self, op: Op, operands: &[u32], width: usize) -> Option<Most> {
        let each = |left: u32, right: Most, apply: fn(u32, u32) -> u32| {
            let left = self.of(left);
            Some(from_fn(|at| apply(left[at], right[at])))
        };
        let component = |vector, at: u32| self.of(vector).get(at as usize).copied().unwrap_or(ANY);
        match (op, operands) {
            (Op::Load, [variable, ..]) => self.inputs.get(variable).copied(),
            (Op::Bitcast | Op::CopyObject, &[value]) => Some(self.of(value)),
            (Op::CompositeExtract, &[vector, at]) => Some([component(vector, at); 4]),
            (Op::CompositeConstruct, parts) if parts.len() == width => Some(self.composed(parts)),
            (Op::VectorShuffle, &[vector, same, ref pattern @ ..]) if vector == same => {
                let width = *self.widths.get(&self.known.get(&vector)?.0)? as u32;
                Some(from_fn(|at| {
                    pattern.get(at).filter(|&&at| at < width).map_or(ANY, |&at| component(vector, at))
                }))
            }
            (Op::IAdd, &[left, right]) => each(left, self.of(right), u32::saturating_add),
            (Op::IMul, &[left, right]) => each(left, self.of(right), u32::saturating_mul),
            (Op::BitwiseAnd, &[left, right]) => each(left, self.of(right), u32::min),
            (Op::Select, &[_, left, right]) => each(left, self.of(right), u32::max),
            (Op::ExtInst, &[set, UNSIGNED_MIN, left, right]) if Some(set) == self.standard_set => {
                each(left, self.of(right), u32::min)
            }
            (Op::ShiftLeftLogical, &[left, right]) => each(left, self.of(right), |most, bits| {
                1u32.checked_shl(bits).map_or(ANY, |factor| most.saturating_mul(factor))
            }),
            (Op::ShiftRightLogical, &[left, right]) => {
                each(left, *self.constants.get(&right)?, |most, bits| most.checked_shr(bits).unwrap_or(ANY))
            }
            (Op::FunctionCall, &[function, left, right]) => {
                let divisor = *self.constants.get(&right)?;
                match self.divisions.get(&function)? {
                    Op::UDiv => each(left, divisor, |most, divisor| most.checked_div(divisor).unwrap_or(ANY)),
                    _ => each(left, divisor, |most, divisor| {
                        divisor.checked_sub(1).map_or(ANY, |it| it.min(most))
                    }),
                }
            }
            _ => None,
        }
    }

    /// The operand that `instruction` gives unchanged, and its type, if it is such a clamp.
    pub fn idle_clamp(&self, instruction: Instruction) -> Option<(u32, u32)> {
        let (Op::ExtInst, &[ty, _, set, UNSIGNED_MIN, index, last]) = instruction else { return None };
        let (&(index_type, most), last) = (self.known.get(&index)?, self.constants.get(&last)?);
        let is_idle = Some(set) == self.standard_set && self.is_scalar(ty) && most[0] <= last[0];
        is_idle.then_some((index, index_type))
    }
}
