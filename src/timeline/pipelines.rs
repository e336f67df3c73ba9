//! The only way to wgpu's pipelines. One that the driver refuses is an internal error, and the device goes on.

use std::sync::Arc;

use wgpu::wgc::device::Device;
use wgpu::wgc::pipeline::{
    ComputePipeline, ComputePipelineDescriptor, CreatePipelineError, RenderPipeline,
    ResolvedGeneralRenderPipelineDescriptor,
};

use super::queue::fence;
use crate::error::Fault;
use crate::generated::idl::ErrorFilter;
use crate::process::driver::refusals;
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

fn make<P>(
    device: &Arc<Device>,
    create: impl FnOnce() -> Result<P, CreatePipelineError>,
) -> Result<P, Fault> {
    wgpu_log::restart();
    let made = refusals::watch(create).map_err(|refusal| {
        Fault::new(ErrorFilter::Internal, format!("the driver refused the pipeline: {refusal}"))
    })?;
    made.map_err(|error| {
        // wgpu takes a D3D12 device that was removed for one that cannot compile.
        if matches!(error, CreatePipelineError::Internal { .. }) {
            fence::check_for_loss(device);
        }
        Fault::from_wgpu(error)
    })
}
