//! Each loop by the guard that lowering gives it. `__test__/wgsl/loops.test.js` runs such loops.

use naga::valid::{Capabilities, ValidationFlags, Validator};
use naga::{Expression, MathFunction, ShaderStage};

use crate::Target;

const DECLARATIONS: &str = "
    const N = 512u; override STEP = 4u;
    struct Sizes { n: u32, step: u32, signed: i32, scale: f32 }
    @group(0) @binding(0) var<uniform> u: Sizes;
    @group(0) @binding(1) var<storage> fixed: array<u32>;
    @group(0) @binding(2) var<storage, read_write> open: array<u32>;
    @group(0) @binding(3) var<storage, read_write> tally: atomic<u32>;
    @group(0) @binding(4) var image: texture_2d<f32>;
    var<private> n: u32;
    fn reset(p: ptr<function, u32>) { *p = 0; }
    fn clear() { n = 0; }
    fn clear_within() { clear(); }
    fn read() -> u32 { return n; }
    fn drop() { discard; }";

/// How many loops of `body` get a clamp, and how many a count of their turns.
fn guards(body: &str) -> (usize, usize) {
    guards_for(Target::default(), body)
}

fn guards_for(target: Target, body: &str) -> (usize, usize) {
    let source = format!("{DECLARATIONS} @fragment fn main() {{ {body} }}");
    let compilation = crate::compile(&source, &crate::Options { capabilities: Default::default() });
    let shader =
        compilation.shader.unwrap_or_else(|| panic!("{body}: {}", compilation.messages[0].render(&source)));
    let module = shader.with_target(target).specialize(ShaderStage::Fragment, None, &[]).expect(body).module;
    Validator::new(ValidationFlags::all(), Capabilities::default()).validate(&module).expect(body);
    let (_, main) = module.functions.iter().next_back().expect("the entry point calls it");
    let is_extreme = |(_, it): &(_, &Expression)| {
        matches!(it, Expression::Math { fun: MathFunction::Min | MathFunction::Max, .. })
    };
    let written = body.matches("min(").count() + body.matches("max(").count();
    let counters = main.local_variables.iter().filter(|(_, it)| it.name.as_deref() == Some("turns"));
    (main.expressions.iter().filter(is_extreme).count() - written, counters.count())
}

fn assert_all(expected: (usize, usize), bodies: &[&str]) {
    let wrong: Vec<_> =
        bodies.iter().map(|body| (body, guards(body))).filter(|it| it.1 != expected).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

const NONE: (usize, usize) = (0, 0);
const CLAMP: (usize, usize) = (1, 0);
const COUNT: (usize, usize) = (0, 1);

#[test]
fn an_odd_step_passes_any_bound() {
    assert_all(
        NONE,
        &[
            "for (var i = 0u; i < n; i++) { n += 1; }",
            "for (var i = 0u; i < open[i]; i += 3) { if n == 3 { continue; } if n == 4 { break; } }",
            "for (var i = u.signed; i > i32(n); i -= 5) {}",
            "for (var i = 0u; n > i; i = 1 + i) {}",
            "for (var i = 0u; n - i > 0; i++) {}",
            "for (var i = 0u; i + 3 < n; i++) {}",
            "for (var i = n; i != u.n; i += 7) {}",
            "for (n = 0; n < N; n++) { _ = read(); }",
            "for (var i = 0u; i < N; i++) { var other = i; reset(&other); }",
        ],
    );
}

#[test]
fn any_step_passes_a_bound_that_stays_clear_of_the_end_of_its_type() {
    assert_all(
        NONE,
        &[
            "for (var i = 0u; i <= N; i += STEP) {}",
            "for (var i = 9; i >= 0; i--) { for (var j = n; j > 0; j--) {} }",
            "for (var i = n; i < 0xfffffff0u; i += 16) {}",
            "for (var i = n; i <= 0xffffffefu; i += 48) {}",
            "for (var i = n; i > 15; i -= 16) {}",
            "for (var i = u.signed; i < 0x7ffffffe; i += 2) {}",
            "for (var i = u.signed; i > 0; i += -2) {}",
            "let size = 8u; let step = size / 2; for (var i = n; i <= size * size; i += step) {}",
            "let size = 8; for (var i = n; i <= u32(size); i += 2) {}",
            "for (var i = 0u; i <= n / 2; i += 4) {}",
            "for (var i = 0u; i <= (n >> 1) + 9; i += 4) {}",
            "for (var i = 0u; i <= n % 100 + (n & 7); i += 4) {}",
            "for (var i = 0u; i <= min(n, 64); i += 4) {}",
            "for (var i = 9; i >= max(u.signed, 0); i -= 4) {}",
            "for (var i = 0u; i <= clamp(n, 1, 9) + select(1u, 2u, n == 0); i += 4) {}",
            "for (var i = 4u; i != N; i += 4) {}",
        ],
    );
}

#[test]
fn halving_doubling_and_floats_end() {
    assert_all(
        NONE,
        &[
            "for (var s = n; s > 0; s >>= 1) {}",
            "for (var s = u.signed; s > 0; s >>= 2) {}",
            "for (var s = n; s > open[0]; s /= 2) {}",
            "for (var s = u.signed; s != 0; s /= 10) {}",
            "for (var s = n; s >= 1; s = s / 2) {}",
            "for (var bits = n; bits != 0; bits &= bits - 1) {}",
            "for (var s = 1u; s < N; s *= 2) {}",
            "for (var s = 2; s <= 1024; s <<= 1) {}",
            "for (var s = n; s != 0; s <<= 1) {}",
            "for (var x = 0.0; x < 16.0; x += 1.0) {}",
            "for (var x = 1.0; x >= -1.0; x -= 0.1) {}",
        ],
    );
}

#[test]
fn the_test_and_the_update_may_be_anywhere_that_runs_on_every_turn() {
    assert_all(
        NONE,
        &[
            "var i = 0u; while i < n { open[i] = 0; i++; }",
            "var i = 0u; while i < n { i++; if n == 0 { continue; } }",
            "var i = 0u; loop { n++; if i >= N { break; } continuing { i++; } }",
            "var i = 0u; loop { if i == N { n = 1; return; } i++; }",
            "var i = 0u; loop { if !(i < n) { break; } i++; }",
            "var i = 0u; loop { if n == 0 { continue; } continuing { i++; break if i >= n; } }",
            "var i = 0u; loop { continuing { let next = i + 1; i = next; break if next >= n; } }",
            "for (var i = 0u; i < n && open[i] != 0 && n != 1; i++) {}",
            "for (var i = 0u; open[i] != 0 && i < n; i++) {}",
            "for (var i = 0u; n != 0 && i < open[i]; i++) {}",
            "for (var i = 0u; (open[i] != 0) & (i < n); i++) {}",
            "var i = 0u; loop { if open[i] == 0 || i >= n { break; } i++; }",
            "loop { if n == 0 { return; } break; }",
        ],
    );
}

#[test]
fn a_fixed_bound_that_could_be_stepped_over_is_clamped() {
    assert_all(
        CLAMP,
        &[
            "for (var i = 0u; i < u.n; i += 16) { for (var j = 0; j < 4; j++) { if n == 1 { break; } } }",
            "for (var i = 0u; i <= n; i++) { if i == 1 { continue; } _ = read(); }",
            "for (var i = 0u; i < 0xfffffff1u; i += 16) {}",
            "for (var i = 0u; i <= 0xfffffff0u; i += 16) {}",
            "for (var i = n; i > 14; i -= 16) {}",
            "for (var i = 9u; i >= 0; i--) {}",
            "for (var i = 0; i < 0x7fffffff; i += 2) {}",
            "for (var i = -u.signed; i <= u.signed; i++) {}",
            "for (var i = 0u; i + 4 <= n; i += 4) {}",
            "for (var i = 0u; i <= n / 2 * 3; i += 2) {}",
            "for (var i = 0u; i <= n / u.n; i++) {}",
            "for (var i = 0u; i <= n % 4 - 1; i++) {}",
            "for (var i = fixed[n]; i < fixed[n + 1]; i += 2) {}",
            "for (var i = 0; i < i32(textureDimensions(image, 1).x); i += 2) {}",
            "for (var i = n; i < arrayLength(&open); i += u.step * 64) { open[i] = 0; }",
            "for (var i = u.signed; i > 0; i -= u.signed) {}",
            "let last = open[0]; for (var i = 0u; i <= last; i++) { open[0] = 0; }",
            "var last = n; for (var i = 0u; i <= last; i++) { clear(); }",
            "var i = 0u; loop { continuing { i += 2; break if i >= n; } }",
            "for (var s = 1u; s < n; s *= 2) {}",
            "for (var s = 1; s <= 0x40000000; s *= 2) {}",
            "for (var s = 0u; s < N; s *= 2) {}",
            "for (var s = n; s >= 0; s >>= 1) {}",
            "for (var s = 8; s > u.signed; s /= 2) {}",
        ],
    );
}

#[test]
fn a_loop_that_could_end_after_wrapping_around_is_not_clamped() {
    assert_all(
        COUNT,
        &[
            "for (var i = 0u; i < u.n; i += 2) { if n == 1 { break; } }",
            "for (var i = 0u; i < u.n; i += 2) { for (var j = 0; j < 4; j++) { if n == 1 { return; } } }",
            "for (var i = 0u; i < u.n; i += 2) { if n == 1 { drop(); } }",
            "for (var i = 0u; i < u.n && n == 0; i += 2) {}",
            "for (var i = 0u; i < n; i += 2) { n ^= i; }",
            "for (var i = 0u; i < n; i += 2) { clear_within(); }",
            "for (var i = 0u; i < open[0]; i += 2) {}",
            "for (var i = 0u; i < fixed[i]; i += 2) {}",
            "for (var i = 0u; i < read(); i += 2) {}",
            "for (var i = 0u; i < atomicAdd(&tally, 1); i += 2) {}",
            "var last = vec2(n); for (var i = 0u; i < last.x; i += 2) { last.x--; }",
            "var last = n; for (var i = 0u; i < last; i += 2) { reset(&last); }",
        ],
    );
}

#[test]
fn a_loop_that_may_not_end_has_its_turns_counted() {
    assert_all(
        COUNT,
        &[
            "for (var i = 0u; i < N; i += 0) {}",
            "for (var i = 0u; i < N; i--) {}",
            "for (var i = n; i > 33; i += 4) {}",
            "for (var i = n; i > 33; i += u.step) {}",
            "for (var i = 0u; i < N; i += open[0]) {}",
            "for (var i = 0u; i < N; i += i) {}",
            "for (var i = 0u; i < N; i += u32(u.scale * 2)) {}",
            "for (var i = 0u; i <= N; i += n) {}",
            "for (var i = 0u; i < N; i = 1 - i) {}",
            "for (var i = 1u; i != N; i += 2) {}",
            "for (var i = 0u; i + 1 != N; i += 2) {}",
            "for (var i = 0u; i != n; i++) { n++; }",
            "for (var i = 0u; i - n < N; i++) { n++; }",
            "for (var i = 0u; i * 2 < n; i++) {}",
            "for (var i = 0u; i == i; i++) {}",
            "for (var i = 0u; i < n || n == 1; i++) {}",
            "var i = 0u; loop { if i >= n && n == 1 { break; } i++; }",
            "for (var s = u.signed; s != 0; s >>= 1) {}",
            "for (var s = u.signed; s > -1; s /= 1) {}",
            "for (var s = n; s < N; s /= 2) {}",
            "for (var s = n; s + 1 > 0; s /= 2) {}",
            "let bits = 32u; for (var s = n; s > 0; s >>= bits) {}",
            "for (var s = n; s < N; s *= 2) {}",
            "for (var s = 1u; s != 0; s *= 3) {}",
            "var s = 1u; if n == 0 { s = 0; } for (; s < N; s *= 2) {}",
            "for (var bits = n; bits != 0; bits &= bits - 2) {}",
            "for (var x = 0.0; x < 1e9; x += 1.0) {}",
            "for (var x = -1e9; x < 1.0; x += 1.0) {}",
            "for (var x = 0.0; x < 4.0; x -= 1.0) {}",
            "for (var x = 0.0; x < u.scale; x += 1.0) {}",
            "for (n = 0; n < N; n++) { clear_within(); }",
            "for (open[0] = 0; open[0] < N; open[0]++) {}",
            "var i = 0u; while i < N { if n == 0 { continue; } i++; }",
            "var i = 0u; while i < N { switch n { case 1 { continue; } default {} } i++; }",
            "var i = 0u; while i < N { if n == 0 { i++; } }",
            "var i = 0u; loop { if n == 0 { continue; } if i >= N { break; } continuing { i++; } }",
            "var i = 0u; loop { if i >= N { if n == 0 { continue; } break; } continuing { i++; } }",
            "var i = 0u; loop { if n == 0 { if i >= N { break; } } i++; }",
            "loop { var i: u32; i++; if i >= N { break; } }",
            "loop { if n == 0 { continue; } break; }",
            "for (var i = 0u; i < N; i++) { switch n { default { i = 0; } } }",
            "for (var i = 0u; i < N; i++) { if n == 1 { i = 0; } }",
            "for (var i = 0u; i < N; i++) { reset(&i); }",
            "var j = 0u; for (var i = 0u; i < N; i = j + 1) {}",
            "var i = 0u; let first = i; for (; first < N; i++) {}",
            "var i = 0u; let first = i; for (; i < N; i = first + 1) {}",
            "for (var i = 0u; i < n || open[i] == 1; i++) {}",
            "var i = 0u; let goes = i < N && open[0] == 0; for (; goes; i++) {}",
            "var i = 0u; let goes = i < N && n == 0; for (; goes; i++) {}",
        ],
    );
}

#[test]
fn where_last_turns_are_spoiled_only_a_plain_test_at_the_start_spares_the_count() {
    let target = Target { spoils_last_turns: true, ..Target::default() };
    for (expected, body) in [
        (NONE, "for (var i = 0u; i + 1 < n && n < 9; i++) { if open[i] == 0 { break; } }"),
        (CLAMP, "let last = u.n; for (var i = 0u; i < last; i += 16) {}"),
        (COUNT, "for (var i = 0u; i < u.n; i++) {}"),
        (COUNT, "var i = 0u; loop { n += i; i++; if i >= N { break; } }"),
        (COUNT, "var i = 0u; while true { n += i; i++; if i >= N { break; } }"),
        (COUNT, "var i = 0u; loop { continuing { i++; break if i >= N; } }"),
    ] {
        assert_eq!(guards_for(target, body), expected, "{body}");
    }
}

#[test]
fn only_the_loop_that_needs_a_guard_gets_one() {
    let body = "for (var i = 0u; i < N; i++) { while open[0] == 0 { for (var j = 0u; j < n; j += 2) {} } }";
    assert_eq!(guards(body), (1, 1));
}
