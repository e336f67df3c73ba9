//! Times a shader from source to SPIR-V for each of its entry points, through this crate and through naga
//! alone, and prints both medians as one line of JSON. An argument names another shader file to time.

use std::error::Error;
use std::hint::black_box;
use std::time::Instant;

use naga::back::spv;
use naga::valid::{Capabilities, ValidationFlags, Validator};
use navigator_gpu_wgsl::{Options, compile};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const RUNS: usize = 501;

fn validate_and_emit(module: &naga::Module) -> Result<()> {
    let info = Validator::new(ValidationFlags::all(), Capabilities::all()).validate(module)?;
    for entry in &module.entry_points {
        let pipeline = spv::PipelineOptions { shader_stage: entry.stage, entry_point: entry.name.clone() };
        black_box(spv::write_vec(module, &info, &spv::Options::default(), Some(&pipeline))?);
    }
    Ok(())
}

fn through_naga(source: &str) -> Result<()> {
    validate_and_emit(&naga::front::wgsl::parse_str(source)?)
}

fn through_this_crate(source: &str, entry_points: &[naga::EntryPoint]) -> Result<()> {
    let compilation = compile(source, &Options { capabilities: Capabilities::all() });
    let shader = compilation.shader.ok_or_else(|| compilation.messages[0].render(source))?;
    entry_points.iter().try_for_each(|entry| {
        validate_and_emit(&shader.specialize(entry.stage, Some(&entry.name), &[])?.module)
    })
}

fn milliseconds(work: impl FnOnce() -> Result<()>) -> Result<f64> {
    let start = Instant::now();
    work()?;
    Ok(start.elapsed().as_secs_f64() * 1e3)
}

fn main() -> Result<()> {
    let source = match std::env::args().nth(1) {
        Some(path) => std::fs::read_to_string(path)?,
        None => include_str!("overhead.wgsl").to_owned(),
    };
    let entry_points = naga::front::wgsl::parse_str(&source)?.entry_points;
    let (mut ours, mut naga) = (Vec::new(), Vec::new());
    // In turns, so that a slow spell of the machine falls on both.
    for _ in 0..RUNS {
        ours.push(milliseconds(|| through_this_crate(&source, &entry_points))?);
        naga.push(milliseconds(|| through_naga(&source))?);
    }
    let [ours, naga] =
        [ours, naga].map(|mut times| *times.select_nth_unstable_by(RUNS / 2, f64::total_cmp).1);
    println!(r#"{{"ours": {ours:.4}, "naga": {naga:.4}, "runs": {RUNS}}}"#);
    Ok(())
}
