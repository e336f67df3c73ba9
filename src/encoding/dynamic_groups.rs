//! Sets each bind group in the form that the pipeline takes it: pinned or not. See `rules/dynamic_length.rs`.

use std::sync::Arc;

use wgpu::hal::MAX_BIND_GROUPS;

use super::{BindingCommand, BoundGroup};
use crate::error::Fault;
use crate::pipeline::{PinnedLayout, raw_group};
use crate::timeline::Timeline;

/// A pass's groups whose layout has a twin. On most drivers none has.
#[derive(Default)]
pub struct DynamicGroups {
    /// The pipeline's.
    pinned: Option<Arc<PinnedLayout>>,
    groups: Vec<DynamicGroup>,
}

/// As the script set it.
struct DynamicGroup {
    index: u32,
    group: BoundGroup,
    offsets: Box<[u32]>,
    /// Whether wgpu has the pinned form in its place.
    is_pinned: bool,
}

impl DynamicGroups {
    #[inline]
    pub fn set_pipeline(&mut self, pinned: &Option<Arc<PinnedLayout>>) {
        self.pinned.clone_from(pinned);
    }

    #[inline]
    pub fn set_bind_group(&mut self, index: u32, group: Option<&BoundGroup>, offsets: &[u32]) {
        self.groups.retain(|earlier| earlier.index != index);
        // A larger index is an error, and wgpu will say so.
        if let Some(group) = group.filter(|it| it.contents.layout.twin.is_some())
            && (index as usize) < MAX_BIND_GROUPS
        {
            let (group, offsets) = (group.clone(), offsets.into());
            self.groups.push(DynamicGroup { index, group, offsets, is_pinned: false });
        }
    }

    #[inline]
    pub fn is_in_use(&self) -> bool {
        self.pinned.is_some() || !self.groups.is_empty()
    }

    /// Whether each group that the pipeline pins is set, with its layout. wgpu would take one that has the twin's.
    pub fn fit(&self) -> bool {
        self.pinned.iter().flat_map(|pinned| &pinned.groups).all(|(index, layout)| {
            self.groups
                .iter()
                .any(|it| it.index == *index && Arc::ptr_eq(&it.group.contents.layout.raw, layout))
        })
    }

    /// The commands that must go before a draw or a dispatch.
    pub fn rebindings(&mut self, t: &Timeline) -> Result<Vec<BindingCommand>, Fault> {
        let mut commands = Vec::new();
        for DynamicGroup { index, group, offsets, is_pinned } in &mut self.groups {
            let to_pin = self.pinned.as_ref().is_some_and(|pinned| pinned.includes(*index));
            if std::mem::replace(is_pinned, to_pin) == to_pin {
                continue;
            }
            let contents = group.contents.clone();
            let (raw, offsets) = match contents.layout.twin.as_ref().filter(|_| to_pin) {
                Some(twin) => (raw_group::pinned(t, &contents, twin, offsets)?, Box::default()),
                None => (group.raw.clone(), offsets.clone()),
            };
            let group = Some(BoundGroup::new(raw, contents));
            commands.push(BindingCommand::SetBindGroup { index: *index, group, offsets });
        }
        Ok(commands)
    }
}
