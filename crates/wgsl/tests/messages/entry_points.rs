//! Which entry point a pipeline gets, and what it is told when there is none.

use naga::ShaderStage::{self, Compute, Fragment, Vertex};
use navigator_gpu_wgsl::LinearIndex;

use crate::{compile, with_stack};

const SEVERAL: &str = "
    @fragment fn shade() {}
    @compute @workgroup_size(1) fn narrow() {}
    @compute @workgroup_size(8) fn wide() {}";

/// The one entry point of the specialized module.
fn specialize(source: &str, stage: ShaderStage, name: Option<&str>) -> Result<naga::EntryPoint, String> {
    let shader = compile(source).shader.unwrap();
    let module = with_stack(|| shader.specialize(stage, name, &[]))?.module;
    let [entry_point] = module.entry_points.try_into().unwrap();
    Ok(entry_point)
}

#[test]
fn the_only_entry_point_of_a_stage_needs_no_name() {
    assert_eq!(specialize(SEVERAL, Fragment, None).unwrap().stage, Fragment);
}

#[test]
fn a_name_picks_among_the_entry_points_of_a_stage() {
    assert_eq!(specialize(SEVERAL, Compute, Some("narrow")).unwrap().workgroup_size, [1, 1, 1]);
    assert_eq!(specialize(SEVERAL, Compute, Some("wide")).unwrap().workgroup_size, [8, 1, 1]);
}

#[test]
fn several_entry_points_of_a_stage_need_a_name() {
    let error = specialize(SEVERAL, Compute, None).unwrap_err();
    assert_eq!(error, "the module has several @compute functions, so 'entryPoint' must name one");
}

#[test]
fn a_name_must_be_of_the_right_stage() {
    let error = specialize(SEVERAL, Compute, Some("shade")).unwrap_err();
    assert_eq!(error, "the module has no @compute function named 'shade'");
}

#[test]
fn a_stage_needs_an_entry_point() {
    assert_eq!(specialize(SEVERAL, Vertex, None).unwrap_err(), "the module has no @vertex function");
}

#[test]
fn a_pipeline_error_points_into_the_source() {
    let source = "override n = 0;\n@compute @workgroup_size(n) fn main() {}";
    let error = specialize(source, Compute, None).unwrap_err();
    let lines: Vec<_> = error.lines().collect();
    assert_eq!(
        lines,
        [
            "2:26 error: this must be positive, and is 0",
            "@compute @workgroup_size(n) fn main() {}",
            "                         ^",
        ]
    );
}

#[test]
fn the_linear_index_is_the_larger_of_those_that_an_entry_point_takes() {
    let source = "
        struct Both { @builtin(global_invocation_index) a: u32, @builtin(workgroup_index) b: u32 }
        @compute @workgroup_size(1) fn neither(@builtin(local_invocation_index) a: u32) {}
        @compute @workgroup_size(1) fn group(@builtin(workgroup_index) a: u32) {}
        @compute @workgroup_size(1) fn both(input: Both) {}";
    let shader = compile(source).shader.unwrap();
    assert_eq!(shader.linear_index(Some("neither")), None);
    assert_eq!(shader.linear_index(Some("group")), Some(LinearIndex::Workgroup));
    assert_eq!(shader.linear_index(Some("both")), Some(LinearIndex::GlobalInvocation));
    assert_eq!(shader.linear_index(Some("missing")), None);
}
