// Runs the WebGPU Conformance Test Suite.
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { installPeers, WEBGPU_PRELOAD } from '../../bench/peers.mjs';
import { positive, runCommand } from '../command.mjs';
import { Forms } from '../messages/forms.mjs';
import { readExpectations, surprises } from './expectations.mjs';
import { listCases } from './listing.mjs';
import { runCases } from './pool.mjs';
import { matcher, splitName } from './query.mjs';
import { byTest, skipsByReason, summary } from './report.mjs';
import { appendResults, failed, readResults } from './results.mjs';
import { Suite } from './suite.mjs';

/** @import { Result } from './results.mjs' */

const USAGE = `Usage: npm run cts -- --cts DIR [QUERY...] [options]
       npm run cts -- --report FILE [QUERY...] [options]

A query is the suite's, such as 'webgpu:api,validation,buffer,*'. The 'webgpu:' is optional, and a * may
stand anywhere. With no query, every case is taken.

  --cts DIR        a built copy of the suite
  --sample N       at most N cases of each test, picked by a hash of their names
  --total N        of those, at most N for each query, picked in the same way
  --exclude QUERY  leave these cases out; may be repeated
  --rerun FILE     only the cases that failed or crashed in FILE, which may be the --out file
  --out FILE       add results to FILE as JSON lines; cases that it already has are not run again
  --jobs N         child processes (default 1)
  --timeout S      kill a case that finishes no subcase for S seconds (default 180); on Linux, one that
                   has stopped using the processor goes after 10
  --browser        run under navigator-gpu/browser, which has a DOM, <img> and workers
  --peer           run npm's webgpu, and hold it to no expectations
  --provider FILE  run whatever this module installs as navigator.gpu
  --expected DIR   the lists of expected failures (default scripts/cts/expected)
  --messages FILE  write the forms of the error messages of the cases that run to FILE, each with its count
                   and an example, and flag with "!!" those that have Rust's names or Debug output
  --verbose        print the children's output and each failure in full, with stacks

  --report FILE    run nothing, and report on the results in FILE
  --failures       list all failures by test, not only the new ones
  --skips          list skipped cases by reason
  --against FILE   show how the same cases did in another results file

The exit code is 1 after a new failure, an unexpected pass or a flagged message, and 2 when the run could
not be made.`;

function parseCommandLine() {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      cts: { type: 'string' },
      sample: { type: 'string' },
      total: { type: 'string' },
      exclude: { type: 'string', multiple: true, default: [] },
      rerun: { type: 'string' },
      out: { type: 'string' },
      jobs: { type: 'string', default: '1' },
      timeout: { type: 'string', default: '180' },
      browser: { type: 'boolean' },
      peer: { type: 'boolean' },
      provider: { type: 'string' },
      expected: { type: 'string', default: fileURLToPath(new URL('expected', import.meta.url)) },
      messages: { type: 'string' },
      verbose: { type: 'boolean', default: false },
      report: { type: 'string' },
      failures: { type: 'boolean' },
      skips: { type: 'boolean' },
      against: { type: 'string' },
      help: { type: 'boolean' },
    },
  });
  return { ...values, queries: positionals.length > 0 ? positionals : ['*'] };
}

/** @typedef {ReturnType<typeof parseCommandLine>} Options */

/**
 * @param {string} file
 * @param {string[]} queries
 * @param {string[]} exclude
 */
function matchingResults(file, queries, exclude) {
  const [wanted, excluded] = [queries, exclude].map(matcher);
  return [...readResults(file).values()].filter(({ name }) => wanted(name) && !excluded(name));
}

/**
 * Returns the function that counts a result and, now and then, shows the count.
 * @param {number} total
 */
function progress(total) {
  const { isTTY } = process.stderr;
  const start = performance.now();
  let shown = start;
  let done = 0;
  let failures = 0;
  return (/** @type {Result} */ result) => {
    done++;
    if (failed(result)) failures++;
    const now = performance.now();
    if (done < total && now - shown < (isTTY ? 200 : 30_000)) return;
    shown = now;
    const seconds = Math.round((now - start) / 1000);
    const line = `${done}/${total} cases, ${failures} failed, ${seconds} s  ${splitName(result.name).file}`;
    process.stderr.write(isTTY ? `\r${line}\x1b[K${done === total ? '\n' : ''}` : `${line}\n`);
  };
}

/**
 * Runs the chosen cases that have no result yet, and returns the results of all that were chosen.
 * @param {Options} options
 * @param {Forms} forms takes the error messages, if they are asked for
 */
async function run({ cts, queries, exclude, rerun, out, browser, peer, verbose, ...options }, forms) {
  if (!cts) throw new Error(`--cts or --report is required\n\n${USAGE}`);
  if (browser && (peer || options.provider)) throw new Error('--browser is for this package alone');
  const suite = new Suite(cts);
  const jobs = positive('--jobs', options.jobs);
  const timeout = positive('--timeout', options.timeout);
  const perTest = options.sample === undefined ? Infinity : positive('--sample', options.sample);
  const perQuery = options.total === undefined ? Infinity : positive('--total', options.total);
  const excluded = matcher(exclude);
  const names = rerun
    ? matchingResults(rerun, queries, exclude).flatMap((result) => (failed(result) ? result.name : []))
    : (await listCases(suite, queries, perTest, perQuery)).filter((name) => !excluded(name));

  const results = out && fs.existsSync(out) ? readResults(out) : new Map();
  const pending = rerun ? names : names.filter((name) => !results.has(name));
  if (pending.length < names.length) console.error(`${names.length - pending.length} cases are in ${out}`);

  if (peer) installPeers();
  const provider = peer ? WEBGPU_PRELOAD : options.provider && path.resolve(options.provider);
  const save = out ? appendResults(out) : undefined;
  const count = progress(pending.length);
  const messages = options.messages !== undefined;
  await runCases(
    pending,
    jobs,
    { cts, browser, provider, timeout, verbose, messages },
    (result, formsOfCase) => {
      forms.merge(formsOfCase);
      results.set(result.name, result);
      save?.(result);
      if (verbose && failed(result)) console.log(`${result.name}\n${result.message}\n`);
      count(result);
    },
  );
  return names.map((name) => results.get(name));
}

/**
 * @param {string} title
 * @param {string} body
 */
function section(title, body) {
  if (body) console.log(`${title}:\n${body}\n`);
}

await runCommand(async () => {
  const options = parseCommandLine();
  if (options.help) return console.log(USAGE);
  if (options.messages && options.report) throw new Error('--messages needs a run, and --report makes none');
  // A file that cannot be written is better found before a long run.
  if (options.messages) fs.writeFileSync(options.messages, '');
  const forms = new Forms();
  const expectations = readExpectations(options.expected);
  const other = options.against ? readResults(options.against) : undefined;
  /** @type {Result[]} */
  const results = options.report
    ? matchingResults(options.report, options.queries, options.exclude)
    : await run(options, forms);

  if (options.skips) section('Skips', skipsByReason(results));
  if (options.failures) section('Failures', byTest(results.filter(failed), other));
  const { newFailures, unexpectedPasses } = surprises(options.peer ? [] : results, expectations);
  if (!options.failures && !options.skips) section('New failures', byTest(newFailures, other));
  section('Unexpected passes', byTest(unexpectedPasses));
  if (other) {
    section(
      `The same cases in ${options.against}`,
      summary(results.flatMap(({ name }) => other.get(name) ?? [])),
    );
  }
  console.log(summary(results));
  if (options.messages) {
    fs.writeFileSync(options.messages, forms.report);
    console.log(`\n${forms.summary}: see ${options.messages}`);
    if (forms.flagged > 0) process.exitCode = 1;
  }
  if (newFailures.length + unexpectedPasses.length > 0) {
    console.log(`\nnew failures: ${newFailures.length}, unexpected passes: ${unexpectedPasses.length}`);
    process.exitCode = 1;
  }
});
