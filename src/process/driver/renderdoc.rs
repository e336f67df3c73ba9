//! Starts and ends a capture of the RenderDoc that the process runs under. Left alone, that captures from one presented
//! frame to the next, and we present none. wgpu can do this only in a build with debug assertions.

use std::ffi::{CStr, c_int, c_void};
use std::ptr::null_mut;
use std::sync::Arc;

use renderdoc_sys::{RENDERDOC_API_1_1_2 as Api, RENDERDOC_Version, eRENDERDOC_API_Version_1_1_2};
use wgpu::wgc::device::Device;

/// How RenderDoc knows a device. It is never read through.
#[derive(Clone, Copy)]
pub struct Target(usize);

impl Target {
    #[cfg_attr(target_vendor = "apple", expect(unused_variables, reason = "RenderDoc has no Metal"))]
    pub fn of(device: &Arc<Device>) -> Option<Self> {
        #[cfg(not(target_vendor = "apple"))]
        // SAFETY: nothing of the device is destroyed.
        if let Some(vulkan) = unsafe { device.clone().as_hal::<wgpu::hal::api::Vulkan>() } {
            let instance = ash::vk::Handle::as_raw(vulkan.shared_instance().raw_instance().handle());
            // SAFETY: a live instance begins with a pointer to its table of functions.
            return Some(Self(unsafe { *(instance as *const usize) }));
        }
        #[cfg(windows)]
        // SAFETY: nothing of the device is destroyed.
        if let Some(d3d12) = unsafe { device.clone().as_hal::<wgpu::hal::api::Dx12>() } {
            return Some(Self(windows::core::Interface::as_raw(d3d12.raw_device()).addr()));
        }
        None
    }

    fn pointer(self) -> *mut c_void {
        std::ptr::without_provenance_mut(self.0)
    }
}

pub struct RenderDoc(&'static Api);

impl RenderDoc {
    /// Nothing unless its library is in the process already, since it must be there before the driver is.
    pub fn find() -> Option<Self> {
        type GetApi = unsafe extern "C" fn(RENDERDOC_Version, *mut *mut c_void) -> c_int;
        #[cfg(unix)]
        // SAFETY: this loads nothing, and so runs no code.
        let library = unsafe {
            libloading::os::unix::Library::open(Some("librenderdoc.so"), libc::RTLD_NOW | libc::RTLD_NOLOAD)
        };
        #[cfg(windows)]
        let library = libloading::os::windows::Library::open_already_loaded("renderdoc.dll");
        // It is never unloaded.
        let library = std::mem::ManuallyDrop::new(library.ok()?);
        // SAFETY: that is the function's type.
        let get_api = unsafe { library.get::<GetApi>("RENDERDOC_GetAPI") }.ok()?;
        let mut api = null_mut();
        // SAFETY: `api` can be written.
        unsafe { get_api(eRENDERDOC_API_Version_1_1_2, &mut api) };
        // SAFETY: it is still null, or points to a table that lasts as long as the library.
        unsafe { api.cast::<Api>().as_ref() }.map(Self)
    }

    pub fn is_capturing(&self) -> bool {
        // SAFETY: any thread may call RenderDoc's functions.
        self.0.IsFrameCapturing.is_some_and(|ask| unsafe { ask() } != 0)
    }

    /// Says whether RenderDoc knows the device, and has begun.
    pub fn start(&self, target: Target) -> bool {
        // SAFETY: RenderDoc only compares the pointer with those that it knows, and there is no window.
        self.0.StartFrameCapture.inspect(|start| unsafe { start(target.pointer(), null_mut()) });
        self.is_capturing()
    }

    /// Gives the path of the file, if one was written.
    pub fn end(&self, target: Target) -> Option<String> {
        let (end, count, describe) = (self.0.EndFrameCapture?, self.0.GetNumCaptures?, self.0.GetCapture?);
        // SAFETY: as for `start`.
        if unsafe { end(target.pointer(), null_mut()) } == 0 {
            return None;
        }
        // SAFETY: any thread may call it.
        let (last, mut length) = (unsafe { count() }.checked_sub(1)?, 0);
        // SAFETY: `length` can be written, and the other results are not asked for.
        unsafe { describe(last, null_mut(), &mut length, null_mut()) };
        let mut path = vec![0u8; length as usize + 1];
        // SAFETY: `path` has room for what it has just measured.
        unsafe { describe(last, path.as_mut_ptr().cast(), null_mut(), null_mut()) };
        Some(CStr::from_bytes_until_nul(&path).ok()?.to_string_lossy().into_owned())
    }
}
