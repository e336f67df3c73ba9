//! The built-in functions whose results are rounded. The expected values are those of Python's `math`.

use crate::table::{FLOATS, table, table_for};

#[test]
fn trigonometric_functions_give_the_nearest_value_of_each_type() {
    table_for(
        FLOATS,
        "
        acos(-0.75#)    => ~2.4188584057763776#
        acos(1.0#)      => ~0.0#
        acosh(1.0#)     => ~0.0#
        acosh(2.5#)     => ~1.566799236972411#
        asin(-1.0#)     => ~-1.5707963267948966#
        asin(0.375#)    => ~0.3843967744956391#
        asinh(-3.0#)    => ~-1.8184464592320668#
        asinh(0.5#)     => ~0.48121182505960347#
        atan(-8.0#)     => ~-1.446441332248135#
        atan(0.5#)      => ~0.4636476090008061#
        atanh(-0.875#)  => ~-1.354025100551105#
        atanh(0.25#)    => ~0.25541281188299536#
        cos(0.0#)       => ~1.0#
        cos(2.5#)       => ~-0.8011436155469337#
        cosh(-2.0#)     => ~3.7621956910836314#
        cosh(0.5#)      => ~1.1276259652063807#
        sin(-0.5#)      => ~-0.479425538604203#
        sin(100.0#)     => ~-0.5063656411097588#
        sinh(-2.0#)     => ~-3.626860407847019#
        sinh(0.5#)      => ~0.5210953054937474#
        tan(-0.5#)      => ~-0.5463024898437905#
        tan(1.5#)       => ~14.101419947171719#
        tanh(-0.5#)     => ~-0.46211715726000974#
        tanh(20.0#)     => ~1.0#
        degrees(-1.0#)  => ~-57.29577951308232#
        degrees(0.25#)  => ~14.32394487827058#
        radians(-45.0#) => ~-0.7853981633974483#
        radians(180.0#) => ~3.141592653589793#
        ",
    );
}

#[test]
fn powers_and_logarithms_give_the_nearest_value_of_each_type() {
    table_for(
        FLOATS,
        "
        exp(-2.0#)              => ~0.1353352832366127#
        exp(1.0#)               => ~2.718281828459045#
        exp2(-3.0#)             => ~0.125#
        exp2(2.5#)              => ~5.656854249492381#
        log(1.0#)               => ~0.0#
        log(10.0#)              => ~2.302585092994046#
        log2(0.125#)            => ~-3.0#
        log2(10.0#)             => ~3.321928094887362#
        sqrt(0.0#)              => ~0.0#
        sqrt(2.0#)              => ~1.4142135623730951#
        inverseSqrt(0.25#)      => ~2.0#
        inverseSqrt(3.0#)       => ~0.5773502691896258#
        pow(2.0#, 10.0#)        => ~1024.0#
        pow(3.0#, -1.5#)        => ~0.19245008972987526#
        pow(0.0#, 2.0#)         => ~0.0#
        pow(5.0#, 0.0#)         => ~1.0#
        sqrt(vec2(6.25#, 9.0#)) => 2.5#, 3.0#
        ",
    );
}

#[test]
fn atan2_finds_the_quadrant() {
    table_for(
        FLOATS,
        "
        atan2(1.0#, 2.0#)   => ~0.4636476090008061#
        atan2(1.0#, -2.0#)  => ~2.677945044588987#
        atan2(-1.0#, -2.0#) => ~-2.677945044588987#
        atan2(-1.0#, 2.0#)  => ~-0.4636476090008061#
        atan2(1.0#, 0.0#)   => ~1.5707963267948966#
        ",
    );
}

#[test]
fn an_argument_outside_the_domain_is_an_error() {
    table_for(
        FLOATS,
        "
        acos(1.5#)         => error: 'acos' needs an argument from -1 to 1
        asin(-1.5#)        => error: 'asin' needs an argument from -1 to 1
        acosh(0.5#)        => error: 'acosh' needs an argument of 1 or more
        acosh(-9000.0#)    => error: 'acosh' needs an argument of 1 or more
        atanh(2.0#)        => error: 'atanh' needs an argument strictly between -1 and 1
        log(-1.0#)         => error: 'log' needs an argument above 0
        log2(-1.0#)        => error: 'log2' needs an argument above 0
        sqrt(-0.25#)       => error: 'sqrt' needs an argument of 0 or more
        inverseSqrt(-1.0#) => error: 'inverseSqrt' needs an argument above 0
        ",
    );
    table_for(
        FLOATS,
        "
        pow(-2.0#, 2.0#) => error: -2 to the power of 2 is not defined
        pow(0.0#, 0.0#)  => error: 0 to the power of 0 is not defined
        pow(0.0#, -1.0#) => error: 0 to the power of -1 is not defined
        ",
    );
}

#[test]
fn a_pole_is_an_error() {
    table(
        "
        log(0f)          => error: 'log' needs an argument above 0
        log2(0h)         => error: 'log2' needs an argument above 0
        atanh(1f)        => error: 'atanh' needs an argument strictly between -1 and 1
        inverseSqrt(0.0) => error: 'inverseSqrt' needs an argument above 0
        ",
    );
}

#[test]
fn a_result_beyond_the_type_is_an_error() {
    table(
        "
        exp(11h)       => 59874.14171519782h
        exp(12h)       => error: the result is too large for 'f16'
        exp(88f)       => 1.6516362549940018e+38f
        exp(89f)       => error: the result is too large for 'f32'
        exp(709.0)     => ~8.218407461554972e+307
        exp(710.0)     => error: the result is too large for 'abstract-float'
        exp2(128f)     => error: the result is too large for 'f32'
        cosh(12h)      => error: the result is too large for 'f16'
        sinh(-90f)     => error: the result is too large for 'f32'
        degrees(2000h) => error: the result is too large for 'f16'
        pow(10f, 39f)  => error: the result is too large for 'f32'
        ",
    );
}
