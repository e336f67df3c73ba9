//! The built-in functions that count, move, pack and unpack bits.

use crate::table::{WORDS, table, table_for};

#[test]
fn bits_are_counted_in_32_bits() {
    table_for(
        WORDS,
        "
        countLeadingZeros(vec3(0#, 1#, 0x500#))  => 32#, 31#, 21#
        countTrailingZeros(vec3(0#, 1#, 0x500#)) => 32#, 0#, 8#
        countOneBits(vec3(0#, 0x500#, ~0#))      => 0#, 2#, 32#
        countLeadingZeros(~0#)                   => 0#
        ",
    );
}

#[test]
fn first_bits_are_found_or_are_all_ones() {
    table(
        "
        firstTrailingBit(vec3(0u, 0x500u, 0x80000000u)) => 0xffffffffu, 8u, 31u
        firstTrailingBit(vec3(0i, -8i, I32_MIN))        => -1i, 3i, 31i
        firstLeadingBit(vec3(0u, 0x500u, 0xffffffffu))  => 0xffffffffu, 10u, 31u
        ",
    );
}

#[test]
fn the_leading_bit_of_a_signed_integer_is_the_first_unlike_its_sign() {
    table(
        "
        firstLeadingBit(vec4(0i, -1i, 0x500i, -9i)) => -1i, -1i, 10i, 3i
        firstLeadingBit(I32_MIN)                    => 30i
        ",
    );
}

#[test]
fn reverse_bits_mirrors_the_word() {
    table(
        "
        reverseBits(0x12345678u)   => 0x1e6a2c48u
        reverseBits(vec2(1i, -2i)) => -2147483648i, 2147483647i
        ",
    );
}

#[test]
fn extract_bits_extends_the_sign_of_a_signed_field() {
    table(
        "
        extractBits(0xabcdu, 4u, 8u)                => 0xbcu
        extractBits(vec2(0xabcdi, 0x07cdi), 4u, 8u) => -68i, 0x7ci
        extractBits(0xffffffffu, 0u, 32u)           => 0xffffffffu
        extractBits(-5i, 0u, 32u)                   => -5i
        extractBits(-1i, 32u, 0u)                   => 0i
        ",
    );
}

#[test]
fn insert_bits_replaces_only_the_field() {
    table(
        "
        insertBits(0xabcdu, 0xf12u, 4u, 8u)              => 0xa12du
        insertBits(vec2(0i, -1i), vec2(1i, 0i), 31u, 1u) => -2147483648i, 2147483647i
        insertBits(1u, 0xfffffffeu, 0u, 32u)             => 0xfffffffeu
        insertBits(5i, -1i, 32u, 0u)                     => 5i
        ",
    );
}

#[test]
fn a_field_beyond_the_word_is_an_error() {
    table_for(
        WORDS,
        "
        extractBits(1#, 1u, 32u)         => error: 'offset' + 'count' must not be greater than 32
        extractBits(1#, 4294967295u, 2u) => error: 'offset' + 'count' must not be greater than 32
        insertBits(1#, 1#, 33u, 0u)      => error: 'offset' + 'count' must not be greater than 32
        ",
    );
}

#[test]
fn packed_dot_products_multiply_bytes() {
    table(
        "
        dot4U8Packed(0x01020304u, 0x050607ffu) => 1058u
        dot4I8Packed(0x01020304u, 0x050607ffu) => 34i
        dot4U8Packed(0xffffffffu, 0xffffffffu) => 260100u
        dot4I8Packed(0x80808080u, 0x7f7f7f7fu) => -65024i
        ",
    );
}

#[test]
fn integers_pack_by_their_low_byte_or_by_clamping() {
    table(
        "
        pack4xI8(vec4(1i, -2i, 300i, -300i))      => 0xd42cfe01u
        pack4xI8Clamp(vec4(1i, -2i, 300i, -300i)) => 0x807ffe01u
        pack4xU8(vec4(1u, 255u, 256u, 300u))      => 0x2c00ff01u
        pack4xU8Clamp(vec4(1u, 255u, 256u, 300u)) => 0xffffff01u
        ",
    );
}

#[test]
fn floats_pack_to_the_nearest_step_of_their_range() {
    table(
        "
        pack4x8snorm(vec4(0.5f, -0.5f, 2f, -2f)) => 0x817fc140u
        pack4x8unorm(vec4(0.5f, 0.25f, 2f, -2f)) => 0x00ff4080u
        pack2x16snorm(vec2(0.5f, -2f))           => 0x80014000u
        pack2x16unorm(vec2(0.25f, 2f))           => 0xffff4000u
        pack2x16float(vec2(0.1f, -65504f))       => 0xfbff2e66u
        pack2x16float(vec2(0f, 1e5f))            => error: 1e5 cannot be represented as 'f16'
        ",
    );
}

#[test]
fn unpacking_starts_at_the_low_bits() {
    table(
        "
        unpack4xI8(0x80ff7f01u)      => 1i, 127i, -1i, -128i
        unpack4xU8(0x80ff7f01u)      => 1u, 127u, 255u, 128u
        unpack4x8snorm(0x80817f01u)  => 0.007874015748031496f, 1f, -1f, -1f
        unpack4x8unorm(0x00ff3301u)  => 0.00392156862745098f, 0.2f, 1f, 0f
        unpack2x16snorm(0x80004000u) => 0.500015259254738f, -1f
        unpack2x16unorm(0xffff3333u) => 0.2f, 1f
        unpack2x16float(0xc0000001u) => 5.960464477539063e-08f, -2f
        unpack2x16float(0x7c000000u) => error: the bits 0x7c00 are not a finite 'f16'
        ",
    );
}
