//! The words for what is wrong with a layout, a bind group, a shader module or a pipeline.
//!
//! All of this runs only once a call has been refused. wgpu's error says which rule was broken, and our own descriptor
//! says where. wgpu stops at the first member that breaks any rule, so that is the first to break this one.

#![deny(clippy::wildcard_enum_match_arm)]

mod bind_group;
mod binding_counts;
mod bound_buffer;
mod bound_view;
mod compilation;
mod depth_stencil;
mod entry_difference;
mod group_entries;
mod group_layout;
mod inter_stage;
mod pipeline;
mod pipeline_layout;
mod ports;
mod render_state;
mod shader_bindings;
mod targets;
mod vertex;
mod workgroup;

use std::fmt::Display;

use wgpu::naga::ShaderStage;
use wgpu::wgt::Limits;

pub use self::bind_group::{Slot, bind_group, describe_group};
pub use self::compilation::{compilation, in_entry_point, specialization, translation};
pub use self::group_layout::GroupLayoutDraft;
pub use self::pipeline::{PipelineDraft, describe_pipeline};
pub use self::pipeline_layout::{PipelineLayoutDraft, group_index};
pub use self::shader_bindings::layout_rule;
pub use self::targets::{too_many_bytes, two_sample_masks};
use crate::error::terms::list;
use crate::error::{Fault, invalid};
use crate::generated::limits::Limit;

/// `statement` ends in the amount, which is `given`.
fn above_limit(statement: impl Display, given: u64, limit: Limit, limits: &Limits) -> Fault {
    invalid!("{statement}, which is more than {} ({})", limit.name(), limit.of(limits))
        .needs_limit(limit, given)
}

/// For a number that counts from 0, such as a binding or a location.
fn index_above_limit(member: impl Display, given: u32, limit: Limit, limits: &Limits) -> Fault {
    invalid!("{member} is {given}, and must be less than {} ({})", limit.name(), limit.of(limits))
        .needs_limit(limit, u64::from(given) + 1)
}

/// `binding 1`, `bindings 1 and 2`, or `bindings 0 to 8 and 11`.
fn numbered(noun: &str, numbers: impl IntoIterator<Item = u32>) -> String {
    let mut numbers: Vec<_> = numbers.into_iter().collect();
    numbers.sort_unstable();
    numbers.dedup();
    let runs = numbers.chunk_by(|low, high| high - low == 1).flat_map(|run| match run {
        [first, _, .., last] => vec![format!("{first} to {last}")],
        _ => run.iter().map(u32::to_string).collect(),
    });
    format!("{noun}{} {}", if numbers.len() == 1 { "" } else { "s" }, list(runs, "and"))
}

/// The member of a pipeline's descriptor that holds the stage.
fn stage_name(stage: ShaderStage) -> &'static str {
    if stage == ShaderStage::Vertex {
        "vertex"
    } else if stage == ShaderStage::Fragment {
        "fragment"
    } else {
        "compute"
    }
}
