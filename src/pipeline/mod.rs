//! The steps from a compiled shader to one stage of a pipeline. They need no timeline, and so run on any thread.

mod layout;
mod shader;

pub use self::layout::Layout;
pub use self::shader::{Compiled, shader_target};
