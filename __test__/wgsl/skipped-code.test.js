'use strict';
// Calls in places that control may skip or never come back from: short circuits and `break if`.

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { deviceFor } = require('../helpers.js');
const { OUT, assertAccepted, assertRejected, drawn, main } = require('./run.js');

test('a write that a short circuit can skip does not make a variable uniform', async (t) => {
  const device = await deviceFor(t);
  const shader = (condition) =>
    main(
      `var a = out[0]; let skip = false; _ = ${condition}; if a == 0 { workgroupBarrier(); }`,
      'fn clear(p: ptr<function, u32>) -> bool { *p = 0; return true; }',
    );
  await assertRejected(device, shader('skip && clear(&a)'), /uniform control flow/);
  await assertRejected(device, shader('!skip || clear(&a)'), /uniform control flow/);
  await assertAccepted(device, shader('clear(&a) && skip'));
});

test("a discard reached through 'break if' stops the writes of that fragment alone", async (t) => {
  const device = await deviceFor(t);
  const module = device.createShaderModule({
    code: `${OUT}
      @vertex fn vertex(@builtin(vertex_index) i: u32) -> @builtin(position) vec4f {
        return vec4(f32(i & 1) * 4 - 1, f32(i & 2) * 2 - 1, 0, 1);
      }
      fn is_done(column: u32, round: u32) -> bool {
        if column == 0 && round == 2 { discard; }
        return round == 3;
      }
      @fragment fn fragment(@builtin(position) at: vec4f) -> @location(0) u32 {
        var round = 0u;
        loop {
          round++;
          out[u32(at.x)] = round;
          continuing { break if is_done(u32(at.x), round); }
        }
        return 7;
      }`,
  });
  assert.deepEqual(await drawn(device, module, 1), { out: [2, 3], pixels: [0, 7] });
});
