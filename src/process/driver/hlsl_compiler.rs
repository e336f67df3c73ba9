//! Which compiler each of D3D12's adapters was given, which wgpu does not tell.

#![cfg_attr(not(windows), allow(dead_code, reason = "only Windows has an adapter to record"))]

use parking_lot::RwLock;
use wgpu::wgt::{AdapterInfo, Backend};

#[derive(Clone, Copy)]
pub enum Compiler {
    Dxc,
    Fxc { why_not_dxc: &'static str },
}

/// By vendor and device.
static COMPILERS: RwLock<Vec<((u32, u32), Compiler)>> = RwLock::new(Vec::new());

pub(super) fn record(adapter: &AdapterInfo, compiler: Compiler) {
    COMPILERS.write().push(((adapter.vendor, adapter.device), compiler));
}

pub fn of(adapter: &AdapterInfo) -> Option<Compiler> {
    if adapter.backend != Backend::Dx12 {
        return None;
    }
    let compilers = COMPILERS.read();
    compilers.iter().find(|(ids, _)| *ids == (adapter.vendor, adapter.device)).map(|&(_, compiler)| compiler)
}

/// What follows the name of the adapter's driver.
pub fn remark(adapter: &AdapterInfo) -> String {
    match of(adapter) {
        None => String::new(),
        Some(Compiler::Dxc) => " with DXC".into(),
        Some(Compiler::Fxc { why_not_dxc }) => format!(" with FXC ({why_not_dxc})"),
    }
}
