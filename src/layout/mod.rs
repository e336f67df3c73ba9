//! CSS layout for a page with no browser. Taffy lays out blocks, floats, flex and grid; lines and replaced
//! elements are ours. `lib/web/layout/` has already done the cascade, and turned every unit into `px` or `%`.

mod calc;
mod lines;
mod replaced;
mod style;
mod tree;

use napi::bindgen_prelude::Float32Array;
use napi_derive::napi;
use taffy::{AvailableSpace, NodeId};

use crate::process::panics;
use tree::Tree;

/// Browsers keep lengths in fixed point, which ends here. It also keeps infinity and NaN from Taffy's loops.
const MAX_LENGTH: f32 = 33_554_432.0;

fn bounded(length: f32) -> f32 {
    if length.is_nan() { 0.0 } else { length.clamp(-MAX_LENGTH, MAX_LENGTH) }
}

#[napi(object)]
pub struct LayoutBox {
    /// The index of an earlier box. The first box is the viewport, whose parent is not read.
    pub parent: u32,
    /// Longhands, as `name:value;`. `style.rs` has those that are not CSS.
    pub style: String,
}

/// The numbers of `Tree::results` for each box. `calcs` has the expressions that styles name as `calc(INDEX)`.
/// Gives null for a tree that is malformed, too deep, or too much work.
#[napi(catch_unwind)]
pub fn lay_out(boxes: Vec<LayoutBox>, calcs: Vec<String>) -> Option<Float32Array> {
    let run = || {
        let mut tree = Tree::new(&boxes, &calcs)?;
        let viewport = tree.nodes.first()?.style.size.map(|side| AvailableSpace::Definite(side.value()));
        taffy::compute_root_layout(&mut tree, NodeId::new(0), viewport);
        tree.results()
    };
    panics::catch(run).ok().flatten().map(Float32Array::new)
}
