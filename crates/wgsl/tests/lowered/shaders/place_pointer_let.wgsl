// The index in a pointer or a compound assignment is evaluated once, where it is written.
var<private> cells: array<vec2i, 4>;
var<private> cursor: i32;
fn advance() -> i32 { cursor++; return cursor; }
@compute @workgroup_size(1)
fn main() {
  let cell = &cells[cursor];
  cells[advance()].x += advance();
  cell.y = 5;
}
