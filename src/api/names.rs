//! What messages call the objects that are only a record and some state beside it.

use crate::api::bind_group::BindGroup;
use crate::api::query_set::QuerySet;
use crate::error::Named;
use crate::pipeline::{ComputePipeline, RenderPipeline};

impl Named for BindGroup {
    fn name(&self) -> String {
        self.contents.name()
    }
}

impl Named for QuerySet {
    fn name(&self) -> String {
        self.raw.name()
    }
}

impl Named for ComputePipeline {
    fn name(&self) -> String {
        self.program.name()
    }
}

impl Named for RenderPipeline {
    fn name(&self) -> String {
        self.program.name()
    }
}
