//! Encoders and passes while they record: <https://gpuweb.github.io/gpuweb/#encoder-state>
//!
//! A command that fails raises no error. It makes its pass or encoder invalid, and `finish()` raises the first.
//! An encoder keeps its own list of commands, from which wgpu's encoders are made, as often as is needed.

mod command_buffer;
mod command_list;
mod compute_commands;
mod debug_groups;
mod encoder;
mod explain;
mod pass;
mod pass_commands;

pub use self::command_buffer::{CommandBuffer, submit};
pub use self::command_list::{Command, RenderCommands};
pub use self::compute_commands::ComputeCommands;
pub use self::debug_groups::DebugGroups;
pub use self::encoder::Encoder;
pub use self::pass::{CommonState, Pass, Recording, begin_pass, end_pass, record};
pub use self::pass_commands::{BindingCommand, ComputeCommand, DrawCommand, RenderCommand};
