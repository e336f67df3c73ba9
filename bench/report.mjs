// Turns a run's trials into medians, ratios and Markdown tables.
import { COMPILER_ROW } from './compiler.mjs';
import { BASELINE, OURS } from './implementations.mjs';
import { JOBS_LINES, JOBS_ROW } from './jobs/row.mjs';
import { PAGES_LINES, PAGES_ROW } from './pages/row.mjs';
import { METRICS, ROWS } from './rows.mjs';
import { median } from './timing.mjs';

/** @import { Measurement, Metric } from './rows.mjs' */

/**
 * What `--json` writes.
 * @typedef {object} Run
 * @property {string} driver
 * @property {string} machine
 * @property {string} method
 * @property {number} scale
 * @property {number} trials
 * @property {Record<string, { label: string, adapter: string }>} implementations
 * @property {Record<string, Record<string, Measurement[]>>} rows by row, then implementation; empty if it failed
 * @property {import('./jobs/row.mjs').Times[]} [jobs]
 * @property {import('./pages/row.mjs').Costs[]} [pages]
 * @property {import('./compiler.mjs').Times[]} [compiler]
 */

/**
 * The median over the trials, or NaN where there is none.
 * @param {Run} run
 * @param {string} row
 * @param {string} implementation
 * @param {Metric} metric
 */
export const figure = (run, row, implementation, metric) =>
  median((run.rows[row][implementation] ?? []).flatMap((trial) => trial[metric] ?? []));

/**
 * Ours over the baseline's, or NaN where either has no figure.
 * @param {Run} run
 * @param {string} row
 * @param {Metric} metric
 */
export const ratio = (run, row, metric) =>
  figure(run, row, OURS, metric) / figure(run, row, BASELINE, metric);

/** @param {number} value */
export function format(value) {
  if (Number.isNaN(value)) return '–';
  return value >= 100 ? value.toFixed(0) : value.toPrecision(value >= 1 ? 3 : 2);
}

/**
 * A table, padded so that it reads well in a terminal too, and a blank line. With no body, nothing.
 * @param {string[]} head
 * @param {string[][]} body
 * @param {number} labels how many of the first columns are text
 */
function table(head, body, labels) {
  if (body.length === 0) return [];
  const widths = head.map((title, i) => Math.max(3, title.length, ...body.map((cells) => cells[i].length)));
  const rule = widths.map((width, i) => (i < labels ? '' : ':').padStart(width, '-'));
  const lines = [head, rule, ...body].map((cells) => {
    const padded = cells.map((cell, i) => (i < labels ? cell.padEnd(widths[i]) : cell.padStart(widths[i])));
    return `| ${padded.join(' | ')} |`;
  });
  return [...lines, ''];
}

/**
 * The figures of some implementations, then the ratio.
 * @param {Run} run
 * @param {string} row
 * @param {Metric} metric
 */
function cells(run, row, metric, names = Object.keys(run.implementations)) {
  const figures = names.map((name) =>
    run.rows[row][name]?.length === 0 ? 'failed' : format(figure(run, row, name, metric)),
  );
  return [...figures, format(ratio(run, row, metric))];
}

/** @param {string} name */
const heading = (name) => (name === OURS ? 'ours' : name);

/** @param {Run} run */
function timesTable(run) {
  const names = Object.keys(run.implementations);
  const compared = names.filter((name) => name === OURS || name === BASELINE);
  const head = [
    'row',
    ...names.map((name) => `${heading(name)}, ms`),
    'ratio',
    ...compared.map((name) => `${heading(name)} held, ms`),
    'ratio',
  ];
  const body = Object.keys(run.rows).map((row) => [
    row,
    ...cells(run, row, 'done'),
    ...cells(run, row, 'held', compared),
  ]);
  return table(head, body, 1);
}

/**
 * Memory has its place for every row of a scaled run, which is there to show growth.
 * @param {Run} run
 */
function extrasTable(run) {
  /** @type {Metric[]} */
  const common = run.scale > 1 ? ['memory'] : [];
  const body = Object.keys(run.rows).flatMap((row) =>
    [...new Set([...(ROWS[row].extras ?? []), ...common])].map((metric) => [
      row,
      METRICS[metric],
      ...cells(run, row, metric),
    ]),
  );
  return table(['row', 'measure', ...Object.keys(run.implementations).map(heading), 'ratio'], body, 2);
}

/**
 * The pool's row, whose baseline is the same job with no pool.
 * @param {Run} run
 */
function jobsTable({ jobs }) {
  if (!jobs) return [];
  const body = JOBS_LINES.map(([measure, ...keys]) => {
    const [pooled, alone = NaN] = keys.map((key) => median(jobs.map((trial) => (key ? trial[key] : NaN))));
    return [JOBS_ROW.name, measure, ...[pooled, alone, pooled - alone].map(format)];
  });
  return table(['row', 'measure', 'in a pool, ms', 'with none, ms', 'added, ms'], body, 2);
}

/**
 * The row of pages, whose baseline is a browser.
 * @param {Run} run
 */
function pagesTable({ pages }) {
  if (!pages) return [];
  const [{ jobs, peer }] = pages;
  const body = PAGES_LINES.map(([measure, key]) => {
    const [ours, theirs] = [median(pages.map((t) => t.ours[key])), median(pages.map((t) => t.theirs[key]))];
    return [PAGES_ROW.name, measure, ...[ours, theirs, ours / theirs].map(format)];
  });
  return table(['row', `measure, ${jobs} at a time`, 'ours', `Playwright, ${peer}`, 'ratio'], body, 2);
}

/**
 * The compiler's row, whose baseline is naga and not another implementation.
 * @param {Run} run
 */
function compilerTable({ compiler }) {
  if (!compiler) return [];
  const [ours, naga] = [median(compiler.map((t) => t.ours)), median(compiler.map((t) => t.naga))];
  const line = [COMPILER_ROW.name, 'source to SPIR-V, ms', ...[ours, naga, ours / naga].map(format)];
  return table(['row', 'measure', 'ours', 'naga alone', 'ratio'], [line], 2);
}

/**
 * The results and their method as Markdown.
 * @param {Run} run
 */
export function markdown(run) {
  const implementations = Object.values(run.implementations);
  const size = run.scale > 1 ? `, each row at ${run.scale} times its size` : '';
  return [
    ...timesTable(run),
    ...extrasTable(run),
    ...jobsTable(run),
    ...pagesTable(run),
    ...compilerTable(run),
    `The times are until the GPU is done, then of the JS thread held. A ratio is ours / ${BASELINE}.`,
    `${implementations.map(({ label }) => label).join(', ')}. ${run.machine}.`,
    `Driver: ${run.driver} (${implementations[0].adapter}). Trials: ${run.trials}, of which the median is shown${size}.`,
    run.method,
    '',
  ].join('\n');
}
