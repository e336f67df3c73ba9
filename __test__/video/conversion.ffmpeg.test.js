'use strict';
const { execFileSync } = require('node:child_process');
const { test } = require('node:test');
const { deviceFor } = require('../helpers.js');
const { assertShows } = require('./kit.js');

const [WIDTH, HEIGHT] = [96, 64];
const PIXEL_FORMATS = {
  I420: 'yuv420p',
  I420A: 'yuva420p',
  I422: 'yuv422p',
  I444: 'yuv444p',
  NV12: 'nv12',
  I420P10: 'yuv420p10le',
};
const MATRICES = { smpte170m: 'bt601', bt709: 'bt709', 'bt2020-ncl': 'bt2020' };

/** One raw picture to another, through a filter. */
function convert(input, from, filter, to) {
  const args = `-v error -f rawvideo -pix_fmt ${from} -s ${WIDTH}x${HEIGHT} -i - -vf ${filter} -pix_fmt ${to} -f rawvideo -`;
  return execFileSync('ffmpeg', args.split(' '), { input });
}

/** Waves in each channel, so that a plane which is out of place shows. */
const PICTURE = Uint8Array.from({ length: 4 * WIDTH * HEIGHT }, (_, at) => {
  const [x, y] = [(at >> 2) % WIDTH, Math.floor(at / 4 / WIDTH)];
  return 128 + 120 * Math.sin([x / 5, y / 4, (x + y) / 7, x / 9][at % 4]);
});

for (const [format, name] of Object.entries(PIXEL_FORMATS)) {
  test(`${format} has ffmpeg's colors with each matrix, in both ranges`, async (t) => {
    const device = await deviceFor(t);
    for (const [matrix, theirs] of Object.entries(MATRICES)) {
      for (const range of ['tv', 'pc']) {
        const data = convert(PICTURE, 'rgba', `scale=out_color_matrix=${theirs}:out_range=${range}`, name);
        // In one step, ffmpeg would not filter chroma between rows.
        const exactly = `in_range=${range}:flags=bilinear+accurate_rnd+full_chroma_int`;
        const filter = `scale=${exactly}:out_range=${range},format=yuva444p16le,scale=${exactly}:in_color_matrix=${theirs}`;
        const expected = convert(data, name, filter, 'rgba');
        const colorSpace = { matrix, fullRange: range === 'pc', primaries: 'bt709', transfer: 'bt709' };
        const frame = new VideoFrame(data, {
          format,
          codedWidth: WIDTH,
          codedHeight: HEIGHT,
          timestamp: 0,
          colorSpace,
        });
        await assertShows(device, frame, [...expected], 2.01);
      }
    }
  });
}

test("the primaries of BT.601 and BT.2020 are converted as ffmpeg's zscale converts them", async (t) => {
  const device = await deviceFor(t);
  // Its matrix is left out: the planes are green, blue and red.
  const data = convert(PICTURE, 'rgba', 'null', 'gbrp');
  for (const primaries of ['smpte170m', 'bt470bg', 'bt2020']) {
    const filter = `zscale=pin=${primaries}:p=bt709:tin=iec61966-2-1:t=iec61966-2-1:agamma=false,format=gbrp`;
    const colorSpace = { matrix: 'rgb', fullRange: true, primaries, transfer: 'iec61966-2-1' };
    const frame = new VideoFrame(data, {
      format: 'I444',
      codedWidth: WIDTH,
      codedHeight: HEIGHT,
      timestamp: 0,
      colorSpace,
    });
    await assertShows(device, frame, [...convert(data, 'gbrp', filter, 'rgba')], 2.01);
  }
});
