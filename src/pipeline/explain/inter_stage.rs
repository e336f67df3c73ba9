//! What passes from the vertex shader to the fragment shader.

use navigator_gpu_wgsl::Direction;
use wgpu::wgc::validation::InputError;
use wgpu::wgc::validation::shader_io_deductions::{
    InterStageBuiltIn, MaxFragmentShaderInputDeduction, MaxVertexShaderOutputDeduction,
};

use super::ports::Port;
use super::render_state::RenderDraft;
use super::{above_limit, index_above_limit};
use crate::error::terms::list;
use crate::error::{Fault, invalid};
use crate::generated::limits::Limit;

const LIMIT: Limit = Limit::MaxInterStageShaderVariables;

impl RenderDraft<'_> {
    pub fn fragment_input(&self, location: u32, error: &InputError) -> Option<Fault> {
        let input = Port::at(self.fragment?, Direction::Input, location)?;
        let differing = |verb: &str, spell: fn(&Port) -> String| {
            let output = Port::at(self.vertex, Direction::Output, location)?;
            let (given, taken) = (spell(&output), spell(&input));
            Some(
                invalid!(
                    "@location({location}) {verb} {given} as the vertex shader's output and {taken} as the \
                     fragment shader's input, and the two must agree"
                )
                .notes([output.note, input.note.clone()])
                .fix("declare it alike in both, or share one struct between them"),
            )
        };
        match error {
            InputError::Missing => Some(
                invalid!(
                    "the fragment shader takes '{}' at @location({location}), and the vertex shader has no \
                     output there",
                    input.name
                )
                .note(input.note.clone())
                .notes(self.vertex.outputs_note())
                .fix(format!(
                    "return a {} at @location({location}) from the vertex shader, or drop the input",
                    input.ty()
                )),
            ),
            InputError::WrongType(_) => differing("is", Port::ty),
            InputError::InterpolationMismatch(_) | InputError::SamplingMismatch(_) => {
                differing("has", Port::interpolate)
            }
            InputError::WrongPerPrimitive { .. } => None,
            _ => None,
        }
    }

    pub fn vertex_output_location(
        &self,
        location: u32,
        deductions: &[MaxVertexShaderOutputDeduction],
    ) -> Fault {
        let subject = "the @location of a vertex shader's output";
        let most = self.limits.max_inter_stage_shader_variables;
        let fault = match deductions.iter().map(|deduction| deduction.for_location()).sum::<u32>() {
            0 => index_above_limit(subject, location, LIMIT, self.limits),
            taken => invalid!(
                "{subject} is {location}, and must be less than {}: the clip distances take {taken} of {} \
                 ({most})",
                most.saturating_sub(taken),
                LIMIT.name()
            )
            .needs_limit(LIMIT, u64::from(location) + u64::from(taken) + 1),
        };
        let output =
            self.vertex.find(|it, kind, name| it.at_location(kind, name, Direction::Output, location, None));
        fault.notes(self.vertex.note(output))
    }

    pub fn too_many_vertex_outputs(
        &self,
        outputs: u32,
        deductions: &[MaxVertexShaderOutputDeduction],
    ) -> Fault {
        let others = deductions.iter().map(|&deduction| match deduction {
            MaxVertexShaderOutputDeduction::PointListPrimitiveTopology => {
                "1 for the topology 'point-list'".into()
            }
            MaxVertexShaderOutputDeduction::ClipDistances { .. } => {
                format!("{} for its clip distances", deduction.for_variables())
            }
        });
        let total = outputs + deductions.iter().map(|deduction| deduction.for_variables()).sum::<u32>();
        let statement = format!(
            "the vertex shader has {outputs} user-defined outputs, and with {} that comes to {total}",
            list(others, "and")
        );
        above_limit(statement, total.into(), LIMIT, self.limits)
            .notes(self.vertex.note(self.vertex.entry_point()))
    }

    pub fn too_many_fragment_inputs(
        &self,
        inputs: u32,
        deductions: &[MaxFragmentShaderInputDeduction],
    ) -> Option<Fault> {
        let fragment = self.fragment?;
        let built_in: u32 = deductions.iter().map(|deduction| deduction.for_variables()).sum();
        let names = deductions
            .iter()
            .filter_map(|&MaxFragmentShaderInputDeduction::InterStageBuiltIn(it)| counted(it));
        let statement = format!(
            "the fragment shader has {inputs} user-defined inputs, and with {} that comes to {}",
            list(names.map(|name| format!("@builtin({name})")), "and"),
            inputs + built_in
        );
        let fault = above_limit(statement, (inputs + built_in).into(), LIMIT, self.limits);
        Some(fault.notes(fragment.note(fragment.entry_point())))
    }
}

/// The name of a built-in input that counts as an inter-stage variable.
fn counted(built_in: InterStageBuiltIn) -> Option<&'static str> {
    use InterStageBuiltIn as B;
    Some(match built_in {
        B::FrontFacing => "front_facing",
        B::SampleIndex => "sample_index",
        B::SampleMask => "sample_mask",
        B::PrimitiveIndex => "primitive_index",
        B::SubgroupInvocationId => "subgroup_invocation_id",
        B::SubgroupSize => "subgroup_size",
        B::Position | B::PointCoord | B::Barycentric | B::ViewIndex => return None,
    })
}
