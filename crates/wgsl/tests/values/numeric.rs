//! The numeric built-in functions whose results are exact.

use crate::table::{FLOATS, INTEGERS, SIGNED, table, table_for};

#[test]
fn abs_and_sign_split_a_number() {
    table_for(
        SIGNED,
        "
        abs(vec3(-7#, 0#, 7#))  => 7#, 0#, 7#
        sign(vec3(-7#, 0#, 7#)) => -1#, 0#, 1#
        ",
    );
    table_for(
        FLOATS,
        "
        abs(vec3(-2.5#, -0.0#, 2.5#))  => 2.5#, 0.0#, 2.5#
        sign(vec3(-2.5#, 0.0#, 0.25#)) => -1.0#, 0.0#, 1.0#
        ",
    );
    table(
        "
        abs(4294967295u) => 4294967295u
        abs(I32_MIN)     => -2147483648i
        abs(INT_MIN)     => INT_MIN
        ",
    );
}

#[test]
fn min_max_and_clamp_pick_an_argument() {
    table_for(
        INTEGERS,
        "
        min(vec2(1#, 9#), vec2(5#))                 => 1#, 5#
        max(vec2(1#, 9#), vec2(5#))                 => 5#, 9#
        clamp(vec3(1#, 5#, 9#), vec3(2#), vec3(8#)) => 2#, 5#, 8#
        clamp(1#, 4#, 4#)                           => 4#
        ",
    );
    table_for(
        FLOATS,
        "
        min(-0.5#, -0.25#)                 => -0.5#
        max(-0.5#, -0.25#)                 => -0.25#
        clamp(0.75#, 0.25#, 0.5#)          => 0.5#
        saturate(vec3(-2.0#, 0.25#, 2.0#)) => 0.0#, 0.25#, 1.0#
        ",
    );
    table(
        "
        max(4294967295u, 1u)      => 4294967295u
        min(INT_MAX, INT_MAX - 1) => 9223372036854775806
        ",
    );
}

#[test]
fn clamp_with_crossed_bounds_is_an_error() {
    table_for(
        INTEGERS,
        "
        clamp(1#, 3#, 2#) => error: 'low' must not be greater than 'high'
        ",
    );
    table_for(
        FLOATS,
        "
        clamp(vec2(0.0#), vec2(0.0#, 0.5#), vec2(0.25#)) => error: 'low' must not be greater than 'high'
        ",
    );
}

#[test]
fn each_rounding_function_goes_its_own_way() {
    table_for(
        FLOATS,
        "
        floor(vec3(-1.25#, 1.75#, 2.0#)) => -2.0#, 1.0#, 2.0#
        ceil(vec3(-1.75#, 1.25#, 2.0#))  => -1.0#, 2.0#, 2.0#
        trunc(vec2(-1.75#, 1.75#))       => -1.0#, 1.0#
        round(vec2(1.25#, -1.75#))       => 1.0#, -2.0#
        fract(vec3(-1.25#, 1.25#, 3.0#)) => 0.75#, 0.25#, 0.0#
        ",
    );
}

#[test]
fn round_takes_a_tie_to_the_even_side() {
    table_for(
        FLOATS,
        "
        round(vec4(0.5#, 1.5#, 2.5#, -2.5#)) => 0.0#, 2.0#, 2.0#, -2.0#
        ",
    );
}

#[test]
fn modf_gives_both_parts_the_sign() {
    table_for(
        FLOATS,
        "
        modf(vec2(3.25#, -3.25#)).fract => 0.25#, -0.25#
        modf(vec2(3.25#, -3.25#)).whole => 3.0#, -3.0#
        ",
    );
    table(
        "
        modf(1.5f) => 0.5f, 1f
        ",
    );
}

#[test]
fn frexp_gives_a_fraction_from_a_half_to_one() {
    table_for(
        FLOATS,
        "
        frexp(vec3(12.0#, -0.125#, 0.0#)).fract => 0.75#, -0.5#, 0.0#
        ",
    );
    table(
        "
        frexp(vec3(12f, -0.125f, 0f)).exp => 4i, -2i, 0i
        frexp(65504h)                     => 0.99951171875h, 16i
        frexp(1e300).exp                  => 997
        ",
    );
}

#[test]
fn ldexp_scales_by_a_power_of_two() {
    table_for(
        FLOATS,
        "
        ldexp(vec2(0.75#, -3.0#), vec2(4, -2)) => 12.0#, -0.75#
        ldexp(1.0#, -2000000000)               => 0.0#
        ",
    );
    table(
        "
        ldexp(0.5h, 16i)  => 32768h
        ldexp(0.5f, 128i) => 1.7014118346046923e+38f
        ldexp(0.5, 1024)  => 8.98846567431158e+307
        ",
    );
}

#[test]
fn ldexp_beyond_the_type_is_an_error() {
    table(
        "
        ldexp(1h, 16i)   => error: the result is too large for 'f16'
        ldexp(1f, 128i)  => error: the result is too large for 'f32'
        ldexp(0h, 17i)   => error: the exponent must be at most 16 for 'f16'
        ldexp(0f, 129i)  => error: the exponent must be at most 128 for 'f32'
        ldexp(0.0, 1025) => error: the exponent must be at most 1024 for 'abstract-float'
        ",
    );
}

#[test]
fn quantize_to_f16_keeps_eleven_bits() {
    table(
        "
        quantizeToF16(vec2(0.1f, 2049f)) => 0.0999755859375f, 2048f
        quantizeToF16(-65504f)           => -65504f
        quantizeToF16(1e5f)              => error: 1e5 cannot be represented as 'f16'
        ",
    );
}

#[test]
fn step_is_one_from_the_edge_on() {
    table_for(
        FLOATS,
        "
        step(vec3(0.5#), vec3(0.25#, 0.5#, 0.75#)) => 0.0#, 1.0#, 1.0#
        ",
    );
}

#[test]
fn smoothstep_is_a_cubic_between_its_edges() {
    table_for(
        FLOATS,
        "
        smoothstep(2.0#, 6.0#, 3.0#)                         => 0.15625#
        smoothstep(6.0#, 2.0#, 3.0#)                         => 0.84375#
        smoothstep(vec2(2.0#), vec2(6.0#), vec2(1.0#, 7.0#)) => 0.0#, 1.0#
        smoothstep(2.0#, 2.0#, 3.0#)                         => error: the two edges must not be equal
        ",
    );
}

#[test]
fn mix_and_fma_are_linear() {
    table_for(
        FLOATS,
        "
        mix(2.0#, 10.0#, 0.25#)                             => 4.0#
        mix(2.0#, 10.0#, -1.0#)                             => -6.0#
        mix(vec2(0.0#, 8.0#), vec2(4.0#), 0.5#)             => 2.0#, 6.0#
        mix(vec2(0.0#, 8.0#), vec2(4.0#), vec2(0.0#, 1.0#)) => 0.0#, 4.0#
        fma(vec2(1.5#, -2.0#), vec2(4.0#), vec2(0.25#))     => 6.25#, -7.75#
        ",
    );
}

#[test]
fn overflow_within_a_formula_is_an_error() {
    table(
        "
        fma(300h, 300h, -60000h)        => error: the result is too large for 'f16'
        mix(3e38f, 3e38f, 2f)           => error: the result is too large for 'f32'
        smoothstep(-60000h, 60000h, 0h) => error: the result is too large for 'f16'
        ",
    );
}
