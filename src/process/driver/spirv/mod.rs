//! Edits to naga's SPIR-V on its way to a Vulkan driver, for what naga's IR cannot express.
//!
//! Each gives nothing for a module that needs no edit, or that has something which it does not expect.

mod clamps;
mod initializers;
mod layouts;
mod module;
mod sample_mask;
mod storage_size;

use std::borrow::Cow;

use navigator_gpu_wgsl::Scalars;

use self::module::Module;

/// What to give the driver in place of `words`.
pub fn edited(words: &[u32], large_variables: Option<Scalars>) -> Cow<'_, [u32]> {
    let mut words = Cow::Borrowed(words);
    let mut apply = |edit: &dyn Fn(Module) -> Option<Vec<u32>>| {
        if let Some(edited) = Module::new(&words).and_then(edit) {
            words = Cow::Owned(edited);
        }
    };
    apply(&sample_mask::as_arrays);
    apply(&storage_size::without_levels);
    apply(&clamps::without_idle_clamps);
    apply(&layouts::only_in_buffers);
    if let Some(large) = large_variables {
        apply(&|module| Some(initializers::without_large_zeros(module, large)));
    }
    words
}
