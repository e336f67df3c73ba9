'use strict';
const assert = require('node:assert/strict');
const { execFileSync, spawnSync } = require('node:child_process');
const { existsSync, readFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { test } = require('node:test');
const { deviceFor, folderFor, root } = require('../helpers.js');
const { assertNear, redFrame } = require('./kit.js');

const INVERT = `fn effect(frame: texture_external, linear: sampler, place: vec2f) -> vec4f {
  return 1 - textureSampleBaseClampToEdge(frame, linear, place);
}`;

/** The left half changes from frame to frame, and the right half is blue. */
const SOURCE =
  "-f lavfi -i color=size=64x32:rate=10:duration=1,format=gbrp,geq=r='if(lt(X,32),200,20)':g='if(lt(X,32),20*N+30,60)':b='if(lt(X,32),40,220)'";

function workshop(t) {
  const cwd = folderFor(t);
  writeFileSync(join(cwd, 'invert.wgsl'), INVERT);
  return {
    cwd,
    ffmpeg: (args) => execFileSync('ffmpeg', `-v error ${args}`.split(' '), { cwd }),
    run: (...args) =>
      spawnSync(process.execPath, [join(root, 'examples/video/main.mjs'), ...args], {
        cwd,
        encoding: 'utf8',
        timeout: 120_000,
      }),
  };
}

const INPUTS = {
  'BT.709': '-vf scale=out_color_matrix=bt709 -pix_fmt yuv420p -colorspace bt709 -qp 0 in.mkv',
  'BT.601 in full range':
    '-vf scale=out_color_matrix=bt601:out_range=pc -pix_fmt yuvj422p -c:v mjpeg -q:v 1 in.mkv',
  'BT.2020 at 10 bits':
    '-vf scale=out_color_matrix=bt2020 -pix_fmt yuv444p10le -colorspace bt2020nc -c:v ffv1 in.mkv',
  RGB: '-c:v png in.mkv',
};
for (const [name, encoding] of Object.entries(INPUTS)) {
  test(`the example's file has the colors of ffmpeg's own negative, from ${name}`, (t) => {
    const { ffmpeg, run } = workshop(t);
    ffmpeg(`${SOURCE} ${encoding}`);
    const { status, stdout, stderr } = run('in.mkv', 'out.y4m', 'invert.wgsl');
    assert.equal(status, 0, stderr);
    assert.match(stdout, /^Wrote 10 frames to out\.y4m/);
    const centres = 'flags=accurate_rnd+full_chroma_int,format=rgba,scale=2:1:flags=neighbor';
    const actual = ffmpeg(`-i out.y4m -vf scale=in_color_matrix=bt709:${centres} -f rawvideo -`);
    assertNear([...actual], [...ffmpeg(`-i in.mkv -vf scale=${centres},negate -f rawvideo -`)], 4);
  });
}

test('the example turns a video upright, and keeps its sound', (t) => {
  const { ffmpeg, run } = workshop(t);
  ffmpeg(`${SOURCE} -f lavfi -i sine=duration=1 -pix_fmt yuv420p -qp 0 level.mp4`);
  ffmpeg('-i level.mp4 -c copy -metadata:s:v rotate=90 in.mp4');
  assert.equal(run('in.mp4', 'out.mp4', 'invert.wgsl').status, 0);
  const centres = (file, more) => [
    ...ffmpeg(`-i ${file} -frames:v 1 -vf format=rgba,scale=1:2:flags=neighbor${more} -f rawvideo -`),
  ];
  assertNear(centres('out.mp4', ''), centres('in.mp4', ',negate'), 8);
  assert.ok(ffmpeg('-i out.mp4 -map 0:a -ar 1000 -f u8 -').length >= 1000);
});

test('the example drops no frame of a rate that varies', (t) => {
  const { ffmpeg, run } = workshop(t);
  ffmpeg(
    "-f lavfi -i testsrc=s=32x16:r=10:d=2.1 -vf select='lt(t,0.5)+not(mod(n,10))' -vsync vfr -bf 0 in.mp4",
  );
  assert.match(run('in.mp4', 'out.mp4').stdout, /^Wrote 2\d frames/);
});

test('the example keeps what it can read of a file that is cut short, and fails', (t) => {
  const { cwd, ffmpeg, run } = workshop(t);
  ffmpeg(`${SOURCE} -c:v mjpeg -movflags faststart whole.mov`);
  writeFileSync(join(cwd, 'in.mov'), readFileSync(join(cwd, 'whole.mov')).subarray(0, -900));
  const { status, stderr } = run('in.mov', 'out.mp4');
  assert.match(stderr, /^out\.mp4 has \d+ frames, but in\.mov is damaged: /);
  assert.deepEqual([status, existsSync(join(cwd, 'out.mp4'))], [1, true]);
});

test('the example says why it fails, leaves no file, and writes over none', (t) => {
  const { cwd, ffmpeg, run } = workshop(t);
  ffmpeg(`${SOURCE} in.mkv`);
  ffmpeg(`${SOURCE} -color_trc smpte2084 hdr.mkv`);
  writeFileSync(join(cwd, 'wrong.wgsl'), 'fn effect() {');
  const before = readFileSync(join(cwd, 'in.mkv'));
  for (const [args, message] of [
    [['gone.mkv', 'out.mp4'], /gone\.mkv: No such file/],
    [['in.mkv', 'out.unknown'], /^ffmpeg failed: .*out\.unknown/s],
    [['in.mkv', 'out.mp4', 'wrong.wgsl'], /error: /],
    [['hdr.mkv', 'out.mp4'], /HDR is not converted/],
    [['in.mkv', 'in.mkv'], /exists already/],
  ]) {
    const { status, stderr } = run(...args);
    assert.match(stderr, message);
    assert.deepEqual([status, existsSync(join(cwd, 'out.mp4'))], [1, false]);
  }
  assert.deepEqual(readFileSync(join(cwd, 'in.mkv')), before);
});

test('the example takes no more frames while its results are not taken', async (t) => {
  const { shader } = await import('../../examples/video/shade.mjs');
  const shade = await shader(await deviceFor(t), INVERT, { displayWidth: 1, displayHeight: 1 });
  let taken = 0;
  function* endless() {
    for (;;) yield redFrame([[taken++]]);
  }
  const pictures = shade(endless());
  for (const red of [0, 1, 2, 3])
    assert.deepEqual([[...(await pictures.next()).value], taken], [[255 - red, 255, 255, 0], red + 3]);
  await pictures.return();
});
