//! Linear algebra: the functions of whole vectors, and matrices.

use crate::table::{FLOATS, INTEGERS, table, table_for};

#[test]
fn dot_sums_the_products() {
    table_for(
        INTEGERS,
        "
        dot(vec3(1#, 2#, 3#), vec3(4#, 5#, 6#)) => 32#
        ",
    );
    table_for(
        FLOATS,
        "
        dot(vec2(0.5#, -2.0#), vec2(3.0#, 4.0#)) => -6.5#
        ",
    );
    table(
        "
        dot(vec2(65536u, 1u), vec2(65536u, 5u)) => 5u
        dot(vec2(INT_MAX, 1), vec2(1, 1))       => error: the result overflows 'abstract-int'
        dot(vec2(200h), vec2(200h))             => error: the result is too large for 'f16'
        ",
    );
}

#[test]
fn length_and_distance_are_euclidean() {
    table_for(
        FLOATS,
        "
        length(-2.5#)                                 => 2.5#
        length(vec3(2.0#, -3.0#, 6.0#))               => 7.0#
        length(vec2(1.0#, 1.0#))                      => 1.4142135623730951#
        distance(1.0#, 3.5#)                          => 2.5#
        distance(vec2(1.0#, 1.0#), vec2(4.0#, -3.0#)) => 5.0#
        ",
    );
    table(
        "
        length(-60000h)        => 60000h
        length(vec2(300h, 0h)) => error: the result is too large for 'f16'
        ",
    );
}

#[test]
fn normalize_divides_by_the_length() {
    table_for(
        FLOATS,
        "
        normalize(vec2(3.0#, -4.0#)) => 0.6#, -0.8#
        normalize(vec3(0.0#))        => error: division by zero
        ",
    );
}

#[test]
fn cross_is_right_handed() {
    table_for(
        FLOATS,
        "
        cross(vec3(1.0#, 0.0#, 0.0#), vec3(0.0#, 1.0#, 0.0#)) => 0.0#, 0.0#, 1.0#
        cross(vec3(2.0#, 3.0#, 5.0#), vec3(7.0#, 1.0#, 4.0#)) => 7.0#, 27.0#, -19.0#
        ",
    );
}

#[test]
fn face_forward_flips_unless_the_others_are_opposed() {
    table_for(
        FLOATS,
        "
        faceForward(vec2(1.0#, 2.0#), vec2(1.0#, 0.0#), vec2(-1.0#, 1.0#)) => 1.0#, 2.0#
        faceForward(vec2(1.0#, 2.0#), vec2(1.0#, 0.0#), vec2(0.0#, 1.0#))  => -1.0#, -2.0#
        faceForward(vec2(1.0#, 2.0#), vec2(1.0#, 0.0#), vec2(1.0#, 1.0#))  => -1.0#, -2.0#
        ",
    );
}

#[test]
fn reflect_and_refract_turn_a_ray_at_a_surface() {
    table_for(
        FLOATS,
        "
        reflect(vec2(3.0#, -2.0#), vec2(0.0#, 1.0#))        => 3.0#, 2.0#
        refract(vec2(0.5#, -0.5#), vec2(0.0#, 1.0#), 1.0#)  => 0.5#, -0.5#
        refract(vec2(0.25#, -1.0#), vec2(0.0#, 1.0#), 0.5#) => 0.125#, -1.0#
        ",
    );
}

#[test]
fn refract_is_zero_on_total_reflection() {
    table_for(
        FLOATS,
        "
        refract(vec2(0.75#, -0.5#), vec2(0.0#, 1.0#), 2.0#) => 0.0#, 0.0#
        ",
    );
}

#[test]
fn matrices_add_and_scale_by_component() {
    table_for(
        FLOATS,
        "
        (mat2x2(1.0#, 2, 3, 4) + mat2x2(5.0#, 7, 6, 9))[1] => 9.0#, 13.0#
        (mat2x2(1.0#, 2, 3, 4) - mat2x2(5.0#, 7, 6, 9))[0] => -4.0#, -5.0#
        (mat2x2(1.0#, 2, 3, 4) * 0.5#)[1]                  => 1.5#, 2.0#
        (2.0# * mat2x2(1.0#, 2, 3, 4))[0]                  => 2.0#, 4.0#
        ",
    );
}

#[test]
fn matrix_products_take_rows_by_columns() {
    table_for(
        FLOATS,
        "
        mat2x3(1.0#, 2, 3, 4, 5, 6) * vec2(10.0#, 1.0#)                 => 14.0#, 25.0#, 36.0#
        vec3(100.0#, 10.0#, 1.0#) * mat2x3(1.0#, 2, 3, 4, 5, 6)         => 123.0#, 456.0#
        (mat2x3(1.0#, 2, 3, 4, 5, 6) * mat3x2(1.0#, 0, 2, -1, 0, 3))[0] => 1.0#, 2.0#, 3.0#
        (mat2x3(1.0#, 2, 3, 4, 5, 6) * mat3x2(1.0#, 0, 2, -1, 0, 3))[1] => -2.0#, -1.0#, 0.0#
        (mat2x3(1.0#, 2, 3, 4, 5, 6) * mat3x2(1.0#, 0, 2, -1, 0, 3))[2] => 12.0#, 15.0#, 18.0#
        ",
    );
    table(
        "
        mat2x2(200h, 0h, 200h, 0h) * vec2(200h) => error: the result is too large for 'f16'
        ",
    );
}

#[test]
fn transpose_turns_rows_into_columns() {
    table_for(
        FLOATS,
        "
        transpose(mat2x3(1.0#, 2, 3, 4, 5, 6))[2] => 3.0#, 6.0#
        ",
    );
    table(
        "
        transpose(mat3x2(1f, 2f, 3f, 4f, 5f, 6f)) => 1f, 3f, 5f, 2f, 4f, 6f
        ",
    );
}

#[test]
fn determinant_works_for_each_size() {
    table_for(
        FLOATS,
        "
        determinant(mat2x2(1.0#, 2, 3, 4))                                        => -2.0#
        determinant(mat2x2(1.0#, 2, 2, 4))                                        => 0.0#
        determinant(mat3x3(2.0#, -1, 3, 0, 4, 1, 5, 2, -2))                       => -85.0#
        determinant(mat4x4(1.0#, 2, 0, 3, 4, -1, 2, 1, 2, 5, 3, -2, -3, 1, 1, 4)) => -341.0#
        ",
    );
    table(
        "
        determinant(mat2x2(300h, 0h, 0h, 300h)) => error: the result is too large for 'f16'
        ",
    );
}
