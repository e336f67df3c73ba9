//! Passes that change nothing.

pub mod alias;
pub mod branch_depth;
pub mod buffers;
pub mod discard;
pub mod finite_loops;
pub mod indexed_memory;
pub mod indexing;
pub mod jumps;
pub mod loop_depth;
pub mod repetition;
mod roots;
pub mod sampling;
pub mod sizes;
pub mod speculation;
pub mod uniformity;
