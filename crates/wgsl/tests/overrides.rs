//! Pipeline constants, and the errors that overrides cause when a pipeline is created. The values of
//! override-expressions are in `values/`.

mod common;

use half::f16;
use naga::Literal::{self, Bool, F16, F32, I32, U32};
use naga::ShaderStage::Compute;

type Constants<'c> = &'c [(&'c str, f64)];

fn module(declarations: &str, body: &str, constants: Constants) -> Result<naga::Module, String> {
    let stage = common::specialize(&common::compute(declarations, body), Compute, constants);
    let module = stage.map_err(|error| common::sentence(&error).to_owned())?.module;
    common::validate_and_write(&module)?;
    Ok(module)
}

/// The value of the override `a`.
fn value(declarations: &str, constants: Constants) -> Result<Literal, String> {
    let module = module(&format!("{declarations} var<private> copy = a;"), "_ = copy;", constants)?;
    Ok(common::initializer(&module, "copy")[0])
}

fn given(ty: &str, number: f64) -> Result<Literal, String> {
    value(&format!("override a: {ty};"), &[("a", number)])
}

#[test]
fn a_constant_for_a_bool_is_true_unless_zero_or_nan() {
    for (number, truth) in [(0.0, false), (-0.0, false), (f64::NAN, false), (0.25, true), (-1.0, true)] {
        assert_eq!(given("bool", number), Ok(Bool(truth)), "{number}");
    }
}

#[test]
fn a_constant_for_an_integer_is_truncated() {
    assert_eq!(given("i32", -2.9), Ok(I32(-2)));
    assert_eq!(given("i32", 2147483647.9), Ok(I32(i32::MAX)));
    assert_eq!(given("i32", -2147483648.9), Ok(I32(i32::MIN)));
    assert_eq!(given("u32", -0.9), Ok(U32(0)));
    assert_eq!(given("u32", 4294967295.9), Ok(U32(u32::MAX)));
}

#[test]
fn a_constant_for_a_float_is_rounded_even_down_to_the_largest() {
    assert_eq!(given("f32", 0.1), Ok(F32(0.1)));
    assert_eq!(given("f32", 3.4028235e38), Ok(F32(f32::MAX)));
    assert_eq!(given("f16", 2049.0), Ok(F16(f16::from_f32(2048.0))));
    assert_eq!(given("f16", 65519.0), Ok(F16(f16::MAX)));
}

#[test]
fn a_constant_that_its_type_cannot_hold_is_an_error() {
    for (ty, number) in [
        ("i32", 2147483648.0),
        ("i32", -2147483649.0),
        ("i32", f64::NAN),
        ("u32", -1.0),
        ("u32", 4294967296.0),
        ("u32", 1e30),
        ("f32", 3.5e38),
        ("f32", f64::INFINITY),
        ("f16", 65520.0),
    ] {
        let error = given(ty, number).unwrap_err();
        assert!(error.contains(&format!("and '{ty}' holds only")), "{error}");
    }
    assert_eq!(
        given("f32", f64::INFINITY).unwrap_err(),
        "the constant 'a' is Infinity, and 'f32' holds only -3.4028235e38 to 3.4028235e38"
    );
}

#[test]
fn a_key_is_the_id_if_there_is_one_and_otherwise_the_name() {
    assert_eq!(value("@id(7) override a = 1;", &[("7", 2.0)]), Ok(I32(2)));
    for key in ["07", "8", ""] {
        let expected = format!("the constant '{key}' matches no override of the module");
        assert_eq!(value("@id(7) override a = 1;", &[(key, 2.0)]), Err(expected));
    }
}

#[test]
fn an_initializer_sees_the_constants_whatever_the_order_of_declaration() {
    let declarations = "override a = b * 10 + c; override b = c + 1; override c = 1;";
    assert_eq!(value(declarations, &[]), Ok(I32(21)));
    assert_eq!(value(declarations, &[("c", 3.0)]), Ok(I32(43)));
    assert_eq!(value(declarations, &[("b", 7.0)]), Ok(I32(71)));
}

#[test]
fn an_override_without_an_initializer_needs_a_constant_only_if_it_is_used() {
    let missing = |name, key| {
        Err(format!(
            "the override '{name}' has no initializer and 'main' uses it, so 'constants' must give {key}"
        ))
    };
    assert_eq!(value("override a: u32;", &[]), missing("a", "'a'"));
    assert_eq!(value("@id(3) override b: u32; override a = b;", &[]), missing("b", "'3' (b)"));
    assert_eq!(value("override unused: u32; override a = 1u;", &[]), Ok(U32(1)));
}

#[test]
fn a_constant_for_an_unused_override_is_still_checked() {
    let declarations = "override unused: u32; override a = 1u;";
    assert_eq!(value(declarations, &[("unused", 5.0)]), Ok(U32(1)));
    assert_eq!(
        value(declarations, &[("unused", -5.0)]).unwrap_err(),
        "the constant 'unused' is -5, and 'u32' holds only 0 to 4294967295"
    );
}

#[test]
fn an_initializer_fails_only_if_its_value_is_needed() {
    let declarations = "override zero = 0; override b = 1 / zero; override a = zero != 0 && b > 0;";
    assert_eq!(value(declarations, &[]), Ok(Bool(false)));
    let declarations = "override zero = 0; override a = 1 / zero;";
    assert_eq!(value(declarations, &[("a", 4.0)]), Ok(I32(4)));
    assert_eq!(value(declarations, &[]).unwrap_err(), "division by zero");
}

#[test]
fn an_error_points_at_the_expression_that_failed() {
    let source = "override n = 1u;\n@compute @workgroup_size(2 + 8 / n) fn main() {}";
    let error = common::specialize(source, Compute, &[("n", 0.0)]).err().unwrap();
    let expected = [
        "2:30 error: division by zero",
        "@compute @workgroup_size(2 + 8 / n) fn main() {}",
        "                             ^^^^^",
        "the left operand is 8 and the right operand is 0",
        "1:10 info: 'n' is 0, from 'constants'",
        "override n = 1u;",
        "         ^",
    ];
    assert_eq!(error, expected.join("\n"));
}

#[test]
fn one_shader_gives_each_pipeline_its_own_workgroup_size() {
    let shader = common::shader("override n = 4; @compute @workgroup_size(n, n - 1) fn main() {}");
    let size = |n| match shader.specialize(Compute, None, &[("n".into(), n)]) {
        Ok(stage) => Ok(stage.module.entry_points[0].workgroup_size),
        Err(error) => Err(common::sentence(&error).to_owned()),
    };
    assert_eq!(size(8.0), Ok([8, 7, 1]));
    assert_eq!(size(2.0), Ok([2, 1, 1]));
    assert_eq!(size(1.0).unwrap_err(), "a workgroup size must be positive, and is 0");
    assert_eq!(size(-3.0).unwrap_err(), "a workgroup size must be positive, and is -3");
}

#[test]
fn the_count_of_an_array_must_be_positive_and_above_each_known_index() {
    let error =
        |n| module("override n: i32; var<workgroup> a: array<u32, n>;", "a[3] = 1;", &[("n", n)]).err();
    assert_eq!(error(4.0), None);
    assert_eq!(error(3.0).unwrap(), "the index 3 is out of bounds: it must be from 0 to 2");
    assert_eq!(error(0.0).unwrap(), "the count of an array must be positive, and is 0");
}

#[test]
fn an_override_is_checked_as_the_operand_of_a_run_time_expression() {
    let declarations = "override n: i32; var<private> x: i32; var<private> v: vec3f;
        @group(0) @binding(0) var<storage> list: array<u32>;";
    for (expression, last_valid, first_invalid, message) in [
        ("x / n", 1, 0, "division by zero"),
        ("vec2(x) % vec2(1, n)", 1, 0, "division by zero"),
        ("x << u32(n)", 31, 32, "a 32-bit value must be shifted by less than 32 bits"),
        ("v[n]", 2, 3, "the index 3 is out of bounds: it must be from 0 to 2"),
        ("(v + v)[n]", 2, 3, "the index 3 is out of bounds: it must be from 0 to 2"),
        ("list[n]", 0, -1, "the index -1 is negative"),
        ("clamp(x, n, 5)", 5, 6, "'low' must not be greater than 'high'"),
        ("smoothstep(f32(n), 2, v.x)", 1, 2, "the two edges must not be equal"),
        ("extractBits(x, u32(n), 8)", 24, 25, "'offset' + 'count' must not be greater than 32"),
        ("insertBits(x, x, 8, u32(n))", 24, 25, "'offset' + 'count' must not be greater than 32"),
        ("ldexp(v.x, n)", 128, 129, "the exponent must be at most 128 for 'f32'"),
        ("subgroupShuffle(x, n)", 127, 128, "the second argument must be from 0 to 127"),
        ("subgroupShuffleUp(x, u32(n))", 127, 128, "the second argument must be from 0 to 127"),
    ] {
        let error = |n: i32| module(declarations, &format!("_ = {expression};"), &[("n", n.into())]).err();
        assert_eq!(error(last_valid), None, "{expression}");
        assert_eq!(error(first_invalid).as_deref(), Some(message), "{expression}");
    }
}

#[test]
fn an_override_that_short_circuits_hides_the_errors_on_its_right() {
    let declarations = "override n: i32; var<private> x: i32;";
    let error = |body| module(declarations, body, &[("n", 0.0)]).err();
    assert_eq!(error("_ = n != 0 && x / n > 1;"), None);
    assert_eq!(error("_ = n == 0 || x / n > 1;"), None);
    assert_eq!(error("_ = n == 0 && x / n > 1;").unwrap(), "division by zero");
    assert_eq!(error("if n != 0 { x /= n; }").unwrap(), "division by zero");
}

#[test]
fn an_override_expression_that_cannot_be_reached_is_not_evaluated() {
    assert_eq!(module("override n = 0;", "return; _ = 1 / n;", &[]).err(), None);
}
