//! Applies `multisample.mask` on Metal, which has no such state: the fragment shader writes it as its `sample_mask`.

use wgpu::naga::{
    BinaryOperator, Binding, BuiltIn, EntryPoint, Expression, Function, Literal, Module, Scalar, ShaderStage,
    TypeInner,
};
use wgpu::wgc::device::Device;

use crate::generated::idl::MultisampleState;
use crate::process::driver::quirks::Quirk;
use crate::rules::outputs;

const OUTPUT: Binding = Binding::BuiltIn(BuiltIn::SampleMask);

/// The mask, if it hides a sample and the driver will not see to that.
pub fn left_to_shader(
    device: &Device,
    &MultisampleState { count, mask, .. }: &MultisampleState,
) -> Option<u32> {
    (mask.trailing_ones() < count && Quirk::IgnoresSampleMask.affects(&device.adapter_info())).then_some(mask)
}

/// Has a fragment shader cover no sample outside `mask`.
pub fn apply(module: &mut Module, mask: u32) {
    let mut outputs = outputs::of(module);
    let written = outputs.iter().position(|(binding, _)| *binding == OUTPUT);
    if written.is_none() {
        outputs.push((OUTPUT, outputs::intern(module, TypeInner::Scalar(Scalar::U32))));
    }
    outputs::rewrite(module, outputs, |values, add| {
        let mask = add(Expression::Literal(Literal::U32(mask)));
        match written {
            Some(at) => {
                values[at] =
                    add(Expression::Binary { op: BinaryOperator::And, left: values[at], right: mask })
            }
            None => values.push(mask),
        }
    });
}

/// A fragment shader that does nothing else, for a pipeline that has none.
pub fn alone(mask: u32) -> Module {
    let mut module = Module::default();
    module.entry_points.push(EntryPoint {
        name: "mask".into(),
        stage: ShaderStage::Fragment,
        early_depth_test: None,
        workgroup_size: [0; 3],
        workgroup_size_overrides: None,
        function: Function::default(),
        mesh_info: None,
        task_payload: None,
        incoming_ray_payload: None,
    });
    apply(&mut module, mask);
    module
}
