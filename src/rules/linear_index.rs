//! A shader that takes `workgroup_index` or `global_invocation_index` cannot be given a dispatch that would
//! overflow it. A direct one is an error. An indirect one is skipped, which only the GPU can decide.

use std::sync::Arc;

use navigator_gpu_wgsl::LinearIndex;
use once_cell::sync::OnceCell;
use wgpu::wgc::binding_model::{
    BindGroup, BindGroupDescriptor, BindGroupEntry, BindingResource, BufferBinding,
};
use wgpu::wgc::device::Device;
use wgpu::wgc::pipeline::{ComputePipeline, ComputePipelineDescriptor};
use wgpu::wgc::resource::{self, BufferDescriptor};
use wgpu::wgt::BufferUsages;

use crate::error::{Fault, Outcome, checked, ensure, invalid};
use crate::memory::mapping::Memory;
use crate::resources::Buffer;
use crate::timeline::{own_shader, pipelines};

/// The bytes of the three counts of an indirect dispatch.
const COUNTS_SIZE: u64 = 12;

const FILTER: &str = "
    struct Job { counts: vec3u, first: u32, most: u32 }
    @group(0) @binding(0) var<storage> given: array<u32>;
    @group(0) @binding(1) var<storage, read_write> job: Job;
    @compute @workgroup_size(1) fn main() {
        let counts = vec3(given[job.first], given[job.first + 1], given[job.first + 2]);
        job.counts = select(vec3u(), counts, counts.x <= job.most / counts.y / counts.z);
    }";

/// The usage to give wgpu for a buffer, so that `filter` can read it.
pub fn usage(usage: BufferUsages) -> BufferUsages {
    if usage.contains(BufferUsages::INDIRECT) { usage | BufferUsages::STORAGE } else { usage }
}

pub struct DispatchLimit {
    builtin: &'static str,
    workgroups: u32,
    filter: OnceCell<Arc<ComputePipeline>>,
}

/// A dispatch of one workgroup, which copies a script's counts to the start of `counts`, or zeros if they are too
/// large.
pub struct Filter {
    pub pipeline: Arc<ComputePipeline>,
    pub group: Arc<BindGroup>,
    pub counts: Arc<resource::Buffer>,
}

impl DispatchLimit {
    pub fn new(index: LinearIndex, workgroup_size: [u32; 3]) -> Self {
        let (builtin, workgroups) = match index {
            LinearIndex::Workgroup => ("@builtin(workgroup_index)", u32::MAX),
            LinearIndex::GlobalInvocation => {
                let most = workgroup_size.iter().fold(u32::MAX, |most, size| most / size.max(&1));
                ("@builtin(global_invocation_index)", most)
            }
        };
        Self { builtin, workgroups, filter: OnceCell::new() }
    }

    pub fn check(&self, counts: [u32; 3]) -> Outcome {
        let total: u128 = counts.into_iter().map(u128::from).product();
        let most = self.workgroups;
        ensure!(
            total <= most.into(),
            "{total} workgroups would overflow the shader's linear index: its {} allows {most}",
            self.builtin
        );
        Ok(())
    }

    /// Whether `offset` is a valid place for the counts.
    pub fn has_counts(given: &Buffer, offset: u64) -> bool {
        offset.is_multiple_of(4) && offset + COUNTS_SIZE <= given.size()
    }

    /// The filter for the counts at `offset`, which must be such a place.
    pub fn filter(&self, device: &Arc<Device>, given: &Buffer, offset: u64) -> Result<Filter, Fault> {
        let pipeline = self.filter.get_or_try_init(|| compile(device))?;
        let job = checked(|| {
            device.create_buffer(&BufferDescriptor {
                label: None,
                size: 32,
                usage: BufferUsages::STORAGE | BufferUsages::INDIRECT,
                mapped_at_creation: true,
            })
        })?;
        let skipped = offset % u64::from(device.limits().min_storage_buffer_offset_alignment);
        let (first, most) = (skipped as u32 / 4, self.workgroups);
        let written =
            Memory::of(&job, 0..job.size())?.write(COUNTS_SIZE, bytemuck::cast_slice(&[first, most]));
        written.ok_or_else(|| invalid!("the job does not fit its buffer"))?;
        job.unmap();
        let bindings = [
            BufferBinding {
                buffer: given.raw().clone(),
                offset: offset - skipped,
                size: Some(skipped + COUNTS_SIZE),
            },
            BufferBinding { buffer: job.clone(), offset: 0, size: None },
        ];
        let entry = |(range, binding)| BindGroupEntry { binding, resource: BindingResource::Buffer(range) };
        let group = checked(|| {
            device.create_bind_group(&BindGroupDescriptor {
                label: None,
                layout: pipeline.get_bind_group_layout(0),
                entries: bindings.into_iter().zip(0..).map(entry).collect(),
            })
        })?;
        Ok(Filter { pipeline: pipeline.clone(), group, counts: job })
    }
}

fn compile(device: &Arc<Device>) -> Result<Arc<ComputePipeline>, Fault> {
    let stage = own_shader::stage(device, FILTER)?;
    let descriptor = ComputePipelineDescriptor { label: None, layout: None, stage, cache: None };
    pipelines::compute(device, descriptor)
        .map_err(|fault| own_shader::blame(fault, "to check the counts of this dispatch"))
}
