//! A pass's timestamps and occlusion queries.

use wgpu::wgc::command::{QueryUseError, SimplifiedQueryType, TimestampWritesError};

use super::Scene;
use crate::error::terms::{count, term};
use crate::error::{Fault, Named, invalid};

pub(super) fn query_use(error: &QueryUseError, scene: &Scene) -> Option<Fault> {
    use QueryUseError::*;
    let occlusion = || scene.render_pass()?.descriptor.occlusion_query_set.as_ref();
    Some(match *error {
        OutOfBounds { query_index: index, query_set_size: size } => {
            let (member, set) = match scene.timestamp_writes().filter(|_| scene.steps.is_empty()) {
                Some(writes) if writes.beginning_of_pass_write_index == Some(index) => {
                    ("timestampWrites.beginningOfPassWriteIndex", &writes.query_set)
                }
                Some(writes) => ("timestampWrites.endOfPassWriteIndex", &writes.query_set),
                None => ("queryIndex", occlusion()?),
            };
            invalid!(
                "{member} is {index}, and must be less than the {} of {}",
                count(size, "query"),
                set.name()
            )
        }
        UsedTwiceInsideRenderpass { query_index } => {
            invalid!("query {query_index} of {} has already been written in this pass", occlusion()?.name())
                .fix("give each query of a pass its own queryIndex")
        }
        AlreadyStarted { active_query_index, .. } => invalid!(
            "query {active_query_index} of {} is still open, and occlusion queries cannot nest",
            occlusion()?.name()
        )
        .fix("call endOcclusionQuery() first"),
        AlreadyStopped => invalid!("no occlusion query is open").fix("call beginOcclusionQuery() first"),
        IncompatibleType { query_type, .. } => {
            let (member, set, needed) = match query_type == SimplifiedQueryType::Occlusion {
                true => ("occlusionQuerySet", occlusion()?, "'occlusion'"),
                false => ("timestampWrites.querySet", &scene.timestamp_writes()?.query_set, "'timestamp'"),
            };
            invalid!("{} has the type {}, and must have {needed}", set.name(), term(set.descriptor().ty))
                .member(member)
        }
        Device(_) | MissingEnd { .. } | DestroyedResource(_) => return None,
        _ => return None,
    })
}

pub(super) fn timestamp_writes(error: &TimestampWritesError) -> Option<Fault> {
    let fault = match error {
        TimestampWritesError::IndicesEqual { idx } => {
            invalid!("beginningOfPassWriteIndex and endOfPassWriteIndex are both {idx}, and must differ")
        }
        TimestampWritesError::IndicesMissing => {
            invalid!("it needs beginningOfPassWriteIndex, endOfPassWriteIndex or both, and has neither")
        }
        _ => return None,
    };
    Some(fault.member("timestampWrites"))
}

pub(super) fn feature(scene: &Scene) -> Option<Fault> {
    scene.timestamp_writes()?;
    Some(invalid!("timestampWrites needs the feature 'timestamp-query'").needs_feature("timestamp-query"))
}
