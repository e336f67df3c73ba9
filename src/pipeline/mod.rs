//! Pipelines, their layouts, and what is bound through those. The steps from a compiled shader to a pipeline need no
//! timeline, and so run on any thread.

pub mod explain;
mod group_contents;
mod group_layout;
mod layout;
mod layout_entry;
pub mod raw_group;
mod records;
mod saving;
mod shader;

pub use self::group_contents::{GroupContents, Resource};
pub use self::group_layout::{BindGroupLayout, Origin, TwinLayout};
pub use self::layout::{Layout, PinnedLayout, PipelineLayout};
pub use self::records::{ComputePipeline, PassLayout, Program, RenderPipeline};
pub use self::shader::{Compiled, Stage, shader_target};
