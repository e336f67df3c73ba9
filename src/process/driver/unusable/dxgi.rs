//! The GPUs that Windows has, whether or not D3D12 can use them.

use windows::Win32::Graphics::Dxgi::{CreateDXGIFactory1, IDXGIFactory1};

use super::UnusableGpu;

/// The vendor of WARP, and of the display adapters of Hyper-V and Remote Desktop.
const MICROSOFT: u32 = 0x1414;

const REASON: &str = "its driver lacks D3D12 with feature level 11.0, resource binding tier 2 and WebGPU's core \
                      limits, or it is one of Intel's Haswell GPUs, whose D3D12 was withdrawn";

/// Every GPU, with the reason that holds if it has no adapter. The caller leaves out those that have one.
pub fn gpus() -> Vec<UnusableGpu> {
    // SAFETY: it asks nothing of its caller.
    let Ok(factory) = (unsafe { CreateDXGIFactory1::<IDXGIFactory1>() }) else { return Vec::new() };
    // SAFETY: the factory is alive, and an index beyond the last gives an error.
    let adapters = (0..).map_while(|index| unsafe { factory.EnumAdapters1(index) }.ok());
    // SAFETY: the adapter is alive.
    let descriptions = adapters.filter_map(|adapter| unsafe { adapter.GetDesc1() }.ok());
    descriptions
        .filter(|description| description.VendorId != MICROSOFT)
        .map(|description| {
            let name = description.Description.split(|&unit| unit == 0).next().unwrap_or_default();
            UnusableGpu { name: String::from_utf16_lossy(name), reason: REASON.into() }
        })
        .collect()
}
