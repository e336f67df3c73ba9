//! `createQuerySet` and `resolveQuerySet`.

use wgpu::wgc::command::ResolveError;
use wgpu::wgc::resource::{CreateQuerySetError, QuerySet};
use wgpu::wgt::{QUERY_RESOLVE_BUFFER_ALIGNMENT, QUERY_SIZE, QueryType};

use super::{Span, lacking_feature, out_of_memory, unaligned};
use crate::error::terms::{count, term};
use crate::error::{Fault, Named, invalid};

#[cold]
pub fn creation(fault: Fault, ty: QueryType, queries: u32) -> Fault {
    use CreateQuerySetError::*;
    let fault = fault.explain(|error: &CreateQuerySetError| match error {
        TooManyQueries { maximum, .. } => Some(
            invalid!("count is {queries}, and must be at most {maximum}")
                .fix("spread the queries over several query sets"),
        ),
        MissingFeatures(missing) => lacking_feature(format_args!("the type {}", term(ty)), missing),
        // wgpu is asked for at least one.
        ZeroCount | Device(_) => None,
        _ => None,
    });
    out_of_memory(fault, "a query set", bytes_of(queries)).describing(term(ty))
}

pub fn resolution(
    error: &ResolveError,
    query_set: &QuerySet,
    first: u32,
    queries: u32,
    destination: Span,
) -> Option<Fault> {
    use ResolveError::*;
    let Span { member, offset, .. } = destination;
    match error {
        BufferOffsetAlignment => {
            Some(unaligned(member, offset, QUERY_RESOLVE_BUFFER_ALIGNMENT).fix(
                "resolve to an aligned offset, and move the results from there with copyBufferToBuffer()",
            ))
        }
        QueryOverrun { query_set_size, .. } => Some(invalid!(
            "firstQuery {first} + queryCount {queries} is beyond the {} of {}",
            count(query_set_size, "query"),
            query_set.name()
        )),
        BufferOverrun { .. } => {
            let needed = offset.saturating_add(bytes_of(queries));
            let fault = destination.ends_beyond(format_args!("queryCount {queries} × {QUERY_SIZE} bytes"));
            Some(fault.fix(format!("create the buffer with a size of at least {needed}")))
        }
        // Our own check comes first.
        MissingBufferUsage(_) => None,
        _ => None,
    }
}

fn bytes_of(queries: u32) -> u64 {
    u64::from(queries) * u64::from(QUERY_SIZE)
}
