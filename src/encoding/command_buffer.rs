//! A finished list of commands.
//!
//! wgpu decides at `finish()` which textures a command buffer must zero or mark as written, from their state at
//! that moment. A discard that is submitted between then and the buffer's own turn makes that decision wrong,
//! so such a buffer is encoded again.

use std::rc::Rc;
use std::sync::Arc;

use wgpu::wgc::command::{self, PassChannel};
use wgpu::wgc::resource::{Labeled, Texture, TextureView};
use wgpu::wgt::{LoadOp, StoreOp};

use super::calls::encoder_name;
use super::markers::Markers;
use super::native_buffers::Share;
use super::revival::Revival;
use super::{Command, Journal, RenderCommands, command_list, locate, plain};
use crate::error::{Fault, Named, Outcome, driver_name, name};
use crate::process::driver::labels;
use crate::rules::cube_resolve::SecondResolve;
use crate::timeline::Timeline;
use crate::timeline::discards::{Discards, Moment};

/// wgpu's form of a list.
enum Encoding {
    Held {
        raw: Arc<command::CommandBuffer>,
        _share: Share,
    },
    /// It is made at `submit()`, unless that finds a resource destroyed.
    Later {
        label: String,
    },
    /// The list is known to be valid, and may be encoded together with others. See `plain/`.
    Plain {
        label: String,
    },
}

impl Encoding {
    fn of(t: &Timeline, label: &str, journal: &Journal<Command>) -> Result<Self, Fault> {
        let commands: Vec<_> = journal.commands.iter().collect();
        let Some(_share) = Share::take(&t.held_native_buffers, &commands) else {
            return command_list::validate(t.device(), &commands)
                .map(|()| Self::Later { label: label.into() });
        };
        command_list::encode(t.device(), label, &commands, &mut Markers::new(journal.markers()))
            .map(|raw| Self::Held { raw, _share })
    }
}

/// Finds the mistakes of a list that `submit()` will refuse. With no memory for stand-ins, that refusal must do.
#[cold]
fn validate_revived(t: &Timeline, journal: &Journal<Command>, encoder_label: &str) -> Outcome {
    let mut revival = Revival::new(t);
    let Ok(revived) = revival.list(&journal.commands) else { return Ok(()) };
    command_list::validate(t.device(), &revived.iter().collect::<Vec<_>>())
        .map_err(|fault| locate::in_encoder(t.device(), journal, &revived, encoder_label, fault))
}

pub struct CommandBuffer {
    encoding: Encoding,
    pub(super) journal: Journal<Command>,
    pub(super) encoder_label: Rc<str>,
    encoded_at: Moment,
}

/// What tells a command buffer from others, if it has no label.
pub(super) fn describe(encoder_label: &str) -> String {
    format!("from {}", encoder_name(encoder_label))
}

impl Named for CommandBuffer {
    fn name(&self) -> String {
        name("GPUCommandBuffer", self.label(), &describe(&self.encoder_label))
    }
}

impl CommandBuffer {
    pub(super) fn new(
        t: &Timeline,
        label: &str,
        encoder_label: Rc<str>,
        mut journal: Journal<Command>,
    ) -> Result<Self, Fault> {
        if let Some(name) = driver_name(label).or(driver_name(&encoder_label)) {
            journal.enclose(name);
        }
        let encoding = if !labels::are_on() && plain::is_valid(t.device().limits(), &journal.commands) {
            Encoding::Plain { label: label.into() }
        } else if journal.commands.iter().any(Command::uses_destroyed) {
            validate_revived(t, &journal, &encoder_label)?;
            Encoding::Later { label: label.into() }
        } else {
            Encoding::of(t, label, &journal).map_err(|fault| {
                locate::in_encoder(t.device(), &journal, &journal.commands, &encoder_label, fault)
            })?
        };
        Ok(Self { encoding, journal, encoder_label, encoded_at: t.discards.now() })
    }

    pub(super) fn is_plain(&self) -> bool {
        matches!(self.encoding, Encoding::Plain { .. })
    }

    /// Has wgpu encode a plain list after all.
    pub(super) fn encode(&mut self, t: &Timeline) -> Outcome {
        if let Encoding::Plain { label } = &self.encoding {
            self.encoding = Encoding::of(t, label, &self.journal)?;
            self.encoded_at = t.discards.now();
        }
        Ok(())
    }

    fn label(&self) -> &str {
        match &self.encoding {
            Encoding::Held { raw, .. } => raw.label(),
            Encoding::Later { label } | Encoding::Plain { label } => label,
        }
    }

    /// To be called in the order of submission. Gives wgpu's command buffer, unless it must be encoded again.
    pub(super) fn take_turn(&self, discards: &mut Discards) -> Option<Arc<command::CommandBuffer>> {
        let raw = match &self.encoding {
            Encoding::Held { raw, .. } if !self.is_stale(discards) => Some(raw.clone()),
            _ => None,
        };
        self.note_discards(discards);
        raw
    }

    /// Whether a texture that it may depend on has been discarded since it was encoded.
    fn is_stale(&self, discards: &Discards) -> bool {
        let since = self.encoded_at;
        let is_discarded = |texture: &Arc<Texture>| discards.includes(texture, since);
        since != discards.now()
            && self.journal.commands.iter().any(|command| match command {
                Command::CopyBufferToTexture { destination: side, .. }
                | Command::CopyTextureToBuffer { source: side, .. } => is_discarded(&side.texture),
                Command::CopyTextureToTexture { source, destination, .. } => {
                    is_discarded(&source.texture) || is_discarded(&destination.texture)
                }
                Command::ComputePass(_) => discards.includes_bindable(since),
                Command::RenderPass(pass) => {
                    discards.includes_bindable(since)
                        || attachments(pass).any(|each| each.has_contents && is_discarded(each.texture))
                }
                Command::CopyBufferToBuffer { .. }
                | Command::ClearBuffer { .. }
                | Command::ResolveQuerySet { .. } => false,
            })
    }

    fn note_discards(&self, discards: &mut Discards) {
        for command in &self.journal.commands {
            if let Command::RenderPass(pass) = command {
                attachments(pass)
                    .filter(|each| each.is_discarded)
                    .for_each(|each| discards.add(each.texture));
            }
        }
    }
}

/// What a render pass does with a texture that it draws to, or with one aspect of it.
struct Attachment<'a> {
    texture: &'a Arc<Texture>,
    /// Whether the pass loads it or stores it.
    has_contents: bool,
    is_discarded: bool,
}

impl<'a> Attachment<'a> {
    fn new<V>(view: &'a TextureView, load_op: &LoadOp<V>, store_op: StoreOp) -> Self {
        let is_discarded = store_op == StoreOp::Discard;
        Self {
            texture: view.texture(),
            has_contents: matches!(load_op, LoadOp::Load) || !is_discarded,
            is_discarded,
        }
    }

    fn kept(view: &'a TextureView) -> Self {
        Self { texture: view.texture(), has_contents: true, is_discarded: false }
    }

    fn aspect<V>(view: &'a TextureView, channel: &PassChannel<V>) -> Option<Self> {
        match (&channel.load_op, channel.store_op) {
            (Some(load_op), Some(store_op)) => Some(Self::new(view, load_op, store_op)),
            _ => channel.read_only.then(|| Self::kept(view)),
        }
    }
}

fn attachments(pass: &RenderCommands) -> impl Iterator<Item = Attachment<'_>> {
    let resolved_again = pass.second_resolves.iter().map(SecondResolve::attachment);
    let colors = pass.descriptor.color_attachments.iter().flatten().chain(resolved_again).flat_map(|color| {
        let resolve_target = color.resolve_target.as_deref().map(Attachment::kept);
        [Some(Attachment::new(&color.view, &color.load_op, color.store_op)), resolve_target]
    });
    let aspects = pass.descriptor.depth_stencil_attachment.iter().flat_map(|both| {
        [Attachment::aspect(&both.view, &both.depth), Attachment::aspect(&both.view, &both.stencil)]
    });
    colors.chain(aspects).flatten()
}
