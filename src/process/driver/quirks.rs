//! What we know of particular drivers. No other file asks which driver it is on.
//!
//! A precaution that every driver gets alike, such as the caps on limits, needs no row.

use navigator_gpu_wgsl::Scalars;
use wgpu::wgt::{AdapterInfo, Backend, DeviceType};

#[derive(Clone, Copy, PartialEq)]
pub enum Quirk {
    /// A shader whose branches nest too deeply crashes the process.
    CrashesOnDeepBranches(BranchLimit),
    /// Making a pipeline takes a lock that the device holds while it runs a submission.
    CompilesBetweenSubmissions,
    /// A shader that indexes more scalars of `private` and `function` memory than this ends the process.
    AbortsOnLargeStacks(u64),
    /// The initial value of a variable becomes a store of each scalar, and thousands take seconds to compile.
    /// A loop of stores runs more slowly, so it pays only for variables of these sizes.
    CompilesInitializersSlowly(Scalars),
    /// The time to compile stores with no branch between them grows with the square of their number.
    CompilesLongBlocksSlowly,
    /// So it does with the length of a `private` or `function` array, which the driver zeroes unasked.
    CompilesLongArraysSlowly,
    /// All the loops of an invocation end after 65,535 turns in all.
    CountsLoopTurns,
    /// A value from the last turn of a loop is wrong after it, if neighbouring invocations take more turns.
    SpoilsLastTurns,
    /// Workgroup memory of any size is zeroed by one small loop.
    ZeroesWorkgroupsInALoop,
    /// A copy command is a `memcpy` on another thread, and memory that the CPU maps is as fast as any.
    CopiesOnTheCpu,
    /// Each dispatch wakes a pool of threads, and costs several times as much as a small copy.
    DispatchesSlowly,
    /// Resources may come from `malloc`, as Mesa 22's do, and glibc is slow to use such aligned blocks again.
    KeepsFreedMemory,
    /// More memory is granted than the GPU has room for, and its budget is a fair measure of that room.
    OvercommitsMemory,
    /// A compute pass spoils the queries between its two timestamps.
    ResetsQueriesBetweenTimestamps,
    /// `frag_depth` is clamped to the viewport's depth range only with depth clipping off.
    LeavesFragDepthUnclamped,
    /// A submission that waits on a binary semaphore holds its caller until the one before it has run.
    WaitsInChainedSubmit,
    /// A shader that runs for each sample gets the sample's `position.xy`, but the pixel's `z`.
    HasOneDepthAPixel,
    /// The same for its `w`.
    HasOneDivisorAPixel,
    /// A pipeline has no sample mask, and wgpu drops it.
    IgnoresSampleMask,
    /// Operations on a constant vector with a null component give wrong results.
    FoldsNullsWrongly,
    /// A dispatch reads stale memory for a compressed texture, or at the seams of a cube.
    ReadiesTexturesOnlyForDraws,
    /// A resolve of 8-bit colors into a texture that could be a cube misplaces its rows.
    ResolvesIntoCubesWrongly,
    /// A copy between textures of different dimensions may not be supported.
    CopiesOnlyWithinADimension,
    /// A shader cannot learn the size of a storage binding that has a dynamic offset.
    LosesDynamicSizes,
    /// A copy between a texture and a buffer ignores gaps between slices, and may zero those between rows.
    MisplacesGapsInCopies,
    /// A layer of depth or stencil must start at a multiple of 4 bytes in a buffer, and wgpu does not see to that.
    AlignsDepthLayers,
    /// The point size that naga writes counts as an output of the vertex stage, and wgpu leaves no room for it.
    CountsPointSize,
    /// Of all commands, only copies and clears of buffers do anything.
    RunsNoShaders,
    /// A buffer takes all its size of the process's memory when it is made, and nothing limits them.
    FillsBuffersAtOnce,
    /// A texture takes no memory, so even one that no card could hold is granted.
    GrantsAnyTexture,
    /// A debug group must end in the native command buffer that began it. Mesa corrupts memory otherwise.
    EndsGroupsWithTheirBuffer,
}

#[derive(Clone, Copy, PartialEq)]
pub struct BranchLimit {
    /// As `navigator_gpu_wgsl::branch_depth` counts.
    pub depth: u32,
    /// As `navigator_gpu_wgsl::loop_depth` counts. Deeper loops give wrong results.
    pub loops: u32,
    pub driver: &'static str,
    pub advice: &'static str,
}

enum Drivers {
    D3d12,
    Discrete,
    Lavapipe,
    /// Before Mesa 25.
    OldLavapipe,
    /// Any of Mesa's drivers, before Mesa 25.
    OldMesa,
    Metal,
    /// That of `backend=null`.
    Null,
    /// Mesa's driver for AMD's cards.
    Radv,
    SwiftShader,
    Software,
    Vulkan,
    VulkanHardware,
}

/// 512 KiB at 16 bytes a scalar, less a little for what else a shader keeps there.
const SWIFTSHADER_STACK: u64 = 32_700;

const TABLE: &[(Drivers, Quirk)] = &[
    // It crashes beyond 80, and naga adds a few branches of its own.
    (
        Drivers::Lavapipe,
        Quirk::CrashesOnDeepBranches(BranchLimit {
            depth: 72,
            loops: 80,
            driver: "lavapipe",
            advice: "SwiftShader has no such limit",
        }),
    ),
    (Drivers::Lavapipe, Quirk::CompilesBetweenSubmissions),
    (Drivers::Lavapipe, Quirk::WaitsInChainedSubmit),
    (Drivers::Software, Quirk::DispatchesSlowly),
    (Drivers::D3d12, Quirk::MisplacesGapsInCopies),
    (Drivers::D3d12, Quirk::CopiesOnlyWithinADimension),
    (Drivers::D3d12, Quirk::LosesDynamicSizes),
    (Drivers::Metal, Quirk::IgnoresSampleMask),
    (Drivers::Lavapipe, Quirk::CompilesInitializersSlowly(Scalars { above: 512, up_to: u64::MAX })),
    (Drivers::Lavapipe, Quirk::CompilesLongBlocksSlowly),
    (Drivers::Lavapipe, Quirk::CompilesLongArraysSlowly),
    (Drivers::Radv, Quirk::CompilesInitializersSlowly(Scalars { above: 512, up_to: u64::MAX })),
    (Drivers::OldLavapipe, Quirk::CountsLoopTurns),
    (Drivers::OldLavapipe, Quirk::SpoilsLastTurns),
    (Drivers::SwiftShader, Quirk::SpoilsLastTurns),
    (Drivers::Lavapipe, Quirk::ZeroesWorkgroupsInALoop),
    (Drivers::Radv, Quirk::ZeroesWorkgroupsInALoop),
    (
        Drivers::SwiftShader,
        Quirk::CompilesInitializersSlowly(Scalars { above: 2048, up_to: SWIFTSHADER_STACK }),
    ),
    (Drivers::SwiftShader, Quirk::AbortsOnLargeStacks(SWIFTSHADER_STACK)),
    (Drivers::SwiftShader, Quirk::ReadiesTexturesOnlyForDraws),
    (Drivers::SwiftShader, Quirk::ResolvesIntoCubesWrongly),
    (Drivers::Software, Quirk::CopiesOnTheCpu),
    (Drivers::Software, Quirk::KeepsFreedMemory),
    (Drivers::Discrete, Quirk::OvercommitsMemory),
    (Drivers::Metal, Quirk::OvercommitsMemory),
    (Drivers::Vulkan, Quirk::ResetsQueriesBetweenTimestamps),
    (Drivers::Vulkan, Quirk::AlignsDepthLayers),
    (Drivers::VulkanHardware, Quirk::CountsPointSize),
    (Drivers::Vulkan, Quirk::LeavesFragDepthUnclamped),
    (Drivers::SwiftShader, Quirk::FoldsNullsWrongly),
    (Drivers::SwiftShader, Quirk::HasOneDepthAPixel),
    (Drivers::SwiftShader, Quirk::HasOneDivisorAPixel),
    (Drivers::Lavapipe, Quirk::HasOneDivisorAPixel),
    (Drivers::Null, Quirk::RunsNoShaders),
    (Drivers::Null, Quirk::FillsBuffersAtOnce),
    (Drivers::Null, Quirk::GrantsAnyTexture),
    (Drivers::OldMesa, Quirk::EndsGroupsWithTheirBuffer),
    (Drivers::Metal, Quirk::EndsGroupsWithTheirBuffer),
];

impl Drivers {
    fn include(&self, adapter: &AdapterInfo) -> bool {
        match self {
            Self::D3d12 => adapter.backend == Backend::Dx12,
            Self::Discrete => adapter.device_type == DeviceType::DiscreteGpu,
            Self::Lavapipe => adapter.name.starts_with("llvmpipe"),
            Self::OldLavapipe => {
                Self::Lavapipe.include(adapter) && mesa_version(adapter).is_none_or(|it| it < 25)
            }
            Self::OldMesa => mesa_version(adapter).is_some_and(|it| it < 25),
            Self::Metal => adapter.backend == Backend::Metal,
            Self::Null => adapter.backend == Backend::Noop,
            Self::Radv => adapter.driver == "radv",
            Self::SwiftShader => adapter.name.starts_with("SwiftShader"),
            Self::Software => adapter.device_type == DeviceType::Cpu,
            Self::Vulkan => adapter.backend == Backend::Vulkan,
            Self::VulkanHardware => Self::Vulkan.include(adapter) && !Self::Software.include(adapter),
        }
    }
}

/// The first number of "Mesa 22.3.6 (LLVM 15.0.6)".
fn mesa_version(adapter: &AdapterInfo) -> Option<u32> {
    adapter.driver_info.strip_prefix("Mesa ")?.split('.').next()?.parse().ok()
}

fn of(adapter: &AdapterInfo) -> impl Iterator<Item = Quirk> {
    TABLE.iter().filter(|(drivers, _)| drivers.include(adapter)).map(|(_, quirk)| *quirk)
}

impl Quirk {
    pub fn affects(self, adapter: &AdapterInfo) -> bool {
        of(adapter).any(|quirk| quirk == self)
    }
}

pub fn large_variables(adapter: &AdapterInfo) -> Option<Scalars> {
    of(adapter).find_map(|quirk| match quirk {
        Quirk::CompilesInitializersSlowly(scalars) => Some(scalars),
        _ => None,
    })
}

pub fn stack_limit(adapter: &AdapterInfo) -> Option<u64> {
    of(adapter).find_map(|quirk| match quirk {
        Quirk::AbortsOnLargeStacks(scalars) => Some(scalars),
        _ => None,
    })
}

pub fn branch_limit(adapter: &AdapterInfo) -> Option<BranchLimit> {
    of(adapter).find_map(|quirk| match quirk {
        Quirk::CrashesOnDeepBranches(limit) => Some(limit),
        _ => None,
    })
}
