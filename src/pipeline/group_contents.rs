//! What a bind group was made of. Equal groups share one of wgpu's, and each keeps its own of these.

use std::rc::Rc;
use std::sync::Arc;

use super::BindGroupLayout;
use crate::error::{Named, name};
use crate::resources::{Buffer, TextureView};
use crate::timeline::sampler_cache::Sampler;

/// A descriptor whose objects have been looked up.
pub struct GroupContents {
    pub label: String,
    pub layout: Arc<BindGroupLayout>,
    /// Each with its binding.
    pub entries: Vec<(u32, Resource)>,
}

pub enum Resource {
    Buffer { buffer: Rc<Buffer>, offset: u64, size: Option<u64> },
    View(TextureView),
    Sampler(Rc<Sampler>),
}

impl GroupContents {
    #[inline]
    pub fn buffers(&self) -> impl Iterator<Item = &Rc<Buffer>> {
        self.entries.iter().filter_map(|(_, resource)| match resource {
            Resource::Buffer { buffer, .. } => Some(buffer),
            Resource::View(_) | Resource::Sampler(_) => None,
        })
    }

    pub fn resource(&self, binding: u32) -> Option<&Resource> {
        self.entries.iter().find(|(each, _)| *each == binding).map(|(_, resource)| resource)
    }
}

impl Named for GroupContents {
    fn name(&self) -> String {
        let brief = |resource: &Resource| match resource {
            Resource::View(view) => view.brief_name(),
            other => other.name(),
        };
        let description = match &self.entries[..] {
            [] => "empty".into(),
            [(_, only)] => format!("of {}", brief(only)),
            [(_, first), rest @ ..] => format!("of {} and {} more", brief(first), rest.len()),
        };
        name("GPUBindGroup", &self.label, &description)
    }
}

impl Named for Resource {
    fn name(&self) -> String {
        match self {
            Self::Buffer { buffer, .. } => buffer.name(),
            Self::View(view) => view.name(),
            Self::Sampler(sampler) => sampler.name(),
        }
    }
}
