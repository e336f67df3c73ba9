//! A command encoder's state: open, locked by a pass, or invalid.

use std::cell::RefCell;
use std::rc::Rc;

use super::calls::{Invocation, encoder_name};
use super::{Command, CommandBuffer, Journal, command_buffer};
use crate::error::{Fault, Outcome, invalid, name};
use crate::timeline::Timeline;

struct PassName {
    interface: &'static str,
    label: Rc<str>,
}

pub struct Encoder {
    pub(super) label: Rc<str>,
    /// The pass that locks it.
    open_pass: RefCell<Option<PassName>>,
    /// Up to its fault, if it has one.
    journal: RefCell<Journal<Command>>,
    /// What first made it invalid, for `finish()` to raise. What wgpu checks is found only then.
    fault: RefCell<Option<Fault>>,
}

impl Encoder {
    pub fn new(label: &str) -> Self {
        Self {
            label: label.into(),
            open_pass: RefCell::default(),
            journal: RefCell::new(Journal::begin()),
            fault: RefCell::default(),
        }
    }

    /// Runs the steps of `method`. If they fail, the encoder is invalid.
    pub fn record(
        &self,
        method: &'static str,
        arguments: impl FnOnce() -> String,
        steps: impl FnOnce(&mut Journal<Command>) -> Outcome,
    ) {
        if self.fault.borrow().is_some() {
            return;
        }
        let journal = &mut *self.journal.borrow_mut();
        let position = journal.commands.len();
        match self.check_unlocked().and_then(|()| steps(journal)) {
            Ok(()) => journal.end_call(position),
            Err(fault) => {
                let call = Invocation::new(method, arguments());
                // A pass that is open has yet to take its place.
                let position = position + usize::from(self.open_pass.borrow().is_some());
                let placed =
                    journal.place(fault.of_method(method), position, &call, &encoder_name(&self.label));
                self.fault.replace(Some(placed));
            }
        }
    }

    pub fn finish(&self, t: &Timeline, label: &str) -> Result<CommandBuffer, Fault> {
        self.close(t, label).map_err(|fault| fault.describing(command_buffer::describe(&self.label)))
    }

    fn close(&self, t: &Timeline, label: &str) -> Result<CommandBuffer, Fault> {
        let unlocked = self.check_unlocked();
        // A pass that is still open finds the encoder unlocked when it ends.
        self.unlock();
        let journal = self.journal.take();
        let ended = unlocked.and_then(|()| journal.check_all_popped());
        // A mistake that wgpu finds is the earlier one.
        let commands = CommandBuffer::new(t, label, self.label.clone(), journal)?;
        if let Some(fault) = self.fault.take() {
            return Err(fault);
        }
        ended.map_err(|fault| fault.within(encoder_name(&self.label)))?;
        Ok(commands)
    }

    /// Locks it for a pass. If another has, it is invalid, and this gives that pass's name.
    pub(super) fn lock(
        &self,
        method: &'static str,
        interface: &'static str,
        label: &Rc<str>,
    ) -> Result<(), String> {
        let open = self.open_pass.borrow().as_ref().map(|pass| name(pass.interface, &pass.label, ""));
        if let Some(open) = open {
            // It fails as any other call would.
            self.record(method, || "…".into(), |_| Ok(()));
            return Err(open);
        }
        self.open_pass.replace(Some(PassName { interface, label: label.clone() }));
        Ok(())
    }

    /// Says whether it was still locked, which after `finish` it is not.
    pub(super) fn unlock(&self) -> bool {
        self.open_pass.take().is_some()
    }

    /// Takes a pass that has ended. One that is invalid gives the commands before its fault, if it had any.
    pub(super) fn add_pass(&self, pass: Option<Command>, outcome: Outcome) {
        let (mut journal, mut fault) = (self.journal.borrow_mut(), self.fault.borrow_mut());
        if fault.is_none() {
            let position = journal.commands.len();
            *fault = outcome.err().map(|fault| journal.place_pass(fault, position, &self.label));
            journal.commands.extend(pass);
        }
    }

    fn check_unlocked(&self) -> Outcome {
        let Some(PassName { interface, label }) = &*self.open_pass.borrow() else { return Ok(()) };
        let fault = invalid!(
            "{} has not been ended, and until then its encoder takes no other call",
            name(interface, label, "")
        );
        Err(fault.fix("call end() on the pass first"))
    }
}
