//! A command encoder's state: open, locked by a pass, or invalid.

use std::cell::RefCell;

use super::{Command, CommandBuffer, DebugGroups};
use crate::error::{Fault, Outcome, invalid};
use crate::timeline::Timeline;

struct PassName {
    interface: &'static str,
    label: String,
}

pub struct Encoder {
    pub label: String,
    pub debug_groups: DebugGroups,
    /// The pass that locks it.
    open_pass: RefCell<Option<PassName>>,
    /// Those up to its fault, if it has one.
    commands: RefCell<Vec<Command>>,
    /// What first made it invalid, for `finish()` to raise. What wgpu checks is found only then.
    fault: RefCell<Option<Fault>>,
}

impl Encoder {
    pub fn new(label: &str) -> Self {
        Self {
            label: label.to_owned(),
            debug_groups: DebugGroups::default(),
            open_pass: RefCell::default(),
            commands: RefCell::default(),
            fault: RefCell::default(),
        }
    }

    /// Runs the steps of `method`. If they fail, the encoder is invalid.
    pub fn record(&self, method: &str, steps: impl FnOnce(&Self) -> Outcome) {
        if let Err(fault) = self.check_unlocked().and_then(|()| steps(self)) {
            self.invalidate(fault.within(method));
        }
    }

    /// The specification's "enqueue a command".
    pub fn enqueue(&self, command: Command) {
        if self.fault.borrow().is_none() {
            self.commands.borrow_mut().push(command);
        }
    }

    pub fn finish(&self, t: &Timeline, label: &str) -> Result<CommandBuffer, Fault> {
        let unlocked = self.check_unlocked();
        // A pass that is still open finds the encoder unlocked when it ends.
        self.unlock();
        // A mistake that wgpu finds is the earlier one.
        let commands = CommandBuffer::new(t, label, self.commands.take())?;
        if let Some(fault) = self.fault.take() {
            return Err(fault);
        }
        unlocked?;
        self.debug_groups.check_all_popped()?;
        Ok(commands)
    }

    /// Locks it for a pass, unless another has.
    pub(super) fn lock(&self, interface: &'static str, label: &str) -> Outcome {
        self.check_unlocked()?;
        self.open_pass.replace(Some(PassName { interface, label: label.to_owned() }));
        Ok(())
    }

    /// Says whether it was still locked, which after `finish` it is not.
    pub(super) fn unlock(&self) -> bool {
        self.open_pass.take().is_some()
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
}
