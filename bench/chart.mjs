// Draws runs as one SVG: a band for each run, a panel for each of the two times, a group of bars for each row.
import { OURS } from './implementations.mjs';
import { figure, format } from './report.mjs';
import { METRICS } from './rows.mjs';

/** @import { Run } from './report.mjs' */
/** @import { Metric } from './rows.mjs' */

/** @type {Metric[]} */
const PANELS = ['held', 'done'];
/** @type {Record<string, string>} */
const COLORS = { [OURS]: '#0969da', webgpu: '#6e7781', deno: '#c3cad1' };
const MARGIN = 16;
const LABEL_WIDTH = 100;
const PANEL_WIDTH = 340;
const LONGEST_BAR = 270;
const BAR_PITCH = 13;
const GROUP_GAP = 11;
const HEADING_HEIGHT = 34;
const LEGEND_PITCH = 170;

/**
 * @param {number} x
 * @param {number} y
 * @param {string} content
 */
const text = (x, y, content, attributes = '') => `<text x="${x}" y="${y}" ${attributes}>${content}</text>`;

/**
 * A bar with its caption after it.
 * @param {number} x
 * @param {number} y
 * @param {number} length
 * @param {string} implementation
 * @param {string} caption
 */
const bar = (x, y, length, implementation, caption) =>
  `<rect x="${x}" y="${y}" width="${length}" height="${BAR_PITCH - 2}" fill="${COLORS[implementation]}"/>` +
  text(x + length + 5, y + 10, caption, 'font-size="11"');

/**
 * Each group has its own scale, since the rows' times are orders of magnitude apart.
 * @param {Run} run
 * @param {string} row
 * @param {Metric} metric
 * @param {number} x
 * @param {number} y
 */
function group(run, row, metric, x, y) {
  const bars = Object.keys(run.implementations)
    .map((name, place) => ({ name, place, value: figure(run, row, name, metric) }))
    .filter(({ value }) => !Number.isNaN(value));
  const longest = Math.max(...bars.map(({ value }) => value));
  return bars.map(({ name, place, value }) => {
    const length = Math.max(1, Math.round((LONGEST_BAR * value) / longest));
    return bar(x, y + place * BAR_PITCH, length, name, format(value));
  });
}

/** @param {Run[]} runs */
export function chart(runs) {
  /** @param {number} panel */
  const left = (panel) => MARGIN + LABEL_WIDTH + panel * PANEL_WIDTH;
  const parts = Object.entries(runs[0].implementations).map(([name, { label }], i) =>
    bar(left(0) + i * LEGEND_PITCH, MARGIN, BAR_PITCH, name, label),
  );
  let y = MARGIN + BAR_PITCH;
  for (const run of runs) {
    y += HEADING_HEIGHT;
    const headings = PANELS.map((metric) => `${METRICS[metric].title}, ${METRICS[metric].unit}`);
    parts.push(text(MARGIN, y - 10, run.driver, 'font-weight="600"'));
    parts.push(...headings.map((heading, i) => text(left(i), y - 10, heading, 'font-weight="600"')));
    const height = Object.keys(run.implementations).length * BAR_PITCH;
    for (const row of Object.keys(run.rows)) {
      parts.push(text(MARGIN, y + height / 2 + 4, row));
      parts.push(...PANELS.flatMap((metric, i) => group(run, row, metric, left(i), y)));
      y += height + GROUP_GAP;
    }
  }
  const note = 'Shorter is better. Each group of bars has its own scale.';
  parts.push(text(left(0), y + 10, note, 'font-size="11"'));
  const size = `width="${left(PANELS.length)}" height="${y + 10 + MARGIN}"`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="sans-serif" font-size="13" fill="#1f2328">`,
    '<title>Benchmark times of each implementation</title>',
    `<rect ${size} fill="#fff"/>`,
    ...parts,
    '</svg>\n',
  ].join('\n');
}
