//! Faults, and their words.

pub mod fault;
pub mod labels;
pub mod wording;

pub use self::fault::*;
