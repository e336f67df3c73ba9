//! What to tell a script whose device lacks a limit or a feature.

use std::sync::Arc;

use wgpu::wgc::instance::Adapter;

use super::{features, limits};
use crate::error::Need;
use crate::generated::limits::Limit;

/// How to ask for `need`, and whether `adapter` offers it.
pub fn advice(adapter: &Arc<Adapter>, need: Need) -> String {
    match need {
        Need::Feature(name) if features::offered(adapter).iter().any(|offered| offered == name) => {
            format!("give requestDevice() requiredFeatures: ['{name}']; this adapter offers it")
        }
        Need::Feature(name) => {
            format!("that takes '{name}' in requiredFeatures, and this adapter does not offer it")
        }
        Need::Limit(limit, value) => {
            let (name, offered) = (limit.name(), limit.of(&limits::best(adapter)));
            let is_alignment = matches!(
                limit,
                Limit::MinUniformBufferOffsetAlignment | Limit::MinStorageBufferOffsetAlignment
            );
            let (is_offered, verb) =
                if is_alignment { (offered <= value, "lower") } else { (value <= offered, "raise") };
            if is_offered {
                format!(
                    "give requestDevice() requiredLimits: {{ {name}: {value} }}; this adapter offers {offered}"
                )
            } else {
                format!("requiredLimits cannot {verb} {name} to {value}: this adapter offers {offered}")
            }
        }
    }
}
