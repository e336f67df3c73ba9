'use strict';
// Many pages, several at a time. A failure of one does not stop the others.

const { availableParallelism } = require('node:os');
const { EXIT, UsageError } = require('../exit-codes.js');
const { Child } = require('./child.js');
const { namePages } = require('./file-names.js');
const { Log } = require('./log.js');
const { testPage } = require('./test-page.js');

/** Each process holds a device, and a software driver has threads of its own. */
const MOST_JOBS_BY_DEFAULT = 8;

/**
 * @param {string[]} files
 * @param {import('../main.js').RunOptions} options
 * @param {AbortSignal} stopped
 * @returns {Promise<number>} The exit code.
 */
async function runSuite(files, options, stopped) {
  const report = options.report ? new (require('./report/index.js').Report)(options.report) : undefined;
  // A pattern may well match the report of the last run.
  const pages = namePages(files.filter((file) => !report?.isAt(file)));
  if (pages.length === 0) throw new UsageError('there is no page but the report');
  const { jobs: wanted = Math.min(availableParallelism(), MOST_JOBS_BY_DEFAULT) } = options;
  const jobs = Math.min(wanted, pages.length);

  const log = new Log(pages.length, jobs);
  const statuses = new Set();
  const queue = pages.values();
  /** @type {(Child | undefined)[]} */
  const children = Array(jobs).fill(undefined);
  stopped.addEventListener('abort', () => {
    for (const child of children) child?.kill();
  });

  /** @param {number} lane */
  async function work(lane) {
    for (const page of queue) {
      if (stopped.aborted) break;
      const child = children[lane]?.takesPages ? children[lane] : new Child(true, options.timeout);
      children[lane] = child;
      log.running(page, 0);
      const result = await testPage(page, child, options, (frame) => log.running(page, frame));
      // That we killed it is no fault of the page's.
      if (stopped.aborted && result.status === 'failed') break;
      statuses.add(result.status);
      log.finished(page, result);
      await report?.add(result);
    }
    await children[lane]?.close();
  }
  await Promise.all(children.map((_, lane) => work(lane)));
  log.summarize();

  try {
    if (report) console.error(`navigator-gpu: wrote the report ${await report.write(pages.length)}`);
  } catch (error) {
    console.error(`navigator-gpu: cannot write the report: ${/** @type {Error} */ (error).message}`);
    return EXIT.failed;
  }
  if (statuses.has('failed')) return EXIT.failed;
  return statuses.has('timed out') ? EXIT.timedOut : EXIT.ok;
}

module.exports = { runSuite };
