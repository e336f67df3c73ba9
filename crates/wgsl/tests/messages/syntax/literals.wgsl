// Numeric literals: their forms, their types and their ranges.
enable f16;

// == integers are decimal or hexadecimal
  const_assert 0 == 0x0 && 255 == 0xfF && 16 == 0X10;

// == a suffix gives the type
  const a: i32 = 1i; const b: u32 = 0x1u; const c: f32 = 1f; const d: f16 = 0h;

// == a float needs a point or an exponent, on either side
  const_assert .5 == 0.5 && 2. == 2.0 && 1e2 == 100.0 && 25E-2 == 0.25 && 1.5e+1f == 15.0;

// == a float can start with zeros
  const_assert 007.5 == 7.5 && 01e1 == 10.0;

// == a hexadecimal float scales by powers of two
  const_assert 0x1.8p1 == 3.0 && 0x.4 == 0.25 && 0x3P-1f == 1.5 && 0x1p+2h == 4.0;

// == without an exponent a final f is a hexadecimal digit
  const_assert 0x1f == 31 && 0x0.0f == 15.0 / 256.0;

// == a hexadecimal float can have more digits than fit in 64 bits
  const_assert 0x100000000000000000000.0 == 0x1p80 && 0x1.00000000000000000001 == 1.0;

// == an integer cannot start with a zero
  const a = 012;
//          ^^^ error: an integer literal must not start with 0

// == a hexadecimal prefix needs digits
  const a = 0x;
//           ^ error: expected ';', found 'x'; a number's only suffixes are 'i' and 'u' for integers, and 'f' and 'h'

// == an exponent needs digits
  const a = 1e;
//           ^ error: expected ';', found 'e'; a number's only suffixes are 'i' and 'u' for integers, and 'f' and 'h'

// == a float takes no integer suffix
  const a = 1.0u;
//             ^ error: expected ';', found 'u'; a number's only suffixes are 'i' and 'u' for integers, and 'f' and 'h'

// == the largest value of each type fits
  const a = 2147483647i; const b = 4294967295u; const c = 9223372036854775807;
  const d = 0x1.fffffep127f; const e = 65504h; const f = 1.7e308;

// == an i32 literal ends at 2^31 - 1
  const a = 2147483648i;
//          ^^^^^^^^^^^ error: 2147483648 cannot be represented as 'i32'

// == the minus sign is no part of a literal
  const a = -2147483648i;
//           ^^^^^^^^^^^ error: 2147483648 cannot be represented as 'i32'

// == a u32 literal ends at 2^32 - 1
  const a = 4294967296u;
//          ^^^^^^^^^^^ error: 4294967296 cannot be represented as 'u32'

// == an abstract integer ends at 2^63 - 1
  const a = 9223372036854775808;
//          ^^^^^^^^^^^^^^^^^^^ error: 9223372036854775808 cannot be represented as 'abstract-int'

// == an f32 literal must be finite
  const a = 4e38f;
//          ^^^^^ error: 4e38f cannot be represented as 'f32'

// == an f16 literal must be finite
  const a = 70000h;
//          ^^^^^^ error: 70000h cannot be represented as 'f16'

// == an abstract float must be finite
  const a = 1e309;
//          ^^^^^ error: 1e309 cannot be represented as 'abstract-float'

// == a huge exponent does not wrap around
  const a = 0x1p4294967296;
//          ^^^^^^^^^^^^^^ error: 0x1p4294967296 cannot be represented as 'abstract-float'

// == a decimal float is rounded
  const_assert 0.1f != 0.0 && 0.1h != 0.0;

// == a hexadecimal f32 can use all 24 bits
  const_assert 0x1.000002p0f > 1.0;

// == a hexadecimal f32 cannot have a 25th bit
  const a = 0x1.000001p0f;
//          ^^^^^^^^^^^^^ error: 0x1.000001p0f cannot be represented exactly as 'f32'

// == a hexadecimal f32 cannot have a bit far beyond its last
  const a = 0x1.00000000000000000001p0f;
//          ^^^^^^^^^^^^^^^^^^^^^^^^^^^ error: 0x1.00000000000000000001p0f cannot be represented exactly as 'f32'
