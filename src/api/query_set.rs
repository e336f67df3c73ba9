//! <https://gpuweb.github.io/gpuweb/#gpuqueryset>

use std::sync::Arc;

use wgpu::wgc::command;
use wgpu::wgc::resource::{self, Labeled};

use crate::error::{Fault, Outcome, checked, ensure};
use crate::generated::idl::{PassTimestampWrites, QuerySetDescriptor};
use crate::timeline::Timeline;
use crate::timeline::objects::Objects;
use crate::wire::batch::Id;

interface!(GPUQuerySet as "GPUQuerySet" wraps QuerySet);

pub struct QuerySet {
    pub raw: Arc<resource::QuerySet>,
    /// wgpu has no empty query sets, so then `raw` has one query that nothing may use.
    pub is_empty: bool,
}

impl QuerySet {
    /// For a command that names one of its queries.
    pub fn queries(&self) -> Result<Arc<resource::QuerySet>, Fault> {
        ensure!(!self.is_empty, "GPUQuerySet{} has no queries", self.raw.label());
        Ok(self.raw.clone())
    }

    /// For a range of its queries. wgpu lets an empty one start at the end.
    pub fn starting_at(&self, first: u32) -> Result<Arc<resource::QuerySet>, Fault> {
        let (raw, count) = (self.queries()?, self.raw.descriptor().count);
        ensure!(first < count, "firstQuery is {first}, and GPUQuerySet{} has {count} queries", raw.label());
        Ok(raw)
    }
}

impl PassTimestampWrites {
    pub fn resolve(self, objects: &Objects) -> Result<command::PassTimestampWrites, Fault> {
        Ok(command::PassTimestampWrites {
            query_set: objects.get(self.query_set)?.queries()?,
            beginning_of_pass_write_index: self.beginning_of_pass_write_index,
            end_of_pass_write_index: self.end_of_pass_write_index,
        })
    }
}

impl GPUQuerySet {
    pub fn create(
        t: &mut Timeline,
        id: Id<Self>,
        QuerySetDescriptor { label, count, ty }: QuerySetDescriptor,
    ) -> Outcome {
        t.create(id, &label, |t, label| {
            let descriptor =
                resource::QuerySetDescriptor { label: Some(label.into()), ty, count: count.max(1) };
            Ok(QuerySet { raw: checked(|| t.device().create_query_set(&descriptor))?, is_empty: count == 0 })
        })
    }

    pub fn destroy(t: &mut Timeline, id: Id<Self>) -> Outcome {
        if let Ok(query_set) = t.objects.get(id) {
            query_set.raw.destroy();
        }
        Ok(())
    }
}
