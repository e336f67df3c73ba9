//! <https://gpuweb.github.io/gpuweb/#abstract-opdef-encoder-bind-groups-alias-a-writable-resource>
//!
//! wgpu refuses a resource that is both read-only and writable, and allows two writable bindings to overlap.

use std::ops::Range;
use std::sync::Arc;

use wgpu::naga::ResourceBinding;
use wgpu::wgc::resource;

use crate::error::{Named, Outcome, invalid};
use crate::resources::{Buffer, TextureView};
use crate::rules::bindings::Writer;

/// The part of a resource that a binding can write.
#[derive(Clone)]
pub struct Write {
    writer: Writer,
    /// The resource's address, and for a texture the mip level.
    resource: (usize, u32),
    /// Bytes, or array layers.
    range: Range<u64>,
}

impl Write {
    pub fn to_buffer(writer: Writer, buffer: &Buffer, offset: u64, size: Option<u64>) -> Self {
        let end = size.map_or(buffer.size(), |size| offset + size);
        Self { writer, resource: (std::ptr::from_ref(buffer).addr(), 0), range: offset..end }
    }

    pub fn to_view(writer: Writer, view: &TextureView) -> Self {
        let layers = view.array_layers();
        let resource = (Arc::as_ptr(&view.texture).addr(), view.descriptor.range.base_mip_level);
        Self { writer, resource, range: layers.start.into()..layers.end.into() }
    }

    fn overlaps(&self, other: &Self) -> bool {
        self.resource == other.resource
            && self.writer.stages & other.writer.stages != 0
            && self.range.start < other.range.end
            && other.range.start < self.range.end
    }
}

/// One of two writable bindings that overlap.
pub struct Aliased {
    pub at: ResourceBinding,
    /// Bytes with the dynamic offset, or array layers.
    pub range: Range<u64>,
}

/// What the bind groups of a pass can write. Its commands keep the resources, and so their addresses, alive.
#[derive(Default)]
pub struct BoundWrites {
    /// Each with the index of its group.
    writes: Vec<(u32, Write)>,
    /// A bit for each group through which the pipeline's layout writes.
    used_groups: u32,
    /// Whether anything has changed since the last check.
    changed: bool,
}

impl BoundWrites {
    #[inline]
    pub fn set_pipeline(&mut self, used_groups: u32) {
        self.changed |= self.used_groups != used_groups;
        self.used_groups = used_groups;
    }

    #[inline]
    pub fn set_bind_group(&mut self, index: u32, writes: &[Write], offsets: &[u32]) {
        self.writes.retain(|(group, _)| *group != index);
        // A larger index is an error, and wgpu will say so.
        for write in writes.iter().filter(|_| index < u32::BITS) {
            let offset =
                write.writer.dynamic_offset.and_then(|at| offsets.get(at)).map_or(0, |&by| u64::from(by));
            let range = write.range.start + offset..write.range.end + offset;
            self.writes.push((index, Write { range, ..*write }));
            self.changed = true;
        }
    }

    /// For a draw or a dispatch.
    #[inline]
    pub fn overlap(&mut self) -> Option<Box<[Aliased; 2]>> {
        if std::mem::take(&mut self.changed) { self.compare() } else { None }
    }

    /// For the buffer of an indirect dispatch that wgpu does not see.
    pub fn check_not_written(&self, buffer: &Buffer) -> Outcome {
        let address = std::ptr::from_ref(buffer).addr();
        let Some((group, write)) = self.used().find(|(_, write)| write.resource.0 == address) else {
            return Ok(());
        };
        let fault = invalid!(
            "{} holds the dispatch's counts, and is writable at @group({group}) @binding({})",
            buffer.name(),
            write.writer.binding
        );
        Err(fault.fix("write the counts in an earlier dispatch, or to another buffer"))
    }

    /// Whether the next draw or dispatch could write any of `texture`.
    pub fn include(&self, texture: &Arc<resource::Texture>) -> bool {
        self.used().any(|(_, write)| write.resource.0 == Arc::as_ptr(texture).addr())
    }

    fn used(&self) -> impl Iterator<Item = &(u32, Write)> + Clone {
        self.writes.iter().filter(|(group, _)| self.used_groups >> group & 1 != 0)
    }

    fn compare(&self) -> Option<Box<[Aliased; 2]>> {
        let mut used = self.used();
        while let Some(first) = used.next() {
            if let Some(second) = used.clone().find(|(_, other)| first.1.overlaps(other)) {
                return Some(Box::new([first, second].map(|(group, write)| Aliased {
                    at: ResourceBinding { group: *group, binding: write.writer.binding },
                    range: write.range.clone(),
                })));
            }
        }
        None
    }
}
