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
    /// Or what first made it invalid, for `finish()` to raise. What wgpu checks is found only then.
    commands: RefCell<Result<Vec<Command>, Fault>>,
}

impl Encoder {
    pub fn new(label: &str) -> Self {
        Self {
            label: label.to_owned(),
            debug_groups: DebugGroups::default(),
            open_pass: RefCell::default(),
            commands: RefCell::new(Ok(Vec::new())),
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
        if let Ok(commands) = &mut *self.commands.borrow_mut() {
            commands.push(command);
        }
    }

    pub fn finish(&self, t: &Timeline, label: &str) -> Result<CommandBuffer, Fault> {
        let unlocked = self.check_unlocked();
        // A pass that is still open finds the encoder unlocked when it ends.
        self.unlock();
        let commands = self.commands.replace(Ok(Vec::new()))?;
        unlocked?;
        self.debug_groups.check_all_popped()?;
        CommandBuffer::new(t, label, commands)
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
        let mut commands = self.commands.borrow_mut();
        if commands.is_ok() {
            *commands = Err(fault);
        }
    }

    fn check_unlocked(&self) -> Outcome {
        match &*self.open_pass.borrow() {
            Some(PassName { interface, label }) => Err(invalid!("{interface}{label} has not been ended")),
            None => Ok(()),
        }
    }
}
