//! Declares `sample_mask` as the array of one word that Vulkan requires. naga declares it as that word.

use rustc_hash::FxHashMap;
use spirv::{BuiltIn, Decoration, Op};

use super::module::Module;

const BUILT_IN: u32 = Decoration::BuiltIn as u32;
const SAMPLE_MASK: u32 = BuiltIn::SampleMask as u32;

/// What an access chain to a mask's word is made of.
#[derive(Clone, Copy)]
struct Element {
    pointer_type: u32,
    index: u32,
}

pub fn as_arrays(module: Module) -> Option<Vec<u32>> {
    let masks = module.instructions().filter_map(|instruction| match instruction {
        (Op::Decorate, &[variable, BUILT_IN, SAMPLE_MASK]) => Some(variable),
        _ => None,
    });
    let masks: Vec<_> = masks.collect();
    if masks.is_empty() {
        return None;
    }

    let mut edited = module.rewrite();
    let mut word_types = Vec::new();
    let mut pointees = FxHashMap::default();
    let mut elements = FxHashMap::<u32, Element>::default();
    for (op, operands) in module.instructions() {
        match (op, operands) {
            (Op::TypeInt, &[id, 32, _]) => word_types.push(id),
            (Op::TypePointer, &[id, _, pointee]) => _ = pointees.insert(id, pointee),
            (Op::Variable, &[pointer_type, id, class]) if masks.contains(&id) => {
                let word = *pointees.get(&pointer_type).filter(|pointee| word_types.contains(pointee))?;
                // Unlike scalar types, these may be declared more than once.
                let [index, length, array, array_pointer] = std::array::from_fn(|_| edited.new_id());
                edited.push(Op::Constant, &[word, index, 0]);
                edited.push(Op::Constant, &[word, length, 1]);
                edited.push(Op::TypeArray, &[array, word, length]);
                edited.push(Op::TypePointer, &[array_pointer, class, array]);
                edited.push(Op::Variable, &[array_pointer, id, class]);
                elements.insert(id, Element { pointer_type, index });
                continue;
            }
            (Op::Load, &[_, _, mask, ..]) | (Op::Store, &[mask, ..]) if masks.contains(&mask) => {
                let Element { pointer_type, index } = *elements.get(&mask)?;
                let element = edited.new_id();
                edited.push(Op::AccessChain, &[pointer_type, element, mask, index]);
                let mut operands = operands.to_vec();
                operands[if op == Op::Load { 2 } else { 0 }] = element;
                edited.push(op, &operands);
                continue;
            }
            // The other instructions that can take such a pointer.
            (
                Op::AccessChain
                | Op::InBoundsAccessChain
                | Op::CopyObject
                | Op::CopyMemory
                | Op::FunctionCall,
                _,
            ) if operands.iter().any(|id| masks.contains(id)) => {
                return None;
            }
            _ => {}
        }
        edited.push(op, operands);
    }
    (elements.len() == masks.len()).then(|| edited.finish())
}

#[cfg(test)]
mod tests {
    use spirv::StorageClass;

    use super::super::module::tests::{Listing, NEW, after};
    use super::*;

    const OUTPUT: u32 = StorageClass::Output as u32;
    const WORD: u32 = 1;
    const POINTER: u32 = 2;
    const MASK: u32 = 3;

    fn with(pointee: u32, rest: Listing) -> Listing {
        let start = vec![
            (Op::Decorate, vec![MASK, BUILT_IN, SAMPLE_MASK]),
            (Op::TypeInt, vec![WORD, 32, 0]),
            (Op::TypePointer, vec![POINTER, OUTPUT, pointee]),
        ];
        [start, rest].concat()
    }

    #[test]
    fn a_mask_becomes_an_array_whose_first_word_is_loaded_and_stored() {
        let scalar = vec![
            (Op::Variable, vec![POINTER, MASK, OUTPUT]),
            (Op::Load, vec![WORD, 4, MASK]),
            (Op::Store, vec![MASK, 4]),
        ];
        let array = vec![
            (Op::Constant, vec![WORD, NEW, 0]),
            (Op::Constant, vec![WORD, NEW + 1, 1]),
            (Op::TypeArray, vec![NEW + 2, WORD, NEW + 1]),
            (Op::TypePointer, vec![NEW + 3, OUTPUT, NEW + 2]),
            (Op::Variable, vec![NEW + 3, MASK, OUTPUT]),
            (Op::AccessChain, vec![POINTER, NEW + 4, MASK, NEW]),
            (Op::Load, vec![WORD, 4, NEW + 4]),
            (Op::AccessChain, vec![POINTER, NEW + 5, MASK, NEW]),
            (Op::Store, vec![NEW + 5, 4]),
        ];
        assert_eq!(after(as_arrays, 6, &with(WORD, scalar)), Some(with(WORD, array)));
    }

    #[test]
    fn a_mask_of_another_type_or_with_other_uses_is_left_alone() {
        let variable = || (Op::Variable, vec![POINTER, MASK, OUTPUT]);
        for module in [
            with(9, vec![variable()]),
            with(WORD, vec![(Op::Variable, vec![POINTER, MASK, OUTPUT, 9])]),
            with(WORD, vec![variable(), (Op::FunctionCall, vec![WORD, 4, 5, MASK])]),
        ] {
            assert_eq!(after(as_arrays, 6, &module), None);
        }
    }
}
