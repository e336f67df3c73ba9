//! Takes offsets and strides off the types of variables that are not buffers, where Vulkan forbids them. naga gives
//! them to every structure and array.
//!
//! A type that a buffer has too gets a twin, which keeps the layout. Pointers into buffers point to twins, and
//! everything else has the plain type, so a value is converted as it is loaded from a buffer or stored in one.

use rustc_hash::{FxHashMap, FxHashSet};
use spirv::{Decoration, Op, StorageClass};

use super::module::{Module, Writer};

/// The first to have `OpCopyLogical`.
const CONVERTING_VERSION: (u8, u8) = (1, 4);

pub fn only_in_buffers(module: Module) -> Option<Vec<u32>> {
    let composites: Vec<_> = module.instructions().filter_map(composite).collect();
    let plain = held(module, &composites, |class| !is_buffer(class));
    if plain.is_empty() {
        return None;
    }
    let in_buffers = held(module, &composites, is_buffer);
    let mut edit = Edit { edited: module.rewrite(), plain, twins: FxHashMap::default() };
    for &(id, parts) in composites.iter().filter(|(id, _)| in_buffers.contains(id)) {
        if edit.plain.contains(&id) || parts.iter().any(|part| edit.twins.contains_key(part)) {
            edit.twins.insert(id, edit.edited.new_id());
        }
    }
    if !edit.twins.is_empty() && module.version() < CONVERTING_VERSION {
        return None;
    }
    edit.apply(module)
}

/// The id of a structure or an array, and the types of its parts.
fn composite((op, operands): (Op, &[u32])) -> Option<(u32, &[u32])> {
    let (&id, rest) = operands.split_first()?;
    match op {
        Op::TypeStruct => Some((id, rest)),
        Op::TypeArray | Op::TypeRuntimeArray => Some((id, rest.get(..1)?)),
        _ => None,
    }
}

fn is_buffer(class: u32) -> bool {
    use StorageClass::{PhysicalStorageBuffer, PushConstant, StorageBuffer, Uniform};
    matches!(
        StorageClass::from_u32(class),
        Some(Uniform | StorageBuffer | PushConstant | PhysicalStorageBuffer)
    )
}

fn is_layout(decoration: u32) -> bool {
    use Decoration::{ArrayStride, ColMajor, MatrixStride, Offset};
    matches!(Decoration::from_u32(decoration), Some(Offset | ArrayStride | MatrixStride | ColMajor))
}

/// Those of the `composites` that lie, at any depth, in memory of a storage class that is `wanted`.
fn held(module: Module, composites: &[(u32, &[u32])], wanted: impl Fn(u32) -> bool) -> FxHashSet<u32> {
    let pointees = module.instructions().filter_map(|instruction| match instruction {
        (Op::TypePointer, &[_, class, pointee]) if wanted(class) => Some(pointee),
        _ => None,
    });
    let mut types: FxHashSet<_> = pointees.collect();
    let mut held = FxHashSet::default();
    // A type is declared after its parts.
    for &(id, parts) in composites.iter().rev() {
        if types.contains(&id) {
            held.insert(id);
            types.extend(parts);
        }
    }
    held
}

struct Edit {
    edited: Writer,
    /// The types that lose their layout.
    plain: FxHashSet<u32>,
    /// For each type in a buffer that is one of those, or holds one.
    twins: FxHashMap<u32, u32>,
}

impl Edit {
    fn apply(mut self, module: Module) -> Option<Vec<u32>> {
        // The twin that a pointer type, or a pointer, points to.
        let mut pointer_types = FxHashMap::<u32, u32>::default();
        let mut pointers = FxHashMap::<u32, u32>::default();
        for (op, operands) in module.instructions() {
            match (op, operands) {
                (Op::Decorate, &[ty, decoration, ..]) | (Op::MemberDecorate, &[ty, _, decoration, ..]) => {
                    self.repeat_for_twin(op, operands, 1);
                    if self.plain.contains(&ty) && is_layout(decoration) {
                        continue;
                    }
                }
                (Op::TypeStruct, _) => self.repeat_for_twin(op, operands, operands.len()),
                (Op::TypeArray | Op::TypeRuntimeArray, _) => self.repeat_for_twin(op, operands, 2),
                (Op::TypePointer, &[id, class, pointee]) if is_buffer(class) => {
                    if let Some(&twin) = self.twins.get(&pointee) {
                        pointer_types.insert(id, twin);
                        self.edited.push(op, &[id, class, twin]);
                        continue;
                    }
                }
                (Op::Variable | Op::AccessChain | Op::FunctionParameter, &[ty, id, ..]) => {
                    pointers.extend(pointer_types.get(&ty).map(|&twin| (id, twin)));
                }
                (Op::Load, &[ty, id, pointer, ref access @ ..]) if pointers.contains_key(&pointer) => {
                    let loaded = self.edited.new_id();
                    self.edited.push(op, &[&[pointers[&pointer], loaded, pointer], access].concat());
                    self.edited.push(Op::CopyLogical, &[ty, id, loaded]);
                    continue;
                }
                (Op::Store, &[pointer, value, ref access @ ..]) if pointers.contains_key(&pointer) => {
                    let stored = self.edited.new_id();
                    self.edited.push(Op::CopyLogical, &[pointers[&pointer], stored, value]);
                    self.edited.push(op, &[&[pointer, stored], access].concat());
                    continue;
                }
                // The other ways to get a pointer, or to use one.
                (
                    Op::InBoundsAccessChain | Op::CopyObject | Op::Phi | Op::Select | Op::FunctionCall,
                    [ty, ..],
                ) if pointer_types.contains_key(ty) => {
                    return None;
                }
                (Op::CopyMemory, _) => return None,
                _ => {}
            }
            self.edited.push(op, operands);
        }
        Some(self.edited.finish())
    }

    /// Declares or decorates a twin, if the instruction's subject has one. So many operands are `types`.
    fn repeat_for_twin(&mut self, op: Op, operands: &[u32], types: usize) {
        if operands.first().is_some_and(|subject| self.twins.contains_key(subject)) {
            let mut operands = operands.to_vec();
            for ty in operands.iter_mut().take(types) {
                *ty = self.twins.get(ty).copied().unwrap_or(*ty);
            }
            self.edited.push(op, &operands);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::module::tests::{Listing, NEW, after};
    use super::*;

    const STRIDE: u32 = Decoration::ArrayStride as u32;
    const OFFSET: u32 = Decoration::Offset as u32;
    const WORKGROUP: u32 = StorageClass::Workgroup as u32;
    const STORAGE: u32 = StorageClass::StorageBuffer as u32;

    /// An array, 3, in a structure, 4, with a pointer type for each.
    fn types(array_class: u32, structure_class: u32) -> Listing {
        vec![
            (Op::Decorate, vec![3, STRIDE, 4]),
            (Op::MemberDecorate, vec![4, 0, OFFSET, 0]),
            (Op::TypeArray, vec![3, 1, 2]),
            (Op::TypeStruct, vec![4, 3]),
            (Op::TypePointer, vec![5, array_class, 3]),
            (Op::TypePointer, vec![6, structure_class, 4]),
        ]
    }

    #[test]
    fn types_keep_their_layout_only_in_buffers() {
        assert_eq!(after(only_in_buffers, 3, &types(STORAGE, STORAGE)), None);
        let module = types(WORKGROUP, WORKGROUP);
        assert_eq!(after(only_in_buffers, 3, &module), Some(module[2..].into()));
    }

    #[test]
    fn a_type_that_is_also_in_a_buffer_is_converted_to_and_from_a_twin() {
        let uses =
            vec![(Op::Variable, vec![6, 7, STORAGE]), (Op::Load, vec![4, 8, 7]), (Op::Store, vec![7, 8])];
        let module = [types(WORKGROUP, STORAGE), uses].concat();
        let (array, structure) = (NEW, NEW + 1);
        let expected = vec![
            (Op::Decorate, vec![array, STRIDE, 4]),
            (Op::MemberDecorate, vec![structure, 0, OFFSET, 0]),
            (Op::MemberDecorate, vec![4, 0, OFFSET, 0]),
            (Op::TypeArray, vec![array, 1, 2]),
            (Op::TypeArray, vec![3, 1, 2]),
            (Op::TypeStruct, vec![structure, array]),
            (Op::TypeStruct, vec![4, 3]),
            (Op::TypePointer, vec![5, WORKGROUP, 3]),
            (Op::TypePointer, vec![6, STORAGE, structure]),
            (Op::Variable, vec![6, 7, STORAGE]),
            (Op::Load, vec![structure, NEW + 2, 7]),
            (Op::CopyLogical, vec![4, 8, NEW + 2]),
            (Op::CopyLogical, vec![structure, NEW + 3, 8]),
            (Op::Store, vec![7, NEW + 3]),
        ];
        assert_eq!(after(only_in_buffers, 4, &module), Some(expected));
    }

    #[test]
    fn a_module_that_cannot_be_converted_is_left_alone() {
        assert_eq!(after(only_in_buffers, 3, &types(WORKGROUP, STORAGE)), None);
        for unexpected in [(Op::CopyObject, vec![6, 8, 7]), (Op::CopyMemory, vec![7, 8])] {
            assert_eq!(
                after(only_in_buffers, 6, &[types(WORKGROUP, STORAGE), vec![unexpected]].concat()),
                None
            );
        }
    }
}
