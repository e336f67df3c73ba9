//! Keeps `@builtin(frag_depth)` within the viewport's depth range, on Vulkan.
//!
//! WebGPU clamps it. Vulkan does so only with depth clamping on, which turns depth clipping off. So a pipeline
//! that writes depth has clamping turned on, and its vertex shader clips with two clip distances instead.

use std::num::NonZeroU32;

use wgpu::naga::{ArraySize, BinaryOperator, Binding, BuiltIn, Expression, Module, Scalar, TypeInner};
use wgpu::wgc::device::Device;
use wgpu::wgc::instance::Adapter;
use wgpu::wgt::Features;

use crate::process::driver::quirks::Quirk;
use crate::rules::outputs::{self, Output};

const NEEDS: Features = Features::DEPTH_CLIP_CONTROL.union(Features::CLIP_DISTANCES);

/// The features that wgpu's device must have for this, if the adapter needs it and has them.
pub fn needs(adapter: &Adapter) -> Features {
    let applies =
        Quirk::LeavesFragDepthUnclamped.affects(&adapter.get_info()) && adapter.features().contains(NEEDS);
    if applies { NEEDS } else { Features::empty() }
}

/// Has a vertex shader clip its own depth. Says no, and changes nothing, if there is no room for that.
pub fn clip_in_shader(device: &Device, module: &mut Module) -> bool {
    let outputs = outputs::of(module);
    // The clip distances count as one inter-stage variable, and so does the size of a point.
    let most = device.limits().max_inter_stage_shader_variables.saturating_sub(2);
    let has_room = outputs.iter().all(|(binding, _)| match *binding {
        Binding::Location { location, .. } => location < most,
        Binding::BuiltIn(built_in) => built_in != BuiltIn::ClipDistances,
    });
    let position =
        outputs.iter().position(|(binding, _)| matches!(binding, Binding::BuiltIn(BuiltIn::Position { .. })));
    let applies =
        Quirk::LeavesFragDepthUnclamped.affects(&device.adapter_info()) && device.features().contains(NEEDS);
    match position {
        Some(position) if applies && has_room => {
            add_distances(module, outputs, position);
            true
        }
        _ => false,
    }
}

/// Adds the distances `z` and `w - z` to the outputs.
fn add_distances(module: &mut Module, mut outputs: Vec<Output>, position: usize) {
    let base = outputs::intern(module, TypeInner::Scalar(Scalar::F32));
    let size = ArraySize::Constant(NonZeroU32::MIN.saturating_add(1));
    let pair = outputs::intern(module, TypeInner::Array { base, size, stride: 4 });
    outputs.push((Binding::BuiltIn(BuiltIn::ClipDistances), pair));
    outputs::rewrite(module, outputs, |values, add| {
        let [z, w] = [2, 3].map(|index| add(Expression::AccessIndex { base: values[position], index }));
        let far = add(Expression::Binary { op: BinaryOperator::Subtract, left: w, right: z });
        values.push(add(Expression::Compose { ty: pair, components: vec![z, far] }));
    });
}
