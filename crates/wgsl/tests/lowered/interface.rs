//! Which entry point a stage gets, and what the stage says that it uses.

use naga::ShaderStage::{Compute, Fragment, Vertex};
use navigator_gpu_wgsl::LinearIndex;

use crate::common;

const SEVERAL: &str = "
    fn helper() {}
    @fragment fn paint() {}
    @compute @workgroup_size(1) fn first() {}
    @compute @workgroup_size(2) fn second() {}";

fn selected(stage: naga::ShaderStage, name: Option<&str>) -> Result<Vec<String>, String> {
    let module = common::shader(SEVERAL).specialize(stage, name, &[])?.module;
    Ok(module.entry_points.into_iter().map(|entry| entry.name).collect())
}

#[test]
fn a_name_selects_one_entry_point() {
    assert_eq!(selected(Compute, Some("first")).unwrap(), ["first"]);
    assert_eq!(selected(Compute, Some("second")).unwrap(), ["second"]);
}

#[test]
fn the_selected_entry_point_has_its_own_stage_and_workgroup_size() {
    let entry = |stage, name| {
        common::shader(SEVERAL).specialize(stage, name, &[]).unwrap().module.entry_points.remove(0)
    };
    assert_eq!(entry(Fragment, None).stage, Fragment);
    assert_eq!(entry(Compute, Some("first")).workgroup_size, [1, 1, 1]);
    assert_eq!(entry(Compute, Some("second")).workgroup_size, [2, 1, 1]);
}

#[test]
fn without_a_name_the_stage_must_have_exactly_one_entry_point() {
    assert_eq!(selected(Fragment, None).unwrap(), ["paint"]);
    assert_eq!(
        selected(Vertex, None).unwrap_err(),
        "the module has no @vertex function; it has only 'paint' (@fragment), 'first' (@compute) and 'second' (@compute)"
    );
    assert_eq!(
        selected(Compute, None).unwrap_err(),
        "the module has several @compute functions, so 'entryPoint' must name one: 'first' or 'second'"
    );
}

#[test]
fn a_name_must_be_that_of_an_entry_point_of_the_stage() {
    for name in ["paint", "helper", "First", ""] {
        let expected = format!("the module has no @compute function named '{name}'");
        assert_eq!(selected(Compute, Some(name)).unwrap_err().split(';').next(), Some(&*expected));
    }
}

#[test]
fn a_pipeline_error_points_into_the_source() {
    let source = "override n = 0;\n@compute @workgroup_size(n) fn main() {}";
    let error = common::specialize(source, Compute, &[]).err().unwrap();
    let lines: Vec<_> = error.lines().collect();
    assert_eq!(
        lines,
        [
            "2:26 error: a workgroup size must be positive, and is 0",
            "@compute @workgroup_size(n) fn main() {}",
            "                         ^",
            "1:10 info: 'n' is 0, from its initializer",
            "override n = 0;",
            "         ^",
        ]
    );
}

#[test]
fn external_textures_are_listed_only_where_the_entry_point_names_them() {
    let shader = common::shader(
        "@group(0) @binding(0) var still: texture_2d<f32>;
        @group(0) @binding(1) var video: texture_external;
        @group(2) @binding(3) var camera: texture_external;
        fn corner(frame: texture_external) -> vec4f { return textureLoad(frame, vec2(0)); }
        @fragment fn neither() { _ = textureDimensions(still); }
        @fragment fn twice() { _ = corner(video) + corner(video); _ = still; }
        @fragment fn unreachable() { _ = video; return; _ = camera; }",
    );
    let listed = |name| {
        let stage = shader.specialize(Fragment, Some(name), &[]).unwrap();
        let mut bindings: Vec<_> = stage.external_textures.iter().map(|at| (at.group, at.binding)).collect();
        bindings.sort_unstable();
        bindings
    };
    assert_eq!(listed("neither"), []);
    assert_eq!(listed("twice"), [(0, 1)]);
    assert_eq!(listed("unreachable"), [(0, 1), (2, 3)]);
}

#[test]
fn the_larger_linear_index_of_an_entry_point_is_reported() {
    let shader = common::shader(
        "struct Both { @builtin(workgroup_index) a: u32, @builtin(global_invocation_index) b: u32 }
        @compute @workgroup_size(1) fn neither(@builtin(local_invocation_index) i: u32) {}
        @compute @workgroup_size(1) fn group(@builtin(workgroup_index) i: u32) {}
        @compute @workgroup_size(1) fn both(indices: Both) {}
        struct Swapped { @builtin(global_invocation_index) a: u32, @builtin(workgroup_index) b: u32 }
        @compute @workgroup_size(1) fn swapped(indices: Swapped) {}",
    );
    assert_eq!(shader.linear_index(Some("neither")), None);
    assert_eq!(shader.linear_index(Some("group")), Some(LinearIndex::Workgroup));
    assert_eq!(shader.linear_index(Some("both")), Some(LinearIndex::GlobalInvocation));
    assert_eq!(shader.linear_index(Some("swapped")), Some(LinearIndex::GlobalInvocation));
    assert_eq!(shader.linear_index(Some("absent")), None);
}

/// naga's WGSL writer leaves out offsets, so no snapshot shows them.
#[test]
fn members_keep_the_offsets_that_their_attributes_give() {
    let source = common::compute(
        "struct Spaced { @size(12) a: u32, b: f16, @align(32) c: vec3f, d: u32 }
        @group(0) @binding(0) var<storage> spaced: Spaced;",
        "_ = spaced.a;",
    );
    let module = common::specialize(&source, Compute, &[]).unwrap().module;
    let (_, variable) = module.global_variables.iter().next().unwrap();
    let naga::TypeInner::Struct { members, span } = &module.types[variable.ty].inner else { panic!() };
    assert_eq!(members.iter().map(|member| member.offset).collect::<Vec<_>>(), [0, 12, 32, 44]);
    assert_eq!(*span, 64);
}

#[test]
fn a_packed_uniform_buffer_is_no_larger_than_its_type_in_whole_words() {
    for (ty, bytes) in
        [("array<f32, 3>", 12), ("array<f32, 8>", 32), ("array<vec2f, 3>", 24), ("array<f16, 3>", 8)]
    {
        let source =
            common::compute(&format!("@group(0) @binding(0) var<uniform> packed: {ty};"), "_ = packed[0];");
        let module = common::specialize(&source, Compute, &[]).unwrap().module;
        let (_, variable) = module.global_variables.iter().next().unwrap();
        assert_eq!(module.types[variable.ty].inner.size(module.to_ctx()), bytes, "{ty}");
    }
}

#[test]
fn a_variable_that_is_only_named_is_still_used_in_the_eyes_of_naga() {
    let source = common::compute("@group(0) @binding(0) var<storage> named: u32;", "_ = &named;");
    let module = common::specialize(&source, Compute, &[]).unwrap().module;
    let (named, _) = module.global_variables.iter().next().unwrap();
    assert!(!common::validate(&module).unwrap().get_entry_point(0)[named].is_empty());
}
