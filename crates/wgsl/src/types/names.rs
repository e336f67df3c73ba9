//! How types are spelled in WGSL.

use std::fmt::{Display, Formatter, Result};

use naga::{ImageClass, ImageDimension, ScalarKind, StorageAccess, StorageFormat};

use super::{Count, Scalar, Space, Texture, Type};

pub const TEXEL_FORMATS: &[(&str, StorageFormat)] = &[
    ("r8unorm", StorageFormat::R8Unorm),
    ("r8snorm", StorageFormat::R8Snorm),
    ("r8uint", StorageFormat::R8Uint),
    ("r8sint", StorageFormat::R8Sint),
    ("r16unorm", StorageFormat::R16Unorm),
    ("r16snorm", StorageFormat::R16Snorm),
    ("r16uint", StorageFormat::R16Uint),
    ("r16sint", StorageFormat::R16Sint),
    ("r16float", StorageFormat::R16Float),
    ("rg8unorm", StorageFormat::Rg8Unorm),
    ("rg8snorm", StorageFormat::Rg8Snorm),
    ("rg8uint", StorageFormat::Rg8Uint),
    ("rg8sint", StorageFormat::Rg8Sint),
    ("r32uint", StorageFormat::R32Uint),
    ("r32sint", StorageFormat::R32Sint),
    ("r32float", StorageFormat::R32Float),
    ("rg16unorm", StorageFormat::Rg16Unorm),
    ("rg16snorm", StorageFormat::Rg16Snorm),
    ("rg16uint", StorageFormat::Rg16Uint),
    ("rg16sint", StorageFormat::Rg16Sint),
    ("rg16float", StorageFormat::Rg16Float),
    ("rgba8unorm", StorageFormat::Rgba8Unorm),
    ("rgba8snorm", StorageFormat::Rgba8Snorm),
    ("rgba8uint", StorageFormat::Rgba8Uint),
    ("rgba8sint", StorageFormat::Rgba8Sint),
    ("bgra8unorm", StorageFormat::Bgra8Unorm),
    ("rgb10a2uint", StorageFormat::Rgb10a2Uint),
    ("rgb10a2unorm", StorageFormat::Rgb10a2Unorm),
    ("rg11b10ufloat", StorageFormat::Rg11b10Ufloat),
    ("rg32uint", StorageFormat::Rg32Uint),
    ("rg32sint", StorageFormat::Rg32Sint),
    ("rg32float", StorageFormat::Rg32Float),
    ("rgba16unorm", StorageFormat::Rgba16Unorm),
    ("rgba16snorm", StorageFormat::Rgba16Snorm),
    ("rgba16uint", StorageFormat::Rgba16Uint),
    ("rgba16sint", StorageFormat::Rgba16Sint),
    ("rgba16float", StorageFormat::Rgba16Float),
    ("rgba32uint", StorageFormat::Rgba32Uint),
    ("rgba32sint", StorageFormat::Rgba32Sint),
    ("rgba32float", StorageFormat::Rgba32Float),
];

/// The endings of texture types' names, with their dimension and whether they are arrayed.
pub const TEXTURES: &[(&str, ImageDimension, bool)] = &[
    ("1d", ImageDimension::D1, false),
    ("2d", ImageDimension::D2, false),
    ("2d_array", ImageDimension::D2, true),
    ("3d", ImageDimension::D3, false),
    ("cube", ImageDimension::Cube, false),
    ("cube_array", ImageDimension::Cube, true),
];

impl Texture {
    /// One texture for each name of a texture type.
    pub fn kinds() -> impl Iterator<Item = Self> {
        use ImageDimension::{Cube, D2};
        let sampled = |multi| ImageClass::Sampled { kind: ScalarKind::Float, multi };
        let access = StorageAccess::LOAD | StorageAccess::STORE;
        let storage = ImageClass::Storage { format: StorageFormat::R32Float, access };
        let classes = [
            sampled(false),
            sampled(true),
            ImageClass::Depth { multi: false },
            ImageClass::Depth { multi: true },
            storage,
            ImageClass::External,
        ];
        let shaped = |class| TEXTURES.iter().map(move |&(_, dim, arrayed)| Self { dim, arrayed, class });
        classes.into_iter().flat_map(shaped).filter(|&Self { dim, arrayed, class }| match class {
            ImageClass::Sampled { multi: false, .. } => true,
            ImageClass::Depth { multi: false } => matches!(dim, D2 | Cube),
            ImageClass::Storage { .. } => dim != Cube,
            _ => dim == D2 && !arrayed,
        })
    }

    /// The name of its type, without the template list.
    pub fn generator(self) -> String {
        self.to_string().split('<').next().unwrap_or_default().to_owned()
    }

    pub fn is_writable(self) -> bool {
        matches!(self.class, ImageClass::Storage { access, .. } if access.contains(StorageAccess::STORE))
    }

    /// The scalar type of a texel's channels.
    pub fn channel(self) -> Scalar {
        let kind = match self.class {
            ImageClass::Sampled { kind, .. } => kind,
            ImageClass::Storage { format, .. } => naga::Scalar::from(format).kind,
            ImageClass::Depth { .. } | ImageClass::External => ScalarKind::Float,
        };
        match kind {
            ScalarKind::Sint => Scalar::I32,
            ScalarKind::Uint => Scalar::U32,
            _ => Scalar::F32,
        }
    }
}

impl Display for Texture {
    fn fmt(&self, f: &mut Formatter) -> Result {
        let shape = TEXTURES.iter().find(|&&(_, dim, arrayed)| dim == self.dim && arrayed == self.arrayed);
        let shape = shape.map_or("", |&(name, ..)| name);
        let multisampled = if self.class.is_multisampled() { "multisampled_" } else { "" };
        match self.class {
            ImageClass::Sampled { .. } => write!(f, "texture_{multisampled}{shape}<{}>", self.channel()),
            ImageClass::Depth { .. } => write!(f, "texture_depth_{multisampled}{shape}"),
            ImageClass::External => f.write_str("texture_external"),
            ImageClass::Storage { format, access } => {
                let format = TEXEL_FORMATS.iter().find(|&&(_, known)| known == format);
                let format = format.map_or("", |&(name, _)| name);
                let access = match access {
                    StorageAccess::LOAD => "read",
                    StorageAccess::STORE => "write",
                    _ => "read_write",
                };
                write!(f, "texture_storage_{shape}<{format}, {access}>")
            }
        }
    }
}

impl Display for Scalar {
    fn fmt(&self, f: &mut Formatter) -> Result {
        f.write_str(match self {
            Self::Bool => "bool",
            Self::AbstractInt => "abstract-int",
            Self::AbstractFloat => "abstract-float",
            Self::I32 => "i32",
            Self::U32 => "u32",
            Self::F32 => "f32",
            Self::F16 => "f16",
        })
    }
}

impl Space {
    pub fn name(self) -> &'static str {
        match self {
            Self::Function => "function",
            Self::Private => "private",
            Self::Workgroup => "workgroup",
            Self::Uniform => "uniform",
            Self::Storage => "storage",
            Self::Immediate => "immediate",
            Self::Handle => "handle",
        }
    }
}

impl Display for Type {
    fn fmt(&self, f: &mut Formatter) -> Result {
        match self {
            Self::Void => f.write_str("no value"),
            Self::Scalar(scalar) => scalar.fmt(f),
            Self::Vector(width, scalar) => write!(f, "vec{width}<{scalar}>"),
            Self::Matrix(columns, rows, scalar) => write!(f, "mat{columns}x{rows}<{scalar}>"),
            Self::Atomic(scalar) => write!(f, "atomic<{scalar}>"),
            Self::WideAtomic => f.write_str("atomic<vec2<u32>>"),
            Self::Array(array) => match array.count {
                Count::Fixed(count) => write!(f, "array<{}, {count}>", array.element),
                Count::Override(_) => write!(f, "array<{}, an override-expression>", array.element),
                Count::Runtime => write!(f, "array<{}>", array.element),
            },
            Self::Struct(structure) => f.write_str(&structure.name),
            Self::Pointer(view, store) => {
                let access = if view.writable { "read_write" } else { "read" };
                write!(f, "ptr<{}, {store}, {access}>", view.space.name())
            }
            Self::Buffer(Count::Fixed(bytes)) => write!(f, "buffer<{bytes}>"),
            Self::Buffer(Count::Override(_)) => f.write_str("buffer<an override-expression>"),
            Self::Buffer(Count::Runtime) => f.write_str("buffer"),
            Self::Texture(texture) => texture.fmt(f),
            Self::Sampler { comparison: false } => f.write_str("sampler"),
            Self::Sampler { comparison: true } => f.write_str("sampler_comparison"),
        }
    }
}
