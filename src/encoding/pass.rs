//! The life of a compute pass, a render pass or a render bundle encoder, whichever commands it records.

use std::cell::RefCell;
use std::rc::Rc;

use super::{BindingCommand, Command, DebugGroups, Encoder};
use crate::error::{Fault, Outcome, invalid};
use crate::resources::TextureView;
use crate::rules::aliasing::BoundWrites;
use crate::rules::exclusive_pipeline::BoundLayouts;
use crate::timeline::Timeline;
use crate::timeline::objects::Interface;
use crate::wire::batch::Id;

/// One kind of pass while it is valid: its commands, with the state that wgpu does not check.
pub trait Recording {
    fn common(&mut self) -> &mut CommonState;
    fn bind(&mut self, command: BindingCommand);

    /// Is told of each bind group's views that a dispatch could not read as they are.
    fn note_unready_views(&mut self, _index: u32, _views: &[TextureView]) {}
}

/// What every kind of pass keeps.
#[derive(Default)]
pub struct CommonState {
    pub debug_groups: DebugGroups,
    pub writes: BoundWrites,
    pub layouts: BoundLayouts,
}

pub struct Pass<R> {
    label: String,
    /// The encoder that it locks. A render bundle encoder has none, nor has a pass that found its encoder locked.
    parent: Option<Rc<Encoder>>,
    /// Or what first made it invalid.
    state: RefCell<Result<R, Fault>>,
}

impl<R: Recording> Pass<R> {
    pub fn new(label: &str, parent: Option<Rc<Encoder>>, state: Result<R, Fault>) -> Self {
        Self { label: label.to_owned(), parent, state: RefCell::new(state) }
    }

    /// Calls `close` on what was recorded, unless the pass is invalid.
    pub fn close<U>(self, interface: &str, close: impl FnOnce(R) -> Result<U, Fault>) -> Result<U, Fault> {
        let closed = self.state.into_inner().and_then(|mut recording| {
            recording.common().debug_groups.check_all_popped()?;
            close(recording)
        });
        closed.map_err(|fault| fault.within(crate::error::name(interface, &self.label, "")))
    }
}

/// Begins a pass and locks its encoder. Whatever is wrong waits for `end()` or `finish()`.
pub fn begin_pass<R: Recording, T: Interface<Object = Pass<R>>>(
    t: &mut Timeline,
    id: Id<T>,
    encoder: Id<impl Interface<Object = Rc<Encoder>>>,
    label: &str,
    open: impl FnOnce(&Timeline, &str) -> Result<R, Fault>,
) -> Outcome {
    t.create(id, label, |t, label| {
        let encoder = t.objects.share(encoder)?;
        if let Err(fault) = encoder.lock(T::NAME, label) {
            encoder.invalidate(fault.clone().within(t.reporter().method()));
            return Ok(Pass::new(label, None, Err(fault)));
        }
        let recording = open(t, label);
        Ok(Pass::new(label, Some(encoder), recording))
    })
}

/// Ends a pass and unlocks its encoder. A pass that is invalid makes the encoder so.
pub fn end_pass<R: Recording, T: Interface<Object = Pass<R>>>(
    t: &mut Timeline,
    id: Id<T>,
    close: impl FnOnce(R) -> Result<Command, Fault>,
) -> Outcome {
    let mut pass = t.objects.take(id)?;
    let (interface, label) = (T::NAME, &pass.label);
    let Some(encoder) = pass.parent.take() else {
        return Err(invalid!("{interface}{label} was begun while another pass of its encoder was open"));
    };
    if !encoder.unlock() {
        return Err(invalid!("the encoder of {interface}{label} has already finished"));
    }
    match pass.close(interface, close) {
        Ok(command) => encoder.enqueue(command),
        Err(fault) => encoder.invalidate(fault),
    }
    Ok(())
}

/// Records a command of a pass. If it fails, the pass is invalid, and the error waits.
#[inline]
pub fn record<R, T: Interface<Object = Pass<R>>>(
    t: &Timeline,
    id: Id<T>,
    command: impl FnOnce(&mut R) -> Outcome,
) -> Outcome {
    if let Ok(pass) = t.objects.get(id) {
        let mut state = pass.state.borrow_mut();
        if let Ok(recording) = &mut *state
            && let Err(fault) = command(recording)
        {
            *state = Err(fault.within(t.reporter().method()));
        }
    }
    Ok(())
}
