'use strict';
// Which pixels a primitive covers, and what is interpolated across it. A pixel whose center is at an edge may go either way.

const { BUFFER, COVER } = require('../bench.js');
const { sum, times } = require('../numbers.js');

/** @import { Bench, Check, RenderState } from '../bench.js' */

const SIDE = 16;

/** @template T @param {(x: number, y: number) => T} at Is given the center of each pixel. */
const pixels = (at) =>
  times(SIDE * SIDE, (index) => at((index % SIDE) + 0.5, Math.floor(index / SIDE) + 0.5));

/** The weight of each corner at a point. @param {number[][]} corners @param {number} x @param {number} y */
function weights(corners, x, y) {
  const areas = times(3, (corner) => {
    const [[ax, ay], [bx, by]] = [corners[(corner + 1) % 3], corners[(corner + 2) % 3]];
    return (bx - ax) * (y - ay) - (by - ay) * (x - ax);
  });
  return areas.map((area) => area / sum(areas));
}

/** @param {number[][]} corners @param {(weights: number[]) => number} value Inside the triangle. */
const triangleImage = (corners, value) =>
  pixels((x, y) => {
    const at = weights(corners, x, y);
    const least = Math.min(...at);
    return Math.abs(least) < 0.015 ? undefined : least > 0 ? value(at) : 0;
  });

/**
 * Draws vertices that are given as x and y in pixels, then w and a value. Gives what `result` is at each pixel.
 * @param {Bench} bench
 * @param {number[][]} vertices
 * @param {{ primitive?: GPUPrimitiveState, interpolate?: string, result?: string, indices?: number[] }} options
 */
async function draw(bench, vertices, { primitive, interpolate = 'flat', result = '1', indices }) {
  const code = `
    struct Point { @builtin(position) position: vec4f, @location(0) @interpolate(${interpolate}) value: f32 }
    @vertex fn place(@location(0) v: vec4f) -> Point {
      return Point(vec4f(v.x / ${SIDE / 2} - 1, 1 - v.y / ${SIDE / 2}, 0.5, 1) * v.z, v.w);
    }
    @fragment fn paint(point: Point, @builtin(front_facing) front: bool) -> @location(0) f32 { return ${result}; }`;
  const pipeline = await bench.renderPipeline(code, {
    primitive,
    buffers: [{ arrayStride: 16, attributes: [{ shaderLocation: 0, offset: 0, format: 'float32x4' }] }],
    targets: [{ format: 'r32float' }],
  });
  const data = Float32Array.from(vertices.flatMap(([x, y, w = 1, value = 0]) => [x, y, w, value]));
  const target = bench.target('r32float', [SIDE, SIDE]);
  bench.render([target], (pass) => {
    pass.setPipeline(pipeline);
    pass.setVertexBuffer(0, bench.buffer(data, BUFFER.VERTEX));
    if (!indices) return pass.draw(vertices.length);
    pass.setIndexBuffer(bench.buffer(Uint16Array.from(indices), BUFFER.INDEX), 'uint16');
    pass.drawIndexed(indices.length);
  });
  return new Float32Array((await bench.texels(target)).buffer);
}

/** Counter-clockwise as it is seen. */
const CORNERS = [
  [1, 2, 1, 0.25],
  [4, 15, 2, 1],
  [15, 5, 1.5, 0.5],
];

/** @type {Check[]} */
module.exports = [
  {
    name: 'coverage and culling',
    async run(bench) {
      const result = 'select(2.0, 1.0, front)';
      for (const frontFace of /** @type {const} */ (['ccw', 'cw'])) {
        for (const cullMode of /** @type {const} */ (['none', 'front', 'back'])) {
          const facing = frontFace === 'ccw' ? 'front' : 'back';
          const value = cullMode === facing ? 0 : { front: 1, back: 2 }[facing];
          const image = await draw(bench, CORNERS, { primitive: { frontFace, cullMode }, result });
          bench.expect.equal(
            `frontFace ${frontFace}, cullMode ${cullMode}`,
            image,
            triangleImage(CORNERS, () => value),
          );
        }
      }
      const beyond = [
        [-9, 3],
        [6, 25],
        [22, -4],
      ];
      bench.expect.equal(
        'clipped',
        await draw(bench, beyond, {}),
        triangleImage(beyond, () => 1),
      );
    },
  },
  {
    name: 'interpolation',
    async run(bench) {
      const mean = (/** @type {number[]} */ at) =>
        sum(at.map((weight, corner) => weight * CORNERS[corner][3])) / sum(at);
      /** @type {Record<string, (weights: number[]) => number>} */
      const kinds = {
        flat: () => CORNERS[0][3],
        linear: mean,
        perspective: (at) => mean(at.map((weight, corner) => weight / CORNERS[corner][2])),
      };
      for (const [interpolate, value] of Object.entries(kinds)) {
        const image = await draw(bench, CORNERS, { interpolate, result: 'point.value' });
        bench.expect.equal(interpolate, image, triangleImage(CORNERS, value), 0.01);
      }
    },
  },
  {
    name: 'strips, lines and points',
    async run(bench) {
      // No pixel's center is on a diagonal of these bands.
      const bands = [1, 9].flatMap((top) => [
        [0, top],
        [0, top + 4],
        [SIDE, top],
        [SIDE, top + 4],
      ]);
      const strips = await draw(bench, bands, {
        primitive: { topology: 'triangle-strip', stripIndexFormat: 'uint16' },
        indices: [0, 1, 2, 3, 0xffff, 4, 5, 6, 7, 0xffff],
      });
      bench.expect.equal(
        'strips with a restart',
        strips,
        pixels((_, y) => Number(y % 8 > 1 && y % 8 < 5)),
      );

      const line = await draw(
        bench,
        [
          [2, 5.5],
          [14, 5.5],
        ],
        { primitive: { topology: 'line-list' } },
      );
      const nearEnd = (/** @type {number} */ x) => Math.abs(x - 2) < 1 || Math.abs(x - 14) < 1;
      bench.expect.equal(
        'a line',
        line,
        pixels((x, y) => (nearEnd(x) ? undefined : Number(y === 5.5 && x > 2 && x < 14))),
      );

      const diagonal = times(SIDE, (index) => [index + 0.5, index + 0.5]);
      const points = await draw(bench, diagonal, { primitive: { topology: 'point-list' } });
      bench.expect.equal(
        'points',
        points,
        pixels((x, y) => Number(x === y)),
      );
    },
  },
  {
    name: 'viewport, scissor and discard',
    async run(bench) {
      const code = `${COVER}
        @fragment fn paint(@builtin(position) at: vec4f) -> @location(0) f32 {
          if u32(at.x) == 6 { discard; }
          return at.x + 16 * at.y + at.z;
        }`;
      const pipeline = await bench.renderPipeline(code, { targets: [{ format: 'r32float' }] });
      const target = bench.target('r32float', [SIDE, SIDE]);
      bench.render([target], (pass) => {
        pass.setPipeline(pipeline);
        pass.setViewport(2, 4, 10, 8, 0.25, 0.75);
        pass.setScissorRect(4, 0, 12, 9);
        pass.draw(3, 1, 0, 1);
      });
      const expected = pixels((x, y) =>
        x > 4 && x < 12 && x !== 6.5 && y > 4 && y < 9 ? x + 16 * y + 0.375 : 0,
      );
      bench.expect.equal(
        'x + 16y + z',
        new Float32Array((await bench.texels(target)).buffer),
        expected,
        0.01,
      );
    },
  },
];
