//! What we know of particular drivers. No other file asks which driver it is on.
//!
//! A precaution that every driver gets alike, such as the caps on limits, needs no row.

use wgpu::wgt::{AdapterInfo, Backend, DeviceType};

#[derive(Clone, Copy, PartialEq)]
pub enum Quirk {
    /// A shader whose branches nest too deeply crashes the process.
    CrashesOnDeepBranches(BranchLimit),
    /// Making a pipeline takes a lock that the device holds while it runs a submission.
    CompilesBetweenSubmissions,
    /// A copy command is a `memcpy` on another thread, and memory that the CPU maps is as fast as any.
    CopiesOnTheCpu,
    /// Resources may come from `malloc`, as Mesa 22's do, and glibc is slow to use such aligned blocks again.
    KeepsFreedMemory,
    /// `frag_depth` is clamped to the viewport's depth range only with depth clipping off.
    LeavesFragDepthUnclamped,
    /// A submission that waits on a binary semaphore holds its caller until the one before it has run.
    WaitsInChainedSubmit,
    /// A pipeline has no sample mask, and wgpu drops it.
    IgnoresSampleMask,
    /// Operations on a constant vector with a null component give wrong results.
    FoldsNullsWrongly,
}

#[derive(Clone, Copy, PartialEq)]
pub struct BranchLimit {
    /// As `navigator_gpu_wgsl::branch_depth` counts.
    pub depth: u32,
    pub driver: &'static str,
    pub advice: &'static str,
}

enum Drivers {
    Lavapipe,
    Metal,
    SwiftShader,
    Software,
    Vulkan,
}

const TABLE: &[(Drivers, Quirk)] = &[
    // It crashes beyond 80, and naga adds a few branches of its own.
    (
        Drivers::Lavapipe,
        Quirk::CrashesOnDeepBranches(BranchLimit {
            depth: 72,
            driver: "lavapipe",
            advice: "SwiftShader has no such limit",
        }),
    ),
    (Drivers::Lavapipe, Quirk::CompilesBetweenSubmissions),
    (Drivers::Lavapipe, Quirk::WaitsInChainedSubmit),
    (Drivers::Metal, Quirk::IgnoresSampleMask),
    (Drivers::Software, Quirk::CopiesOnTheCpu),
    (Drivers::Software, Quirk::KeepsFreedMemory),
    (Drivers::Vulkan, Quirk::LeavesFragDepthUnclamped),
    (Drivers::SwiftShader, Quirk::FoldsNullsWrongly),
];

impl Drivers {
    fn include(&self, adapter: &AdapterInfo) -> bool {
        match self {
            Self::Lavapipe => adapter.name.starts_with("llvmpipe"),
            Self::Metal => adapter.backend == Backend::Metal,
            Self::SwiftShader => adapter.name.starts_with("SwiftShader"),
            Self::Software => adapter.device_type == DeviceType::Cpu,
            Self::Vulkan => adapter.backend == Backend::Vulkan,
        }
    }
}

fn of(adapter: &AdapterInfo) -> impl Iterator<Item = Quirk> {
    TABLE.iter().filter(|(drivers, _)| drivers.include(adapter)).map(|(_, quirk)| *quirk)
}

impl Quirk {
    pub fn affects(self, adapter: &AdapterInfo) -> bool {
        of(adapter).any(|quirk| quirk == self)
    }
}

pub fn branch_limit(adapter: &AdapterInfo) -> Option<BranchLimit> {
    of(adapter).find_map(|quirk| match quirk {
        Quirk::CrashesOnDeepBranches(limit) => Some(limit),
        _ => None,
    })
}
