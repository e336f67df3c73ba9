//! D3D12's adapters, each with the best compiler of HLSL that it can use: the bundled DXC, or else Windows's FXC.
//!
//! Left to itself, wgpu looks for either by name, and so also in the current folder and along `PATH`.

use std::ffi::{OsString, c_void};
use std::os::windows::ffi::OsStringExt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use libloading::os::windows::{
    LOAD_LIBRARY_SEARCH_APPLICATION_DIR, LOAD_LIBRARY_SEARCH_DLL_LOAD_DIR, LOAD_LIBRARY_SEARCH_SYSTEM32,
    Library,
};
use wgpu::wgc::instance::{Adapter, Instance};
use wgpu::wgt::{Backends, Dx12Compiler, InstanceDescriptor, InstanceFlags};

use super::Driver;
use super::hlsl_compiler::{self, Compiler};

const DXC: &str = "dxcompiler.dll";
const FXC: &str = "d3dcompiler_47.dll";

#[link(name = "kernel32", kind = "raw-dylib")]
unsafe extern "system" {
    fn GetModuleHandleExW(flags: u32, address: *const c_void, module: *mut *mut c_void) -> i32;
    fn GetModuleFileNameW(module: *mut c_void, name: *mut u16, capacity: u32) -> u32;
}

/// An instance has one compiler, and DXC's hides an adapter that lacks shader model 6.
pub fn adapters(flags: InstanceFlags) -> Vec<Arc<Adapter>> {
    let (mut adapters, why_not_dxc) = match load_dxc() {
        Ok(dxc_path) => (
            adapters_with(Dx12Compiler::DynamicDxc { dxc_path }, flags),
            "the driver lacks shader model 6, or DXC did not start",
        ),
        Err(why) => (Vec::new(), why),
    };
    for adapter in &adapters {
        hlsl_compiler::record(&adapter.get_info(), Compiler::Dxc);
    }
    if load(Path::new(FXC), LOAD_LIBRARY_SEARCH_APPLICATION_DIR) {
        let mut others = adapters_with(Dx12Compiler::Fxc, flags);
        others.retain(|adapter| !matches!(hlsl_compiler::of(&adapter.get_info()), Some(Compiler::Dxc)));
        for adapter in &others {
            hlsl_compiler::record(&adapter.get_info(), Compiler::Fxc { why_not_dxc });
        }
        adapters.extend(others);
    }
    adapters
}

fn adapters_with(compiler: Dx12Compiler, flags: InstanceFlags) -> Vec<Arc<Adapter>> {
    // Names need no `DEBUG` here, and it would leave shaders unoptimized.
    let flags = flags - InstanceFlags::DEBUG;
    let mut descriptor = InstanceDescriptor { backends: Backends::DX12, flags, ..super::descriptor() };
    descriptor.backend_options.dx12.shader_compiler = compiler;
    // A driver stays for the life of the process.
    Box::leak(Box::new(Driver::new(Instance::new("navigator-gpu", descriptor, None)))).adapters.clone()
}

/// The full path of DXC, or why it cannot be had.
fn load_dxc() -> Result<String, &'static str> {
    if std::env::var("NAVIGATOR_GPU_HLSL_COMPILER").is_ok_and(|name| name.eq_ignore_ascii_case("fxc")) {
        return Err("NAVIGATOR_GPU_HLSL_COMPILER asks for it");
    }
    let path = addon_path().map(|addon| addon.with_file_name(DXC)).filter(|path| path.exists());
    let path = path.ok_or("there is no dxcompiler.dll beside the addon")?;
    let loaded = path.to_str().filter(|_| load(&path, LOAD_LIBRARY_SEARCH_DLL_LOAD_DIR));
    loaded.map(str::to_owned).ok_or("dxcompiler.dll did not load, and may need the Visual C++ runtime")
}

/// Loads a library for good, looking for it and for what it needs only in `folders` and in Windows's own. When
/// wgpu asks for the same name, it gets this one.
fn load(library: &Path, folders: u32) -> bool {
    // SAFETY: it is one of Microsoft's two compilers, which ask nothing of whoever loads them.
    let loaded = unsafe { Library::load_with_flags(library, folders | LOAD_LIBRARY_SEARCH_SYSTEM32) };
    loaded.map(Library::into_raw).is_ok()
}

fn addon_path() -> Option<PathBuf> {
    const FROM_ADDRESS: u32 = 4;
    const UNCHANGED_REFCOUNT: u32 = 2;
    const LONGEST_PATH: u32 = 1 << 15;
    let (in_addon, mut module) = (addon_path as *const c_void, std::ptr::null_mut());
    // SAFETY: with `FROM_ADDRESS` the address is not read, and `module` can be written.
    if unsafe { GetModuleHandleExW(FROM_ADDRESS | UNCHANGED_REFCOUNT, in_addon, &mut module) } == 0 {
        return None;
    }
    let mut name = vec![0; LONGEST_PATH as usize];
    // SAFETY: `module` is the one that is running, and `name` has room for that many units.
    let length = unsafe { GetModuleFileNameW(module, name.as_mut_ptr(), LONGEST_PATH) };
    (length > 0).then(|| OsString::from_wide(&name[..length as usize]).into())
}
