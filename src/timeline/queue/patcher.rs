//! Makes a small write by a dispatch, so that it can come between two of the script's in one pass.
//!
//! A copy would end the pass. Each pass costs wgpu three native command buffers, and time for every buffer that exists.

use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use wgpu::wgc::binding_model::{
    BindGroup, BindGroupDescriptor, BindGroupEntry, BindGroupLayout, BindingResource, BufferBinding,
};
use wgpu::wgc::command::{CommandEncoder, ComputePass};
use wgpu::wgc::device::Device;
use wgpu::wgc::pipeline::{ComputePipeline, ComputePipelineDescriptor};
use wgpu::wgc::resource::{self, BufferDescriptor};
use wgpu::wgt::{BufferUsages, Features};

use crate::error::{Fault, checked};
use crate::process::driver::CopyingDispatch;
use crate::process::driver::quirks::Quirk;
use crate::resources::Buffer;
use crate::timeline::{own_shader, pipelines};

const SHADER: &str = "
    struct Words { source: u32, destination: u32, count: u32 }
    var<immediate> words: Words;
    @group(0) @binding(0) var<storage> gathered: array<u32>;
    @group(0) @binding(1) var<storage, read_write> buffer: array<u32>;
    @compute @workgroup_size(16) fn main(@builtin(global_invocation_id) id: vec3u) {
        if id.x < words.count { buffer[words.destination + id.x] = gathered[words.source + id.x]; }
    }";

const WORKGROUP_SIZE: u32 = 16;

const LARGEST_WRITE: usize = 1 << 10;

/// How much of the gathered block a dispatch can reach.
const REACH: usize = 256 << 10;

/// How many writes are made by copies first. Most programs never come that far, and are spared the pipeline.
const WORTHWHILE_AFTER: u32 = 64;

/// The usage to give wgpu, for a buffer with the script's `usage`.
pub fn usage(usage: BufferUsages) -> BufferUsages {
    let is_patched = usage.contains(BufferUsages::UNIFORM | BufferUsages::COPY_DST);
    if is_patched { usage | BufferUsages::STORAGE } else { usage }
}

struct Tools {
    pipeline: Arc<ComputePipeline>,
    layout: Arc<BindGroupLayout>,
    /// The GPU's copy of the gathered block.
    block: Arc<resource::Buffer>,
    prefers_copies: bool,
}

pub struct Patch {
    tools: Rc<Tools>,
    group: Arc<BindGroup>,
    destination: Arc<resource::Buffer>,
    /// As the shader's `Words`.
    words: [u32; 3],
}

impl Patch {
    /// For a driver that is better given a copy command. It is the dispatch at `index` of its list.
    pub fn as_copy(&self, index: usize) -> Option<CopyingDispatch> {
        let [source_offset, offset, size] = self.words.map(|words| 4 * u64::from(words));
        let (source, destination) = (self.tools.block.clone(), self.destination.clone());
        self.tools.prefers_copies.then_some(CopyingDispatch {
            index,
            source,
            source_offset,
            destination,
            offset,
            size,
        })
    }

    pub fn encode(self, raw: &mut ComputePass) {
        raw.set_pipeline(self.tools.pipeline.clone());
        raw.set_bind_group(0, Some(self.group), &[]);
        raw.set_immediates(0, bytemuck::cast_slice(&self.words));
        raw.dispatch_workgroups(self.words[2].div_ceil(WORKGROUP_SIZE), 1, 1);
    }
}

#[derive(Default)]
pub struct Patcher {
    missed: u32,
    /// Nothing before it is worthwhile, or if the driver has refused it.
    tools: Option<Rc<Tools>>,
    /// How much of the gathered block the patches so far need.
    needed: usize,
}

impl Patcher {
    /// For the `source` bytes of the gathered block. Without a patch they are to be copied.
    pub fn patch(
        &mut self,
        device: &Arc<Device>,
        buffer: &Buffer,
        offset: u64,
        source: Range<usize>,
    ) -> Option<Patch> {
        let is_bindable = buffer.raw().usage().contains(BufferUsages::STORAGE)
            && buffer.size() <= device.limits().max_storage_buffer_binding_size.min(u32::MAX.into());
        if !is_bindable || source.len() > LARGEST_WRITE || source.end > REACH {
            return None;
        }
        let tools = self.tools(device)?;
        let group = match buffer.patch_group.get() {
            Some(group) => group,
            None => {
                let group = bind(device, &tools, buffer).ok()?;
                buffer.patch_group.get_or_init(|| group)
            }
        };
        self.needed = self.needed.max(source.end);
        let words = [source.start as u64, offset, source.len() as u64].map(|bytes| (bytes / 4) as u32);
        Some(Patch { tools, group: group.clone(), destination: buffer.raw().clone(), words })
    }

    /// Goes before the patches that were made since the last call.
    pub fn supply(&mut self, encoder: &Arc<CommandEncoder>, gathered: Option<&Arc<resource::Buffer>>) {
        let size = std::mem::take(&mut self.needed) as u64;
        if let (Some(tools), Some(gathered), 1..) = (&self.tools, gathered, size) {
            encoder.copy_buffer_to_buffer(gathered.clone(), 0, tools.block.clone(), 0, Some(size));
        }
    }

    fn tools(&mut self, device: &Arc<Device>) -> Option<Rc<Tools>> {
        self.missed = self.missed.saturating_add(1);
        if self.missed == WORTHWHILE_AFTER && device.features().contains(Features::IMMEDIATES) {
            self.tools = make_tools(device).ok().map(Rc::new);
        }
        self.tools.clone()
    }
}

fn make_tools(device: &Arc<Device>) -> Result<Tools, Fault> {
    let stage = own_shader::stage(device, SHADER)?;
    let pipeline = pipelines::compute(
        device,
        ComputePipelineDescriptor { label: None, layout: None, stage, cache: None },
    )?;
    let usage = BufferUsages::STORAGE | BufferUsages::COPY_SRC | BufferUsages::COPY_DST;
    let descriptor = BufferDescriptor { label: None, size: REACH as u64, usage, mapped_at_creation: false };
    checked(|| Tools {
        layout: pipeline.get_bind_group_layout(0),
        pipeline,
        block: device.create_buffer(&descriptor),
        prefers_copies: Quirk::DispatchesSlowly.affects(&device.adapter_info()),
    })
}

fn bind(device: &Arc<Device>, tools: &Tools, buffer: &Buffer) -> Result<Arc<BindGroup>, Fault> {
    let entries = [&tools.block, buffer.raw()].into_iter().zip(0..).map(|(buffer, binding)| {
        let words = BufferBinding { buffer: buffer.clone(), offset: 0, size: Some(buffer.size() & !3) };
        BindGroupEntry { binding, resource: BindingResource::Buffer(words) }
    });
    let descriptor =
        BindGroupDescriptor { label: None, layout: tools.layout.clone(), entries: entries.collect() };
    checked(|| device.create_bind_group(&descriptor))
}
