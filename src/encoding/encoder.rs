//! A command encoder's state: open, locked by a pass, or invalid.

use std::cell::RefCell;
use std::sync::Arc;

use wgpu::wgc::command::{CommandBuffer, CommandEncoder};
use wgpu::wgt::CommandBufferDescriptor;

use super::DebugGroups;
use crate::error::{Fault, Origin, Outcome, checked, invalid};

/// How many passes a message may list as suspects.
const MOST_NAMED: usize = 8;

struct PassName {
    interface: &'static str,
    label: String,
}

pub struct Encoder {
    pub raw: Arc<CommandEncoder>,
    pub debug_groups: DebugGroups,
    /// The pass that locks it.
    open_pass: RefCell<Option<PassName>>,
    ended_passes: RefCell<Vec<PassName>>,
    /// What first made it invalid, for `finish()` to raise. wgpu keeps what it finds itself.
    fault: RefCell<Option<Fault>>,
}

impl Encoder {
    pub fn new(raw: Arc<CommandEncoder>) -> Self {
        Self {
            raw,
            debug_groups: DebugGroups::default(),
            open_pass: RefCell::default(),
            ended_passes: RefCell::default(),
            fault: RefCell::default(),
        }
    }

    /// Records the command of `method`. If it fails, the encoder is invalid.
    pub fn record(&self, method: &str, command: impl FnOnce(&Self) -> Outcome) {
        if let Err(fault) = self.check_unlocked().and_then(|()| command(self)) {
            self.invalidate(fault.within(method));
        }
    }

    pub fn finish(&self, label: &str) -> Result<Arc<CommandBuffer>, Fault> {
        let unlocked = self.check_unlocked();
        // A pass that is still open finds the encoder unlocked when it ends.
        self.open_pass.take();
        if let Some(fault) = self.fault.take() {
            return Err(fault);
        }
        unlocked?;
        self.debug_groups.check_all_popped()?;
        checked(|| self.raw.finish(&CommandBufferDescriptor { label: Some(label.into()) }))
            .map_err(|fault| self.name_pass(fault))
    }

    /// Locks it for a pass, unless another has.
    pub(super) fn lock(&self, interface: &'static str, label: &str) -> Outcome {
        self.check_unlocked()?;
        self.open_pass.replace(Some(PassName { interface, label: label.to_owned() }));
        Ok(())
    }

    /// Says whether it was still locked, which after `finish` it is not.
    pub(super) fn unlock(&self) -> bool {
        let Some(ended) = self.open_pass.take() else { return false };
        self.ended_passes.borrow_mut().push(ended);
        true
    }

    pub(super) fn invalidate(&self, fault: Fault) {
        self.fault.borrow_mut().get_or_insert(fault);
    }

    fn check_unlocked(&self) -> Outcome {
        match &*self.open_pass.borrow() {
            Some(PassName { interface, label }) => Err(invalid!("{interface}{label} has not been ended")),
            None => Ok(()),
        }
    }

    /// wgpu tells only which kind of pass a mistake is in.
    fn name_pass(&self, fault: Fault) -> Fault {
        let interface = match fault.origin() {
            Origin::ComputePass => "GPUComputePassEncoder",
            Origin::RenderPass => "GPURenderPassEncoder",
            _ => return fault,
        };
        let passes = self.ended_passes.borrow();
        let suspects = passes.iter().filter(|pass| pass.interface == interface);
        let labels: Vec<_> = suspects.map(|pass| pass.label.as_str()).collect();
        match labels.len() {
            1 => fault.about(interface, labels[0]),
            count @ 2..=MOST_NAMED => {
                fault.about(&format!("one of its {count} {interface}s"), &labels.concat())
            }
            _ => fault,
        }
    }
}
