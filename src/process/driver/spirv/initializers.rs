//! Takes the initial zeros off large variables.
//!
//! naga gives every `private` and `function` variable an initializer, and its IR has no way to ask for none.
//! A module that was lowered with the same `Target::large_variables` zeroes the large ones in a loop.

use navigator_gpu_wgsl::Scalars;
use rustc_hash::FxHashMap;
use spirv::{Op, StorageClass};

use super::module::Module;

const PRIVATE: u32 = StorageClass::Private as u32;
const FUNCTION: u32 = StorageClass::Function as u32;

/// `module`, in which no `large` variable starts as zeros.
pub fn without_large_zeros(module: Module, large: Scalars) -> Vec<u32> {
    let mut kept = module.rewrite();
    // The scalars in a composite type or in a null constant.
    let mut counts = FxHashMap::<u32, u64>::default();
    let mut integers = FxHashMap::<u32, u64>::default();
    for (op, operands) in module.instructions() {
        let scalars = |id: &u32| counts.get(id).copied().unwrap_or(1);
        let counted = match (op, operands) {
            (Op::Variable, &[ty, id, class @ (PRIVATE | FUNCTION), initializer])
                if large.include(scalars(&initializer)) =>
            {
                kept.push(op, &[ty, id, class]);
                continue;
            }
            (Op::Constant, &[_, id, value]) => {
                integers.insert(id, value.into());
                None
            }
            (Op::TypeVector | Op::TypeMatrix, &[id, part, count]) => {
                Some((id, scalars(&part) * u64::from(count)))
            }
            (Op::TypeArray, &[id, part, length]) => {
                integers.get(&length).map(|length| (id, scalars(&part).saturating_mul(*length)))
            }
            (Op::TypeStruct, [id, members @ ..]) => {
                Some((*id, members.iter().map(scalars).fold(0, u64::saturating_add)))
            }
            (Op::ConstantNull, &[ty, id]) => Some((id, scalars(&ty))),
            _ => None,
        };
        counts.extend(counted);
        kept.push(op, operands);
    }
    kept.finish()
}

#[cfg(test)]
mod tests {
    use super::super::module::tests::after;
    use super::*;

    #[test]
    fn only_large_private_and_function_variables_lose_their_zeros() {
        const WORKGROUP: u32 = StorageClass::Workgroup as u32;
        // A structure of a scalar and ten vectors of three.
        let with = |variable: &[u32]| {
            vec![
                (Op::TypeVector, vec![2, 1, 3]),
                (Op::Constant, vec![1, 3, 10]),
                (Op::TypeArray, vec![4, 2, 3]),
                (Op::TypeStruct, vec![5, 1, 4]),
                (Op::ConstantNull, vec![5, 6]),
                (Op::Variable, variable.into()),
            ]
        };
        let edited = |variable: &[u32], above| {
            let large = Scalars { above, up_to: u64::MAX };
            after(|module| Some(without_large_zeros(module, large)), 6, &with(variable)).unwrap()
        };
        for class in [PRIVATE, FUNCTION] {
            assert_eq!(edited(&[7, 8, class, 6], 30), with(&[7, 8, class]));
        }
        for (variable, most) in
            [([7, 8, PRIVATE, 6], 31), ([7, 8, WORKGROUP, 6], 30), ([7, 8, PRIVATE, 9], 30)]
        {
            assert_eq!(edited(&variable, most), with(&variable));
        }
    }
}
