//! <https://gpuweb.github.io/gpuweb/#gpuqueryset>

use std::sync::Arc;

use wgpu::wgc::command;
use wgpu::wgc::resource;

use crate::error::{Fault, Named, Outcome, checked, ensure};
use crate::generated::idl::{PassTimestampWrites, QuerySetDescriptor};
use crate::resources::{destroy_query_set, explain};
use crate::timeline::Timeline;
use crate::timeline::objects::Objects;
use crate::wire::batch::Id;

interface!(GPUQuerySet as "GPUQuerySet" wraps QuerySet);

pub struct QuerySet {
    pub raw: Arc<resource::QuerySet>,
    /// wgpu has no empty query sets, so then `raw` has one query that nothing may use.
    pub is_empty: bool,
}

impl Named for QuerySet {
    fn name(&self) -> String {
        self.raw.name()
    }
}

impl QuerySet {
    /// For a command that names one of its queries.
    pub fn queries(&self) -> Result<Arc<resource::QuerySet>, Fault> {
        ensure!(!self.is_empty, "{} has no queries: its count is 0", self.raw.name());
        Ok(self.raw.clone())
    }

    /// For a range of its queries. wgpu lets an empty one start at the end.
    pub fn starting_at(&self, first: u32) -> Result<Arc<resource::QuerySet>, Fault> {
        let (raw, count) = (self.queries()?, self.raw.descriptor().count);
        ensure!(
            first < count,
            "firstQuery is {first}, and must be less than {count}, the count of {}",
            raw.name()
        );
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
            let raw = checked(|| t.device().create_query_set(&descriptor))
                .map_err(|fault| explain::query_set::creation(fault, ty, count))?;
            Ok(QuerySet { raw, is_empty: count == 0 })
        })
    }

    pub fn destroy(t: &mut Timeline, id: Id<Self>) -> Outcome {
        if let Ok(query_set) = t.objects.get(id) {
            destroy_query_set(&query_set.raw);
        }
        Ok(())
    }
}
