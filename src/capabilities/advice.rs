//! What to tell a script whose device lacks a limit or a feature.

use wgpu::wgc::instance::Adapter;

use super::{features, limits};
use crate::error::Need;
use crate::generated::limits::Limit;

/// How to ask for `need`, and whether `adapter` offers it.
pub fn advice(adapter: &Adapter, need: Need) -> Option<String> {
    match need {
        Need::Feature(name) if features::offered(adapter).iter().any(|offered| offered == name) => {
            Some(format!("give requestDevice() requiredFeatures: ['{name}']; this adapter offers it"))
        }
        Need::Feature(name) => {
            Some(format!("that takes '{name}' in requiredFeatures, and this adapter does not offer it"))
        }
        Need::Limit(limit, value) => {
            let (name, offered) = (limit.name(), limit.of(&limits::best(adapter)));
            let request = format!(
                "give requestDevice() requiredLimits: {{ {name}: {value} }}; this adapter offers {offered}"
            );
            match limit {
                // Padding is the usual remedy, so an alignment that cannot be had is not worth a line.
                Limit::MinUniformBufferOffsetAlignment | Limit::MinStorageBufferOffsetAlignment => {
                    (offered <= value).then_some(request)
                }
                _ if value <= offered => Some(request),
                _ => Some(format!(
                    "requiredLimits cannot raise {name} to {value}: this adapter offers {offered}"
                )),
            }
        }
    }
}
