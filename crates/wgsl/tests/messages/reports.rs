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
    assert_eq!(only_message("const\u{a0}a = 1;").text, r"invalid character '\u{a0}' (U+00A0)");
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
    let source = format!("{0}${0}", ";".repeat(500));
    let excerpt = format!("{}${}\n{}^", ";".repeat(100), ";".repeat(99), " ".repeat(100));
    assert_eq!(rendered(&source), format!("1:501 error: invalid character '$' (U+0024)\n{excerpt}"));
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
    ];
    for (extension, feature, capability) in extensions {
        let source = format!("enable {extension};");
        let messages_with = |capabilities| {
            with_stack(|| navigator_gpu_wgsl::compile(&source, &Options { capabilities }).messages)
        };
        assert_eq!(messages_with(capability), []);
        let [error] = messages_with(Capabilities::all() - capability).try_into().expect("one message");
        assert_eq!(error.text, format!("'{extension}' needs a device with the '{feature}' feature"));
        assert_eq!((error.offset, error.length as usize), (7, extension.len()));
    }
}

#[test]
fn every_advertised_language_feature_can_be_required() {
    assert_eq!(compile(&format!("requires {};", LANGUAGE_FEATURES.join(", "))).messages, []);
}
