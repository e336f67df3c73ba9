//! The whole text of the errors that `specialize` gives for ordinary mistakes.

use naga::ShaderStage::{self, Compute, Fragment, Vertex};

use crate::common::{shader, with_stack};

const RENDER: &str = "@vertex fn vertex_main() -> @builtin(position) vec4f { return vec4f(); }
@fragment fn lit() {}
@fragment fn unlit() {}
fn helper() {}";

const OVERRIDES: &str = "override blockSize = 64u;
@id(7) override gain = 1.0;
override rows = blockSize / 8;
var<workgroup> tile: array<f32, rows>;
@compute @workgroup_size(blockSize) fn main() { tile[3] = 1 / gain; }";

const UNSET: &str = "override width: u32;
@id(1) override height: u32;
@compute @workgroup_size(width, height) fn main() {}";

const HUGE: &str = "@group(0) @binding(0) var<uniform> a: array<f32, 600000000>;
@compute @workgroup_size(1) fn main() { _ = a[0]; }";

type Mistake =
    (&'static str, &'static str, ShaderStage, Option<&'static str>, &'static [(&'static str, f64)]);

const MISTAKES: &[Mistake] = &[
    ("a misspelt entry point", RENDER, Vertex, Some("vertexMain"), &[]),
    ("an entry point that is not there", RENDER, Fragment, Some("main"), &[]),
    ("an entry point of another stage", RENDER, Vertex, Some("lit"), &[]),
    ("a function that is no entry point", RENDER, Fragment, Some("helper"), &[]),
    ("no name among several", RENDER, Fragment, None, &[]),
    ("no entry point for the stage", RENDER, Compute, None, &[]),
    ("no entry point at all", "fn main() {}", Compute, None, &[]),
    ("control characters in a name", RENDER, Vertex, Some("\u{1b}[2J\n"), &[]),
    ("a misspelt constant", OVERRIDES, Compute, None, &[("block_size", 1.0)]),
    ("a constant that is not there", OVERRIDES, Compute, None, &[("speed", 1.0)]),
    ("a name in place of an id", OVERRIDES, Compute, None, &[("gain", 1.0)]),
    ("a constant for a module without overrides", RENDER, Vertex, None, &[("scale", 1.0)]),
    ("a negative unsigned constant", OVERRIDES, Compute, None, &[("blockSize", -1.0)]),
    ("a constant too large for a float", OVERRIDES, Compute, None, &[("7", 1e40)]),
    ("an empty workgroup", OVERRIDES, Compute, None, &[("blockSize", 0.0)]),
    ("a huge workgroup", OVERRIDES, Compute, None, &[("blockSize", 65536.0)]),
    ("an empty array", OVERRIDES, Compute, None, &[("blockSize", 4.0)]),
    ("an array too short for an index", OVERRIDES, Compute, None, &[("rows", 2.0)]),
    ("a divisor of zero", OVERRIDES, Compute, None, &[("7", 0.0)]),
    ("overrides without values", UNSET, Compute, None, &[]),
    ("a huge uniform array", HUGE, Compute, None, &[]),
];

#[test]
fn mistakes_in_a_pipeline_stage_are_explained() {
    let explain = |&(name, source, stage, entry_point, constants): &Mistake| {
        let constants: Vec<_> = constants.iter().map(|&(key, value)| (key.to_owned(), value)).collect();
        let error = shader(source).specialize(stage, entry_point, &constants).err().expect(name);
        format!("== {name}\n{error}\n")
    };
    let errors: Vec<_> = with_stack(|| MISTAKES.iter().map(explain).collect());
    insta::with_settings!({ snapshot_path => "mistakes", prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::assert_snapshot!("pipelines", errors.join("\n"));
    });
}
