//! Readies textures for a dispatch, on a driver that does so only for a draw.
//!
//! SwiftShader decompresses a texture, and fills in the seams of a cube, when a draw binds it. A dispatch reads
//! whatever was there before. So a point is first drawn with the same view.

use std::cell::{OnceCell, RefCell};
use std::sync::Arc;

use rustc_hash::FxHashMap;
use wgpu::wgc::binding_model::{BindGroup, BindGroupDescriptor, BindGroupEntry, BindingResource};
use wgpu::wgc::command::{
    CommandEncoder, PassChannel, RenderPassDepthStencilAttachment, ResolvedRenderPassDescriptor,
};
use wgpu::wgc::device::Device;
use wgpu::wgc::pipeline::{self, RenderPipeline};
use wgpu::wgc::resource;
use wgpu::wgt::{self, TextureFormat, TextureSampleType, TextureUsages, TextureViewDimension};

use super::{own_shader, pipelines};
use crate::error::{Fault, checked};
use crate::process::driver::quirks::Quirk;
use crate::resources::TextureView;

const TARGET_FORMAT: TextureFormat = TextureFormat::Depth16Unorm;

pub struct Primer {
    device: Arc<Device>,
    /// By the WGSL type of the texture.
    pipelines: RefCell<FxHashMap<String, Arc<RenderPipeline>>>,
    target: OnceCell<Arc<resource::TextureView>>,
}

/// The draw for one view.
pub struct Priming {
    pipeline: Arc<RenderPipeline>,
    group: Arc<BindGroup>,
    target: Arc<resource::TextureView>,
}

impl Primer {
    /// Nothing, if the driver needs none.
    pub(super) fn new(device: &Arc<Device>) -> Option<Self> {
        let is_needed = Quirk::ReadiesTexturesOnlyForDraws.affects(&device.adapter_info());
        is_needed.then(|| Self {
            device: device.clone(),
            pipelines: RefCell::default(),
            target: OnceCell::new(),
        })
    }

    pub fn is_needed_for(view: &TextureView) -> bool {
        let is_cube =
            matches!(view.dimension(), TextureViewDimension::Cube | TextureViewDimension::CubeArray);
        is_cube || view.format().is_compressed()
    }

    /// Gives nothing for a view of a destroyed texture, with which no dispatch can be submitted.
    pub fn prime(&self, view: &TextureView) -> Result<Option<Priming>, Fault> {
        let pipeline = self.pipeline(wgsl_type(view))?;
        let entry = BindGroupEntry { binding: 0, resource: BindingResource::TextureView(view.raw.clone()) };
        let layout = pipeline.get_bind_group_layout(0);
        let descriptor = BindGroupDescriptor { label: None, layout, entries: vec![entry].into() };
        match checked(|| self.device.create_bind_group(&descriptor)) {
            Err(fault) if fault.is_about_destroyed() => Ok(None),
            group => Ok(Some(Priming { pipeline, group: group?, target: self.target()? })),
        }
    }

    fn pipeline(&self, ty: String) -> Result<Arc<RenderPipeline>, Fault> {
        if let Some(pipeline) = self.pipelines.borrow().get(&ty) {
            return Ok(pipeline.clone());
        }
        let code = format!(
            "@group(0) @binding(0) var t: {ty};
            @vertex fn main() -> @builtin(position) vec4f {{ return vec4(f32(textureDimensions(t).x)); }}"
        );
        let stage = own_shader::stage(&self.device, &code)?;
        let made = pipelines::render(
            &self.device,
            pipeline::GeneralRenderPipelineDescriptor {
                primitive: wgt::PrimitiveState {
                    topology: wgt::PrimitiveTopology::PointList,
                    ..Default::default()
                },
                depth_stencil: Some(wgt::DepthStencilState {
                    format: TARGET_FORMAT,
                    depth_write_enabled: Some(false),
                    depth_compare: None,
                    stencil: Default::default(),
                    bias: Default::default(),
                }),
                ..own_shader::render_pipeline(stage)
            },
        );
        let pipeline =
            made.map_err(|fault| own_shader::blame(fault, "to ready a texture for this dispatch"))?;
        self.pipelines.borrow_mut().insert(ty, pipeline.clone());
        Ok(pipeline)
    }

    fn target(&self) -> Result<Arc<resource::TextureView>, Fault> {
        if let Some(target) = self.target.get() {
            return Ok(target.clone());
        }
        let descriptor =
            own_shader::texture(wgt::Extent3d::default(), TARGET_FORMAT, TextureUsages::RENDER_ATTACHMENT);
        let view = checked(|| self.device.create_texture(&descriptor).create_view(&Default::default()))?;
        Ok(self.target.get_or_init(|| view).clone())
    }
}

impl Priming {
    /// As a render pass of its own.
    pub fn encode(&self, encoder: &Arc<CommandEncoder>) {
        let mut pass = encoder.begin_render_pass(ResolvedRenderPassDescriptor {
            depth_stencil_attachment: Some(RenderPassDepthStencilAttachment {
                view: self.target.clone(),
                depth: PassChannel { load_op: None, store_op: None, read_only: true },
                stencil: PassChannel { load_op: None, store_op: None, read_only: true },
            }),
            ..Default::default()
        });
        pass.set_pipeline(self.pipeline.clone());
        pass.set_bind_group(0, Some(self.group.clone()), &[]);
        pass.draw(1, 1, 0, 0);
        pass.end();
    }
}

fn wgsl_type(view: &TextureView) -> String {
    let shape = match view.dimension() {
        TextureViewDimension::D1 => "1d",
        TextureViewDimension::D2 => "2d",
        TextureViewDimension::D2Array => "2d_array",
        TextureViewDimension::Cube => "cube",
        TextureViewDimension::CubeArray => "cube_array",
        TextureViewDimension::D3 => "3d",
    };
    match view.format().sample_type(Some(view.descriptor.range.aspect), None) {
        Some(TextureSampleType::Depth) => format!("texture_depth_{shape}"),
        Some(TextureSampleType::Uint) => format!("texture_{shape}<u32>"),
        Some(TextureSampleType::Sint) => format!("texture_{shape}<i32>"),
        _ => format!("texture_{shape}<f32>"),
    }
}
