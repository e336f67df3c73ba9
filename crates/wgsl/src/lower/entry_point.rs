//! naga's entry point, which gathers the stage's inputs and calls the shader's function with them.
//!
//! With this wrapper, the shader's function is lowered like any other, and there is one place for what must come
//! before it or after any of its returns: inputs that naga lacks and that are computed from those it has, a
//! barrier that SwiftShader needs, and the end of an invocation that was discarded.

use naga::{BinaryOperator as Binary, Binding, BuiltIn, Expression, ShaderStage, Statement};

use super::declaration::binding;
use super::{Id, Lowerer, fill, pixel_center};
use crate::analysis::discard;
use crate::diagnostic::{Result, ensure, error};
use crate::limits;
use crate::tree::{EntryPoint, Io, Port};
use crate::types::{Scalar, Space, Type};

const ID: Type = Type::Vector(3, Scalar::U32);

/// What an entry point is run for, on which some of its inputs depend.
#[derive(Clone, Copy)]
struct Rate {
    workgroup_size: [u32; 3],
    is_per_sample: bool,
}

fn check_locations(port: &Port) -> Result<()> {
    for (.., io) in port.values() {
        if let Some(&Io::Bound(Binding::Location { location, .. })) = io {
            ensure!(
                location < limits::LOCATION,
                port.span,
                "'@location({location})' is beyond the device's limits"
            );
        }
    }
    Ok(())
}

impl Lowerer<'_> {
    pub(super) fn entry_point(&mut self, entry: &EntryPoint) -> Result<()> {
        let source = &self.program.functions[entry.function];
        source.parameters.iter().chain([&source.result]).try_for_each(check_locations)?;
        let limit = limits::VARIABLES;
        ensure!(
            entry.variables.len() <= limit,
            source.span,
            "this uses more than {limit} module-scope variables"
        );
        let workgroup_size = self.workgroup_size(entry)?;
        if entry.stage == ShaderStage::Fragment && discard::needs_helpers(self.program, entry.function) {
            self.keep_helpers_running()?;
        }
        entry.variables.iter().try_for_each(|&variable| self.mention(variable))?;

        let rate =
            Rate { workgroup_size, is_per_sample: pixel_center::runs_for_each_sample(&source.parameters) };
        let arguments = source.parameters.iter().map(|parameter| self.gather_inputs(parameter, rate));
        let arguments = arguments.collect::<Result<_>>()?;
        let value = self.call_instance((entry.function, Vec::new()), arguments)?;
        self.end_if_discarded();
        self.push(Statement::Return { value });
        self.prepare_memory(workgroup_size)?;
        self.zero_workgroup_memory_once();
        self.set_hidden_zero(entry.stage)?;
        if value.is_some() {
            let (ty, binding) = (self.ty(&source.result.ty)?, binding(source.result.io.as_ref()));
            self.body.function.result = Some(naga::FunctionResult { ty, binding });
        }
        self.module.entry_points.push(naga::EntryPoint {
            name: source.name.clone(),
            stage: entry.stage,
            early_depth_test: None,
            workgroup_size,
            workgroup_size_overrides: None,
            function: naga::Function {
                name: Some(source.name.clone()),
                ..std::mem::take(&mut self.body.function)
            },
            mesh_info: None,
            task_payload: None,
            incoming_ray_payload: None,
        });
        Ok(())
    }

    /// naga wants zeros for the stages that have no workgroups.
    fn workgroup_size(&self, entry: &EntryPoint) -> Result<[u32; 3]> {
        let mut sizes = if entry.stage == ShaderStage::Compute { [1; 3] } else { [0; 3] };
        for (index, (size, expr)) in sizes.iter_mut().zip(&entry.workgroup_size).enumerate() {
            *size = self.overrides.positive(expr, "a workgroup size")?;
            if *size > limits::WORKGROUP_SIZE {
                let axis = ['X', 'Y', 'Z'][index];
                let most = self
                    .target
                    .max_workgroup_size
                    .map(|most| format!(" of {}", most[index]))
                    .unwrap_or_default();
                let error = error!(
                    expr.span,
                    "a workgroup size of {size} is far beyond the device's 'maxComputeWorkgroupSize{axis}'{most}; dispatch more workgroups instead"
                );
                return Err(self.overrides.blame(error, [expr]));
            }
        }
        Ok(sizes)
    }

    /// A named expression makes a variable part of the interface even if nothing reads or writes it.
    fn mention(&mut self, index: usize) -> Result<()> {
        let variable = &self.program.variables[index];
        let pointer = self.global(index)?;
        let mention = match variable.view.space {
            // naga allows no use of immediate data but a read.
            Space::Immediate => self.add(Expression::Load { pointer }),
            _ => pointer,
        };
        self.body.function.named_expressions.insert(mention, variable.name.clone());
        Ok(())
    }

    /// The argument for `parameter`: one input, or a structure of them.
    fn gather_inputs(&mut self, parameter: &Port, rate: Rate) -> Result<Id> {
        if let Some(io) = &parameter.io {
            return self.input(io, &parameter.ty, rate);
        }
        let members = parameter.values().into_iter().filter_map(|(_, ty, io)| Some((io?, ty)));
        let inputs = members.map(|(io, ty)| self.input(io, ty, rate)).collect::<Result<_>>()?;
        self.compose(&parameter.ty, inputs)
    }

    /// Puts first what `fill.rs` writes, which is known only once all the rest is lowered.
    fn prepare_memory(&mut self, workgroup_size: [u32; 3]) -> Result<()> {
        let prologue = self.enclose(|this| {
            if fill::zeroes_workgroup_memory(&this.module, this.target) {
                let rank = this.bound_input(&Binding::BuiltIn(BuiltIn::LocalInvocationIndex), &Type::U32)?;
                let invocations = workgroup_size.into_iter().fold(1, u32::saturating_mul);
                this.zero_workgroup_memory(rank, invocations)?;
            }
            this.fill_private_variables()
        })?;
        self.body.function.body.splice(0..0, prologue);
        Ok(())
    }

    /// In a shader with no barrier, SwiftShader zeroes workgroup memory again for each subgroup.
    fn zero_workgroup_memory_once(&mut self) {
        let mut globals = self.module.global_variables.iter();
        if !self.has_barrier && globals.any(|(_, global)| global.space == naga::AddressSpace::WorkGroup) {
            let barrier = Statement::ControlBarrier(naga::Barrier::WORK_GROUP);
            self.body.function.body.splice(0..0, naga::Block::from_vec(vec![barrier]));
        }
    }

    fn input(&mut self, io: &Io, ty: &Type, Rate { workgroup_size, is_per_sample }: Rate) -> Result<Id> {
        // naga has these two only for workgroups of one dimension.
        let is_flat = workgroup_size[1..].iter().all(|&size| size <= 1);
        match io {
            Io::Bound(Binding::BuiltIn(BuiltIn::SubgroupInvocationId)) if !is_flat => self.active_rank(),
            Io::Bound(Binding::BuiltIn(BuiltIn::SubgroupId)) if !is_flat => self.draw_subgroup_id(),
            Io::Bound(binding @ Binding::BuiltIn(BuiltIn::Position { .. })) if is_per_sample => {
                let position = self.bound_input(binding, ty)?;
                self.at_pixel_center(position, ty)
            }
            Io::Bound(binding) => self.bound_input(binding, ty),
            Io::GlobalInvocationIndex => self.linear_index(BuiltIn::GlobalInvocationId, workgroup_size),
            Io::WorkgroupIndex => self.linear_index(BuiltIn::WorkGroupId, [1; 3]),
        }
    }

    /// The argument with `binding`, which is declared once however many inputs need it.
    pub(super) fn bound_input(&mut self, binding: &Binding, ty: &Type) -> Result<Id> {
        let arguments = &self.body.function.arguments;
        match arguments.iter().position(|argument| argument.binding.as_ref() == Some(binding)) {
            Some(declared) => Ok(self.add(Expression::FunctionArgument(declared as u32))),
            None => self.ty(ty).map(|ty| self.argument(ty, Some(binding.clone()))),
        }
    }

    /// The position of `id` in a grid that has `size` cells for each workgroup.
    fn linear_index(&mut self, id: BuiltIn, size: [u32; 3]) -> Result<Id> {
        let id = self.bound_input(&Binding::BuiltIn(id), &ID)?;
        let groups = self.bound_input(&Binding::BuiltIn(BuiltIn::NumWorkGroups), &ID)?;
        let mut index = self.part(id, 2);
        for axis in [1, 0] {
            let (count, position) = (self.part(groups, axis), self.part(id, axis));
            let extent = self.with_word(Binary::Multiply, count, size[axis as usize]);
            let passed = self.binary(Binary::Multiply, index, extent);
            index = self.binary(Binary::Add, passed, position);
        }
        Ok(index)
    }
}
