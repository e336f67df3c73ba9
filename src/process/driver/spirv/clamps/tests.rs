//! Which of naga's clamps stay. `__test__/wgsl/indices.test.js` runs such shaders.

use navigator_gpu_wgsl::{Options, Target, compile};
use wgpu::naga::ShaderStage;
use wgpu::naga::back::spv;
use wgpu::naga::proc::{BoundsCheckPolicies, BoundsCheckPolicy};
use wgpu::naga::valid::{ValidationFlags, Validator};

use super::*;

const DECLARATIONS: &str = "
    var<workgroup> a: array<u32, 16>;
    var<private> n: u32;
    fn put(at: u32) { a[at] = 1; }
    fn raise(p: ptr<function, u32>) { *p = 99; }";

/// Whether the one index of `body` is still clamped.
fn is_clamped(body: &str) -> bool {
    let source = format!(
        "{DECLARATIONS} @compute @workgroup_size(4, 2, 2)
        fn main(@builtin(local_invocation_id) id: vec3u, @builtin(local_invocation_index) rank: u32) {{ {body} }}"
    );
    let shader = compile(&source, &Options { capabilities: Default::default() }).shader.expect(body);
    let shader = shader.with_target(Target { indexes_only_variables: true, ..Target::default() });
    let module = shader.specialize(ShaderStage::Compute, None, &[]).unwrap().module;
    let info = Validator::new(ValidationFlags::all(), Default::default()).validate(&module).unwrap();
    let options = spv::Options {
        bounds_check_policies: BoundsCheckPolicies {
            index: BoundsCheckPolicy::Restrict,
            ..Default::default()
        },
        force_loop_bounding: false,
        ..Default::default()
    };
    let words = spv::write_vec(&module, &info, &options, None).unwrap();
    let edited = without_idle_clamps(Module::new(&words).unwrap()).expect(body);
    let instructions: Vec<_> = Module::new(&edited).unwrap().instructions().collect();
    instructions.iter().any(|clamp| {
        let (Op::ExtInst, [_, id, _, UNSIGNED_MIN, ..]) = clamp else { return false };
        instructions.iter().any(|(op, operands)| *op == Op::AccessChain && operands.last() == Some(id))
    })
}

#[test]
fn an_index_that_stays_in_range_loses_its_clamp() {
    for body in [
        "a[rank] = 1;",
        "a[id.x * 4 + id.y * 2 + id.z] = 1;",
        "let corner = id.yx * vec2(8, 2); a[corner.x + corner.y + 1] = 1;",
        "a[n % 16] = 1;",
        "a[n & 15] = 1;",
        "a[n >> 28] = 1;",
        "a[(rank / 2) << 1] = 1;",
        "a[min(n, 15)] = 1;",
        "put(rank); put(3);",
        "for (var i = 0u; i < 16; i++) { a[i] = 1; }",
        "for (var i = n; i <= 15; i += 2) { if n == 1 { continue; } put(i); }",
        "for (var i = 0; i < 4; i++) { for (var j = 0; j < 4; j++) { a[4 * i + j] = 1; } }",
        "for (var t = 0; t < i32(n); t++) { for (var i = 0; i < 4; i++) { a[i32(id.x) * 4 + i] = 1; } }",
        "var i = 0; loop { if i >= 16 { break; } a[i] = 1; i++; }",
    ] {
        assert!(!is_clamped(body), "{body}");
    }
}

#[test]
fn an_index_that_could_leave_the_range_keeps_its_clamp() {
    for body in [
        "a[n] = 1;",
        "a[rank + 1] = 1;",
        "a[rank - 1] = 1;",
        "a[id.x * 5 + id.y] = 1;",
        "let corner = id.yx * vec2(2, 8); a[corner.y] = 1;",
        "a[vec4(id.yz, n, n).z] = 1;",
        "a[n % 17] = 1;",
        "a[i32(n) % 16] = 1;",
        "a[n / 16] = 1;",
        "a[i32(n) >> 28] = 1;",
        "a[rank << n] = 1;",
        "a[rank * 0x20000000] = 1;",
        "a[min(i32(n), 15)] = 1;",
        "a[select(rank, 16, n == 0)] = 1;",
        "a[bitcast<u32>(f32(rank))] = 1;",
        "put(rank); put(16);",
        "for (var i = 0u; i <= 16; i++) { a[i] = 1; }",
        "for (var i = 0u; i < n; i++) { a[i] = 1; }",
        "for (var i = -1; i < 16; i++) { a[i] = 1; }",
        "for (var i = i32(n); i < 16; i++) { a[i] = 1; }",
        "for (var i = 0; i < 16; i--) { a[i] = 1; }",
        "for (var i = 1; i < 16; i += 0x7fffffff) { a[i] = 1; }",
        "for (var i = 0u; i < 16; i++) { i++; a[i] = 1; }",
        "for (var i = 0u; i < 16; i++) { raise(&i); a[i] = 1; }",
        "for (var i = 0u; i < 16; i++) { switch n { case 1 { i = 16; } default {} } a[i] = 1; }",
        "for (var i = 0u; i < 16; i++) { while n != 0 { a[i] = 1; i++; } }",
        "for (var i = 0u; i < 16 || n == 0; i++) { a[i] = 1; }",
        "var i = 0u; for (; i < 16; i++) {} a[i] = 1;",
        "var i = 0u; loop { a[i] = 1; if i >= 16 { break; } i++; }",
        "var i = n; let old = i; i = n + 1; if old < 16 { a[i] = 1; }",
        "var i = n; let fits = i < 16; i = n + 1; if fits { a[i] = 1; }",
        "var i = n; if i < 16 { n = 0; } a[i] = 1;",
        "var i = n; if i < 16 {} else { a[i] = 1; }",
    ] {
        assert!(is_clamped(body), "{body}");
    }
}
