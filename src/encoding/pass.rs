//! The life of a compute pass, a render pass or a render bundle encoder, whichever commands it records.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use super::calls::{Invocation, encoder_name};
use super::dynamic_groups::DynamicGroups;
use super::explain::bindings;
use super::{BindingCommand, Command, Encoder, Journal, PassCommand};
use crate::error::{Fault, Outcome, invalid, name};
use crate::pipeline::Program;
use crate::resources::TextureView;
use crate::rules::aliasing::BoundWrites;
use crate::rules::exclusive_pipeline::BoundLayouts;
use crate::rules::external_texture::BoundExternals;
use crate::timeline::Timeline;
use crate::timeline::objects::Interface;
use crate::wire::batch::Id;

/// One kind of pass: its commands, with the state that wgpu does not check.
pub trait Recording {
    type Command: PassCommand;

    fn journal(&mut self) -> &mut Journal<Self::Command>;
    fn common(&mut self) -> &mut CommonState;
    fn bind(&mut self, command: BindingCommand);

    /// Is told of each bind group's views that a dispatch could not read as they are.
    fn note_unready_views(&mut self, _index: u32, _views: &[TextureView]) {}

    /// What tells it from others, if it has no label.
    fn description(&self) -> String {
        String::new()
    }

    /// Our own rules for the end of a pass, beyond its debug groups.
    fn check_end(&self) -> Outcome {
        Ok(())
    }

    /// Our own rules for the bind groups of a draw or a dispatch.
    #[inline]
    fn ready_bindings(&mut self, t: &Timeline) -> Outcome {
        if let Some(index) = self.common().layouts.misfit() {
            return Err(bindings::foreign_group(&self.journal().bound(), index));
        }
        if !self.common().externals.fit()
            && let Some(fault) = bindings::unfit_groups(&self.journal().bound())
        {
            return Err(fault);
        }
        if let Some(overlap) = self.common().writes.overlap() {
            return Err(bindings::aliased(&self.journal().bound(), &overlap));
        }
        if self.common().dynamic.is_in_use() { self.rebind(t) } else { Ok(()) }
    }

    #[inline(never)]
    fn rebind(&mut self, t: &Timeline) -> Outcome {
        if !self.common().dynamic.fit()
            && let Some(fault) = bindings::unfit_groups(&self.journal().bound())
        {
            return Err(fault);
        }
        self.common().dynamic.rebindings(t)?.into_iter().for_each(|command| self.bind(command));
        Ok(())
    }
}

/// What every kind of pass keeps.
#[derive(Default)]
pub struct CommonState {
    pub writes: BoundWrites,
    pub layouts: BoundLayouts,
    pub externals: BoundExternals,
    pub dynamic: DynamicGroups,
}

impl CommonState {
    #[inline]
    pub fn set_pipeline(&mut self, program: &Program) {
        self.writes.set_pipeline(program.writing_groups);
        self.layouts.set_pipeline(&program.layout.expected);
        self.externals.set_pipeline(&program.layout.external_bindings);
        self.dynamic.set_pipeline(&program.pinned);
    }
}

pub struct Pass<R> {
    label: Rc<str>,
    /// The encoder that it locks. A render bundle encoder has none, nor has a pass that found its encoder locked.
    parent: Option<Rc<Encoder>>,
    /// Or what was wrong with its descriptor.
    recording: RefCell<Result<R, Fault>>,
    /// The command that made it invalid. None is recorded after that.
    failure: OnceCell<Box<(Fault, Invocation)>>,
}

/// A pass that has ended. An invalid one has its commands too, since wgpu may find an earlier mistake in them.
pub struct Closed<R> {
    pub label: Rc<str>,
    /// Or what was wrong with its descriptor.
    pub recording: Result<R, Fault>,
    /// Of its commands.
    pub outcome: Outcome,
}

impl<R: Recording> Pass<R> {
    pub fn new(label: Rc<str>, parent: Option<Rc<Encoder>>, recording: Result<R, Fault>) -> Self {
        Self { label, parent, recording: RefCell::new(recording), failure: OnceCell::new() }
    }

    pub fn close(self, t: &Timeline, interface: &str) -> Closed<R> {
        let label = self.label;
        let mut recording = match self.recording.into_inner() {
            Ok(recording) => recording,
            Err(fault) => {
                let place = format!("the descriptor of {}", name(interface, &label, ""));
                return Closed { label, recording: Err(fault.within(place)), outcome: Ok(()) };
            }
        };
        let own_name = |recording: &R| name(interface, &label, &recording.description());
        let outcome = match self.failure.into_inner().map(|failure| *failure) {
            Some((fault, call)) => {
                let (owner, journal) = (own_name(&recording), recording.journal());
                Err(journal.place(fault, journal.commands.len(), &call, &owner))
            }
            None => {
                let ended = recording.journal().check_all_popped().and_then(|()| recording.check_end());
                ended.map_err(|fault| fault.of_method(t.reporter().method()).within(own_name(&recording)))
            }
        };
        Closed { label, recording: Ok(recording), outcome }
    }
}

/// Begins a pass and locks its encoder. Whatever is wrong waits for `end()` or `finish()`.
pub fn begin_pass<R: Recording, T: Interface<Object = Pass<R>>>(
    t: &mut Timeline,
    id: Id<T>,
    encoder: Id<impl Interface<Object = Rc<Encoder>>>,
    label: &str,
    open: impl FnOnce(&Timeline) -> Result<R, Fault>,
) -> Outcome {
    t.create(id, label, |t, label| {
        let (encoder, label, method) = (t.objects.share(encoder)?, label.into(), t.reporter().method());
        if let Err(earlier) = encoder.lock(method, T::NAME, &label) {
            let fault =
                invalid!("{} was begun while another pass, {earlier}, was open", name(T::NAME, &label, ""))
                    .within(encoder_name(&encoder.label))
                    .fix("end() each pass before the next begins");
            return Ok(Pass::new(label, None, Err(fault)));
        }
        let recording = open(t).map_err(|fault| fault.of_method(method));
        Ok(Pass::new(label, Some(encoder), recording))
    })
}

/// Ends a pass and unlocks its encoder. A pass that is invalid makes the encoder so.
pub fn end_pass<R: Recording, T: Interface<Object = Pass<R>>>(
    t: &mut Timeline,
    id: Id<T>,
    command: impl FnOnce(R, Rc<str>) -> Command,
) -> Outcome {
    let mut pass = t.objects.take(id)?;
    let Some(encoder) = pass.parent.take() else { return pass.recording.into_inner().map(drop) };
    if !encoder.unlock() {
        let (pass, encoder) = (name(T::NAME, &pass.label, ""), encoder_name(&encoder.label));
        let fault = invalid!("{pass} cannot end, because its {encoder} has already finished");
        return Err(fault.fix("call end() on the pass before finish() on the encoder"));
    }
    let Closed { label, recording, outcome } = pass.close(t, T::NAME);
    match recording {
        Ok(recording) => encoder.add_pass(Some(command(recording, label)), outcome),
        Err(fault) => encoder.add_pass(None, Err(fault)),
    }
    Ok(())
}

/// Records a command of a pass. If it fails, the pass is invalid, and the error waits.
#[inline]
pub fn record<R: Recording, T: Interface<Object = Pass<R>>>(
    t: &Timeline,
    id: Id<T>,
    arguments: impl FnOnce() -> String,
    command: impl FnOnce(&mut R) -> Outcome,
) -> Outcome {
    if let Ok(pass) = t.objects.get(id)
        && pass.failure.get().is_none()
        && let Ok(recording) = &mut *pass.recording.borrow_mut()
    {
        let position = recording.journal().commands.len();
        match command(recording) {
            Ok(()) => recording.journal().end_call(position),
            Err(fault) => {
                let method = t.reporter().method();
                recording.journal().commands.truncate(position);
                _ = pass
                    .failure
                    .set(Box::new((fault.of_method(method), Invocation::new(method, arguments()))));
            }
        }
    }
    Ok(())
}

/// Records a command that only wgpu can find fault with.
#[inline]
pub fn enqueue<R: Recording, T: Interface<Object = Pass<R>>>(
    t: &Timeline,
    id: Id<T>,
    command: R::Command,
) -> Outcome {
    record(t, id, String::new, |pass| {
        pass.journal().commands.push(command);
        Ok(())
    })
}
