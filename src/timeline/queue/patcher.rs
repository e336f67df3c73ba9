//! Makes a small write or copy by a dispatch, so that it can come between two of the script's in one pass.
//!
//! A copy would end the pass. Each pass costs wgpu three native command buffers, and time for every buffer that exists.

use std::collections::hash_map::Entry;
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use wgpu::wgc::binding_model::{
    BindGroup, BindGroupDescriptor, BindGroupEntry, BindGroupLayout, BindingResource, BufferBinding,
};
use wgpu::wgc::command::{CommandEncoder, ComputePass};
use wgpu::wgc::device::Device;
use wgpu::wgc::pipeline::{ComputePipeline, ComputePipelineDescriptor};
use wgpu::wgc::resource::{Buffer, BufferDescriptor};
use wgpu::wgt::{BufferUsages, Features};

use super::backlog::{Origin, Transfer};
use crate::error::{Fault, checked};
use crate::process::driver::CopyingDispatch;
use crate::process::driver::quirks::Quirk;
use crate::timeline::{own_shader, pipelines};

const SHADER: &str = "
    struct Words { source: u32, destination: u32, count: u32 }
    var<immediate> words: Words;
    @group(0) @binding(0) var<storage> source: array<u32>;
    @group(0) @binding(1) var<storage, read_write> destination: array<u32>;
    @compute @workgroup_size(32) fn main(@builtin(global_invocation_id) id: vec3u) {
        if id.x < words.count { destination[words.destination + id.x] = source[words.source + id.x]; }
    }";

const WORKGROUP_SIZE: u32 = 32;

const LARGEST_PATCH: u64 = 4 << 10;

/// How much of the gathered block a dispatch can reach.
const REACH: u64 = 256 << 10;

/// How many patches are made by copies first. Most programs never come that far, and are spared the pipeline.
const WORTHWHILE_AFTER: u32 = 64;

/// The usage to give wgpu, for a buffer with the script's `usage`.
pub fn usage(usage: BufferUsages) -> BufferUsages {
    let is_patched = usage.contains(BufferUsages::UNIFORM | BufferUsages::COPY_DST);
    if is_patched { usage | BufferUsages::STORAGE } else { usage }
}

struct Tools {
    pipeline: Arc<ComputePipeline>,
    layout: Arc<BindGroupLayout>,
    /// The GPU's copy of the block in which small writes gather.
    block: Arc<Buffer>,
    prefers_copies: bool,
}

/// A source and a destination, with the bind group of the two.
struct Route {
    tools: Rc<Tools>,
    source: Arc<Buffer>,
    destination: Arc<Buffer>,
    group: Arc<BindGroup>,
}

pub struct Patch {
    route: Rc<Route>,
    /// As the shader's `Words`.
    words: [u32; 3],
}

impl Patch {
    /// For a driver that is better given a copy command. It is the dispatch at `index` of its list.
    pub fn as_copy(&self, index: usize) -> Option<CopyingDispatch> {
        let [source_offset, offset, size] = self.words.map(|words| 4 * u64::from(words));
        let Route { tools, source, destination, .. } = &*self.route;
        tools.prefers_copies.then(|| {
            let (source, destination) = (source.clone(), destination.clone());
            CopyingDispatch { index, source, source_offset, destination, offset, size }
        })
    }

    pub fn encode(self, raw: &mut ComputePass) {
        raw.set_pipeline(self.route.tools.pipeline.clone());
        raw.set_bind_group(0, Some(self.route.group.clone()), &[]);
        raw.set_immediates(0, bytemuck::cast_slice(&self.words));
        raw.dispatch_workgroups(self.words[2].div_ceil(WORKGROUP_SIZE), 1, 1);
    }
}

#[derive(Default)]
pub struct Patcher {
    wanted: u32,
    /// Nothing before it is worthwhile, or if the driver has refused it.
    tools: Option<Rc<Tools>>,
    /// Those of the present backlog, by the addresses of their buffers. A bind group costs more than a pass, so one is
    /// made only when a route is taken for the second time.
    routes: FxHashMap<(Option<usize>, usize), Option<Rc<Route>>>,
    /// How much of the gathered block the backlog's patches need.
    needed: u64,
}

impl Patcher {
    /// Without a patch, the transfer is to be made by a copy.
    pub fn patch(
        &mut self,
        device: &Arc<Device>,
        Transfer { origin, destination, range }: &Transfer,
    ) -> Option<Patch> {
        let (source, source_offset) = match *origin {
            Origin::Gathered(offset) => (None, offset),
            Origin::Buffer(ref source, offset) => (Some(source), offset),
            Origin::Zeros | Origin::Staging(_) => return None,
        };
        let size = range.end - range.start;
        let is_bindable = |buffer: &Arc<Buffer>| {
            buffer.usage().contains(BufferUsages::STORAGE)
                && buffer.size() <= device.limits().max_storage_buffer_binding_size.min(u32::MAX.into())
        };
        let is_readable = source.map_or(source_offset + size <= REACH, is_bindable);
        if size > LARGEST_PATCH || !is_readable || !is_bindable(destination) {
            return None;
        }
        let route = self.route(device, source, destination)?;
        if source.is_none() {
            self.needed = self.needed.max(source_offset + size);
        }
        Some(Patch { route, words: [source_offset, range.start, size].map(|bytes| (bytes / 4) as u32) })
    }

    /// Goes before the backlog's patches, and starts again.
    pub fn supply(&mut self, encoder: &Arc<CommandEncoder>, gathered: Option<&Arc<Buffer>>) {
        self.routes.clear();
        if let (Some(tools), Some(gathered), size @ 1..) =
            (&self.tools, gathered, std::mem::take(&mut self.needed))
        {
            encoder.copy_buffer_to_buffer(gathered.clone(), 0, tools.block.clone(), 0, Some(size));
        }
    }

    fn route(
        &mut self,
        device: &Arc<Device>,
        source: Option<&Arc<Buffer>>,
        destination: &Arc<Buffer>,
    ) -> Option<Rc<Route>> {
        let address = |buffer: &Arc<Buffer>| Arc::as_ptr(buffer).addr();
        let route = match self.routes.entry((source.map(address), address(destination))) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(first) => return first.insert(None).clone(),
        };
        self.wanted = self.wanted.saturating_add(1);
        if self.wanted == WORTHWHILE_AFTER && device.features().contains(Features::IMMEDIATES) {
            self.tools = make_tools(device).ok().map(Rc::new);
        }
        if route.is_none() {
            let tools = self.tools.clone()?;
            let (source, destination) = (source.unwrap_or(&tools.block).clone(), destination.clone());
            let group = bind(device, &tools.layout, [&source, &destination]).ok()?;
            *route = Some(Rc::new(Route { tools, source, destination, group }));
        }
        route.clone()
    }
}

fn make_tools(device: &Arc<Device>) -> Result<Tools, Fault> {
    let stage = own_shader::stage(device, SHADER)?;
    let pipeline = pipelines::compute(
        device,
        ComputePipelineDescriptor { label: None, layout: None, stage, cache: None },
    )?;
    let usage = BufferUsages::STORAGE | BufferUsages::COPY_SRC | BufferUsages::COPY_DST;
    let descriptor = BufferDescriptor { label: None, size: REACH, usage, mapped_at_creation: false };
    checked(|| Tools {
        layout: pipeline.get_bind_group_layout(0),
        pipeline,
        block: device.create_buffer(&descriptor),
        prefers_copies: Quirk::DispatchesSlowly.affects(&device.adapter_info()),
    })
}

fn bind(
    device: &Arc<Device>,
    layout: &Arc<BindGroupLayout>,
    buffers: [&Arc<Buffer>; 2],
) -> Result<Arc<BindGroup>, Fault> {
    let entries = buffers.into_iter().zip(0..).map(|(buffer, binding)| {
        let words = BufferBinding { buffer: buffer.clone(), offset: 0, size: Some(buffer.size() & !3) };
        BindGroupEntry { binding, resource: BindingResource::Buffer(words) }
    });
    let descriptor = BindGroupDescriptor { label: None, layout: layout.clone(), entries: entries.collect() };
    checked(|| device.create_bind_group(&descriptor))
}
