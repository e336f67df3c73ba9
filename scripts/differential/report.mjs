// The words of a run.

/** @import { Finding } from './findings.mjs' */
/** @import { Search } from './search.mjs' */

/** @param {number[]} seeds */
function listed(seeds) {
  const first = seeds.toSorted((a, b) => a - b).slice(0, 6);
  return `${seeds.length} (seed ${first.join(', ')}${seeds.length > first.length ? ', …' : ''})`;
}

/** @param {Finding} finding */
export const title = ({ difference, traits }) =>
  `${difference.summary}${traits.length > 0 ? ` [${traits.join(', ')}]` : ''}`;

/** @type {(search: Search, seconds: number) => string} */
export function report({ programs, valid, kernels, cached, explained, misfires, findings, pairs }, seconds) {
  /** @param {number} count */
  const share = (count) => `${((100 * count) / programs).toFixed(1)}%`;
  /** @param {number} ms */
  const each = (ms) => `${(ms / programs).toFixed(1)} ms`;
  /** @param {'ours' | 'dawn'} side */
  const cpu = (side) => each(pairs.reduce((sum, pair) => sum + pair[side].cpuMs, 0));
  const { user, system } = process.cpuUsage();
  const unexplained = findings.groups.map((finding) => `  ${listed(finding.seeds)}: ${title(finding)}`);
  if (findings.ungrouped.length > 0)
    unexplained.push(`  ${listed(findings.ungrouped)}: not shrunk, for lack of time`);
  return [
    `${programs} programs in ${seconds.toFixed(0)} s: ${share(valid)} valid, ${share(kernels)} kernels, ${share(cached)} with Dawn's outcome cached`,
    `Processor time for each: navigator-gpu ${cpu('ours')}, Dawn ${cpu('dawn')}, this process ${each((user + system) / 1000)}`,
    ...[...explained].map(([reason, seeds]) => `Explained, ${listed(seeds)}: ${reason}`),
    ...misfires
      .slice(0, 1)
      .map(({ message }) => `Invalid by accident, ${listed(misfires.map(({ seed }) => seed))}: ${message}`),
    unexplained.length > 0 ? 'Unexplained:' : 'No unexplained difference, and no crash.',
    ...unexplained,
  ].join('\n');
}
