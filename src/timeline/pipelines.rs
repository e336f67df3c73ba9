//! The only way to wgpu's pipelines. One that the driver refuses is an internal error, and the device goes on.

use std::sync::Arc;

use wgpu::wgc::device::Device;
use wgpu::wgc::pipeline::{
    ComputePipeline, ComputePipelineDescriptor, CreatePipelineError, RenderPipeline,
    ResolvedGeneralRenderPipelineDescriptor,
};
use wgpu::wgt::BufferUsages;

use super::own_shader;
use super::queue::fence;
use crate::error::{Fault, Outcome};
use crate::generated::idl::ErrorFilter;
use crate::process::driver::{
    self,
    refusals::{self, Refusal},
};
use crate::process::wgpu_log;

#[expect(clippy::disallowed_methods, reason = "this is the one way to it")]
pub fn compute(
    device: &Arc<Device>,
    descriptor: ComputePipelineDescriptor,
) -> Result<Arc<ComputePipeline>, Fault> {
    make(device, || device.create_compute_pipeline_or_error(descriptor))
}

#[expect(clippy::disallowed_methods, reason = "this is the one way to it")]
pub fn render(
    device: &Arc<Device>,
    descriptor: ResolvedGeneralRenderPipelineDescriptor,
) -> Result<Arc<RenderPipeline>, Fault> {
    make(device, || device.create_render_pipeline_or_error(descriptor))
}

/// For a new buffer with `usage`, on which wgpu may run a pipeline of its own.
pub fn ready_for(device: &Arc<Device>, usage: BufferUsages) -> Outcome {
    if !usage.intersects(BufferUsages::INDIRECT | BufferUsages::QUERY_RESOLVE) {
        return Ok(());
    }
    driver::make_own_pipelines(device).map_err(|refusal| {
        fence::check_for_loss(device);
        own_shader::blame(refused(refusal), "for a buffer with the usage INDIRECT or QUERY_RESOLVE")
    })
}

fn refused(refusal: Refusal) -> Fault {
    Fault::new(ErrorFilter::Internal, format!("the driver refused the pipeline: {refusal}"))
}

fn make<P>(
    device: &Arc<Device>,
    create: impl FnOnce() -> Result<P, CreatePipelineError>,
) -> Result<P, Fault> {
    wgpu_log::restart();
    let made = refusals::watch(create).map_err(refused)?;
    made.map_err(|error| {
        // wgpu takes a D3D12 device that was removed for one that cannot compile.
        if matches!(error, CreatePipelineError::Internal { .. }) {
            fence::check_for_loss(device);
        }
        Fault::from_wgpu(error)
    })
}
