//! Keeps `@builtin(frag_depth)` within the viewport's depth range, on Vulkan.
//!
//! WebGPU clamps it. Vulkan does so only with depth clamping on, which turns depth clipping off. So a pipeline
//! that writes depth has clamping turned on, and its vertex shader clips with two clip distances instead.

use std::num::NonZeroU32;

use wgpu::naga::{
    ArraySize, BinaryOperator, Binding, BuiltIn, Expression, Function, FunctionResult, Handle, Module,
    Scalar, Span, Statement, StructMember, Type, TypeInner,
};
use wgpu::wgc::device::Device;
use wgpu::wgc::instance::Adapter;
use wgpu::wgt::Features;

use crate::process::driver::quirks::Quirk;

const NEEDS: Features = Features::DEPTH_CLIP_CONTROL.union(Features::CLIP_DISTANCES);

/// The features that wgpu's device must have for this, if the adapter needs it and has them.
pub fn needs(adapter: &Adapter) -> Features {
    let applies =
        Quirk::LeavesFragDepthUnclamped.affects(&adapter.get_info()) && adapter.features().contains(NEEDS);
    if applies { NEEDS } else { Features::empty() }
}

/// The outputs of a module's one entry point, each with its type.
pub fn outputs(module: &Module) -> Vec<(Binding, Handle<Type>)> {
    let Some(result) = module.entry_points.first().and_then(|entry| entry.function.result.as_ref()) else {
        return Vec::new();
    };
    match (&result.binding, &module.types[result.ty].inner) {
        (Some(binding), _) => vec![(binding.clone(), result.ty)],
        (None, TypeInner::Struct { members, .. }) => {
            members.iter().filter_map(|member| Some((member.binding.clone()?, member.ty))).collect()
        }
        _ => Vec::new(),
    }
}

/// Has a vertex shader clip its own depth. Says no, and changes nothing, if there is no room for that.
pub fn clip_in_shader(device: &Device, module: &mut Module) -> bool {
    let outputs = outputs(module);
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
            wrap(module, outputs, position);
            true
        }
        _ => false,
    }
}

/// Replaces the entry point with one that calls it, and adds the distances `z` and `w - z` to its outputs.
fn wrap(module: &mut Module, mut outputs: Vec<(Binding, Handle<Type>)>, position: usize) {
    let mut intern = |inner| module.types.insert(Type { name: None, inner }, Span::UNDEFINED);
    let base = intern(TypeInner::Scalar(Scalar::F32));
    let size = ArraySize::Constant(NonZeroU32::MIN.saturating_add(1));
    let pair = intern(TypeInner::Array { base, size, stride: 4 });
    let count = outputs.len() as u32;
    outputs.push((Binding::BuiltIn(BuiltIn::ClipDistances), pair));
    // No output takes more than 16 bytes.
    let members = outputs.into_iter().zip(0..).map(|((binding, ty), index)| StructMember {
        name: None,
        ty,
        binding: Some(binding),
        offset: index * 16,
    });
    let ty = intern(TypeInner::Struct { members: members.collect(), span: (count + 1) * 16 });

    let mut inner = std::mem::take(&mut module.entry_points[0].function);
    let mut outer = Function {
        name: inner.name.take(),
        arguments: inner.arguments.clone(),
        result: Some(FunctionResult { ty, binding: None }),
        ..Function::default()
    };
    inner.arguments.iter_mut().for_each(|argument| argument.binding = None);
    let is_bare = inner.result.as_mut().and_then(|result| result.binding.take()).is_some();
    let function = module.functions.append(inner, Span::UNDEFINED);

    let mut add = |expression| outer.expressions.append(expression, Span::UNDEFINED);
    let arguments = (0..outer.arguments.len() as u32).map(|index| add(Expression::FunctionArgument(index)));
    let arguments = arguments.collect();
    let result = add(Expression::CallResult(function));
    let mut components: Vec<_> = (0..count)
        .map(|index| if is_bare { result } else { add(Expression::AccessIndex { base: result, index }) })
        .collect();
    let [z, w] = [2, 3].map(|index| add(Expression::AccessIndex { base: components[position], index }));
    let far = add(Expression::Binary { op: BinaryOperator::Subtract, left: w, right: z });
    components.push(add(Expression::Compose { ty: pair, components: vec![z, far] }));
    let value = add(Expression::Compose { ty, components });
    for statement in [
        Statement::Call { function, arguments, result: Some(result) },
        Statement::Emit(outer.expressions.range_from(result.index() + 1)),
        Statement::Return { value: Some(value) },
    ] {
        outer.body.push(statement, Span::UNDEFINED);
    }
    module.entry_points[0].function = outer;
}
