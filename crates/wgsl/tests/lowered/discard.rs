//! When a discarded invocation keeps running as a helper.

use naga::ShaderStage::Fragment;

use crate::common;

#[track_caller]
fn assert_demotes(expected: bool, bodies: &[&str]) {
    for body in bodies {
        let source = format!(
            "enable subgroups;
            diagnostic(off, derivative_uniformity);
            diagnostic(off, subgroup_uniformity);
            @group(0) @binding(0) var image: texture_2d<f32>;
            @group(0) @binding(1) var depths: texture_depth_2d;
            @group(0) @binding(2) var filtering: sampler;
            @group(0) @binding(3) var comparing: sampler_comparison;
            fn reject(x: f32) -> f32 {{ if x < 0 {{ discard; }} return x; }}
            fn slope(x: f32) -> f32 {{ return dpdx(x); }}
            fn both(x: f32) {{ _ = slope(reject(x)); }}
            @fragment fn main(@location(0) x: f32) {{ {body} }}"
        );
        let module = common::specialize(&source, Fragment, &[]).unwrap().module;
        common::validate_and_write(&module).unwrap();
        let has_flag =
            module.global_variables.iter().any(|(_, flag)| flag.name.as_deref() == Some("discarded"));
        assert_eq!(has_flag, expected, "{body}");
    }
}

#[test]
fn a_discard_demotes_if_anything_after_it_reads_neighbors() {
    assert_demotes(
        true,
        &[
            "discard; _ = fwidth(x);",
            "if x < 0 { discard; } _ = textureSample(image, filtering, vec2(x));",
            "discard; _ = textureSampleBias(image, filtering, vec2(x), 1);",
            "discard; _ = textureSampleCompare(depths, comparing, vec2(x), x);",
            "switch i32(x) { case 1 { discard; } default {} } _ = subgroupAdd(x);",
            "discard; if quadSwapX(x) > 0 {}",
        ],
    );
}

#[test]
fn a_discard_ends_the_invocation_if_nothing_after_it_reads_neighbors() {
    assert_demotes(
        false,
        &[
            "_ = dpdx(x);",
            "discard;",
            "if dpdx(x) > 0 { discard; }",
            "discard; _ = textureSampleLevel(image, filtering, vec2(x), 0);",
            "discard; _ = textureSampleGrad(image, filtering, vec2(x), vec2(x), vec2(x));",
            "discard; return; _ = dpdx(x);",
        ],
    );
}

#[test]
fn the_order_of_discards_and_derivatives_is_followed_through_calls() {
    assert_demotes(true, &["_ = slope(reject(x));", "_ = reject(x) + dpdx(x);", "both(x);"]);
    assert_demotes(false, &["_ = reject(slope(x));", "_ = dpdx(x) + reject(x);"]);
}

#[test]
fn in_a_loop_a_derivative_also_follows_the_discard_below_it() {
    assert_demotes(true, &["for (var i = 0; i < 2; i++) { _ = dpdx(x); discard; }"]);
    assert_demotes(false, &["_ = dpdx(x); for (var i = 0; i < 2; i++) { discard; }"]);
}

#[test]
fn a_discard_in_a_continuing_block_always_demotes() {
    assert_demotes(
        true,
        &["loop { continuing { discard; break if x > 0; } }", "for (var y = x; y < 2; y = reject(y) + 1) {}"],
    );
}

#[test]
fn a_discard_reached_through_break_if_always_demotes() {
    assert_demotes(true, &["loop { continuing { break if reject(x) > 0; } }"]);
    assert_demotes(false, &["loop { _ = reject(x); continuing { break if x > 0; } }"]);
}
