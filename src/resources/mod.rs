//! What the device thread keeps of a buffer, a texture and a view: wgpu's object, and what wgpu does not know.

mod buffer;
mod destroyed;
pub mod explain;
mod names;
mod recorded;
mod tenancy;
mod texture;
mod usage;

pub use self::buffer::{Buffer, LastUse};
pub use self::destroyed::{destroy_query_set, destroy_texture, is_query_set_destroyed, is_texture_destroyed};
pub use self::names::describe_texture;
pub use self::recorded::Recorded;
pub use self::tenancy::Tenancy;
pub use self::texture::{Texture, TextureView};
pub use self::usage::has_been_destroyed;
