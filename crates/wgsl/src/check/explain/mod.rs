//! Words the errors that need more than a sentence: what was probably meant, which overload came nearest, where
//! the other party is declared.
//!
//! The checker decides alone whether there is an error, and calls these only then. They find what they need in the
//! syntax tree and the source, so that a valid shader keeps no records for them.

mod calls;
mod constructors;
mod declared;
mod members;
mod mismatch;
mod names;
mod operators;
mod stages;
mod storage;
mod textures;
mod writes;

pub use names::Wanted;
pub use storage::cannot_hold;
pub use textures::signature as texture_signature;
