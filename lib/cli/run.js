'use strict';
// `navigator-gpu run`. The page gets a process of its own, so that an endless loop in a script or a shader
// can be ended from outside.

const { fork } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const { constants } = require('node:os');
const path = require('node:path');
const { EXIT, UsageError } = require('./exit-codes.js');

/** A run shorter than this shows no progress. */
const QUIET_MS = 1000;
const REDRAW_MS = 100;

/**
 * The page itself, or the index.html of a folder.
 * @param {string} name
 */
function findPage(name) {
  try {
    const file = fs.statSync(name).isDirectory() ? path.join(name, 'index.html') : name;
    fs.accessSync(file, fs.constants.R_OK);
    return path.resolve(file);
  } catch (error) {
    throw new UsageError(`cannot read the page: ${/** @type {Error} */ (error).message}`);
  }
}

/**
 * A line that counts the frames, on a terminal only.
 * @param {number} total
 */
function progressLine(total) {
  let shown = false;
  let next = performance.now() + QUIET_MS;
  const erase = () => {
    if (shown) process.stderr.write('\x1b[K');
  };
  /** @param {number} frame */
  const show = (frame) => {
    if (!process.stderr.isTTY || performance.now() < next) return;
    next = performance.now() + REDRAW_MS;
    shown = true;
    // The cursor goes back to the start, so that what the page prints replaces the line.
    process.stderr.write(`frame ${frame} of ${total}\x1b[K\r`);
  };
  return { show, erase };
}

/**
 * @param {import('./main.js').RunOptions} options
 * @returns {Promise<number>} The exit code.
 */
async function run(options) {
  const file = findPage(options.file);
  try {
    if (options.out !== undefined) fs.mkdirSync(options.out, { recursive: true });
  } catch (error) {
    throw new UsageError(`cannot make the --out folder: ${/** @type {Error} */ (error).message}`);
  }
  const page = fork(require.resolve('./page-process.js'), [JSON.stringify({ ...options, file })], {
    execArgv: ['--experimental-vm-modules', '--no-warnings'],
    // Dates and numbers are to read the same on every machine.
    env: { ...process.env, TZ: 'UTC', LC_ALL: 'en_US.UTF-8' },
  });

  /** @type {{ code: number, reason: string } | undefined} */
  let stopped;
  /** @type {(code: number, reason: string) => void} */
  const stop = (code, reason) => {
    stopped ??= { code, reason };
    page.kill('SIGKILL');
  };
  for (const signal of /** @type {const} */ (['SIGINT', 'SIGTERM', 'SIGHUP'])) {
    process.once(signal, () => stop(128 + constants.signals[signal], `stopped by ${signal}`));
  }

  let stage = 'loading the page';
  const watchdog = setTimeout(() => {
    const reason =
      `timed out: ${stage} took more than ${options.timeout} s. A script or a shader may be in an ` +
      'endless loop; if it is only slow, raise --timeout.';
    stop(EXIT.timedOut, reason);
  }, options.timeout * 1000);
  const progress = progressLine(options.frames);
  page.on('message', (/** @type {number} */ frame) => {
    stage = `frame ${frame}`;
    watchdog.refresh();
    progress.show(Math.min(frame, options.frames));
  });

  const [code, signal] = await once(page, 'exit');
  clearTimeout(watchdog);
  progress.erase();
  // Windows has no signals, and gives a crash as an exit code, such as 0xc0000005.
  const crash = signal ?? (code > EXIT.failed && `the exit code 0x${code.toString(16)}`);
  if (crash) stopped ??= { code: EXIT.failed, reason: `the page's process died of ${crash} during ${stage}` };
  if (stopped) console.error(`navigator-gpu: ${stopped.reason}`);
  return stopped?.code ?? (code === 0 ? EXIT.ok : EXIT.failed);
}

module.exports = { run };
