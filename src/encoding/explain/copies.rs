//! The commands outside passes: copies, `clearBuffer` and `resolveQuerySet`.

use crate::encoding::Command;
use crate::error::Fault;

/// Given wgpu's refusal of `command`.
pub fn explain(_command: &Command, fault: Fault) -> Fault {
    fault
}
