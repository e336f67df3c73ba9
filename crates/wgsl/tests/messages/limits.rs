//! The limits of a shader module, as `docs/wgsl.md` gives them: each can be reached, and not passed.

use crate::compile;

const TOO_DEEP: &str = "this is nested or chained too deeply: the limit is 1024 levels";

/// `item` for each number below `count`, joined.
fn numbered(count: usize, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect()
}

#[track_caller]
fn assert_accepted(source: &str) {
    let compilation = compile(source);
    assert_eq!(compilation.messages, []);
    assert!(compilation.shader.is_some());
}

/// `place` is what the error points at, which is empty if it has no place.
#[track_caller]
fn assert_rejected(source: &str, text: &str, place: &str) {
    let compilation = compile(source);
    assert!(compilation.shader.is_none());
    let [error] = &compilation.messages[..] else { panic!("not one message: {:?}", compilation.messages) };
    assert_eq!(error.text, text);
    assert_eq!(&source[error.offset as usize..][..error.length as usize], place);
}

#[track_caller]
fn assert_limit(limit: usize, shader: impl Fn(usize) -> String, text: &str, place: &str) {
    assert_accepted(&shader(limit));
    assert_rejected(&shader(limit + 1), text, place);
}

#[test]
fn a_source_has_at_most_16_mib() {
    let shader = |bytes| format!("//{}", "-".repeat(bytes - 2));
    assert_limit(16 << 20, shader, "the shader is 16777217 bytes long, and the limit is 16777216", "");
}

#[test]
fn a_name_has_at_most_64_kib() {
    let shader = |bytes| format!("const {} = 1;", "n".repeat(bytes));
    assert_limit(65536, shader, "a name must not be longer than 65536 bytes", &"n".repeat(65537));
}

#[test]
fn braces_nest_127_deep() {
    let shader = |depth| format!("fn f() {}{}", "{".repeat(depth), "}".repeat(depth));
    assert_limit(127, shader, "braces are nested too deeply: the limit is 127", "{");
}

#[test]
fn blocks_in_a_row_do_not_count_as_nested() {
    assert_accepted(&format!("fn f() {{ {} }}", "{ _ = (1); }".repeat(2000)));
}

#[test]
fn an_expression_nests_1024_deep() {
    let shader = |depth| format!("const a = {}7{};", "(".repeat(depth - 1), ")".repeat(depth - 1));
    assert_limit(1024, shader, TOO_DEEP, "7");
}

#[test]
fn a_chain_has_at_most_1024_operands() {
    let sum = |operands| vec!["n"; operands].join("+");
    assert_limit(1024, |operands| format!("fn f(n: u32) {{ _ = {}; }}", sum(operands)), TOO_DEEP, &sum(1025));
}

#[test]
fn an_if_has_at_most_1024_conditions() {
    let shader = |conditions| format!("fn f(c: bool) {{ {} }}", vec!["if c {}"; conditions].join(" else "));
    assert_limit(1024, shader, TOO_DEEP, "c");
}

#[test]
fn types_nest_255_deep() {
    let shader = |depth| format!("alias A = {}f32{};", "array<".repeat(depth), ", 1>".repeat(depth));
    assert_limit(255, shader, "this type is nested too deeply: the limit is 255 levels", "array");
}

#[test]
fn a_function_has_at_most_255_parameters() {
    let shader = |count| format!("fn wide({}) {{}}", numbered(count, |n| format!("p{n}: u32,")));
    assert_limit(255, shader, "a function must not have more than 255 parameters", "wide");
}

#[test]
fn a_structure_has_at_most_16383_members() {
    let shader = |count| format!("struct Wide {{ {} }}", numbered(count, |n| format!("m{n}: u32,")));
    assert_limit(16383, shader, "a structure must have from 1 to 16383 members", "Wide");
}

#[test]
fn a_switch_has_at_most_16383_selectors() {
    let shader = |count| {
        let values = numbered(count - 1, |n| format!("{n},"));
        format!("fn f() {{ switch 0 {{ case {values} default {{}} }} }}")
    };
    assert_limit(16383, shader, "a 'switch' must not have more than 16383 selectors", "switch");
}

#[test]
fn a_constructor_has_at_most_32767_arguments() {
    let call = |count| format!("array({})", "1,".repeat(count));
    let text = "a constructor must not have more than 32767 arguments";
    assert_limit(32767, |count| format!("const a = {};", call(count)), text, &call(32768));
}

#[test]
fn a_constructor_spells_out_at_most_1_mib() {
    let shader = |words| format!("alias Row = array<u32, {words}>; const a = array(Row());");
    let text = "a constructor's result must not be larger than 1048576 bytes";
    assert_limit(1 << 18, shader, text, "array(Row())");
}

#[test]
fn a_chain_of_declarations_has_no_limit() {
    let chain = numbered(20_000, |n| format!("const c{n} = c{};", n + 1));
    assert_accepted(&format!("{chain} const c20000 = 1;"));
}

#[test]
fn analysis_gives_up_after_2_to_the_27_steps() {
    // Each derivative is charged a step for each filter, and 11,585² is just under 2²⁷.
    let shader = |count| {
        let derivatives = "_ = dpdx(x);".repeat(count);
        let filters = "@diagnostic(off, subgroup_uniformity) {}".repeat(count);
        let slopes = format!("@diagnostic(off, derivative_uniformity) fn slopes(x: f32) {{ {derivatives} }}");
        format!("{slopes} fn filters() {{ {filters} }}")
    };
    assert_accepted(&shader(11_500));
    assert_rejected(&shader(11_700), "the shader is too complex to analyze", "slopes");
}

#[test]
fn a_module_gets_100_messages_with_its_error_first() {
    let warnings = numbered(150, |n| format!("@diagnostic(off, rule{n}) fn f{n}() {{}}"));
    let messages = compile(&format!("{warnings} const_assert false;")).messages;
    assert_eq!(messages.len(), 100);
    assert_eq!(messages[0].text, "this assertion is false");
    assert_eq!(messages[99].text.lines().next(), Some("unknown diagnostic rule 'rule98'"));
}

#[test]
fn a_module_gets_20_errors_and_is_told_of_more() {
    for statement in ["let a = ;", "_ = 1u + 1i;"] {
        let messages = |count| compile(&format!("fn f() {{ {} }}", statement.repeat(count))).messages;
        assert_eq!(messages(20).len(), 20);
        let many = messages(10_000);
        assert_eq!(many[..20], messages(20));
        let rest: Vec<_> = many[20..].iter().map(|message| &message.text).collect();
        assert_eq!(rest, ["the rest of the shader was not checked"]);
    }
}
