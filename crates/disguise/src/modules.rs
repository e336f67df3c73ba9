//! Saves the SPIR-V that reaches the driver in the folder of `modules=`, which processes may share, and refuses
//! the module of `refusemodule=`.

use std::fs;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::path::Path;
use std::sync::atomic::AtomicU64;

use ash::vk;

use crate::next::{DEVICES, items, pass_on};
use crate::pipelines::refusal;
use crate::words::words;

pub unsafe extern "system" fn create(
    handle: vk::Device,
    info: &vk::ShaderModuleCreateInfo,
    allocator: *const vk::AllocationCallbacks,
    module: *mut vk::ShaderModule,
) -> vk::Result {
    static CALLS: AtomicU64 = AtomicU64::new(0);
    if let Some(result) = refusal(&CALLS, words().refused_module) {
        return result;
    }
    if let Some(folder) = &words().module_folder {
        // SAFETY: a valid structure points to that many bytes.
        let code = unsafe { items(info.p_code.cast::<u8>(), info.code_size as u32) };
        save(folder, code).expect("the folder of `modules=` is writable");
    }
    let device = DEVICES.of(handle);
    pass_on!(device.fp_v1_0.create_shader_module(handle, info, allocator, module))
}

/// Equal modules get one name, and a process that ends while it writes leaves no half of a `.spv` file.
fn save(folder: &Path, code: &[u8]) -> std::io::Result<()> {
    let hash = BuildHasherDefault::<DefaultHasher>::new().hash_one(code);
    let draft = folder.join(format!("{}-{:?}", std::process::id(), std::thread::current().id()));
    fs::write(&draft, code)?;
    fs::rename(draft, folder.join(format!("{hash:016x}.spv")))
}
