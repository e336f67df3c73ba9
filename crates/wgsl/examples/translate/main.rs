//! Takes the stages that `NAVIGATOR_GPU_SAVE_SHADERS` kept through naga's MSL and HLSL writers, as wgpu does on
//! Metal and D3D12, and fails if one is refused.
//!
//! `translate FOLDER [OUT]`, where OUT gets the translations.

mod direct3d;
mod metal;
mod saved;

use std::error::Error;
use std::fs;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use naga::back::hlsl::ShaderModel;
use navigator_gpu_wgsl::STACK_SIZE;

use crate::saved::Saved;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// Gives nothing for a stage that needs a feature or a limit which the back end never offers.
type Translate = fn(&Saved) -> Result<Option<String>>;

/// By the ending of the translation's file.
const LANGUAGES: [(&str, Translate); 3] = [
    ("metal", metal::translate),
    ("dxc.hlsl", |stage| direct3d::translate(stage, ShaderModel::V6_6)),
    ("fxc.hlsl", |stage| direct3d::translate(stage, ShaderModel::V5_1)),
];

fn translate_all(folder: &Path, out: Option<&Path>) -> Result<()> {
    let mut files = fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    files.retain(|file| file.extension().is_some_and(|ending| ending == "wgsl"));
    out.map(fs::create_dir_all).transpose()?;
    let (mut translated, mut refused) = (0, 0);
    for file in &files {
        let stage = Saved::read(file).map_err(|error| format!("{}: {error}", file.display()))?;
        for (ending, translate) in LANGUAGES {
            let outcome = catch_unwind(AssertUnwindSafe(|| translate(&stage)));
            match outcome.unwrap_or_else(|_| Err("naga panicked".into())) {
                Ok(None) => {}
                Ok(Some(text)) => {
                    translated += 1;
                    if let Some((out, name)) = out.zip(file.file_name()) {
                        fs::write(out.join(name).with_extension(ending), text)?;
                    }
                }
                Err(error) => {
                    refused += 1;
                    eprintln!("{} as {ending}: {error}", file.display());
                }
            }
        }
    }
    println!("{} stages, {translated} translations, {refused} refused", files.len());
    if refused > 0 || translated == 0 { Err("the check failed".into()) } else { Ok(()) }
}

fn run() -> ExitCode {
    let paths: Vec<_> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    let outcome = match &paths[..] {
        [folder] => translate_all(folder, None),
        [folder, out] => translate_all(folder, Some(out)),
        _ => Err("usage: translate FOLDER [OUT]".into()),
    };
    outcome.inspect_err(|error| eprintln!("{error}")).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

fn main() -> ExitCode {
    let thread = std::thread::Builder::new().stack_size(STACK_SIZE).spawn(run);
    thread.expect("a thread starts").join().unwrap_or(ExitCode::FAILURE)
}
