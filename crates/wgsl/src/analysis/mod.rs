//! Passes that change nothing. None depends on another.

pub mod alias;
pub mod branch_depth;
pub mod discard;
pub mod finite_loops;
pub mod sampling;
pub mod uniformity;
