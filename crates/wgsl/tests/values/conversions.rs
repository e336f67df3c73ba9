//! Conversions between scalar types, and `bitcast`.

use crate::table::{FLOATS, INTEGERS, table, table_for};

#[test]
fn a_number_is_true_unless_it_is_zero() {
    table_for(
        INTEGERS,
        "
        vec2<bool>(vec2(0#, 2#)) => false, true
        ",
    );
    table_for(
        FLOATS,
        "
        vec3<bool>(vec3(0.0#, -0.0#, 0.25#)) => false, false, true
        ",
    );
}

#[test]
fn true_is_one_and_false_is_zero() {
    table(
        "
        vec2i(vec2(true, false)) => 1i, 0i
        vec2u(vec2(true, false)) => 1u, 0u
        vec2f(vec2(true, false)) => 1f, 0f
        vec2h(vec2(true, false)) => 1h, 0h
        ",
    );
}

#[test]
fn concrete_integers_convert_by_their_bits() {
    table(
        "
        u32(-1i)         => 4294967295u
        u32(I32_MIN)     => 0x80000000u
        i32(4294967294u) => -2i
        i32(7u)          => 7i
        ",
    );
}

#[test]
fn an_abstract_integer_must_fit_its_type() {
    table(
        "
        i32(2147483647)  => 2147483647i
        u32(4294967295)  => 4294967295u
        i32(2147483648)  => error: 2147483648 cannot be represented as 'i32'
        i32(-2147483649) => error: -2147483649 cannot be represented as 'i32'
        u32(4294967296)  => error: 4294967296 cannot be represented as 'u32'
        1u + -1          => error: -1 cannot be represented as 'u32'
        ",
    );
}

#[test]
fn a_float_becomes_an_integer_by_truncation() {
    table_for(
        FLOATS,
        "
        i32(2.75#)  => 2i
        i32(-2.75#) => -2i
        u32(2.75#)  => 2u
        u32(-2.75#) => 0u
        ",
    );
}

#[test]
fn a_float_out_of_range_becomes_the_nearest_integer_that_both_types_have() {
    table(
        "
        i32(3e9f)    => 2147483520i
        i32(-3e9f)   => -2147483648i
        u32(5e9f)    => 4294967040u
        i32(1e300)   => 2147483647i
        i32(-1e300)  => -2147483648i
        u32(1e300)   => 4294967295u
        i32(-65504h) => -65504i
        u32(65504h)  => 65504u
        ",
    );
}

#[test]
fn a_number_becomes_the_nearest_float() {
    table(
        "
        f32(16777217i)   => 16777216f
        f32(16777219u)   => 16777220f
        f32(4294967295u) => 4294967296f
        f32(INT_MIN)     => -9223372036854775808f
        f16(2049i)       => 2048h
        f16(2051u)       => 2052h
        f16(0.1f)        => 0.0999755859375h
        f32(0.1h)        => 0.0999755859375f
        f32(0.1)         => 0.10000000149011612f
        f32(1e-60)       => 0f
        3 + 0.5          => 3.5
        ",
    );
}

#[test]
fn a_number_beyond_a_float_type_is_an_error() {
    table(
        "
        f16(65504f)                => 65504h
        f16(65505f)                => error: 6.5505e4 cannot be represented as 'f16'
        f16(-70000i)               => error: -7e4 cannot be represented as 'f16'
        f32(3.4028234663852886e38) => 3.4028234663852886e38f
        f32(3.5e38)                => error: 3.5e38 cannot be represented as 'f32'
        ",
    );
}

#[test]
fn composites_convert_part_by_part() {
    table(
        "
        vec3i(vec3(1.5f, -2.5f, 3f))         => 1i, -2i, 3i
        mat2x2h(mat2x2(1f, 2f, 3f, 2049f))   => 1h, 2h, 3h, 2048h
        array<array<u32, 2>, 1>(array(1, 2)) => 1u, 2u
        vec2h(vec2(1f, 1e5f))                => error: 1e5 cannot be represented as 'f16'
        ",
    );
}

#[test]
fn bitcast_keeps_the_bits() {
    table(
        "
        bitcast<u32>(1f)               => 0x3f800000u
        bitcast<u32>(-0f)              => 0x80000000u
        bitcast<i32>(-2f)              => -1073741824i
        bitcast<f32>(0x40490000u)      => 3.140625f
        bitcast<f32>(1i)               => 1.401298464324817e-45f
        bitcast<i32>(0xffffffffu)      => -1i
        bitcast<u32>(-2i)              => 0xfffffffeu
        bitcast<u32>(4294967295)       => 4294967295u
        bitcast<vec2u>(vec2(0.5f, 2f)) => 0x3f000000u, 0x40000000u
        ",
    );
}

#[test]
fn bitcast_puts_the_first_f16_in_the_low_bits() {
    table(
        "
        bitcast<u32>(vec2(1h, -2h))            => 0xc0003c00u
        bitcast<vec2h>(0xc0003c00u)            => 1h, -2h
        bitcast<vec2u>(vec4(1h, 2h, 0h, 0.5h)) => 0x40003c00u, 0x38000000u
        bitcast<vec4h>(vec2(1f, 2f))           => 0h, 1.875h, 0h, 2h
        ",
    );
}

#[test]
fn bitcast_to_an_infinity_or_a_nan_is_an_error() {
    table(
        "
        bitcast<f32>(0x7f800000u)   => error: the bits 0x7f800000 are not a finite 'f32'
        bitcast<f32>(-1i)           => error: the bits 0xffffffff are not a finite 'f32'
        bitcast<vec2h>(0x7c000000u) => error: the bits 0x7c00 are not a finite 'f16'
        ",
    );
}
