//! Tables with a row `expression => expected` on each line.
//!
//! | Expected         | Means                                                                            |
//! | ---------------- | -------------------------------------------------------------------------------- |
//! | `1i, 2u, true`   | these scalars, of these types, in the order of memory                            |
//! | `0.1f`, `0.1h`   | the value of that type nearest to the number, bit for bit                        |
//! | `1`, `0.1`       | an abstract value, which never reaches a module, so a `const_assert` compares it |
//! | `~0.1`           | an abstract value to 15 digits, for functions that `libm` need not round exactly |
//! | `error: text`    | this message                                                                     |
//!
//! A row runs twice: as a const-expression, and as an override-expression in which each literal with a
//! suffix is a pipeline constant.

use half::f16;
use naga::{Literal, ShaderStage};

use crate::common;

pub const FLOATS: &[&str] = &["", "f", "h"];
pub const INTEGERS: &[&str] = &["", "i", "u"];
pub const SIGNED: &[&str] = &["", "i"];
pub const WORDS: &[&str] = &["i", "u"];

const DECLARATIONS: &str = "
    const I32_MIN = i32(-2147483648);
    const INT_MAX = 9223372036854775807;
    const INT_MIN = -INT_MAX - 1;
    struct Pair { count: u32, place: vec2f }";

#[track_caller]
pub fn table(rows: &str) {
    table_for(&[""], rows);
}

/// Checks each row once for each of `suffixes`, which stands in for every `#`.
#[track_caller]
pub fn table_for(suffixes: &[&str], rows: &str) {
    let rows = rows.lines().map(str::trim).filter(|row| !row.is_empty());
    let rows = rows.flat_map(|row| suffixes.iter().map(|suffix| row.replace('#', suffix)));
    let failures: Vec<_> =
        rows.filter_map(|row| check(&row).err().map(|found| format!("{row}\n    {found}"))).collect();
    assert!(failures.is_empty(), "\n{}", failures.join("\n"));
}

fn check(row: &str) -> Result<(), String> {
    let (expression, expected) = row.split_once(" => ").ok_or("is not a row")?;
    let expected = match expected.strip_prefix("error: ") {
        Some(message) => Err(message.to_owned()),
        None => match expected.split(", ").map(concrete).collect::<Option<Vec<_>>>() {
            Some(scalars) => Ok(scalars),
            None => return check_abstract(expression, expected),
        },
    };
    for (phase, form) in [("const", Form::constant(expression)), ("override", Form::overridden(expression))] {
        let found = form.evaluate();
        // Unlike `==`, the text tells 0.0 from -0.0.
        if format!("{found:?}") != format!("{expected:?}") {
            return Err(format!("as a {phase}-expression, is {found:?}"));
        }
    }
    Ok(())
}

fn check_abstract(expression: &str, expected: &str) -> Result<(), String> {
    let scalars: Vec<_> = expected.split(", ").collect();
    for (at, scalar) in scalars.iter().enumerate() {
        let found = if scalars.len() == 1 { "value".to_owned() } else { format!("value[{at}]") };
        let holds = match scalar.strip_prefix('~') {
            Some(near) => format!("abs({found} - {near}) <= abs({near}) * 1e-15"),
            None => format!("{found} == {scalar}"),
        };
        // No concrete type converts to both.
        let is_abstract = format!("const a: f32 = {found} * 0; const b: f16 = {found} * 0;");
        let declarations = format!("{DECLARATIONS} const value = {expression}; {is_abstract}");
        let source = common::compute(&declarations, &format!("const_assert {holds};"));
        if let Some(message) = common::compile(&source).messages.first() {
            return Err(format!("{holds}: {}", message.text));
        }
    }
    Ok(())
}

/// A `bool` or a number with a suffix, read without the compiler's help.
fn concrete(text: &str) -> Option<Literal> {
    if let Ok(truth) = text.parse() {
        return Some(Literal::Bool(truth));
    }
    let text = text.trim_start_matches('~');
    let (digits, suffix) = text.split_at(text.len().checked_sub(1)?);
    let hexadecimal = digits.strip_prefix("0x");
    let integer = || hexadecimal.map_or_else(|| digits.parse(), |hex| i64::from_str_radix(hex, 16)).ok();
    Some(match suffix {
        "i" => Literal::I32(integer()?.try_into().ok()?),
        "u" => Literal::U32(integer()?.try_into().ok()?),
        "f" => Literal::F32(digits.parse().ok()?),
        "h" => Literal::F16(f16::from_f64(digits.parse().ok()?)),
        _ => return None,
    })
}

/// An expression, with the overrides that it names.
#[derive(Default)]
struct Form {
    expression: String,
    overrides: String,
    constants: Vec<(String, f64)>,
}

impl Form {
    fn constant(expression: &str) -> Self {
        Self { expression: expression.to_owned(), ..Self::default() }
    }

    fn overridden(expression: &str) -> Self {
        let ends_word = |c: char| " ,()[]".contains(c);
        let mut form = Self::default();
        for piece in expression.split_inclusive(ends_word) {
            let word = piece.trim_end_matches(ends_word).trim_start_matches(['-', '!', '~']);
            let (ty, value) = match concrete(word) {
                Some(Literal::Bool(value)) => ("bool", value.into()),
                Some(Literal::I32(value)) => ("i32", value.into()),
                Some(Literal::U32(value)) => ("u32", value.into()),
                Some(Literal::F32(value)) => ("f32", value.into()),
                Some(Literal::F16(value)) => ("f16", value.into()),
                _ => {
                    form.expression += piece;
                    continue;
                }
            };
            let name = format!("given{}", form.constants.len());
            form.expression += &piece.replace(word, &name);
            form.overrides += &format!("override {name}: {ty};");
            form.constants.push((name, value));
        }
        form
    }

    fn evaluate(&self) -> Result<Vec<Literal>, String> {
        let Self { expression, overrides, constants } = self;
        let declarations = format!("{DECLARATIONS} {overrides} var<private> value = {expression};");
        let compilation = common::compile(&common::compute(&declarations, "_ = value;"));
        let shader =
            compilation.shader.ok_or_else(|| common::sentence(&compilation.messages[0].text).to_owned())?;
        let stage = shader.specialize(ShaderStage::Compute, None, constants);
        let module = stage.map_err(|error| common::sentence(&error).to_owned())?.module;
        common::validate(&module)?;
        Ok(common::initializer(&module, "value"))
    }
}

#[test]
fn a_row_fails_on_a_wrong_value_type_sign_or_message() {
    for row in [
        "1i => 2i",
        "1i => 1u",
        "1i => 1",
        "1 => 2",
        "0.0f => -0.0f",
        "1.0 => ~1.00000000000001",
        "vec2(1i) => 1i",
        "1i => error: division by zero",
        "1i / 0i => error: overflow",
    ] {
        assert!(check(row).is_err(), "{row}");
    }
}

#[test]
fn literals_with_a_suffix_become_pipeline_constants() {
    let form = Form::overridden("vec2f(-1.5e-3f, 2).x * f32(0xffu)");
    assert_eq!(form.expression, "vec2f(-given0, 2).x * f32(given1)");
    assert_eq!(form.overrides, "override given0: f32;override given1: u32;");
}
