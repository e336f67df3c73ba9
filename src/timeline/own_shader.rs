//! Shaders that are ours and not a script's. They are plain enough for wgpu's own front end.

use std::sync::Arc;

use wgpu::wgc::device::Device;
use wgpu::wgc::pipeline::{
    ProgrammableStageDescriptor, RenderPipelineVertexProcessor, ResolvedGeneralRenderPipelineDescriptor,
    ShaderModuleDescriptor, ShaderModuleSource, VertexState,
};
use wgpu::wgc::resource::TextureDescriptor;
use wgpu::wgt::{Extent3d, ShaderRuntimeChecks, TextureDimension, TextureFormat, TextureUsages};

use crate::error::{Fault, checked};

/// `code` has one entry point for a stage, and no workgroup memory.
pub fn stage(device: &Arc<Device>, code: &str) -> Result<ProgrammableStageDescriptor<'static>, Fault> {
    let descriptor = ShaderModuleDescriptor { label: None, runtime_checks: ShaderRuntimeChecks::checked() };
    Ok(ProgrammableStageDescriptor {
        module: checked(|| device.create_shader_module(&descriptor, ShaderModuleSource::Wgsl(code.into())))?,
        entry_point: None,
        constants: Default::default(),
        zero_initialize_workgroup_memory: false,
    })
}

/// One with no vertex buffer, and the defaults for all the rest.
pub fn render_pipeline(
    stage: ProgrammableStageDescriptor<'static>,
) -> ResolvedGeneralRenderPipelineDescriptor<'static> {
    ResolvedGeneralRenderPipelineDescriptor {
        label: None,
        layout: None,
        vertex: RenderPipelineVertexProcessor::Vertex(VertexState { stage, buffers: Default::default() }),
        primitive: Default::default(),
        depth_stencil: None,
        multisample: Default::default(),
        fragment: None,
        multiview_mask: None,
        cache: None,
    }
}

/// A 2D texture of one level, for such a shader to read or draw to.
pub fn texture(size: Extent3d, format: TextureFormat, usage: TextureUsages) -> TextureDescriptor<'static> {
    TextureDescriptor {
        label: None,
        size,
        mip_level_count: 1,
        sample_count: 1,
        dimension: TextureDimension::D2,
        format,
        usage,
        view_formats: Vec::new(),
        texture_binding_view_dimension: None,
    }
}

/// Says that the pipeline which failed is not the script's, and what it is for.
pub fn blame(fault: Fault, purpose: &str) -> Fault {
    fault.note(format!("pipeline: one that navigator-gpu makes {purpose}"))
}
