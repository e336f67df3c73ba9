//! Immediate data: as it is set, and as a draw or a dispatch finds it.

use wgpu::naga::valid::ImmediateSlots;
use wgpu::wgc::binding_model::ImmediateUploadError;

use super::scene::Bound;
use crate::error::terms::{count, list};
use crate::error::{Fault, Named, invalid};
use crate::generated::limits::Limit;

pub(super) fn explain(error: &ImmediateUploadError) -> Option<Fault> {
    use ImmediateUploadError::*;
    Some(match *error {
        StartOffsetUnaligned(offset) => invalid!("rangeOffset is {offset}, and must be a multiple of 4"),
        SizeUnaligned(size) => {
            invalid!("the data has {}, and that must be a multiple of 4", count(size, "byte"))
        }
        StartOffsetOverrun { start_offset, immediate_size: most } => {
            invalid!("rangeOffset is {start_offset}, and maxImmediateSize is {most}")
                .needs_limit(Limit::MaxImmediateSize, start_offset)
        }
        EndOffsetBeyondLimit { start_offset, size_bytes, limit } => invalid!(
            "rangeOffset {start_offset} + {} of data is beyond maxImmediateSize, which is {limit}",
            count(size_bytes, "byte")
        )
        .needs_limit(Limit::MaxImmediateSize, u64::from(start_offset) + size_bytes as u64),
        _ => return None,
    })
}

pub(super) fn unset(bound: &Bound, missing: ImmediateSlots) -> Option<Fault> {
    let program = bound.program?;
    let words: Vec<_> =
        (0..u64::BITS).filter(|word| missing.contains(ImmediateSlots::from_raw(1 << word))).collect();
    let runs = words
        .chunk_by(|a, b| a + 1 == *b)
        .map(|run| format!("{} to {}", 4 * run[0], 4 * run[run.len() - 1] + 3));
    let fault = invalid!(
        "bytes {} of the immediate data are not set, and {} reads them",
        list(runs, "and"),
        program.name()
    );
    let declaration = program.stages.iter().find_map(|stage| stage.source.immediate());
    Some(bound.unset(fault.notes(declaration), "setImmediates()"))
}
