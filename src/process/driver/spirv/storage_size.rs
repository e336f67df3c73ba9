//! Asks a storage texture for its size without naming a level, which only a sampled one has. naga names one for
//! `textureNumLayers`.

use rustc_hash::FxHashSet;
use spirv::Op;

use super::module::Module;

/// The `Sampled` operand of the type of a storage image.
const STORAGE: u32 = 2;

pub fn without_levels(module: Module) -> Option<Vec<u32>> {
    module.instructions().find(|(op, _)| *op == Op::ImageQuerySizeLod)?;
    let mut edited = module.rewrite();
    let (mut types, mut images) = (FxHashSet::default(), FxHashSet::default());
    for (op, operands) in module.instructions() {
        match (op, operands) {
            (Op::TypeImage, &[id, _, _, _, _, _, STORAGE, ..]) => _ = types.insert(id),
            (Op::Load | Op::FunctionParameter, &[ty, id, ..]) if types.contains(&ty) => _ = images.insert(id),
            (Op::ImageQuerySizeLod, &[ty, id, image, _]) if images.contains(&image) => {
                edited.push(Op::ImageQuerySize, &[ty, id, image]);
                continue;
            }
            _ => {}
        }
        edited.push(op, operands);
    }
    Some(edited.finish())
}

#[cfg(test)]
mod tests {
    use super::super::module::tests::after;
    use super::*;

    #[test]
    fn only_a_storage_image_loses_its_level() {
        let with = |sampled, query| {
            vec![(Op::TypeImage, vec![1, 2, 1, 0, 1, 0, sampled, 0]), (Op::Load, vec![1, 3, 4]), query]
        };
        let of_level = || (Op::ImageQuerySizeLod, vec![5, 6, 3, 7]);
        let plain = (Op::ImageQuerySize, vec![5, 6, 3]);
        assert_eq!(after(without_levels, 3, &with(STORAGE, of_level())), Some(with(STORAGE, plain)));
        assert_eq!(after(without_levels, 3, &with(1, of_level())), Some(with(1, of_level())));
    }
}
