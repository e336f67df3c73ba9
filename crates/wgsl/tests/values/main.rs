//! What const-expressions and override-expressions evaluate to. `table.rs` describes the rows.

mod bits;
#[path = "../common/mod.rs"]
mod common;
mod composites;
mod conversions;
mod geometry;
mod numeric;
mod operators;
mod table;
mod transcendental;
