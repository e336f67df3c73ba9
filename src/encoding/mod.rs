//! Encoders and passes while they record: <https://gpuweb.github.io/gpuweb/#encoder-state>
//!
//! A command that fails raises no error. It makes its pass or encoder invalid, and `finish()` raises the first.
//! An encoder keeps its own list of commands, from which wgpu's encoders are made, as often as is needed.

mod arguments;
mod buffers;
mod bundle;
mod calls;
mod command_buffer;
mod command_list;
mod compute_commands;
mod compute_run;
mod destroyed_uses;
mod dynamic_groups;
mod encoder;
pub mod explain;
mod journal;
pub mod locate;
mod markers;
mod native_buffers;
mod pass;
mod pass_commands;
mod plain;
mod render_commands;
mod revival;
mod submission;

pub(crate) use self::arguments::arguments;
pub use self::arguments::{Argument, joined, nullable, unless_empty};
pub use self::bundle::{
    ReadOnly, RenderBundle, describe_bundle, empty_bundle, encode_bundle, first_uses, partial_uses,
};
pub use self::command_buffer::CommandBuffer;
pub use self::command_list::Command;
pub use self::compute_commands::ComputeCommands;
pub use self::encoder::Encoder;
pub use self::journal::Journal;
pub use self::pass::{Closed, CommonState, Pass, Recording, begin_pass, end_pass, enqueue, record};
pub use self::pass_commands::{
    BindingCommand, BoundGroup, ComputeCommand, DrawCommand, Filtering, PassCommand, RenderCommand, Step,
};
pub use self::render_commands::{AttachedViews, ColorViews, RenderCommands};
pub use self::submission::submit;
