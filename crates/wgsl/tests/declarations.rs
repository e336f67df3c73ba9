//! The declarations that a pipeline's errors quote.

mod common;

use common::shader;
use naga::ShaderStage::{Compute, Fragment, Vertex};
use naga::{BuiltIn, ResourceBinding};
use navigator_gpu_wgsl::Direction::{Input, Output};
use navigator_gpu_wgsl::{Declaration, Located};

const COMPUTE: &str = "enable f16;
@group(0) /* \u{1b}[31m */ @binding(0) // the result
  var<storage,\tread_write>   a: array<vec2<f32>, (1 + 2)>;
@group(0) @binding(0) var<uniform> b: f32; var<workgroup> tile: array<f32, 64>;
var<workgroup> idle: u32; var<workgroup> count: atomic<u32>; var<immediate> step: u32;
fn help() { _ = tile[step]; atomicAdd(&count, 1); }
@compute @workgroup_size(8, 8)
fn main(@builtin(local_invocation_index) i: u32) { a[i].x = 1; help(); }
@compute @workgroup_size(1) fn other() { _ = b; }";

const RENDER: &str = "enable dual_source_blending;
struct Varyings { @invariant @builtin(position) clip: vec4f, @location(3) @interpolate(flat, either) id: u32 }
struct Blend { @location(0) @blend_src(1) weight: vec4f, @location(0) @blend_src(0) color: vec4f, }
@vertex fn vs(@location(0) position: vec3f, @location(2) uv: vec2<f32>) -> Varyings { return Varyings(); }
@fragment fn plain(in: Varyings) -> @location(1) vec4<f32> @diagnostic(off, derivative_uniformity) { return vec4f(); }
@fragment fn dual() -> Blend { return Blend(); }";

const FIRST: ResourceBinding = ResourceBinding { group: 0, binding: 0 };

fn texts(declarations: impl IntoIterator<Item = Declaration>) -> Vec<String> {
    declarations.into_iter().map(|declaration| declaration.text).collect()
}

#[test]
fn a_resource_is_quoted_on_one_line_without_comments() {
    let expected = Declaration {
        name: "a".into(),
        text: "@group(0) @binding(0) var<storage, read_write> a: array<vec2<f32>, (1 + 2)>".into(),
        brief: "a: array<vec2<f32>, (1 + 2)>".into(),
        line: 3,
        column: 30,
    };
    assert_eq!(shader(COMPUTE).used_resource(Compute, Some("main"), FIRST), Some(expected));
}

#[test]
fn a_binding_has_one_variable_for_each_entry_point_and_all_for_the_module() {
    let shader = shader(COMPUTE);
    assert_eq!(shader.used_resource(Compute, Some("other"), FIRST).unwrap().brief, "b: f32");
    assert_eq!(shader.used_resource(Compute, Some("main"), ResourceBinding { group: 1, binding: 0 }), None);
    let declared = shader.declared_resources(FIRST);
    let places: Vec<_> = declared.iter().map(|each| (&*each.name, each.line, each.column)).collect();
    assert_eq!(places, [("a", 3, 30), ("b", 4, 36)]);
}

#[test]
fn workgroup_and_immediate_variables_are_those_in_use() {
    let shader = shader(COMPUTE);
    assert_eq!(
        texts(shader.workgroup_variables(Compute, Some("main"))),
        ["var<workgroup> tile: array<f32, 64>", "var<workgroup> count: atomic<u32>"]
    );
    assert_eq!(texts(shader.immediate_variable(Compute, Some("main"))), ["var<immediate> step: u32"]);
    assert_eq!(shader.immediate_variable(Compute, Some("other")), None);
}

#[test]
fn an_entry_point_is_quoted_without_its_parameters() {
    let shader = shader(COMPUTE);
    let Declaration { name, text, brief, line, .. } =
        shader.entry_point_declaration(Compute, Some("main")).unwrap();
    assert_eq!(
        (&*name, &*text, &*brief, line),
        ("main", "@compute @workgroup_size(8, 8) fn main(…)", "main(…)", 8)
    );
    assert_eq!(shader.entry_point_declaration(Compute, Some("other")).unwrap().brief, "other()");
}

#[test]
fn nothing_is_found_without_an_entry_point() {
    let shader = shader(COMPUTE);
    assert_eq!(shader.entry_point_declaration(Compute, None), None);
    assert_eq!(shader.used_resource(Vertex, None, FIRST), None);
    assert_eq!(shader.locations(Vertex, None, Input), []);
}

#[test]
fn locations_are_parameters_members_or_the_return_type() {
    let shader = shader(RENDER);
    let listed = |stage, name, direction| -> Vec<_> {
        let line = |Located { location, declaration, .. }| {
            format!("{location} {}: {}", declaration.name, declaration.text)
        };
        shader.locations(stage, name, direction).into_iter().map(line).collect()
    };
    assert_eq!(
        listed(Vertex, None, Input),
        ["0 position: @location(0) position: vec3f", "2 uv: @location(2) uv: vec2<f32>"]
    );
    assert_eq!(listed(Vertex, None, Output), ["3 id: @location(3) @interpolate(flat, either) id: u32"]);
    assert_eq!(listed(Fragment, Some("plain"), Output), ["1 plain: @location(1) vec4<f32>"]);
}

#[test]
fn a_blend_source_tells_two_outputs_apart() {
    let shader = shader(RENDER);
    let name = |source| shader.at_location(Fragment, Some("dual"), Output, 0, source).unwrap().name;
    assert_eq!([name(None), name(Some(0)), name(Some(1))], ["color", "color", "weight"]);
    assert_eq!(shader.at_location(Fragment, Some("dual"), Input, 0, None), None);
}

#[test]
fn a_position_is_found_though_it_is_invariant() {
    let shader = shader(RENDER);
    let found = shader.at_builtin(Fragment, Some("plain"), Input, BuiltIn::Position { invariant: false });
    assert_eq!(texts(found), ["@invariant @builtin(position) clip: vec4f"]);
    assert_eq!(shader.at_builtin(Fragment, Some("plain"), Output, BuiltIn::FragDepth), None);
}

#[test]
fn a_long_declaration_is_cut() {
    let name = "é".repeat(500);
    let declared = shader(&format!("@group(0) @binding(0) var {name}: sampler;")).declared_resources(FIRST);
    assert_eq!(declared[0].brief, format!("{}…", "é".repeat(160)));
}
