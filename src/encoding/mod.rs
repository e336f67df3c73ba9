//! Encoders and passes while they record: <https://gpuweb.github.io/gpuweb/#encoder-state>
//!
//! A command that fails raises no error. It makes its pass or encoder invalid, and `finish()` raises the first.

mod debug_groups;
mod encoder;
mod pass;

pub use self::debug_groups::DebugGroups;
pub use self::encoder::Encoder;
pub use self::pass::{CommonState, Pass, Recording, begin_pass, end_pass, record};
