'use strict';
// Each mistake of mistakes/ raises the error that its snapshot has. UPDATE_SNAPSHOTS=1 rewrites the snapshots
// of the tests that run, and --test-name-pattern='^buffers:' runs one area.

const assert = require('node:assert/strict');
const { readdirSync } = require('node:fs');
const { describe, test } = require('node:test');
const { isFeature, testArea } = require('./test-area.js');

describe('messages', async () => {
  const { AREAS, FOLDER } = await import('../../scripts/messages/corpus.mjs');

  for (const area of AREAS.filter((area) => !isFeature(area))) await testArea(area);

  test('every file of snapshots has an area', () => {
    const files = readdirSync(FOLDER).filter((file) => file.endsWith('.txt'));
    const stale = files.filter((file) => !AREAS.includes(file.replace(/\.txt$/, '')));
    assert.deepEqual(stale, []);
  });
});

describe('the scan of messages', async () => {
  const { Forms } = await import('../../scripts/messages/forms.mjs');
  const { scan } = await import('../../scripts/messages/scan.mjs');

  test("passes WebGPU's words, WGSL's, and whatever is the script's own", () => {
    const message = `GPUComputePassEncoder.dispatchWorkgroups: GPUBuffer "a::b_c" isn't read_write for 'my_Var'
  wgsl: line 3 of GPUShaderModule "x": var<uniform> my_params: MyParams // \`Some(1)\`
  in setBindGroup(0, GPUBindGroup (2 entries), a Uint32Array), with a texture_depth_2d_array and MyParams
3:7 error: a TypeError is not a GPUBufferUsage.COPY_DST
  let snake_case = None;
      ^^^^^^^^^^
  fix: give requestDevice() requiredLimits: { maxTextureDimension2D: 16384 }`;
    assert.deepEqual(scan(message), []);
  });

  test("finds Rust's names and Debug output, in any line", () => {
    const texts = [
      'max_bind_groups',
      'a::b',
      'Some("x")',
      'None',
      'Rgba8Unorm',
      'TextureUses',
      'D2',
      'is Uniform',
    ];
    texts.push(
      'Rect { x: 1 }',
      '0..4',
      '`size`',
      'COPY_BUFFER_ALIGNMENT',
      'wgpu',
      'naga',
      'Internal error',
      '"\x1b"',
    );
    const missed = texts.filter((text) => scan(`GPUQueue.submit: wrong\n  cause: ${text}`).length === 0);
    assert.deepEqual(missed, []);
  });

  test('counts as one form the messages that differ in their objects, values and later lines', () => {
    const forms = new Forms();
    forms.add('GPUTexture "a (b)" of rgba8unorm is [4, 4], and has COPY_SRC | COPY_DST');
    forms.add('GPUTexture (4 × 4, r8uint) of bc1-rgba-unorm is [-1.5], and has STORAGE_BINDING\n  fix: None');
    const [[text, { count, example, findings }], ...others] = forms.take();
    assert.equal(text, 'GPUTexture of <format> is [<n>], and has <flags>');
    assert.deepEqual([count, findings, others], [2, ['Debug output: None'], []]);
    assert.match(example, /None/);
  });
});
