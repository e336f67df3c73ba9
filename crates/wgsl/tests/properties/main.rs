//! No text panics the front end, and what it accepts becomes a module that naga accepts or a pipeline error.
//!
//! `NAVIGATOR_GPU_SEED` picks other texts, and `PROPTEST_CASES` says how many each test tries. With
//! `--nocapture`, each prints how far its texts got. A failure is shrunk, and then belongs in a test of its own.

#[path = "../common/mod.rs"]
mod common;
mod generator;
mod mutation;

use std::cell::RefCell;

use navigator_gpu_wgsl::{Hlsl, Scalars, Severity, Target, branch_depth, limit_unrolling, loop_depth};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestError, TestRunner};

/// How far a text got.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
enum Outcome {
    Rejected,
    /// A valid shader, none of whose entry points makes a valid pipeline.
    Accepted,
    Lowered,
}

/// The compiler contains its panics, and reports them with these words.
fn forbid_internal(message: &str) -> Result<(), String> {
    if message.starts_with("internal error") { Err(message.to_owned()) } else { Ok(()) }
}

/// Any mixture of the ways to lower, with variables that count as large when they are tiny.
fn target_for(source: &str) -> Target {
    let has = |bit: u32| source.len() >> bit & 1 == 1;
    // No driver of D3D12 has any of the other needs.
    if has(5) && has(6) {
        return Target { hlsl: Some(if has(0) { Hlsl::Dxc } else { Hlsl::Fxc }), ..Target::default() };
    }
    Target {
        hlsl: None,
        max_workgroup_size: None,
        subgroup_sizes: None,
        has_one_depth_a_pixel: false,
        has_one_divisor_a_pixel: false,
        counts_loop_turns: has(4),
        spoils_last_turns: has(3) && has(4),
        indexes_only_variables: has(0),
        large_variables: has(1).then_some(Scalars { above: 2, up_to: u64::MAX }),
        needs_short_blocks: has(2),
        needs_short_arrays: has(1) && has(2),
        zeroes_workgroups_in_a_loop: has(3),
    }
}

fn check(source: &str) -> Result<Outcome, String> {
    let compilation = common::compile(source);
    for message in &compilation.messages {
        forbid_internal(common::sentence(&message.render(source)).trim_start_matches("error: "))?;
    }
    let has_error = compilation.messages.iter().any(|message| message.severity == Severity::Error);
    let shader = match (compilation.shader, has_error) {
        (None, true) => return Ok(Outcome::Rejected),
        (Some(shader), false) => shader.with_target(target_for(source)),
        _ => return Err("there must be either a shader or an error".into()),
    };
    let tokens = mutation::tokens(source);
    let functions = tokens.windows(2).filter(|pair| pair[0] == "fn").map(|pair| pair[1]);
    let mut outcome = Outcome::Accepted;
    for (stage, name) in functions.flat_map(|name| common::STAGES.map(|stage| (stage, name))) {
        match shader.specialize(stage, Some(name), &[]) {
            Ok(mut stage) => {
                limit_unrolling(&mut stage.module, 32);
                common::validate_and_write(&stage.module)?;
                // Any answer will do, but not a panic.
                let _ = (branch_depth(&stage.module), loop_depth(&stage.module));
                outcome = Outcome::Lowered;
            }
            Err(error) => forbid_internal(common::sentence(&error))?,
        }
    }
    Ok(outcome)
}

fn from_environment<T: std::str::FromStr>(name: &str) -> Option<T> {
    let text = std::env::var(name).ok()?;
    Some(text.parse().unwrap_or_else(|_| panic!("{name} must be a number")))
}

/// Checks some `texts`, of which at least `least_lowered` must get as far as naga for that to prove much.
fn explore<S: Strategy<Value = String>>(
    what: &str,
    cases: u32,
    least_lowered: f64,
    texts: impl FnOnce() -> S + Send,
) {
    let seed = from_environment("NAVIGATOR_GPU_SEED").unwrap_or(1);
    let config = Config {
        cases: from_environment("PROPTEST_CASES").unwrap_or(cases),
        rng_seed: RngSeed::Fixed(seed),
        failure_persistence: None,
        max_shrink_iters: 20_000,
        max_shrink_time: 30_000,
        ..Config::default()
    };
    let outcomes = common::with_stack(|| {
        let outcomes = RefCell::new(Vec::new());
        let result = TestRunner::new(config).run(&texts(), |source| {
            let outcome = check(&source).map_err(TestCaseError::fail)?;
            outcomes.borrow_mut().push(outcome);
            Ok(())
        });
        match result {
            Ok(()) => outcomes.into_inner(),
            Err(TestError::Fail(reason, source)) => {
                panic!("with NAVIGATOR_GPU_SEED={seed}: {reason}\n{source}")
            }
            Err(TestError::Abort(reason)) => panic!("{reason}"),
        }
    });
    let share =
        |least| outcomes.iter().filter(|&&outcome| outcome >= least).count() as f64 / outcomes.len() as f64;
    let (accepted, lowered) = (share(Outcome::Accepted), share(Outcome::Lowered));
    println!("{} {what}: {:.1}% accepted, {:.1}% lowered", outcomes.len(), accepted * 100.0, lowered * 100.0);
    let is_sample_too_small = outcomes.len() < 500;
    assert!(lowered >= least_lowered || is_sample_too_small, "too few {what} are valid");
}

#[test]
fn arbitrary_text_is_handled() {
    explore("arbitrary texts", 4000, 0.0, || {
        let character = prop_oneof![any::<char>(), proptest::char::range(' ', '~')];
        let piece =
            prop_oneof![character.prop_map(String::from), mutation::word().prop_map(|word| word + " ")];
        // Most texts would otherwise end at their first token.
        let start = proptest::sample::select(
            &["", "const a = ", "alias a = ", "fn a() { ", "fn a() { _ = ", "@"][..],
        );
        (start, vec(piece, 0..24)).prop_map(|(start, pieces)| start.to_owned() + &pieces.concat())
    });
}

#[test]
fn mutated_fixtures_are_rejected_or_lower_to_valid_modules() {
    explore("mutated fixtures", 10_000, 0.05, mutation::mutated_fixture);
}

#[test]
fn generated_programs_are_rejected_or_lower_to_valid_modules() {
    explore("generated programs", 2000, 0.6, || {
        vec(any::<u8>(), 0..1500).prop_map(|choices| generator::program(&choices))
    });
}
