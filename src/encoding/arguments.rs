//! A call's arguments, as a message shows them.

use std::rc::Rc;
use std::sync::Arc;

use wgpu::wgt::{self, Color, Extent3d, IndexFormat, Origin3d, TextureAspect};

use crate::error::Named;
use crate::error::terms::term;
use crate::resources::Recorded;

/// How many elements of a sequence are shown.
const MOST_ELEMENTS: usize = 8;

pub trait Argument {
    /// Nothing for an optional one that was left out.
    fn spelled(&self) -> String;
}

/// `0, GPUBuffer "mesh", 64`
macro_rules! arguments {
    ($($argument:expr),*) => {
        $crate::encoding::joined([$($crate::encoding::Argument::spelled(&$argument)),*])
    };
}

pub(crate) use arguments;

pub fn joined(parts: impl IntoIterator<Item = String>) -> String {
    parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(", ")
}

/// An argument that may be `null`.
pub fn nullable(argument: Option<impl Argument>) -> String {
    argument.map_or_else(|| "null".into(), |argument| argument.spelled())
}

/// A sequence that is left out if it is empty.
pub fn unless_empty<T: Argument>(sequence: &[T]) -> Option<&[T]> {
    Some(sequence).filter(|sequence| !sequence.is_empty())
}

macro_rules! displayed {
    ($($ty:ty),*) => {
        $(impl Argument for $ty {
            fn spelled(&self) -> String {
                self.to_string()
            }
        })*
    };
}

displayed!(u32, u64, i32, f32, f64, String);

impl<T: Argument + ?Sized> Argument for &T {
    fn spelled(&self) -> String {
        (**self).spelled()
    }
}

impl<T: Argument> Argument for Option<T> {
    fn spelled(&self) -> String {
        self.as_ref().map(T::spelled).unwrap_or_default()
    }
}

impl<T: Argument> Argument for [T] {
    fn spelled(&self) -> String {
        let more = (self.len() > MOST_ELEMENTS).then(|| "…".to_owned());
        format!("[{}]", joined(self.iter().take(MOST_ELEMENTS).map(T::spelled).chain(more)))
    }
}

impl<T: Named> Argument for Arc<T> {
    fn spelled(&self) -> String {
        self.name()
    }
}

impl<T: Named> Argument for Rc<T> {
    fn spelled(&self) -> String {
        self.name()
    }
}

impl Argument for Recorded {
    fn spelled(&self) -> String {
        self.buffer().name()
    }
}

impl Argument for IndexFormat {
    fn spelled(&self) -> String {
        term(*self)
    }
}

impl Argument for Color {
    fn spelled(&self) -> String {
        [self.r, self.g, self.b, self.a].spelled()
    }
}

impl Argument for Extent3d {
    fn spelled(&self) -> String {
        [self.width, self.height, self.depth_or_array_layers].spelled()
    }
}

/// A dictionary of the members that are given.
fn dictionary<const N: usize>(members: [(&str, Option<String>); N]) -> String {
    let given = members.into_iter().filter_map(|(name, value)| Some(format!("{name}: {}", value?)));
    format!("{{ {} }}", joined(given))
}

impl<B: Argument> Argument for wgt::TexelCopyBufferInfo<B> {
    fn spelled(&self) -> String {
        let wgt::TexelCopyBufferLayout { offset, bytes_per_row, rows_per_image } = self.layout;
        dictionary([
            ("buffer", Some(self.buffer.spelled())),
            ("offset", (offset != 0).then(|| offset.spelled())),
            ("bytesPerRow", bytes_per_row.map(|bytes| bytes.spelled())),
            ("rowsPerImage", rows_per_image.map(|rows| rows.spelled())),
        ])
    }
}

impl<T: Argument> Argument for wgt::TexelCopyTextureInfo<T> {
    fn spelled(&self) -> String {
        let Self { ref texture, mip_level, origin, aspect } = *self;
        dictionary([
            ("texture", Some(texture.spelled())),
            ("mipLevel", (mip_level != 0).then(|| mip_level.spelled())),
            ("origin", (origin != Origin3d::ZERO).then(|| [origin.x, origin.y, origin.z].spelled())),
            ("aspect", (aspect != TextureAspect::All).then(|| term(aspect))),
        ])
    }
}
