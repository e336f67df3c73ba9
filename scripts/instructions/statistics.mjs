// Reads what RADV prints for `RADV_DEBUG=shaderstats`.

export const DIVIDER = '\n=== next pipeline ===\n';

/**
 * One statistic for each pipeline that `replay.mjs` made, summed over its stages.
 * @param {string} log
 * @param {string} name as RADV has it
 */
export function perPipeline(log, name) {
  const [, ...pipelines] = log.split(DIVIDER);
  return pipelines.map((text, index) => {
    const lines = text.split('\n').filter((line) => line.startsWith(`${name}: `));
    if (lines.length === 0) throw new Error(`The driver gave no '${name}' for pipeline ${index}:\n${text}`);
    return sum(lines.map((line) => Number(line.slice(name.length + 2))));
  });
}

/** @param {number[]} values */
export const sum = (values) => values.reduce((total, value) => total + value, 0);
