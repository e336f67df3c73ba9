//! The resources that an entry point statically uses, in the terms of a bind group layout.

use std::fmt;

use navigator_gpu_wgsl::{SamplingPair, Stage};
use wgpu::naga::{
    AddressSpace, Expression, GlobalVariable, Handle, ImageClass, ImageDimension, Module, ResourceBinding,
    ScalarKind, ShaderStage, StorageAccess, TypeInner,
};
use wgpu::wgc::validation::map_storage_format_from_naga;
use wgpu::wgt::{ShaderStagesWebGPU as Stages, StorageTextureAccess, TextureFormat, TextureViewDimension};

use crate::error::StageSource;
use crate::error::terms::term;
use crate::generated::idl::{BufferBindingType, TextureSampleType};

pub struct StaticUse {
    pub source: StageSource,
    pub variables: Vec<Variable>,
    pub sampled: Vec<SamplingPair>,
    pub immediate_size: u32,
}

pub struct Variable {
    pub name: String,
    pub at: ResourceBinding,
    pub resource: Resource,
    /// The entry point takes its `arrayLength()`.
    pub is_measured: bool,
}

/// The least that a variable asks of its layout entry.
#[derive(Clone, Copy, PartialEq)]
pub enum Resource {
    Buffer { ty: BufferBindingType, size: u64 },
    Sampler { comparison: bool },
    Texture { sample_type: TextureSampleType, dimension: TextureViewDimension, multisampled: bool },
    StorageTexture { access: StorageTextureAccess, format: TextureFormat, dimension: TextureViewDimension },
    ExternalTexture,
}

impl StaticUse {
    /// A lowered module declares just the variables that are statically used, whatever the overrides are.
    pub fn of(source: StageSource, lowered: &Stage, sampled: Vec<SamplingPair>) -> Self {
        let Stage { module, external_textures, .. } = lowered;
        let (mut variables, mut immediate_size) = (Vec::new(), 0);
        let measured = measured_variables(module);
        for (handle, global) in module.global_variables.iter() {
            let ty = &module.types[global.ty].inner;
            if global.space == AddressSpace::Immediate {
                immediate_size = ty.size(module.to_ctx());
            }
            let Some(at) = global.binding else { continue };
            let resource = match *ty {
                _ if external_textures.contains(&at) => Resource::ExternalTexture,
                TypeInner::Image { dim, arrayed, class } => texture(
                    view_dimension(dim, arrayed),
                    class,
                    sampled.iter().any(|pair| pair.texture == at),
                ),
                TypeInner::Sampler { comparison } => Resource::Sampler { comparison },
                _ => {
                    Resource::Buffer { ty: buffer_type(global.space), size: ty.size(module.to_ctx()).into() }
                }
            };
            let (name, is_measured) = (global.name.clone().unwrap_or_default(), measured.contains(&handle));
            variables.push(Variable { name, at, resource, is_measured });
        }
        Self { source, variables, sampled, immediate_size }
    }

    /// The GPUShaderStage flag of the stage.
    pub fn visibility(&self) -> u32 {
        match self.source.stage {
            ShaderStage::Vertex => Stages::VERTEX,
            ShaderStage::Fragment => Stages::FRAGMENT,
            _ => Stages::COMPUTE,
        }
        .bits()
    }
}

/// As a shader writes it.
pub fn place(ResourceBinding { group, binding }: ResourceBinding) -> String {
    format!("@group({group}) @binding({binding})")
}

fn measured_variables(module: &Module) -> Vec<Handle<GlobalVariable>> {
    let mut measured = Vec::new();
    for (_, function) in module.functions.iter() {
        for (_, expression) in function.expressions.iter() {
            let &Expression::ArrayLength(mut array) = expression else { continue };
            if let Expression::AccessIndex { base, .. } = function.expressions[array] {
                array = base;
            }
            if let Expression::GlobalVariable(variable) = function.expressions[array] {
                measured.push(variable);
            }
        }
    }
    measured
}

fn buffer_type(space: AddressSpace) -> BufferBindingType {
    match space {
        AddressSpace::Storage { access } if access.contains(StorageAccess::STORE) => {
            BufferBindingType::Storage
        }
        AddressSpace::Storage { .. } => BufferBindingType::ReadOnlyStorage,
        _ => BufferBindingType::Uniform,
    }
}

fn view_dimension(dim: ImageDimension, arrayed: bool) -> TextureViewDimension {
    match (dim, arrayed) {
        (ImageDimension::D1, _) => TextureViewDimension::D1,
        (ImageDimension::D2, false) => TextureViewDimension::D2,
        (ImageDimension::D2, true) => TextureViewDimension::D2Array,
        (ImageDimension::D3, _) => TextureViewDimension::D3,
        (ImageDimension::Cube, false) => TextureViewDimension::Cube,
        (ImageDimension::Cube, true) => TextureViewDimension::CubeArray,
    }
}

fn texture(dimension: TextureViewDimension, class: ImageClass, is_sampled: bool) -> Resource {
    let (sample_type, multisampled) = match class {
        ImageClass::Sampled { kind: ScalarKind::Sint, multi } => (TextureSampleType::Sint, multi),
        ImageClass::Sampled { kind: ScalarKind::Uint, multi } => (TextureSampleType::Uint, multi),
        ImageClass::Sampled { multi, .. } if is_sampled => (TextureSampleType::Float, multi),
        ImageClass::Sampled { multi, .. } => (TextureSampleType::UnfilterableFloat, multi),
        ImageClass::Depth { multi } => (TextureSampleType::Depth, multi),
        ImageClass::External => return Resource::ExternalTexture,
        ImageClass::Storage { format, access } => {
            let access = match access {
                StorageAccess::LOAD => StorageTextureAccess::ReadOnly,
                StorageAccess::STORE => StorageTextureAccess::WriteOnly,
                _ => StorageTextureAccess::ReadWrite,
            };
            return Resource::StorageTexture {
                access,
                format: map_storage_format_from_naga(format),
                dimension,
            };
        }
    };
    Resource::Texture { sample_type, dimension, multisampled }
}

/// With its article, and without what two stages need not agree on.
impl fmt::Display for Resource {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::Buffer { ty: BufferBindingType::Uniform, .. } => f.write_str("a 'uniform' buffer"),
            Self::Buffer { ty: BufferBindingType::Storage, .. } => f.write_str("a 'storage' buffer"),
            Self::Buffer { .. } => f.write_str("a 'read-only-storage' buffer"),
            Self::Sampler { comparison: false } => f.write_str("a sampler"),
            Self::Sampler { comparison: true } => f.write_str("a comparison sampler"),
            Self::ExternalTexture => f.write_str("an external texture"),
            Self::Texture { sample_type, dimension, multisampled } => {
                let texels = match sample_type {
                    TextureSampleType::Float | TextureSampleType::UnfilterableFloat => "f32",
                    TextureSampleType::Depth => "depth",
                    TextureSampleType::Sint => "i32",
                    TextureSampleType::Uint => "u32",
                };
                let multisampled = if multisampled { "multisampled " } else { "" };
                write!(f, "a {multisampled}{} texture of {texels}", term(dimension))
            }
            Self::StorageTexture { access, format, dimension } => {
                write!(f, "a {} {} storage texture of {}", term(access), term(dimension), term(format))
            }
        }
    }
}
