//! What compute passes, render passes and render bundle encoders share, and WebGPU's command mixins.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use wgpu::wgc::command::{CommandEncoder, PassTimestampWrites};

use crate::api::command_encoder::{Encoder, GPUCommandEncoder};
use crate::api::query_set::GPUQuerySet;
use crate::error::{Fault, Outcome, ensure, invalid, try_checked};
use crate::rules::aliasing::BoundWrites;
use crate::timeline::Timeline;
use crate::timeline::objects::{Interface, Objects};
use crate::wire::batch::Id;

/// The commands recorded so far, in wgpu's encoder `R`.
pub struct Recording<R> {
    pub raw: R,
    pub debug_groups: u32,
    pub draws: u64,
    pub writes: BoundWrites,
}

impl<R> Recording<R> {
    /// What every kind of draw does first.
    #[inline]
    pub fn count_draw(&mut self) -> Outcome {
        self.draws += 1;
        self.writes.check()
    }
}

pub struct Pass<R> {
    label: String,
    /// The encoder that it locks. A render bundle encoder has none, nor has a pass that found its encoder locked.
    parent: Option<Rc<Encoder>>,
    /// Or what first made it invalid.
    state: RefCell<Result<Recording<R>, Fault>>,
}

impl<R> Pass<R> {
    pub fn new(label: &str, parent: Option<Rc<Encoder>>, raw: Result<R, Fault>) -> Self {
        let state =
            raw.map(|raw| Recording { raw, debug_groups: 0, draws: 0, writes: BoundWrites::default() });
        Self { label: label.to_owned(), parent, state: RefCell::new(state) }
    }

    /// Calls `close` on what was recorded, unless the pass is invalid.
    pub fn close<T: Interface, U>(
        self,
        close: impl FnOnce(Recording<R>) -> Result<U, Fault>,
    ) -> Result<U, Fault> {
        let closed = self.state.into_inner().and_then(|recording| {
            ensure!(recording.debug_groups == 0, "pushDebugGroup() has no matching popDebugGroup()");
            close(recording)
        });
        closed.map_err(|fault| fault.about(T::NAME, &self.label))
    }
}

/// Begins a pass and locks its encoder. Whatever is wrong waits for `end()` or `finish()`.
pub fn begin<R, T: Interface<Object = Pass<R>>>(
    t: &mut Timeline,
    id: Id<T>,
    encoder: Id<GPUCommandEncoder>,
    label: &str,
    open: impl FnOnce(&Timeline, &Arc<CommandEncoder>, &str) -> Result<R, Fault>,
) -> Outcome {
    t.create(id, label, |t, label| {
        let encoder = t.objects.share(encoder)?;
        if let Err(fault) = encoder.check_unlocked() {
            encoder.invalidate(fault.clone().within(t.reporter().method()));
            return Ok(Pass::new(label, None, Err(fault)));
        }
        encoder.open_pass.replace(Some((T::NAME, label.to_owned())));
        let raw = try_checked(|| open(t, &encoder.raw, label));
        Ok(Pass::new(label, Some(encoder), raw))
    })
}

/// Ends a pass and unlocks its encoder. A pass that is invalid makes the encoder so.
pub fn end<R, T: Interface<Object = Pass<R>>>(
    t: &mut Timeline,
    id: Id<T>,
    close: impl FnOnce(Recording<R>) -> Outcome,
) -> Outcome {
    let mut pass = t.objects.take(id)?;
    let Some(encoder) = pass.parent.take() else {
        return Err(invalid!(
            "{}{} was begun while another pass of its encoder was open",
            T::NAME,
            pass.label
        ));
    };
    let Some(ended) = encoder.open_pass.take() else {
        return Err(invalid!("the encoder of {}{} has already finished", T::NAME, pass.label));
    };
    encoder.passes.borrow_mut().push(ended);
    if let Err(fault) = pass.close::<T, _>(|recording| try_checked(|| close(recording))) {
        encoder.invalidate(fault);
    }
    Ok(())
}

/// Records a command. If it fails, the pass is invalid, and the error waits.
#[inline]
pub fn record<R, T: Interface<Object = Pass<R>>>(
    t: &Timeline,
    id: Id<T>,
    command: impl FnOnce(&mut Recording<R>) -> Outcome,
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

pub fn timestamp_writes(
    objects: &Objects,
    query_set: Id<GPUQuerySet>,
    beginning_of_pass_write_index: Option<u32>,
    end_of_pass_write_index: Option<u32>,
) -> Result<PassTimestampWrites, Fault> {
    Ok(PassTimestampWrites {
        query_set: objects.get(query_set)?.queries()?,
        beginning_of_pass_write_index,
        end_of_pass_write_index,
    })
}

/// Lets the mixins reach wgpu's encoder through a struct that adds to it.
macro_rules! deref_to_raw {
    ($outer:ty => $raw:ty) => {
        impl std::ops::Deref for $outer {
            type Target = $raw;

            fn deref(&self) -> &$raw {
                &self.raw
            }
        }

        impl std::ops::DerefMut for $outer {
            fn deref_mut(&mut self) -> &mut $raw {
                &mut self.raw
            }
        }
    };
}

/// Defines commands of a pass. Each body has the timeline and the `Recording` under the two names given.
macro_rules! commands {
    (|$t:ident, $pass:ident| $(fn $name:ident($($arg:ident: $ty:ty),*) $body:block)*) => {$(
        #[allow(clippy::too_many_arguments)]
        pub fn $name(
            $t: &mut $crate::timeline::Timeline,
            id: $crate::wire::batch::Id<Self>,
            $($arg: $ty),*
        ) -> $crate::error::Outcome {
            $crate::encoding::pass::record($t, id, |$pass| {
                $body;
                Ok(())
            })
        }
    )*};
}

/// GPUDebugCommandsMixin and GPUBindingCommandsMixin.
macro_rules! debug_and_binding_commands {
    () => {
        commands! { |t, pass|
            fn push_debug_group(_label: String) {
                pass.debug_groups = pass.debug_groups.saturating_add(1);
            }

            fn pop_debug_group() {
                $crate::error::ensure!(pass.debug_groups > 0, "no debug group is open");
                pass.debug_groups -= 1;
            }

            fn set_bind_group(index: u32, group: Option<Id<$crate::api::bind_group::GPUBindGroup>>, offsets: Vec<u32>) {
                let group = group.map(|id| t.objects.get(id)).transpose()?;
                pass.writes.set_bind_group(index, group.map_or(&[], |group| &group.writes), &offsets);
                pass.raw.set_bind_group(index, group.map(|group| group.raw.clone()), &offsets);
            }
        }

        pub fn insert_debug_marker(_: &mut Timeline, _: Id<Self>, _label: String) -> Outcome {
            Ok(())
        }

        pub fn set_immediates(t: &mut Timeline, id: Id<Self>, offset: u32, data: $crate::wire::batch::Data) -> Outcome {
            let bytes = $crate::memory::upload::Bytes::of(data, t.link())?;
            $crate::encoding::pass::record(t, id, |pass| {
                pass.raw.set_immediates(offset, &bytes);
                Ok(())
            })
        }
    };
}

/// GPURenderCommandsMixin, but for `setPipeline`.
macro_rules! render_commands {
    () => {
        commands! { |t, pass|
            fn set_index_buffer(buffer: Id<GPUBuffer>, format: wgpu::wgt::IndexFormat, offset: u64, size: Option<u64>) {
                pass.raw.set_index_buffer(t.objects.buffer(buffer)?, format, offset, size);
            }

            fn set_vertex_buffer(slot: u32, buffer: Option<Id<GPUBuffer>>, offset: u64, size: Option<u64>) {
                pass.raw.set_vertex_buffer(slot, buffer.map(|id| t.objects.buffer(id)).transpose()?, offset, size);
            }

            fn draw(vertices: u32, instances: u32, first_vertex: u32, first_instance: u32) {
                pass.count_draw()?;
                pass.raw.draw(vertices, instances, first_vertex, first_instance);
            }

            fn draw_indexed(indices: u32, instances: u32, first_index: u32, base_vertex: i32, first_instance: u32) {
                pass.count_draw()?;
                pass.raw.draw_indexed(indices, instances, first_index, base_vertex, first_instance);
            }

            fn draw_indirect(buffer: Id<GPUBuffer>, offset: u64) {
                pass.count_draw()?;
                pass.raw.draw_indirect(t.objects.buffer(buffer)?, offset);
            }

            fn draw_indexed_indirect(buffer: Id<GPUBuffer>, offset: u64) {
                pass.count_draw()?;
                pass.raw.draw_indexed_indirect(t.objects.buffer(buffer)?, offset);
            }
        }
    };
}
