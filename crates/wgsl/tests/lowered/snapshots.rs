//! Each shader in `shaders/` against the `.snap` beside it, which is the lowered module as naga's WGSL.
//!
//! To add a case, add a `.wgsl` file. To write or update the snapshots, run this and read the difference:
//! `INSTA_UPDATE=always cargo test -p navigator-gpu-wgsl --test lowered`.

use naga::back::wgsl::{WriterFlags, write_string};

use crate::common;

const WIDTH: usize = 110;

#[test]
fn each_shader_lowers_to_its_snapshot_and_naga_accepts_it() {
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path("shaders");
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    let _bound = settings.bind_to_scope();
    insta::glob!("shaders/*.wgsl", |path| {
        let name = path.file_stem().and_then(|stem| stem.to_str()).expect("the file has a name");
        let source = std::fs::read_to_string(path).expect("the file is readable");
        insta::with_settings!({ snapshot_suffix => "" }, { insta::assert_snapshot!(name, lowered(name, &source)) });
    });
}

/// Every entry point of `source`, each of which is a module of its own.
fn lowered(name: &str, source: &str) -> String {
    let shader = common::shader(source);
    let write = |(stage, entry): (_, &str)| -> Result<String, String> {
        let module = shader.specialize(stage, Some(entry), &[])?.module;
        let info = common::validate_and_write(&module)?;
        let text = write_string(&module, &info, WriterFlags::empty()).map_err(|error| error.to_string())?;
        Ok(format!("// ---- {entry}\n{}", compact(&text)))
    };
    let modules: Result<Vec<_>, _> = common::entry_points(source).map(write).collect();
    modules.unwrap_or_else(|error| panic!("{name}: {error}")).join("\n\n")
}

/// Drops blank lines, puts a binding beside its variable, and puts each block on one line if it fits there.
fn compact(text: &str) -> String {
    let mut lines: Vec<String> = Vec::new();
    let mut openings = Vec::new();
    for line in text.lines().map(str::trim_end).filter(|line| !line.is_empty()) {
        lines.push(line.to_owned());
        match (line.trim_start().starts_with('}'), line.ends_with('{')) {
            (false, true) => openings.push(lines.len() - 1),
            (true, false) => {
                let opening = openings.pop().expect("the braces balance");
                let joined = lines[opening + 1..]
                    .iter()
                    .fold(lines[opening].clone(), |all, line| all + " " + line.trim());
                if joined.len() <= WIDTH {
                    lines.splice(opening.., [joined]);
                }
            }
            _ => {}
        }
    }
    lines.join("\n").replace(")\nvar", ") var")
}
