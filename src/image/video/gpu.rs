//! Converts a frame on the GPU: each plane goes into a texture, and one triangle draws them.

use std::sync::Arc;

use half::f16;
use wgpu::wgc::binding_model::{BindGroupDescriptor, BindGroupEntry, BindingResource, BufferBinding};
use wgpu::wgc::command::{RenderPassColorAttachment, ResolvedRenderPassDescriptor};
use wgpu::wgc::pipeline::{self, RenderPipeline};
use wgpu::wgc::resource::{self, Texture, TextureView};
use wgpu::wgt::{self, AddressMode, BufferUsages, TextureFormat, TextureUsages};

use super::{Frame, Picture};
use crate::error::{Fault, Outcome, checked, invalid};
use crate::generated::idl::ErrorFilter;
use crate::generated::limits::Limit;
use crate::image::encoding::{Alpha, PixelFormat};
use crate::image::pixels::{Pixels, Rect, reserve};
use crate::image::upload::wait_for_canvas;
use crate::timeline::sampler_cache::{Sampler, SamplerState};
use crate::timeline::{Timeline, own_shader, pipelines};

const SHADER: &str = include_str!("convert.wgsl");

/// Which part of the picture goes where.
pub struct Drawing<'a> {
    pub rect: Rect,
    pub flip_y: bool,
    pub alpha: Alpha,
    pub target: &'a wgt::TexelCopyTextureInfo<Arc<Texture>>,
}

impl Frame {
    /// The whole picture, in a new texture that can be sampled.
    pub fn to_texture(&self, t: &mut Timeline, label: &str, alpha: Alpha) -> Result<Arc<Texture>, Fault> {
        let Picture { rect, width, height, .. } = self.picture;
        let most = t.device().limits().max_texture_dimension_2d;
        for (what, width, height) in
            [("display size", width, height), ("visibleRect", rect.width, rect.height)]
        {
            if width.max(height) > most {
                let fault = invalid!(
                    "the source's {what} is {width}x{height}, which is more than maxTextureDimension2D ({most})"
                );
                return Err(fault.needs_limit(Limit::MaxTextureDimension2D, width.max(height)));
            }
        }
        let format = texture_format(self.encoding().format);
        let texture = texture(t, label, [width, height], format, TextureUsages::RENDER_ATTACHMENT)?;
        let rect = Rect { x: 0, y: 0, width, height };
        self.draw(t, &Drawing { rect, flip_y: false, alpha, target: &whole(&texture) })?;
        Ok(texture)
    }

    /// Draws nothing if the device ends while a canvas's picture is awaited.
    pub fn draw(&self, t: &mut Timeline, drawing: &Drawing) -> Outcome {
        if !wait_for_canvas(self.first_plane(), t) {
            return Ok(());
        }
        let Drawing { rect, target, .. } = *drawing;
        let view = checked(|| {
            target.texture.create_view(&resource::TextureViewDescriptor {
                dimension: Some(wgt::TextureViewDimension::D2),
                usage: Some(TextureUsages::RENDER_ATTACHMENT),
                range: wgt::ImageSubresourceRange {
                    aspect: target.aspect,
                    base_mip_level: target.mip_level,
                    mip_level_count: Some(1),
                    base_array_layer: target.origin.z,
                    array_layer_count: Some(1),
                },
                ..Default::default()
            })
        })?;
        let pipeline = self.pipeline(t, drawing)?;
        let entries = self.resources(t, drawing)?.into_iter().zip(0..);
        let entries = entries.map(|(resource, binding)| BindGroupEntry { binding, resource }).collect();
        let descriptor =
            BindGroupDescriptor { label: None, layout: pipeline.get_bind_group_layout(0), entries };
        let group = checked(|| t.device().create_bind_group(&descriptor))?;
        let attachment = RenderPassColorAttachment {
            view,
            depth_slice: None,
            resolve_target: None,
            load_op: wgt::LoadOp::Load,
            store_op: wgt::StoreOp::Store,
        };
        t.queue.submit_own(|encoder| {
            let mut pass = encoder.begin_render_pass(ResolvedRenderPassDescriptor {
                color_attachments: vec![Some(attachment)].into(),
                ..Default::default()
            });
            pass.set_pipeline(pipeline);
            pass.set_bind_group(0, Some(group), &[]);
            pass.set_scissor_rect(target.origin.x, target.origin.y, rect.width, rect.height);
            pass.draw(3, 1, 0, 0);
            pass.end();
        })?;
        Ok(())
    }

    fn pipeline(&self, t: &mut Timeline, drawing: &Drawing) -> Result<Arc<RenderPipeline>, Fault> {
        let (picture, format) = (&self.picture, drawing.target.texture.descriptor().format);
        let flags = [
            ("IS_SCALED", picture.turned_size() != [picture.width, picture.height]),
            ("IS_SUBSAMPLED", picture.sample_size(1) != [1, 1]),
            ("HAS_ALPHA", picture.has_alpha),
            ("FROM_PREMULTIPLIED", self.first.alpha == Alpha::Premultiplied),
            ("FROM_LINEAR", self.colors.is_linear),
            ("CHANGES_GAMUT", self.colors.gamut.is_some()),
            ("TO_PREMULTIPLIED", picture.has_alpha && drawing.alpha == Alpha::Premultiplied),
            ("TO_SRGB_FORMAT", format != format.remove_srgb_suffix()),
        ];
        let variant = flags.iter().fold(self.planes.len(), |bits, &(_, flag)| bits << 1 | usize::from(flag));
        if let Some(pipeline) = t.frame_pipelines.get(&(variant, format)) {
            return Ok(pipeline.clone());
        }
        let constants = flags.map(|(name, flag)| (name.to_owned(), f64::from(flag))).into_iter();
        let stage = pipeline::ProgrammableStageDescriptor {
            constants: constants.chain([("PLANES".to_owned(), self.planes.len() as f64)]).collect(),
            ..own_shader::stage(t.device(), SHADER)?
        };
        let defaults = own_shader::render_pipeline(stage.clone());
        let descriptor = pipeline::GeneralRenderPipelineDescriptor {
            fragment: Some(pipeline::FragmentState { stage, targets: vec![Some(format.into())].into() }),
            ..defaults
        };
        let pipeline = pipelines::render(t.device(), descriptor)
            .map_err(|fault| own_shader::blame(fault, "to convert the colors of a video frame"))?;
        t.frame_pipelines.insert((variant, format), pipeline.clone());
        Ok(pipeline)
    }

    /// In the order of the shader's bindings. The first plane stands in for those that the frame lacks.
    fn resources(&self, t: &mut Timeline, drawing: &Drawing) -> Result<Vec<BindingResource<'static>>, Fault> {
        let planes = (0..self.planes.len()).map(|index| self.upload(t, index));
        let mut planes = planes.collect::<Result<Vec<_>, _>>()?;
        planes.resize(4, planes[0].clone());
        let state = SamplerState {
            address_modes: [AddressMode::ClampToEdge; 3],
            mag_filter: Default::default(),
            min_filter: Default::default(),
            mipmap_filter: Default::default(),
            lod_clamps: [0; 2],
            compare: None,
            max_anisotropy: 1,
        };
        let sampler = t.sampler(&Sampler { label: String::new(), state })?;
        let buffer =
            t.queue.own_buffer(BufferUsages::UNIFORM, bytemuck::cast_slice(&self.parameters(drawing)))?;
        let others = [
            BindingResource::Sampler(sampler),
            BindingResource::Buffer(BufferBinding { buffer, offset: 0, size: None }),
        ];
        Ok(planes.into_iter().map(BindingResource::TextureView).chain(others).collect())
    }

    /// A texture of the visible part of a plane, so that no filter reaches beyond that.
    fn upload(&self, t: &mut Timeline, index: usize) -> Result<Arc<TextureView>, Fault> {
        let lack = |reason| Fault::new(ErrorFilter::OutOfMemory, reason);
        let (plane, rect) = (self.planes[index].wait().map_err(lack)?, self.picture.rect_in(index));
        let format = plane.encoding.format;
        let floats;
        let (bytes, stride) = if matches!(format, PixelFormat::R16unorm | PixelFormat::Rgba16unorm) {
            floats = as_floats(plane, rect, self.picture.bits).map_err(lack)?;
            (&floats[..], rect.width)
        } else {
            (plane.rows(rect), plane.width)
        };
        let size = [rect.width, rect.height];
        let texture = texture(t, "", size, texture_format(format), TextureUsages::COPY_DST)?;
        let layout = wgt::TexelCopyBufferLayout {
            bytes_per_row: Some(stride * format.size() as u32),
            ..Default::default()
        };
        t.queue.write_texture(whole(&texture), bytes, &layout, &texture.descriptor().size)?;
        checked(|| texture.create_view(&Default::default()))
    }

    /// As the shader's `Parameters`.
    fn parameters(&self, &Drawing { rect, flip_y, target, .. }: &Drawing) -> Vec<[f32; 4]> {
        let picture = &self.picture;
        let place = |x: f64, y: f64| {
            let (x, y) = (x - f64::from(target.origin.x), y - f64::from(target.origin.y));
            let y = if flip_y { f64::from(rect.height) - y } else { y };
            let (x, y) = (x + f64::from(rect.x), y + f64::from(rect.y));
            let [x, y] = picture.source_of([x / f64::from(picture.width), y / f64::from(picture.height)]);
            [x * f64::from(picture.rect.width), y * f64::from(picture.rect.height)]
        };
        let (corner, right, below) = (place(0.0, 0.0), place(1.0, 0.0), place(0.0, 1.0));
        let place = [0, 1].map(|at| [right[at] - corner[at], below[at] - corner[at], corner[at], 0.0]);
        let (luma, chroma, [across, down]) = (picture.rect, picture.rect_in(1), picture.sample_size(1));
        let sizes = [[luma.width, luma.height, chroma.width, chroma.height], [across, down, 1, 1]];
        (place.map(|row| row.map(|value| value as f32)).into_iter())
            .chain(sizes.map(|row| row.map(|size| 1.0 / size as f32)))
            .chain(self.colors.from_yuv.unwrap_or_default())
            .chain(self.colors.gamut.unwrap_or_default().map(|[r, g, b]| [r, g, b, 0.0]))
            .collect()
    }
}

/// The whole of the first level, as one side of a copy.
fn whole(texture: &Arc<Texture>) -> wgt::TexelCopyTextureInfo<Arc<Texture>> {
    let (origin, aspect) = (wgt::Origin3d::ZERO, wgt::TextureAspect::All);
    wgt::TexelCopyTextureInfo { texture: texture.clone(), mip_level: 0, origin, aspect }
}

/// One that can be sampled, besides `usage`.
fn texture(
    t: &Timeline,
    label: &str,
    [width, height]: [u32; 2],
    format: TextureFormat,
    usage: TextureUsages,
) -> Result<Arc<Texture>, Fault> {
    let size = wgt::Extent3d { width, height, depth_or_array_layers: 1 };
    let descriptor = own_shader::texture(size, format, usage | TextureUsages::TEXTURE_BINDING);
    checked(|| t.device().create_texture(&descriptor.map_label(|_| Some(label.into()))))
}

/// Not every GPU has 16-bit `unorm` formats, so those go as floats.
fn texture_format(format: PixelFormat) -> TextureFormat {
    match format {
        PixelFormat::R8unorm => TextureFormat::R8Unorm,
        PixelFormat::Rg8unorm => TextureFormat::Rg8Unorm,
        PixelFormat::Rgba8unorm => TextureFormat::Rgba8Unorm,
        PixelFormat::Bgra8unorm => TextureFormat::Bgra8Unorm,
        PixelFormat::R16unorm => TextureFormat::R16Float,
        _ => TextureFormat::Rgba16Float,
    }
}

/// The 16-bit samples in `rect`, of which `bits` are used, as half floats from 0 to 1.
fn as_floats(plane: &Pixels, rect: Rect, bits: u32) -> Result<Vec<u8>, String> {
    let most = (1 << bits) - 1;
    let table: Vec<_> =
        (0..=most).map(|sample| f16::from_f32(sample as f32 / most as f32).to_le_bytes()).collect();
    let mut floats = reserve(rect.width, rect.height, plane.encoding.format.size())?;
    for y in 0..rect.height {
        let samples = plane.row(rect, y).as_chunks().0.iter();
        floats.extend(samples.flat_map(|&pair| table[usize::from(u16::from_le_bytes(pair)).min(most)]));
    }
    Ok(floats)
}
