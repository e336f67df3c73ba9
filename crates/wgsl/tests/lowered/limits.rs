//! The limits that apply to one entry point when its pipeline is created.

use naga::ShaderStage::{Compute, Fragment};

use crate::common;

/// The sentence of the pipeline's error, if there is one.
fn error(declarations: &str, body: &str) -> Option<String> {
    let source = common::compute(declarations, body);
    let error = common::with_stack(|| common::specialize(&source, Compute, &[]).err())?;
    Some(common::sentence(&error).to_owned())
}

/// The functions `f0` to `f{last}`, each of which calls the one before it `calls` times.
fn call_chain(last: usize, calls: usize) -> String {
    let link = |at: usize| format!("fn f{}() {{ {} }}\n", at + 1, format!("f{at}();").repeat(calls));
    (0..last).map(link).collect::<String>() + "fn f0() {}"
}

#[test]
fn calls_nest_at_most_4096_deep() {
    // The entry point and `f0` are a level each.
    assert_eq!(error(&call_chain(4094, 1), "f4094();"), None);
    assert_eq!(
        error(&call_chain(4095, 1), "f4095();").unwrap(),
        "calls, blocks and expressions are nested more than 4096 levels deep"
    );
}

#[test]
fn a_short_shader_that_inlines_to_millions_of_expressions_is_refused() {
    assert_eq!(error(&call_chain(19, 2), "f19();"), None);
    assert_eq!(
        error(&call_chain(80, 2), "f80();").unwrap(),
        "with its calls inlined, the entry point has more than 4194304 expressions"
    );
}

#[test]
fn private_and_function_variables_share_256_kib() {
    let half = "var<private> a: array<u32, 32768>;";
    assert_eq!(error(half, "_ = &a; var b: array<u32, 32768>;"), None);
    let too_much =
        "the 'private' and 'function' variables take more than 262144 bytes; keep large arrays in a buffer";
    assert_eq!(error(half, "_ = &a; var b: array<u32, 32769>;").unwrap(), too_much);
    assert_eq!(error("var<private> a: array<u32, 65537>;", "_ = &a;").unwrap(), too_much);
}

#[test]
fn what_the_entry_point_does_not_reach_counts_against_no_limit() {
    assert_eq!(error("var<private> a: array<u32, 100000>; fn unused() { a[0] = 1; }", ""), None);
}

#[test]
fn one_read_takes_at_most_256_kib() {
    let buffer = |words| format!("@group(0) @binding(0) var<storage> a: array<u32, {words}>;");
    assert_eq!(error(&buffer(65536), "let b = a;"), None);
    assert_eq!(error(&buffer(65537), "let b = a;").unwrap(), "this reads more than 262144 bytes at once");
    assert_eq!(error(&buffer(65537), "_ = a; let b = a[65536];"), None);
}

#[test]
fn a_zero_value_takes_at_most_1_mib() {
    assert_eq!(error("", "let a = array<u32, 262144>();"), None);
    assert_eq!(
        error("", "let a = array<u32, 262145>();").unwrap(),
        "a value of type 'array<u32, 262145>' is larger than 1048576 bytes"
    );
}

#[test]
fn a_type_larger_than_naga_allows_is_refused_by_name() {
    let too_large = |name| {
        Some(format!("'{name}' takes 2400000000 bytes, and the limit is {}", naga::valid::MAX_TYPE_SIZE))
    };
    let buffer = |ty| format!("@group(0) @binding(0) var<storage> a: {ty};");
    let array = "array<u32, 600000000>";
    assert_eq!(error(&buffer(array), "_ = &a;"), too_large(array));
    let structure = "struct Big { a: array<u32, 300000000>, b: array<u32, 300000000> }";
    assert_eq!(error(&(buffer("Big") + structure), "_ = &a;"), too_large("Big"));
}

#[test]
fn an_entry_point_uses_at_most_16383_variables() {
    let using = |count: usize| {
        let declarations: String = (0..count).map(|at| format!("var<private> v{at}: u32;")).collect();
        error(&declarations, &(0..count).map(|at| format!("_ = v{at};")).collect::<String>())
    };
    assert_eq!(using(16383), None);
    assert_eq!(using(16384).unwrap(), "this uses more than 16383 module-scope variables");
}

#[test]
fn a_location_beyond_any_device_is_refused() {
    let error = |source: &str| common::specialize(source, Fragment, &[]).err();
    assert_eq!(error("@fragment fn main(@location(1023) x: f32) {}"), None);
    for source in [
        "@fragment fn main(@location(1024) x: f32) {}",
        "struct Out { @location(1024) x: f32 } @fragment fn main() -> Out { return Out(); }",
    ] {
        assert_eq!(
            common::sentence(&error(source).unwrap()),
            "'@location(1024)' is beyond the device's limits"
        );
    }
}

#[test]
fn a_table_is_spelled_once_however_often_it_is_used() {
    let declarations = "const TABLE = array(2u, 3u, 5u); var<private> i: u32;";
    let source = common::compute(declarations, &"i = TABLE[i];".repeat(10));
    let module = common::specialize(&source, Compute, &[]).unwrap().module;
    assert_eq!((module.constants.len(), module.global_expressions.len()), (1, 4));
}

#[test]
fn a_workgroup_size_beyond_any_device_is_refused() {
    let source = "override n: u32; @compute @workgroup_size(1, n) fn main() {}";
    let stage = |n| common::specialize(source, Compute, &[("n", n)]);
    common::validate_and_write(&stage(16384.0).unwrap().module).unwrap();
    assert_eq!(
        common::sentence(&stage(16385.0).err().unwrap()),
        "a workgroup size of 16385 is far beyond the device's 'maxComputeWorkgroupSizeY'; dispatch more workgroups instead"
    );
}

#[test]
fn any_u32_is_a_valid_constant_index_into_a_runtime_sized_array() {
    let declarations = "@group(0) @binding(0) var<storage, read_write> list: array<u32>;";
    let source = common::compute(declarations, "list[4294967295u] = list[4294967294u];");
    common::validate_and_write(&common::specialize(&source, Compute, &[]).unwrap().module).unwrap();
}

#[test]
fn a_packed_array_too_long_for_one_instruction_cannot_be_read_whole() {
    let buffer = "@group(0) @binding(0) var<uniform> a: array<u32, 65533>;";
    assert_eq!(error(buffer, "let b = a[65532];"), None);
    assert_eq!(
        error(buffer, "let b = a;").unwrap(),
        "'array<u32, 65533>' has too many elements to read at once from a uniform buffer"
    );
}
