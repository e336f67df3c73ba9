//! What `buffer_view` asks of types: <https://www.w3.org/TR/WGSL/#buffer-types>.

use super::{Count, Type};

impl Type {
    /// What a pointer points to; any other type is its own.
    pub fn store_type(&self) -> &Self {
        if let Self::Pointer(_, store) = self { store } else { self }
    }

    /// The bytes of a buffer, or of the one that this points to, if they are known when the shader is created.
    pub fn buffer_size(&self) -> Option<u32> {
        if let Self::Buffer(Count::Fixed(bytes)) = self.store_type() { Some(*bytes) } else { None }
    }

    /// The offset and the stride of the runtime-sized array that this is or ends in.
    pub fn runtime_array(&self) -> Option<(u64, u64)> {
        match self {
            Self::Array(array) if array.count == Count::Runtime => Some((0, array.element.stride())),
            Self::Struct(structure) => {
                let last = structure.members.last()?;
                last.ty.runtime_array().map(|(_, stride)| (last.offset, stride))
            }
            _ => None,
        }
    }

    /// The specification's MinTypeSize: with one element of a runtime-sized array, and no padding after it.
    pub fn least_size(&self) -> u64 {
        self.runtime_array().map_or(self.layout().size, |(offset, stride)| offset + stride)
    }

    /// Whether this points to a buffer that a function may take for the smaller or unsized one of `parameter`.
    pub fn narrows_to(&self, parameter: &Self) -> bool {
        let (Self::Pointer(view, from), Self::Pointer(wanted, to)) = (self, parameter) else { return false };
        view == wanted
            && match (&**from, &**to) {
                (Self::Buffer(_), Self::Buffer(Count::Runtime)) => true,
                (Self::Buffer(Count::Fixed(from)), Self::Buffer(Count::Fixed(to))) => to <= from,
                _ => false,
            }
    }
}
