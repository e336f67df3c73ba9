//! Unary and binary operators on scalars and vectors.

use crate::table::{FLOATS, INTEGERS, SIGNED, WORDS, table, table_for};

#[test]
fn integer_arithmetic_is_exact() {
    table_for(
        INTEGERS,
        "
        19# + 23# => 42#
        19# - 7#  => 12#
        19# * 7#  => 133#
        19# / 7#  => 2#
        19# % 7#  => 5#
        0# / 7#   => 0#
        ",
    );
}

#[test]
fn integer_division_truncates_towards_zero() {
    table_for(
        SIGNED,
        "
        -19# / 7#  => -2#
        19# / -7#  => -2#
        -19# / -7# => 2#
        -19# % 7#  => -5#
        19# % -7#  => 5#
        -19# % -7# => -5#
        ",
    );
}

#[test]
fn concrete_integers_wrap() {
    table(
        "
        2147483647i + 1i          => -2147483648i
        I32_MIN - 1i              => 2147483647i
        100000i * 100000i         => 1410065408i
        I32_MIN * -1i             => -2147483648i
        -(I32_MIN + 0i)           => -2147483648i
        4294967295u + 2u          => 1u
        0u - 1u                   => 4294967295u
        4294967295u * 4294967295u => 1u
        ",
    );
}

#[test]
fn abstract_integers_have_64_bits_and_do_not_wrap() {
    table(
        "
        3037000499 * 3037000499 => 9223372030926249001
        INT_MAX - 1             => 9223372036854775806
        INT_MAX / 10            => 922337203685477580
        INT_MAX % 10            => 7
        -INT_MIN                => INT_MIN
        INT_MAX + 1             => error: the result overflows 'abstract-int'
        INT_MIN - 1             => error: the result overflows 'abstract-int'
        3037000500 * 3037000500 => error: the result overflows 'abstract-int'
        ",
    );
}

#[test]
fn dividing_the_least_integer_by_minus_one_is_an_error() {
    table(
        "
        I32_MIN / -1i => error: the result overflows 'i32'
        I32_MIN % -1i => error: the result overflows 'i32'
        INT_MIN / -1  => error: the result overflows 'abstract-int'
        INT_MIN % -1  => error: the result overflows 'abstract-int'
        I32_MIN / 1i  => -2147483648i
        ",
    );
}

#[test]
fn division_by_zero_is_an_error() {
    table_for(
        INTEGERS,
        "
        1# / 0#                     => error: division by zero
        0# % 0#                     => error: division by zero
        vec2(4#, 6#) / vec2(2#, 0#) => error: division by zero
        ",
    );
    table_for(
        FLOATS,
        "
        1.0# / 0.0#  => error: division by zero
        0.0# / -0.0# => error: division by zero
        1.0# % 0.0#  => error: division by zero
        ",
    );
}

#[test]
fn float_arithmetic_is_exact_where_the_type_allows() {
    table_for(
        FLOATS,
        "
        1.5# + 0.25# => 1.75#
        1.5# - 2.25# => -0.75#
        1.5# * -2.5# => -3.75#
        7.5# / 2.0#  => 3.75#
        -(1.5#)      => -1.5#
        -(0.0#)      => -0.0#
        -1.0# * 0.0# => -0.0#
        ",
    );
}

#[test]
fn a_float_remainder_has_the_sign_of_the_dividend() {
    table_for(
        FLOATS,
        "
        7.5# % 2.0#  => 1.5#
        -7.5# % 2.0# => -1.5#
        7.5# % -2.0# => 1.5#
        0.5# % 2.0#  => 0.5#
        ",
    );
}

#[test]
fn each_float_operation_rounds_to_its_type() {
    table_for(
        FLOATS,
        "
        1.0# / 3.0# => 0.3333333333333333#
        ",
    );
    table(
        "
        0.1 + 0.2              => 0.30000000000000004
        0.1f + 0.2f            => 0.30000001192092896f
        0.1h + 0.2h            => 0.2998046875h
        16777216.0 + 1.0 + 1.0 => 16777218.0
        16777216f + 1f + 1f    => 16777216f
        16777216f + 3f         => 16777220f
        2048h + 1h + 1h        => 2048h
        2048h + 3h             => 2052h
        ",
    );
}

#[test]
fn floats_underflow_through_subnormals_to_zero() {
    table(
        "
        1.1754943508222875e-38f / 4f => 2.938735877055719e-39f
        1e-30f * 1e-30f              => 0f
        6.103515625e-05h / 1024h     => 5.960464477539063e-08h
        0.0001h * 0.0001h            => 0h
        1e-200 * 1e-200              => 0.0
        ",
    );
}

#[test]
fn float_overflow_is_an_error() {
    table(
        "
        65472h + 32h   => 65504h
        65504h + 32h   => error: the result is too large for 'f16'
        -256h * 256h   => error: the result is too large for 'f16'
        3e38f + 3e38f  => error: the result is too large for 'f32'
        -3e38f - 3e38f => error: the result is too large for 'f32'
        1e30f / 1e-30f => error: the result is too large for 'f32'
        1e308 * 10.0   => error: the result is too large for 'abstract-float'
        ",
    );
}

#[test]
fn comparisons_order_numbers() {
    table_for(
        INTEGERS,
        "
        vec3(1#, 2#, 3#) == vec3(2#) => false, true, false
        vec3(1#, 2#, 3#) != vec3(2#) => true, false, true
        vec3(1#, 2#, 3#) < vec3(2#)  => true, false, false
        vec3(1#, 2#, 3#) <= vec3(2#) => true, true, false
        vec3(1#, 2#, 3#) > vec3(2#)  => false, false, true
        vec3(1#, 2#, 3#) >= vec3(2#) => false, true, true
        ",
    );
    table_for(
        FLOATS,
        "
        vec3(-0.5#, 0.25#, 0.5#) == vec3(0.25#) => false, true, false
        vec3(-0.5#, 0.25#, 0.5#) != vec3(0.25#) => true, false, true
        vec3(-0.5#, 0.25#, 0.5#) < vec3(0.25#)  => true, false, false
        vec3(-0.5#, 0.25#, 0.5#) <= vec3(0.25#) => true, true, false
        vec3(-0.5#, 0.25#, 0.5#) > vec3(0.25#)  => false, false, true
        vec3(-0.5#, 0.25#, 0.5#) >= vec3(0.25#) => false, true, true
        ",
    );
    table(
        "
        -1i < 0i              => true
        4294967295u > 0u      => true
        INT_MAX > INT_MAX - 1 => true
        0f == -0f             => true
        -0h < 0h              => false
        ",
    );
}

#[test]
fn logical_operators_follow_their_truth_tables() {
    table(
        "
        vec4(false, false, true, true) & vec4(false, true, false, true)  => false, false, false, true
        vec4(false, false, true, true) | vec4(false, true, false, true)  => false, true, true, true
        vec4(false, false, true, true) == vec4(false, true, false, true) => true, false, false, true
        vec4(false, false, true, true) != vec4(false, true, false, true) => false, true, true, false
        ",
    );
    table(
        "
        !vec2(true, false)                                               => false, true
        vec4(false && false, false && true, true && false, true && true) => false, false, false, true
        vec4(false || false, false || true, true || false, true || true) => false, true, true, true
        ",
    );
}

#[test]
fn a_short_circuit_leaves_its_right_side_unevaluated() {
    table(
        "
        false && (1i / 0i == 0i) => false
        true || (1i / 0i == 0i)  => true
        true && (1i / 0i == 0i)  => error: division by zero
        false || (1i / 0i == 0i) => error: division by zero
        false & (1i / 0i == 0i)  => error: division by zero
        ",
    );
}

#[test]
fn bitwise_operators_act_on_twos_complement() {
    table_for(
        INTEGERS,
        "
        12# & 10# => 8#
        12# | 10# => 14#
        12# ^ 10# => 6#
        ",
    );
    table_for(
        SIGNED,
        "
        ~5#      => -6#
        -4# & 7# => 4#
        -4# | 1# => -3#
        -1# ^ 5# => -6#
        ",
    );
    table(
        "
        ~5u      => 0xfffffffau
        ~INT_MIN => INT_MAX
        ",
    );
}

#[test]
fn shifts_move_bits_and_keep_the_sign() {
    table_for(
        INTEGERS,
        "
        5# << 3                    => 40#
        41# >> 3                   => 5#
        vec2(1#, 3#) << vec2(0, 4) => 1#, 48#
        ",
    );
    table(
        "
        -41i >> 3u         => -6i
        I32_MIN >> 31u     => -1i
        0x80000000u >> 31u => 1u
        1u << 31u          => 0x80000000u
        -1i << 31u         => -2147483648i
        1 << 62            => 4611686018427387904
        -1 << 63           => INT_MIN
        INT_MAX >> 100     => 0
        INT_MIN >> 100     => -1
        ",
    );
}

#[test]
fn a_left_shift_that_loses_bits_is_an_error() {
    table(
        "
        1i << 31u  => error: the result overflows 'i32'
        -3i << 30u => error: the result overflows 'i32'
        2u << 31u  => error: the result overflows 'u32'
        1 << 63    => error: the result overflows 'abstract-int'
        1 << 200   => error: the result overflows 'abstract-int'
        ",
    );
}

#[test]
fn a_shift_by_the_bit_width_is_an_error() {
    table_for(
        WORDS,
        "
        0# << 32u                 => error: a 32-bit value must be shifted by less than 32 bits
        1# >> 32u                 => error: a 32-bit value must be shifted by less than 32 bits
        vec2(1#) >> vec2(1u, 40u) => error: a 32-bit value must be shifted by less than 32 bits
        ",
    );
}

#[test]
fn a_scalar_operand_stands_for_each_component() {
    table_for(
        INTEGERS,
        "
        vec3(1#, 2#, 3#) + 10# => 11#, 12#, 13#
        10# - vec3(1#, 2#, 3#) => 9#, 8#, 7#
        vec2(1#, 2#) * 3#      => 3#, 6#
        12# / vec2(3#, 4#)     => 4#, 3#
        vec2(7#, 8#) % 3#      => 1#, 2#
        ",
    );
}
