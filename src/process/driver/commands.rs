//! Our functions before those with which wgpu records dispatches and copies, for `joining.rs` and `postponed.rs`.
//!
//! A command buffer does not tell which driver it is of. So each driver has a slot, and a copy of the functions for it.

use std::ffi::{CStr, c_void};
use std::ptr::null;
use std::sync::OnceLock;

use ash::vk;

use super::joining::{self, Ends, RawCopy};
use super::postponed;

/// The functions that ours stand before.
#[derive(Clone, Copy)]
struct Next {
    ends: Ends,
    barrier: vk::PFN_vkCmdPipelineBarrier,
    copy: vk::PFN_vkCmdCopyBuffer,
    fill: vk::PFN_vkCmdFillBuffer,
    bind_pipeline: vk::PFN_vkCmdBindPipeline,
    bind_sets: vk::PFN_vkCmdBindDescriptorSets,
    push: vk::PFN_vkCmdPushConstants,
    dispatch: vk::PFN_vkCmdDispatch,
    dispatch_indirect: vk::PFN_vkCmdDispatchIndirect,
}

impl Next {
    fn addresses(&self) -> [usize; 10] {
        [
            self.ends.begin as _,
            self.ends.end as _,
            self.barrier as _,
            self.copy as _,
            self.fill as _,
            self.bind_pipeline as _,
            self.bind_sets as _,
            self.push as _,
            self.dispatch as _,
            self.dispatch_indirect as _,
        ]
    }
}

static SLOTS: [OnceLock<Next>; 6] = [const { OnceLock::new() }; 6];

pub(super) type Lookup = fn(&CStr) -> Option<*const c_void>;

/// Gives what finds our functions by name, to stand before those of `table`. A driver beyond the slots goes without.
pub(super) fn interpose(table: &ash::DeviceFnV1_0) -> Option<Lookup> {
    let next = Next {
        ends: Ends { begin: table.begin_command_buffer, end: table.end_command_buffer },
        barrier: table.cmd_pipeline_barrier,
        copy: table.cmd_copy_buffer,
        fill: table.cmd_fill_buffer,
        bind_pipeline: table.cmd_bind_pipeline,
        bind_sets: table.cmd_bind_descriptor_sets,
        push: table.cmd_push_constants,
        dispatch: table.cmd_dispatch,
        dispatch_indirect: table.cmd_dispatch_indirect,
    };
    let slot = SLOTS.iter().position(|slot| slot.get_or_init(|| next).addresses() == next.addresses())?;
    Some([ours::<0>, ours::<1>, ours::<2>, ours::<3>, ours::<4>, ours::<5>][slot])
}

fn ours<const SLOT: usize>(name: &CStr) -> Option<*const c_void> {
    Some(match name.to_bytes() {
        b"vkBeginCommandBuffer" => begin::<SLOT> as vk::PFN_vkBeginCommandBuffer as _,
        b"vkEndCommandBuffer" => end::<SLOT> as vk::PFN_vkEndCommandBuffer as _,
        b"vkCmdPipelineBarrier" => barrier::<SLOT> as vk::PFN_vkCmdPipelineBarrier as _,
        b"vkCmdCopyBuffer" => copy::<SLOT> as vk::PFN_vkCmdCopyBuffer as _,
        b"vkCmdFillBuffer" => fill::<SLOT> as vk::PFN_vkCmdFillBuffer as _,
        b"vkCmdBindPipeline" => bind_pipeline::<SLOT> as vk::PFN_vkCmdBindPipeline as _,
        b"vkCmdBindDescriptorSets" => bind_sets::<SLOT> as vk::PFN_vkCmdBindDescriptorSets as _,
        b"vkCmdPushConstants" => push::<SLOT> as vk::PFN_vkCmdPushConstants as _,
        b"vkCmdDispatch" => dispatch::<SLOT> as vk::PFN_vkCmdDispatch as _,
        b"vkCmdDispatchIndirect" => dispatch_indirect::<SLOT> as vk::PFN_vkCmdDispatchIndirect as _,
        _ => return None,
    })
}

fn next<const SLOT: usize>() -> &'static Next {
    // It was filled before anything was told of the slot's functions.
    SLOTS[SLOT].wait()
}

/// Makes `call` now, or keeps it if the command buffer is kept.
#[inline]
fn record(commands: vk::CommandBuffer, call: impl FnOnce(vk::CommandBuffer) + 'static) {
    if joining::is_kept(commands) { joining::keep(Box::new(call)) } else { call(commands) }
}

/// # Safety
///
/// There must be `count` elements at `start`.
unsafe fn copied<T: Copy>(start: *const T, count: u32) -> Vec<T> {
    // SAFETY: the caller's.
    (0..count as usize).map(|index| unsafe { *start.add(index) }).collect()
}

// Each of the following is as safe as Vulkan's function of that name, when wgpu calls it. A call that is kept has copies
// of the caller's arrays, and is made before wgpu's submission returns, while all its objects live.

unsafe extern "system" fn begin<const SLOT: usize>(
    commands: vk::CommandBuffer,
    info: *const vk::CommandBufferBeginInfo<'_>,
) -> vk::Result {
    let ends = next::<SLOT>().ends;
    // SAFETY: see above.
    if joining::begin(commands, ends) { vk::Result::SUCCESS } else { unsafe { (ends.begin)(commands, info) } }
}

unsafe extern "system" fn end<const SLOT: usize>(commands: vk::CommandBuffer) -> vk::Result {
    // SAFETY: see above.
    if joining::is_kept(commands) {
        vk::Result::SUCCESS
    } else {
        unsafe { (next::<SLOT>().ends.end)(commands) }
    }
}

unsafe extern "system" fn barrier<const SLOT: usize>(
    commands: vk::CommandBuffer,
    before: vk::PipelineStageFlags,
    after: vk::PipelineStageFlags,
    flags: vk::DependencyFlags,
    memory_count: u32,
    memory: *const vk::MemoryBarrier<'_>,
    count: u32,
    buffers: *const vk::BufferMemoryBarrier<'_>,
    image_count: u32,
    images: *const vk::ImageMemoryBarrier<'_>,
) {
    let next = next::<SLOT>().barrier;
    if !joining::is_kept(commands) {
        // SAFETY: see above.
        return unsafe {
            next(commands, before, after, flags, memory_count, memory, count, buffers, image_count, images)
        };
    }
    // SAFETY: see above. wgpu chains nothing to a barrier, and in a list with no texture has only those of buffers.
    let buffers = unsafe { copied(buffers.cast::<vk::BufferMemoryBarrier<'static>>(), count) };
    let (memory, images) = (null(), null());
    // SAFETY: see above.
    record(commands, move |it| unsafe {
        next(it, before, after, flags, 0, memory, count, buffers.as_ptr(), 0, images)
    });
}

unsafe extern "system" fn copy<const SLOT: usize>(
    commands: vk::CommandBuffer,
    source: vk::Buffer,
    destination: vk::Buffer,
    count: u32,
    regions: *const vk::BufferCopy,
) {
    // SAFETY: see above.
    let regions = unsafe { copied(regions, count) };
    // SAFETY: see above.
    record(commands, move |it| unsafe {
        (next::<SLOT>().copy)(it, source, destination, count, regions.as_ptr())
    });
}

unsafe extern "system" fn fill<const SLOT: usize>(
    commands: vk::CommandBuffer,
    buffer: vk::Buffer,
    offset: vk::DeviceSize,
    size: vk::DeviceSize,
    word: u32,
) {
    // SAFETY: see above.
    record(commands, move |it| unsafe { (next::<SLOT>().fill)(it, buffer, offset, size, word) });
}

unsafe extern "system" fn bind_pipeline<const SLOT: usize>(
    commands: vk::CommandBuffer,
    point: vk::PipelineBindPoint,
    pipeline: vk::Pipeline,
) {
    let pipeline = if point == vk::PipelineBindPoint::COMPUTE { postponed::real(pipeline) } else { pipeline };
    // SAFETY: see above.
    record(commands, move |it| unsafe { (next::<SLOT>().bind_pipeline)(it, point, pipeline) });
}

unsafe extern "system" fn bind_sets<const SLOT: usize>(
    commands: vk::CommandBuffer,
    point: vk::PipelineBindPoint,
    layout: vk::PipelineLayout,
    first: u32,
    count: u32,
    sets: *const vk::DescriptorSet,
    offset_count: u32,
    offsets: *const u32,
) {
    let call = move |it, sets, offsets| {
        // SAFETY: see above.
        unsafe { (next::<SLOT>().bind_sets)(it, point, layout, first, count, sets, offset_count, offsets) }
    };
    if !joining::is_kept(commands) {
        return call(commands, sets, offsets);
    }
    // SAFETY: see above.
    let (sets, offsets) = unsafe { (copied(sets, count), copied(offsets, offset_count)) };
    record(commands, move |it| call(it, sets.as_ptr(), offsets.as_ptr()));
}

unsafe extern "system" fn push<const SLOT: usize>(
    commands: vk::CommandBuffer,
    layout: vk::PipelineLayout,
    stages: vk::ShaderStageFlags,
    offset: u32,
    size: u32,
    values: *const c_void,
) {
    // SAFETY: see above.
    let bytes = unsafe { copied(values.cast::<u8>(), size) };
    // SAFETY: see above.
    record(commands, move |it| unsafe {
        (next::<SLOT>().push)(it, layout, stages, offset, size, bytes.as_ptr().cast())
    });
}

unsafe extern "system" fn dispatch<const SLOT: usize>(commands: vk::CommandBuffer, x: u32, y: u32, z: u32) {
    let next = next::<SLOT>();
    match joining::count_dispatch() {
        // SAFETY: see above, and `driver::join`.
        Some(copy) => record(commands, move |it| unsafe { copy_as_a_dispatch(next, it, copy) }),
        // SAFETY: see above.
        None => record(commands, move |it| unsafe { (next.dispatch)(it, x, y, z) }),
    }
}

unsafe extern "system" fn dispatch_indirect<const SLOT: usize>(
    commands: vk::CommandBuffer,
    counts: vk::Buffer,
    offset: vk::DeviceSize,
) {
    // SAFETY: see above.
    record(commands, move |it| unsafe { (next::<SLOT>().dispatch_indirect)(it, counts, offset) });
}

/// wgpu's barriers are those for a dispatch, so the copy has one of its own on either side.
///
/// # Safety
///
/// The copy must be valid, and `commands` must have begun.
unsafe fn copy_as_a_dispatch(
    next: &Next,
    commands: vk::CommandBuffer,
    (source, destination, region): RawCopy,
) {
    use vk::{AccessFlags as Access, PipelineStageFlags as Stage};
    let barrier = |before, after| {
        let all = [vk::MemoryBarrier::default()
            .src_access_mask(Access::MEMORY_WRITE)
            .dst_access_mask(Access::MEMORY_READ | Access::MEMORY_WRITE)];
        let flags = vk::DependencyFlags::empty();
        // SAFETY: the caller's.
        unsafe { (next.barrier)(commands, before, after, flags, 1, all.as_ptr(), 0, null(), 0, null()) };
    };
    barrier(Stage::COMPUTE_SHADER, Stage::TRANSFER);
    // SAFETY: the caller's.
    unsafe { (next.copy)(commands, source, destination, 1, &region) };
    barrier(Stage::TRANSFER, Stage::COMPUTE_SHADER);
}
