//! Sizes, alignments, and what a type holds at any depth: <https://www.w3.org/TR/WGSL/#memory-layouts>.

use std::sync::Arc;

use super::{Count, Member, Scalar, Struct, Type};
use crate::diagnostic::Span;
use crate::tree::Io;

bitflags::bitflags! {
    #[derive(Clone, Copy, PartialEq, Eq)]
    pub struct Holds: u16 {
        const BOOL = 1 << 0;
        const ATOMIC = 1 << 1;
        const ARRAY = 1 << 2;
        const RUNTIME_ARRAY = 1 << 3;
        const OVERRIDE_ARRAY = 1 << 4;
        /// A pointer, a texture, a sampler, a buffer or no value at all.
        const OPAQUE = 1 << 5;
        /// Packed more tightly than naga can declare a uniform buffer.
        const TIGHT = 1 << 6;
        const F16 = 1 << 7;
        const WIDE_ATOMIC = 1 << 8;
    }
}

#[derive(Clone, Copy, PartialEq)]
pub struct Layout {
    /// An array whose count is not fixed counts as one element.
    pub size: u64,
    pub align: u64,
    pub depth: u32,
    pub holds: Holds,
}

impl Layout {
    pub(super) fn of_array(element: &Type, count: &Count) -> Self {
        let Self { align, depth, mut holds, .. } = element.layout();
        let stride = element.stride();
        let (count, kind) = match count {
            Count::Fixed(count) => (u64::from(*count), Holds::empty()),
            Count::Override(_) => (1, Holds::OVERRIDE_ARRAY),
            Count::Runtime => (1, Holds::RUNTIME_ARRAY),
        };
        if !stride.is_multiple_of(16) {
            holds |= Holds::TIGHT;
        }
        Self {
            size: stride.saturating_mul(count),
            align,
            depth: depth + 1,
            holds: holds | kind | Holds::ARRAY,
        }
    }
}

impl Type {
    pub fn layout(&self) -> Layout {
        let vector = |width: u8, scalar, depth| {
            let bytes = if scalar == Scalar::F16 { 2 } else { 4 };
            let holds = match scalar {
                Scalar::Bool => Holds::BOOL,
                Scalar::F16 => Holds::F16,
                _ => Holds::empty(),
            };
            Layout {
                size: bytes * u64::from(width),
                align: bytes * u64::from(width.next_power_of_two()),
                depth,
                holds,
            }
        };
        match *self {
            Self::Scalar(scalar) => vector(1, scalar, 0),
            Self::Vector(width, scalar) => vector(width, scalar, 1),
            Self::Matrix(columns, rows, scalar) => {
                let column = vector(rows, scalar, 2);
                // Back ends start a column every 16 bytes, but for those of two rows, which naga takes apart.
                let is_tight = rows > 2 && column.align < 16;
                let holds = if is_tight { column.holds | Holds::TIGHT } else { column.holds };
                Layout { size: column.align * u64::from(columns), holds, ..column }
            }
            Self::Atomic(scalar) => Layout { holds: Holds::ATOMIC, ..vector(1, scalar, 0) },
            Self::WideAtomic => {
                Layout { holds: Holds::ATOMIC | Holds::WIDE_ATOMIC, ..vector(2, Scalar::U32, 0) }
            }
            Self::Array(ref array) => array.layout,
            Self::Struct(ref structure) => structure.layout,
            Self::Buffer(Count::Fixed(bytes)) => {
                Layout { size: bytes.into(), align: 1, depth: 0, holds: Holds::OPAQUE }
            }
            _ => Layout { size: 0, align: 1, depth: 0, holds: Holds::OPAQUE },
        }
    }

    /// The distance between two values of this type in an array.
    pub fn stride(&self) -> u64 {
        let Layout { size, align, .. } = self.layout();
        size.next_multiple_of(align)
    }

    /// Where the [part](Self::part) at `index` starts.
    pub fn part_offset(&self, index: usize) -> u64 {
        match self {
            Self::Struct(structure) => structure.members[index].offset,
            _ => self.part(0).stride() * index as u64,
        }
    }

    pub fn holds(&self, any_of: Holds) -> bool {
        self.layout().holds.intersects(any_of)
    }
}

impl Struct {
    pub fn new(name: String) -> Self {
        Self {
            name,
            members: Vec::new(),
            layout: Layout { size: 0, align: 1, depth: 1, holds: Holds::empty() },
        }
    }

    pub fn push(&mut self, name: &str, span: Span, ty: Type, io: Option<Io>, align: u64, size: u64) {
        let offset = self.layout.size.next_multiple_of(align);
        let misaligned = matches!(ty, Type::Struct(_) | Type::Array(_)) && !offset.is_multiple_of(16);
        let crowded = self.members.last().is_some_and(|last| {
            matches!(last.ty, Type::Struct(_))
                && offset - last.offset < last.ty.layout().size.next_multiple_of(16)
        });
        let tight = if misaligned || crowded { Holds::TIGHT } else { Holds::empty() };
        self.layout = Layout {
            size: offset + size,
            align: self.layout.align.max(align),
            depth: self.layout.depth.max(ty.layout().depth + 1),
            holds: self.layout.holds | ty.layout().holds | tight,
        };
        self.members.push(Member { name: name.to_owned(), span, ty, offset, io });
    }

    pub fn finish(mut self) -> Type {
        self.layout.size = self.layout.size.next_multiple_of(self.layout.align);
        Type::Struct(Arc::new(self))
    }
}
