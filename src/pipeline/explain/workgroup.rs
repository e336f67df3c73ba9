//! The limits on a workgroup.

use navigator_gpu_wgsl::Shader;
use wgpu::wgc::validation::InvalidWorkgroupSizeError;
use wgpu::wgt::Limits;

use super::above_limit;
use crate::error::Fault;
use crate::generated::limits::Limit;
use crate::pipeline::Stage;

/// How many variables are quoted.
const MOST_NOTES: usize = 6;

pub fn size(stage: Stage, error: &InvalidWorkgroupSizeError, limits: &Limits) -> Option<Fault> {
    let [x, y, z] = match *error {
        InvalidWorkgroupSizeError::LimitExceeded { dimensions, .. } => dimensions.map(u64::from),
        // The compiler refuses that.
        InvalidWorkgroupSizeError::Zero { .. } => return None,
    };
    let total = (x * y).saturating_mul(z);
    let amounts = [
        (Limit::MaxComputeWorkgroupSizeX, x, "in x"),
        (Limit::MaxComputeWorkgroupSizeY, y, "in y"),
        (Limit::MaxComputeWorkgroupSizeZ, z, "in z"),
        (Limit::MaxComputeInvocationsPerWorkgroup, total, "in all"),
    ];
    let mut exceeded = amounts.into_iter().filter(|(limit, amount, _)| *amount > limit.of(limits));
    let (limit, amount, way) = exceeded.next()?;
    let statement = format!("a workgroup of {x}x{y}x{z} has {amount} invocations {way}");
    let fault =
        exceeded.fold(above_limit(statement, amount, limit, limits), |fault, (limit, amount, way)| {
            let most = limit.of(limits);
            let note =
                format!("limit: it has {amount} {way}, which is more than {} ({most}) too", limit.name());
            fault.note(note).needs_limit(limit, amount)
        });
    Some(
        fault
            .notes(stage.note(stage.entry_point()))
            .fix("or make the workgroups smaller, and dispatch more of them"),
    )
}

pub fn storage(stage: Stage, bytes: u64, limits: &Limits) -> Fault {
    let variables = stage.find(Shader::workgroup_variables).into_iter().take(MOST_NOTES);
    let statement = format!("the compute shader's workgroup variables take {bytes} bytes");
    above_limit(statement, bytes, Limit::MaxComputeWorkgroupStorageSize, limits)
        .notes(variables.map(|variable| stage.module.source.note(&variable)))
}
