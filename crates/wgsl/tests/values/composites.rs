//! Making vectors, matrices, arrays and structures, and taking them apart.

use crate::table::{INTEGERS, table, table_for};

#[test]
fn a_constructor_lays_out_its_arguments_in_order() {
    table(
        "
        vec3(7i)                           => 7i, 7i, 7i
        vec4(1u, vec2(2u, 3u), 4u)         => 1u, 2u, 3u, 4u
        mat2x3(1f, 2f, 3f, 4f, 5f, 6f)[1]  => 4f, 5f, 6f
        mat2x2(vec2(1h, 2h), vec2(3h, 4h)) => 1h, 2h, 3h, 4h
        array(vec2(1i, 2i), vec2(3i, 4i))  => 1i, 2i, 3i, 4i
        Pair(1u, vec2(2f, 3f))             => 1u, 2f, 3f
        ",
    );
}

#[test]
fn every_part_of_a_zero_value_is_zero() {
    table(
        "
        bool()                          => false
        vec2i()                         => 0i, 0i
        mat2x2h()                       => 0h, 0h, 0h, 0h
        Pair().place                    => 0f, 0f
        array<Pair, 1000>()[999u].count => 0u
        ",
    );
}

#[test]
fn members_swizzles_and_indices_pick_parts() {
    table(
        "
        Pair(1u, vec2(2f, 3f)).place.y => 3f
        vec3(1i, 2i, 3i).zxxy          => 3i, 1i, 1i, 2i
        vec4(1i, 2i, 3i, 4i).abg.yx    => 3i, 4i
        vec3(1i, 2i, 3i)[2u]           => 3i
        array(10u, 20u, 30u)[1i]       => 20u
        array(1, 5000000000)[1]        => 5000000000
        ",
    );
}

#[test]
fn an_index_out_of_bounds_is_an_error() {
    table(
        "
        vec3(1i)[3u]       => error: the index 3 is out of bounds: it must be from 0 to 2
        mat2x4f()[2i]      => error: the index 2 is out of bounds: it must be from 0 to 1
        array(1u, 2u)[-1i] => error: the index -1 is negative
        ",
    );
}

#[test]
fn all_and_any_reduce_a_vector() {
    table(
        "
        all(vec3(true, true, true))    => true
        all(vec3(true, true, false))   => false
        any(vec3(false, false, true))  => true
        any(vec3(false, false, false)) => false
        vec2(all(true), any(false))    => true, false
        ",
    );
}

#[test]
fn select_takes_its_second_argument_where_the_condition_holds() {
    table_for(
        INTEGERS,
        "
        select(1#, 2#, 0 == 0)                                    => 2#
        select(vec2(1#, 2#), vec2(3#, 4#), 0 == 1)                => 1#, 2#
        select(vec2(1#, 2#), vec2(3#, 4#), vec2(0, 1) == vec2(0)) => 3#, 2#
        ",
    );
    table(
        "
        select(1f, 2f, true)       => 2f
        select(1i, 1i / 0i, false) => error: division by zero
        ",
    );
}
