// Turns a run's trials into medians, ratios and a Markdown table.
import { COMPILER_ROW } from './compiler.mjs';
import { BASELINE, OURS } from './implementations.mjs';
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

/** @param {number} value */
export function format(value) {
  if (Number.isNaN(value)) return '–';
  return value >= 100 ? value.toFixed(0) : value.toPrecision(value >= 1 ? 3 : 2);
}

/**
 * The metrics of a row that the table shows: the two times, and its extras. Memory has its place
 * in a scaled run, which is there to show growth.
 * @param {Run} run
 * @param {string} row
 */
function shownMetrics(run, row) {
  const { extras = [], script, library, overlapping } = ROWS[row];
  const names = [
    script || library || overlapping ? [] : 'held',
    'done',
    extras,
    run.scale > 1 ? 'memory' : [],
  ];
  return /** @type {Metric[]} */ ([...new Set(names.flat())]);
}

/**
 * @param {Run} run
 * @param {string} row
 * @param {Metric} metric
 */
function tableLine(run, row, metric) {
  const { title, unit } = METRICS[metric];
  const figures = Object.keys(run.implementations).map((name) =>
    run.rows[row][name].length === 0 ? 'failed' : format(figure(run, row, name, metric)),
  );
  const ratio = figure(run, row, OURS, metric) / figure(run, row, BASELINE, metric);
  return [row, `${title}, ${unit}`, ...figures, format(ratio)];
}

/**
 * The compiler's row, whose baseline is naga and not another implementation.
 * @param {Run} run
 */
function compilerLines({ compiler }) {
  if (!compiler) return [];
  const [ours, naga] = [median(compiler.map((t) => t.ours)), median(compiler.map((t) => t.naga))];
  const cells = [ours, naga, ours / naga].map(format);
  return [
    `| row | measure | ${OURS} | naga alone | ours / naga |`,
    '| --- | --- | --: | --: | --: |',
    `| ${COMPILER_ROW.name} | source to SPIR-V, ms | ${cells.join(' | ')} |`,
    '',
  ];
}

/**
 * The results and their method as Markdown, padded so that it reads well in a terminal too.
 * @param {Run} run
 */
export function markdown(run) {
  const implementations = Object.values(run.implementations);
  const head = ['row', 'measure', ...implementations.map(({ label }) => label), `ours / ${BASELINE}`];
  const body = Object.keys(run.rows).flatMap((row) =>
    shownMetrics(run, row).map((m) => tableLine(run, row, m)),
  );
  const widths = head.map((title, i) => Math.max(title.length, ...body.map((cells) => cells[i].length)));
  /** @param {number} column */
  const numeric = (column) => column > 1;
  const rule = widths.map((width, i) => (numeric(i) ? ':' : '').padStart(width, '-'));
  const table = [head, rule, ...body].map((cells) => {
    const padded = cells.map((cell, i) => (numeric(i) ? cell.padStart(widths[i]) : cell.padEnd(widths[i])));
    return `| ${padded.join(' | ')} |`;
  });
  const size = run.scale > 1 ? `, each row at ${run.scale} times its size` : '';
  const setting = `${run.machine}. Adapter: ${implementations[0].adapter}. Trials: ${run.trials}, of which the median is shown${size}.`;
  return [...table, '', ...compilerLines(run), setting, run.method, ''].join('\n');
}
