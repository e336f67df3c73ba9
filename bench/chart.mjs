// Draws runs as one SVG: for each row and driver, a bar from 1 to the ratio of our time to the baseline's.
import { BASELINE, OURS } from './implementations.mjs';
import { format, ratio } from './report.mjs';
import { ROWS } from './rows.mjs';

/** @import { Run } from './report.mjs' */

/** One for each run. They differ in lightness too, for readers who cannot tell the hues apart. */
const COLORS = ['#0a4a8f', '#5ab0e8', '#c4510a', '#f2bf4b', '#57606a'];
const WIDTH = 800;
const MARGIN = 16;
/** The axis leaves room for the rows' names, and for a caption at either end. */
const AXIS = { left: 140, right: WIDTH - 50, top: 96 };
const BAR_PITCH = 10;
const BAND_PADDING = 5;
const LEGEND_PITCH = 130;
const TICKS = [0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50, 100];

/** @param {number} x @param {number} y @param {string} content */
const text = (x, y, content, attributes = '') => `<text x="${x}" y="${y}" ${attributes}>${content}</text>`;

/** @param {number} x @param {number} y @param {number} width @param {number} height @param {string} fill */
const rect = (x, y, width, height, fill) =>
  `<rect x="${x}" y="${y}" width="${width}" height="${height}" fill="${fill}"/>`;

/**
 * A logarithmic axis that holds all the ratios, and at least 0.5 to 2.
 * @param {number[]} ratios
 */
function axisFor(ratios) {
  const [least, most] = [Math.min(0.5, ...ratios), Math.max(2, ...ratios)];
  const low = TICKS.findLast((tick) => tick <= least) ?? least;
  const high = TICKS.find((tick) => tick >= most) ?? most;
  const length = AXIS.right - AXIS.left;
  return {
    ticks: TICKS.filter((tick) => tick >= low && tick <= high),
    /** @param {number} value */
    place: (value) => Math.round(AXIS.left + (length * Math.log(value / low)) / Math.log(high / low)),
  };
}

/**
 * A bar with its ratio at the outer end.
 * @param {ReturnType<typeof axisFor>} axis
 * @param {number} value
 * @param {number} y
 * @param {string} color
 */
function bar({ place }, value, y, color) {
  const [one, end] = [place(1), place(value)];
  const [x, anchor] = value < 1 ? [end - 4, 'end'] : [end + 4, 'start'];
  return (
    rect(Math.min(one, end), y, Math.max(1, Math.abs(end - one)), BAR_PITCH - 1, color) +
    text(x, y + BAR_PITCH - 2, format(value), `font-size="10" text-anchor="${anchor}"`)
  );
}

/** @param {Run[]} runs */
export function chart(runs) {
  const bands = Object.keys(ROWS)
    .map((row) => ({ row, ratios: runs.map((run) => (row in run.rows ? ratio(run, row, 'done') : NaN)) }))
    .filter(({ ratios }) => ratios.some(Number.isFinite));
  const axis = axisFor(bands.flatMap(({ ratios }) => ratios.filter(Number.isFinite)));
  const one = axis.place(1);
  const bandHeight = runs.length * BAR_PITCH + 2 * BAND_PADDING;
  /** @param {number} band */
  const topOf = (band) => AXIS.top + band * bandHeight;
  /** @param {number} run */
  const colorOf = (run) => COLORS[run % COLORS.length];
  const bottom = topOf(bands.length);

  const title = `Time until the GPU is done: ${OURS} / ${BASELINE}`;
  const legend = runs.flatMap(({ driver }, i) => {
    const x = MARGIN + i * LEGEND_PITCH;
    return [rect(x, 37, 12, 12, colorOf(i)), text(x + 17, 48, driver)];
  });
  const stripes = bands.flatMap(({ row }, i) => [
    rect(MARGIN, topOf(i), WIDTH - 2 * MARGIN, bandHeight, i % 2 ? '#fff' : '#f3f5f7'),
    text(MARGIN + 6, topOf(i) + bandHeight / 2 + 4, row),
  ]);
  const grid = axis.ticks.flatMap((tick) => {
    const x = axis.place(tick);
    const labels = [AXIS.top - 6, bottom + 15].map((y) =>
      text(x, y, `${tick}`, 'font-size="11" text-anchor="middle"'),
    );
    return [rect(x, AXIS.top, 1, bottom - AXIS.top, '#dde2e7'), ...labels];
  });
  const bars = bands.flatMap(({ ratios }, band) =>
    ratios.flatMap((value, run) =>
      Number.isFinite(value)
        ? bar(axis, value, topOf(band) + BAND_PADDING + run * BAR_PITCH, colorOf(run))
        : [],
    ),
  );

  const height = bottom + 15 + MARGIN;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" font-family="sans-serif" font-size="13" fill="#1f2328">`,
    `<title>${title}</title>`,
    rect(0, 0, WIDTH, height, '#fff'),
    text(MARGIN, 25, title, 'font-size="15" font-weight="600"'),
    ...legend,
    text(one - 10, AXIS.top - 24, '← we are faster', 'text-anchor="end"'),
    text(one + 10, AXIS.top - 24, 'we are slower →'),
    ...stripes,
    ...grid,
    ...bars,
    rect(one, AXIS.top, 1, bottom - AXIS.top, '#1f2328'),
    '</svg>\n',
  ].join('\n');
}
