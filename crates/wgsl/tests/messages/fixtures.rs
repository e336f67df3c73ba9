//! Runs the cases in the `.wgsl` files. A case is a name, code indented by two spaces, and under that code
//! each message that it must get:
//!
//! ```text
//! // == a count is positive
//!   alias Row = array<f32, 0>;
//! //                       ^ error: the count of an array must be positive, and is 0
//! ```
//!
//! A case with no error must be accepted, and each of its entry points must specialize to a module that naga
//! validates. What precedes a file's first case is the frame of all of them: a case takes the place of the
//! line `// (each case)`, or else comes after the frame. A case that fails is printed as it would pass,
//! and `INSTA_UPDATE=always` writes that into the file. Each further line of a message follows `//|`,
//! as does a message about the frame.

use std::collections::HashSet;
use std::path::Path;

use navigator_gpu_wgsl::{Message, Severity, Shader};

use crate::common::{entry_points, validate, with_stack};
use crate::compile;

const HEADING: &str = "\n// == ";
const SLOT: &str = "// (each case)";

#[test]
fn the_parser_follows_the_grammar() {
    run_folder("syntax");
}

#[test]
fn the_checker_follows_the_rules_for_names_types_and_interfaces() {
    run_folder("check");
}

#[test]
fn the_analyses_find_aliases_and_non_uniform_calls() {
    run_folder("analysis");
}

#[test]
fn ordinary_mistakes_are_explained() {
    run_folder("mistakes");
}

fn run_folder(folder: &str) {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/messages");
    let entries = std::fs::read_dir(root.join(folder)).unwrap();
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "wgsl"));
    paths.sort();
    assert!(!paths.is_empty(), "{folder} has no fixtures");

    let updates = std::env::var("INSTA_UPDATE").is_ok_and(|mode| mode == "always");
    let mut failures = Vec::new();
    for path in paths {
        let text = std::fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
        let cases = cases(&text);
        assert!(!cases.is_empty(), "{} has no cases", path.display());
        let mut names = HashSet::new();
        let mut updated = format!("{}\n", cases[0].frame.trim_end());
        for case in cases {
            let (annotated, outcome) = case.run();
            updated += &format!("{HEADING}{}\n{annotated}\n", case.name);
            let outcome = match names.insert(case.name) {
                false => Err("the name is taken".into()),
                true if annotated != case.body && !updates => {
                    Err(format!("expected:\n{}\nfound:\n{annotated}", case.body))
                }
                true => outcome,
            };
            if let Err(problem) = outcome {
                failures.push(format!("{}:{}: {}\n{problem}", path.display(), case.line, case.name));
            }
        }
        if updates && updated != text {
            std::fs::write(&path, updated).unwrap();
        }
    }
    assert!(failures.is_empty(), "{} cases failed\n\n{}\n", failures.len(), failures.join("\n\n"));
}

struct Case<'f> {
    name: &'f str,
    /// Of its heading in the file.
    line: usize,
    frame: &'f str,
    /// Code, and the messages under it.
    body: &'f str,
}

fn cases(file: &str) -> Vec<Case<'_>> {
    let (frame, _) = file.split_once(HEADING).unwrap_or_default();
    let case = |(at, _)| {
        let line = file[..at].matches('\n').count() + 2;
        let text = file[at + HEADING.len()..].split(HEADING).next().unwrap();
        let (name, body) = text.split_once('\n').expect("a case has code");
        Case { name, line, frame, body: body.trim_end() }
    };
    file.match_indices(HEADING).map(case).collect()
}

impl Case<'_> {
    /// Its code with the messages that it gets, and whether the rest is in order.
    fn run(&self) -> (String, Result<(), String>) {
        let code: Vec<_> = self.body.lines().filter(|line| !is_annotation(line)).collect();
        let (before, after) = self.frame.split_once(SLOT).unwrap_or((self.frame, ""));
        let before = format!("{before}\n");
        let source = format!("{before}{}{after}", code.join("\n"));

        let compilation = compile(&source);
        let first_line = before.lines().count() + 1;
        let actual = annotate(&code, first_line, &compilation.messages);
        let has_error = compilation.messages.iter().any(|message| message.severity == Severity::Error);
        let outcome = match (compilation.shader, has_error) {
            (Some(shader), false) => with_stack(|| validate_entry_points(&shader, &source)),
            (None, true) => Ok(()),
            _ => Err("there must be either a shader or an error".into()),
        };
        (actual, outcome)
    }
}

fn is_annotation(line: &str) -> bool {
    line.strip_prefix("//").is_some_and(|comment| comment.trim_start().starts_with(['^', '|']))
}

/// `code`, which starts at `first_line` of the shader, with the messages under it from left to right.
fn annotate(code: &[&str], first_line: usize, messages: &[Message]) -> String {
    let mut messages: Vec<_> = messages.iter().collect();
    messages.sort_by_key(|message| message.column);
    let mut lines = Vec::new();
    for (number, &line) in (first_line..).zip(code) {
        lines.push(line.to_owned());
        lines.extend(messages.extract_if(.., |message| message.line as usize == number).map(annotation));
    }
    let outside = |Message { severity, text, line, column, .. }: &Message| {
        format!("//| at {line}:{column}, {}: {text}", severity.name())
    };
    lines.extend(messages.into_iter().map(outside));
    lines.join("\n")
}

fn annotation(message: &Message) -> String {
    let indent = message.column as usize - 1;
    let carets = "^".repeat(message.length.max(1) as usize);
    format!("{:indent$}{carets} {}: {}", "//", message.severity.name(), message.text.replace('\n', "\n//| "))
}

fn validate_entry_points(shader: &Shader, source: &str) -> Result<(), String> {
    for (stage, name) in entry_points(source) {
        let module = shader.specialize(stage, Some(name), &[])?.module;
        validate(&module).map_err(|error| format!("'{name}': {error}"))?;
    }
    Ok(())
}
