//! The steps from a compiled shader to one stage of a pipeline. They need no timeline, and so run on any thread.

mod group_layout;
mod layout;
mod shader;

pub use self::group_layout::BindGroupLayout;
pub use self::layout::{Layout, PipelineLayout};
pub use self::shader::{Compiled, shader_target};
