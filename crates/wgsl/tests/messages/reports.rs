//! How messages are placed, ordered and rendered, and those about text or devices that a fixture cannot show.

use naga::valid::Capabilities;
use navigator_gpu_wgsl::{LANGUAGE_FEATURES, Message, Options, Severity};

use crate::common::with_stack;
use crate::compile;

#[track_caller]
fn only_message(source: &str) -> Message {
    let [message] = compile(source).messages.try_into().expect("one message");
    message
}

fn rendered(source: &str) -> String {
    only_message(source).render(source)
}

#[test]
fn positions_count_utf16_code_units() {
    let Message { line, column, offset, length, .. } = only_message("// é\n/*🦀*/ const a = 𝑥y;");
    assert_eq!((line, column, offset, length), (2, 18, 22, 3));
}

#[test]
fn each_kind_of_line_break_ends_a_comment_and_counts_once() {
    for line_break in ["\n", "\u{b}", "\u{c}", "\r", "\r\n", "\u{85}", "\u{2028}", "\u{2029}"] {
        let Message { line, column, .. } = only_message(&format!("// comment{line_break} $"));
        assert_eq!((line, column), (2, 2), "{line_break:?}");
    }
}

#[test]
fn direction_marks_are_blank_and_a_no_break_space_is_not() {
    assert_eq!(compile("const\u{200e}a\u{200f}=\t1;").messages, []);
    assert_eq!(only_message("const\u{a0}a = 1;").text, "invalid character U+00A0; write a plain space");
}

#[test]
fn a_null_character_is_an_error_even_in_a_comment() {
    let Message { text, offset, length, .. } = only_message("// \0");
    assert_eq!((&*text, offset, length), ("a shader must not contain a null character", 3, 1));
}

#[test]
fn a_byte_order_mark_is_named() {
    let Message { text, offset, length, .. } = only_message("\u{feff}const a = 1;");
    assert_eq!(
        (&*text, offset, length),
        ("a byte order mark (BOM, U+FEFF) is not valid WGSL; remove it", 0, 1)
    );
}

#[test]
fn rendering_puts_carets_under_the_place() {
    let source = "const a = 1;\n\tconst 𝑥 = größe;\nconst b = 2;";
    assert_eq!(
        rendered(source),
        "2:13 error: no value is named 'größe'\n\tconst 𝑥 = größe;\n\t          ^^^^^"
    );
}

#[test]
fn rendering_shows_the_first_line_of_a_longer_place() {
    assert_eq!(
        rendered("const_assert 1 >\n2;"),
        "1:14 error: this assertion is false\nconst_assert 1 >\n             ^^^"
    );
}

#[test]
fn rendering_marks_the_end_of_the_shader() {
    assert_eq!(rendered("fn"), "1:3 error: expected a name, found the end of the shader\nfn\n  ^");
}

#[test]
fn rendering_cuts_a_long_line_to_100_characters_each_way() {
    let source = format!("{0}§{0}", ";".repeat(500));
    let excerpt = format!("{}§{}\n{}^", ";".repeat(100), ";".repeat(99), " ".repeat(100));
    assert_eq!(rendered(&source), format!("1:501 error: invalid character '§' (U+00A7)\n{excerpt}"));
}

#[test]
fn a_message_without_a_place_renders_as_one_line() {
    let message =
        Message { severity: Severity::Info, text: "hello".into(), line: 0, column: 0, offset: 0, length: 0 };
    assert_eq!(message.render("const a = 1;"), "info: hello");
}

#[test]
fn an_error_comes_first_then_its_notes_then_the_warnings() {
    let source = "diagnostic(off, spelling);
        var<private> own: bool;
        fn wait() { workgroupBarrier(); }
        fn f() { if own { wait(); } }";
    let messages = compile(source).messages;
    let places: Vec<_> = messages
        .iter()
        .map(|message| {
            (message.severity.name(), &source[message.offset as usize..][..message.length as usize])
        })
        .collect();
    assert_eq!(
        places,
        [("error", "workgroupBarrier"), ("info", "wait"), ("info", "own"), ("warning", "spelling")]
    );
}

#[test]
fn each_extension_needs_its_own_device_feature() {
    let extensions = [
        ("f16", "shader-f16", Capabilities::SHADER_FLOAT16),
        ("clip_distances", "clip-distances", Capabilities::CLIP_DISTANCES),
        ("dual_source_blending", "dual-source-blending", Capabilities::DUAL_SOURCE_BLENDING),
        ("primitive_index", "primitive-index", Capabilities::PRIMITIVE_INDEX),
        ("subgroups", "subgroups", Capabilities::SUBGROUP),
        ("subgroup_size_control", "subgroup-size-control", navigator_gpu_wgsl::SUBGROUP_SIZE_CONTROL),
        ("atomic_vec2u_min_max", "atomic-vec2u-min-max", Capabilities::SHADER_INT64_ATOMIC_MIN_MAX),
    ];
    for (extension, feature, capability) in extensions {
        let source = format!("enable {extension};");
        let messages_with = |capabilities| {
            with_stack(|| navigator_gpu_wgsl::compile(&source, &Options { capabilities }).messages)
        };
        assert_eq!(messages_with(capability), []);
        let [error] = messages_with(Capabilities::all() - capability).try_into().expect("one message");
        assert_eq!(
            error.text,
            format!(
                "'{extension}' needs a device with the '{feature}' feature; add it to 'requiredFeatures' in requestDevice()"
            )
        );
        assert_eq!(error.needs_feature(), Some(feature));
        assert_eq!((error.offset, error.length as usize), (7, extension.len()));
    }
}

#[test]
fn every_advertised_language_feature_can_be_required() {
    assert_eq!(compile(&format!("requires {};", LANGUAGE_FEATURES.join(", "))).messages, []);
}

#[test]
fn a_missing_directive_is_not_a_missing_feature() {
    assert_eq!(only_message("const a = 1h;").needs_feature(), None);
}

#[test]
fn rendering_escapes_control_characters_and_keeps_the_carets_under_the_place() {
    let lines = [
        "1:19 error: no value is named 'b'",
        r"/*\u001b[2J*/const a = b; // \u202e\u009b",
        r"                       ^",
    ];
    assert_eq!(rendered("/*\u{1b}[2J*/const a = b; // \u{202e}\u{9b}"), lines.join("\n"));
    assert_eq!(rendered("\u{1b}"), "1:1 error: invalid character U+001B\n\\u001b\n^^^^^^");
}

#[test]
fn a_remedy_leaves_out_code_that_holds_a_control_character() {
    assert_eq!(
        only_message("const a: f32 = 1i /*\u{1b}*/ + 1i;").text,
        "the initializer of 'a' must be 'f32', and is 'i32'; write 'f32(…)'"
    );
}

#[test]
fn rendering_puts_the_details_after_the_carets() {
    let lines = [
        "1:11 error: 'log' needs an argument above 0",
        "const a = log(0);",
        "          ^^^^^^",
        "the argument is 0",
    ];
    assert_eq!(rendered("const a = log(0);"), lines.join("\n"));
}

#[test]
fn a_list_of_names_is_cut_short() {
    let members: String = (0..1000).map(|at| format!("m{at}: f32,")).collect();
    let text = only_message(&format!("struct S {{ {members} }} const a = S().other;")).text;
    assert!(text.ends_with("'m38', 'm39' and 960 more"), "{text}");
}
