//! Takes the initial zeros off large variables in SPIR-V.
//!
//! naga gives every `private` and `function` variable an initializer, and its IR has no way to ask for none.
//! A module that was lowered with the same `Target::large_variables` zeroes the large ones in a loop.

use navigator_gpu_wgsl::Scalars;
use rustc_hash::FxHashMap;

const HEADER_WORDS: usize = 5;

// <https://registry.khronos.org/SPIR-V/specs/unified1/SPIRV.html#_instructions_3>
const TYPE_VECTOR: u16 = 23;
const TYPE_MATRIX: u16 = 24;
const TYPE_ARRAY: u16 = 28;
const TYPE_STRUCT: u16 = 30;
const CONSTANT: u16 = 43;
const CONSTANT_NULL: u16 = 46;
const VARIABLE: u16 = 59;
const PRIVATE: u32 = 6;
const FUNCTION: u32 = 7;

/// `module`, in which no `large` variable starts as zeros.
pub fn without_large_zeros(module: &[u32], large: Scalars) -> Vec<u32> {
    let (header, mut rest) = module.split_at(HEADER_WORDS.min(module.len()));
    let mut kept = Vec::with_capacity(module.len());
    kept.extend(header);
    // The scalars in a composite type or in a null constant.
    let mut counts = FxHashMap::<u32, u64>::default();
    let mut integers = FxHashMap::<u32, u64>::default();
    while let Some(&first) = rest.first() {
        let (instruction, after) = rest.split_at(((first >> 16) as usize).clamp(1, rest.len()));
        rest = after;
        let scalars = |id: &u32| counts.get(id).copied().unwrap_or(1);
        let counted = match (first as u16, &instruction[1..]) {
            (VARIABLE, &[ty, id, class @ (PRIVATE | FUNCTION), initializer])
                if large.include(scalars(&initializer)) =>
            {
                kept.extend([4 << 16 | u32::from(VARIABLE), ty, id, class]);
                continue;
            }
            (CONSTANT, &[_, id, value]) => {
                integers.insert(id, value.into());
                None
            }
            (TYPE_VECTOR | TYPE_MATRIX, &[id, part, count]) => Some((id, scalars(&part) * u64::from(count))),
            (TYPE_ARRAY, &[id, part, length]) => {
                integers.get(&length).map(|length| (id, scalars(&part).saturating_mul(*length)))
            }
            (TYPE_STRUCT, [id, members @ ..]) => {
                Some((*id, members.iter().map(scalars).fold(0, u64::saturating_add)))
            }
            (CONSTANT_NULL, &[ty, id]) => Some((id, scalars(&ty))),
            _ => None,
        };
        counts.extend(counted);
        kept.extend(instruction);
    }
    kept
}

#[cfg(test)]
mod tests {
    use super::*;

    fn module(instructions: &[(u16, &[u32])]) -> Vec<u32> {
        let words = instructions.iter().flat_map(|&(code, operands)| {
            [(operands.len() as u32 + 1) << 16 | u32::from(code)].into_iter().chain(operands.iter().copied())
        });
        [0; HEADER_WORDS].into_iter().chain(words).collect()
    }

    #[test]
    fn only_large_private_and_function_variables_lose_their_zeros() {
        const WORKGROUP: u32 = 4;
        let above = |above| Scalars { above, up_to: u64::MAX };
        // A structure of a scalar and ten vectors of three.
        let with = |variable: &[u32]| {
            module(&[
                (TYPE_VECTOR, &[2, 1, 3]),
                (CONSTANT, &[1, 3, 10]),
                (TYPE_ARRAY, &[4, 2, 3]),
                (TYPE_STRUCT, &[5, 1, 4]),
                (CONSTANT_NULL, &[5, 6]),
                (VARIABLE, variable),
            ])
        };
        for class in [PRIVATE, FUNCTION] {
            assert_eq!(without_large_zeros(&with(&[7, 8, class, 6]), above(30)), with(&[7, 8, class]));
        }
        for (variable, most) in
            [([7, 8, PRIVATE, 6], 31), ([7, 8, WORKGROUP, 6], 30), ([7, 8, PRIVATE, 9], 30)]
        {
            assert_eq!(without_large_zeros(&with(&variable), above(most)), with(&variable));
        }
    }
}
