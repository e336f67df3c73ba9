'use strict';
// The `navigator-gpu` command. Nothing here loads the addon, so that it can say why the addon does not load.

const { parseArgs } = require('node:util');
const { EXIT, UsageError } = require('./exit-codes.js');
const { hideCredentials, parseRedisUrl, VARIABLE } = require('./worker/redis-url.js');

const HELP = `Usage:
  navigator-gpu run PAGES [options]  Run HTML pages or browser scripts, and save or test their WebGPU canvases
  navigator-gpu doctor [options]     List the adapters, and check compute and rendering on the chosen one
  navigator-gpu worker JOB [options] Run a job module on each job of a BullMQ queue, in a pool of processes

Options of run:
  --out DIR                 Where the PNG files go (default: the current folder; with --golden or --report, nowhere)
  --frames N                How many animation frames to run, 1/60 s apart on a fixed clock (default: 1)
  --size WxH                The size of the window (default: 800x600)
  --timeout SECONDS         The longest that loading or any one frame may take (default: 60)
  --strict                  Fail a page on a missing file, a console.error, a feature that is lacking, or unfinished work
  --jobs N                  How many pages run at a time (default: one for each core, up to 8)
  --golden DIR              Compare each canvas with its golden image in DIR
  --update                  With --golden: write the golden images that differ, and remove those with no canvas
  --tolerance N             With --golden: by how much, out of 255, a channel may differ (default: 2)
  --max-different-pixels N  With --golden: how many pixels may differ by more (default: 0)
  --report DIR              Write DIR/index.html, with the pictures, differences and errors of each page

  PAGES are files, folders with an index.html, or quoted patterns such as 'examples/**/*.html'.
  run is not a sandbox: the page can do whatever you can. Run only pages that you trust.

Options of doctor:
  --json             Print the report as JSON
  --thorough         Also test copies, rendering, WGSL and limits, and print a report to paste into a bug
  --only TEXT        With --thorough: only the checks that have TEXT in their name. It may be repeated.
  --timeout SECONDS  With --thorough: the longest that one check may take (default: 60)

Options of worker:
  --redis URL              redis://[[USER]:PASSWORD@]HOST[:PORT][/DATABASE], or rediss:// for TLS
  --queue NAME             The queue
  --prefix PREFIX          The prefix of its keys (default: bull)
  --timeout SECONDS        The longest that one job may take (default: 60)
  --setup-timeout SECONDS  The longest that loading the module and its setup may take (default: 60)
  --adapter NAME           A part of an adapter's name. It may be repeated. (default: every GPU)
  --processes N            How many processes each adapter has (default: 1)

  Whoever can write to the queue chooses the job's input, and a job may run twice.

Environment:
  NAVIGATOR_GPU_REDIS                            The URL for worker, in place of --redis
  NAVIGATOR_GPU_ADAPTER, NAVIGATOR_GPU_BACKEND   Choose the adapter by a part of its name, or by backend
  NAVIGATOR_GPU_REQUIRE_HARDWARE=1               Refuse a software adapter
  NAVIGATOR_GPU_ALLOW_NONCONFORMANT=1            Take a Vulkan driver that reports no conformance version
  NAVIGATOR_GPU_DEBUG_LABELS=1                   Give the driver labels and debug groups, for tools such as RenderDoc
  NAVIGATOR_GPU_UPDATE_GOLDENS=1                 The same as --update
  CI=1                                           A missing golden image fails, and is not written

Exit codes:
  0 success   1 a page, a check or the worker failed   2 bad command line   124 time-out
`;

/**
 * @template {import('node:util').ParseArgsConfig['options']} const T
 * @param {string[]} args
 * @param {T} options
 * @param {boolean} allowPositionals
 */
function parse(args, options, allowPositionals) {
  try {
    return parseArgs({ args, options, allowPositionals });
  } catch (error) {
    throw new UsageError(/** @type {Error} */ (error).message.split('. ')[0]);
  }
}

/** @param {string} [timeout] */
function secondsOf(timeout = '60', flag = '--timeout') {
  if (Number(timeout) > 0 && Number(timeout) <= 1e6) return Number(timeout);
  throw new UsageError(`${flag} is '${timeout}', not a number of seconds above 0 and up to 1000000`);
}

/** @param {string[]} args */
function doctorOptions(args) {
  const flag = /** @type {const} */ ({ type: 'boolean' });
  const { values } = parse(
    args,
    { json: flag, thorough: flag, only: { type: 'string', multiple: true }, timeout: { type: 'string' } },
    false,
  );
  const stray = ['only', 'timeout'].find((name) => name in values);
  if (stray && !values.thorough) throw new UsageError(`--${stray} needs --thorough`);
  return { ...values, timeout: secondsOf(values.timeout) };
}

/**
 * @param {string} flag
 * @param {string | undefined} text
 * @param {number} least
 * @param {number} most
 */
function wholeNumberOf(flag, text, least, most) {
  if (text === undefined) return undefined;
  if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
  throw new UsageError(`${flag} is '${text}', not a whole number from ${least} to ${most}`);
}

/** @param {string[]} args */
function runOptions(args) {
  const text = /** @type {const} */ ({ type: 'string' });
  const flag = /** @type {const} */ ({ type: 'boolean' });
  const { values, positionals } = parse(
    args,
    {
      out: text,
      frames: text,
      size: text,
      timeout: text,
      strict: flag,
      jobs: text,
      golden: text,
      update: flag,
      tolerance: text,
      'max-different-pixels': text,
      report: text,
    },
    true,
  );
  if (positionals.length === 0) throw new UsageError('run takes one FILE or more');
  const { out, frames = '1', size, timeout, strict = false, golden, update, report } = values;
  const stray = ['update', 'tolerance', 'max-different-pixels'].find((name) => name in values);
  if (stray && golden === undefined) throw new UsageError(`--${stray} needs --golden`);
  if (golden === '' || report === '')
    throw new UsageError(`--${golden === '' ? 'golden' : 'report'} needs a folder`);
  if (!/^[1-9]\d{0,8}$/.test(frames))
    throw new UsageError(`--frames is '${frames}', not a whole number from 1`);
  const [width, height] =
    /^(\d+)[x×](\d+)$/i
      .exec(size ?? '800x600')
      ?.slice(1)
      .map(Number) ?? [];
  if (![width, height].every((side) => side >= 1 && side <= 16384)) {
    throw new UsageError(`--size is '${size}', not WxH with each from 1 to 16384, such as 1280x720`);
  }
  const viewport = { width, height, explicit: size !== undefined };
  return {
    pages: positionals,
    out,
    frames: Number(frames),
    timeout: secondsOf(timeout),
    viewport,
    strict,
    jobs: wholeNumberOf('--jobs', values.jobs, 1, 256),
    golden,
    update,
    tolerance: wholeNumberOf('--tolerance', values.tolerance, 0, 255),
    maxDifferentPixels: wholeNumberOf(
      '--max-different-pixels',
      values['max-different-pixels'],
      0,
      2 ** 32 - 1,
    ),
    report,
  };
}

/** @param {string[]} args */
function workerOptions(args) {
  const text = /** @type {const} */ ({ type: 'string' });
  const { values, positionals } = parse(
    args,
    {
      redis: text,
      queue: text,
      prefix: text,
      timeout: text,
      'setup-timeout': text,
      adapter: { ...text, multiple: true },
      processes: text,
    },
    true,
  );
  const { redis = process.env[VARIABLE], queue, prefix = 'bull', processes = '1' } = values;
  if (positionals.length !== 1 || positionals[0].includes('://'))
    throw new UsageError('worker takes the path of one JOB module');
  if (!redis) throw new UsageError(`worker needs --redis URL, or the variable ${VARIABLE}`);
  if (!queue || queue.includes(':'))
    throw new UsageError('worker needs --queue NAME, with no colon in the name');
  if (!prefix || prefix.includes('://'))
    throw new UsageError("--prefix needs the prefix of the queue's keys");
  if (values.adapter?.some((name) => name.includes('://')))
    throw new UsageError("--adapter needs a part of an adapter's name");
  const { MAX_PROCESSES_PER_ADAPTER: most } = require('../jobs/options.js');
  if (!/^[1-9]\d*$/.test(processes) || Number(processes) > most)
    throw new UsageError(`--processes is '${processes}', not a whole number from 1 to ${most}`);
  return {
    file: positionals[0],
    url: parseRedisUrl(redis),
    queue,
    prefix,
    timeout: 1000 * secondsOf(values.timeout),
    setupTimeout: 1000 * secondsOf(values['setup-timeout'], '--setup-timeout'),
    adapters: values.adapter,
    processesPerAdapter: Number(processes),
  };
}

/** @typedef {ReturnType<typeof runOptions>} RunOptions */
/** @typedef {ReturnType<typeof workerOptions>} WorkerOptions */

/**
 * @param {string[]} argv
 * @returns {Promise<number>} The exit code.
 */
async function main(argv) {
  const [command, ...args] = argv;
  if (command === 'help' || argv.includes('--help') || argv.includes('-h')) {
    process.stdout.write(HELP);
    return EXIT.ok;
  }
  try {
    switch (command) {
      case '--version':
        console.log(require('../../package.json').version);
        return EXIT.ok;
      case 'run':
        return await require('./run/index.js').run(runOptions(args));
      case 'doctor':
        return await require('./doctor.js').doctor(doctorOptions(args));
      case 'worker':
        return await require('./worker/index.js').worker(workerOptions(args));
      default:
        throw new UsageError(
          command ? `there is no command '${command}'` : 'a command is needed: run, doctor or worker',
        );
    }
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    console.error(`navigator-gpu: ${hideCredentials(error.message, argv)}\nSee navigator-gpu --help.`);
    return EXIT.usage;
  }
}

module.exports = { main };
