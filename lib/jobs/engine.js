'use strict';
// All that depends on tinypool, which queues the jobs, forks the processes and gives each job to one that is ready.
//
// Left to itself it starts a process the moment that one ends, or a job finds none, and where a failure to fork would
// be an uncaught exception. So it is allowed none but in `spawn`. That, and the `process` and `channel` of its
// workers, are beyond its documentation, which is why package.json names an exact version.

const { EventEmitter } = require('node:events');
const { closeSync, openSync } = require('node:fs');
const { devNull } = require('node:os');
const { pathToFileURL } = require('node:url');
const { Script, constants } = require('node:vm');

/** @import { ChildProcess } from 'node:child_process' */
/** @import { Tinypool } from 'tinypool' with { 'resolution-mode': 'import' } */

/**
 * @typedef {object} Task
 * @property {{ data: import('./parcels.js').Parcel } | null} job null has the process do nothing
 * @property {(child: ChildProcess) => void} dispatched
 * @property {() => void} freed its process can take another
 * @property {() => void} dropped its process has gone, or it was never given to one
 */

/** tinypool numbers its processes from a table of this size. */
const MAX_PROCESSES = 4096;

/** Two for each of three streams, the channel, and the pipe that reports on `exec`. */
const DESCRIPTORS_TO_FORK = 10;

/** Node's flags that are for the main script alone, or whose work is in the environment already. */
const NOT_INHERITED =
  /^(-e|-p|-pe|-i|--(eval|print|interactive|input-type|run|(env-file|inspect|test|watch)[\w-]*))(=|$)/;

function inheritedFlags() {
  let inherits = true;
  return process.execArgv.filter((argument, index, all) => {
    const isSource = /^(-e|-pe|--eval)$/.test(all[index - 1]);
    if (argument.startsWith('-') && !isSource) inherits = !NOT_INHERITED.test(argument);
    return inherits;
  });
}

/** Without them, tinypool fails halfway through adding a process, and leaves an exception to come. */
function checkDescriptors() {
  const opened = [];
  try {
    while (opened.length < DESCRIPTORS_TO_FORK) opened.push(openSync(devNull, 'r'));
  } finally {
    for (const descriptor of opened) closeSync(descriptor);
  }
}

/**
 * In place of tinypool's pipe, which stops at the exit of the process, and throws or stalls if nothing reads the
 * parent's output any more. Like the console, this ignores that.
 * @param {import('node:stream').Readable | null} from
 * @param {NodeJS.WriteStream} to
 */
function forward(from, to) {
  /** @param {unknown} error */
  const written = (error) => {
    if (error && to.listenerCount('error') === 0) to.once('error', () => {});
    from?.resume();
  };
  from
    ?.unpipe(to)
    .on('data', (chunk) => to.write(chunk, written) || from.pause())
    .resume();
}

/**
 * tinypool's default is an array, from which aborting all of a long queue takes quadratic time.
 * @returns {any}
 */
function taskSet() {
  const tasks = new Set();
  const oldestFirst = tasks.values();
  const remove = tasks.delete.bind(tasks);
  const shift = () => {
    const { value } = oldestFirst.next();
    remove(value);
    return value;
  };
  return Object.assign(tasks, { push: tasks.add, remove, shift });
}

/** @returns {Promise<typeof import('tinypool', { with: { 'resolution-mode': 'import' } })>} */
async function loadTinypool() {
  try {
    return await import('tinypool');
  } catch (error) {
    // A test runner that runs CommonJS in a context of its own may give it no `import()`.
    if (!/^ERR_VM_DYNAMIC_IMPORT/.test(/** @type {any} */ (error)?.code)) throw error;
    const url = JSON.stringify(pathToFileURL(require.resolve('tinypool')).href);
    const importModuleDynamically = constants.USE_MAIN_CONTEXT_DEFAULT_LOADER;
    return new Script(`import(${url})`, { importModuleDynamically }).runInThisContext();
  }
}

class Engine {
  #pool;

  /** @param {Tinypool} pool */
  constructor(pool) {
    this.#pool = pool;
    pool.options.maxThreads = 0;
    // Each process's own events say more.
    pool.on('error', () => {});
  }

  static async create() {
    const { Tinypool } = await loadTinypool();
    const pool = new Tinypool({
      runtime: 'child_process',
      filename: pathToFileURL(require.resolve('./child/main.mjs')).href,
      execArgv: inheritedFlags(),
      serialization: 'advanced',
      minThreads: 0,
      maxThreads: MAX_PROCESSES,
      idleTimeout: 2 ** 31 - 1,
      useAtomics: false,
      taskQueue: taskSet(),
    });
    return new Engine(pool);
  }

  get #workers() {
    return /** @type {{ process: ChildProcess, channel?: object }[]} */ (
      /** @type {unknown} */ (this.#pool.threads)
    );
  }

  /**
   * tinypool starts a process for a task that finds none free, so `occupy` is called until there is such a task.
   * @param {string[]} argv
   * @param {NodeJS.ProcessEnv} env
   * @param {() => void} occupy submits a task with no job
   */
  spawn(argv, env, occupy) {
    checkDescriptors();
    const before = this.#workers;
    Object.assign(this.#pool.options, { argv, env, maxThreads: before.length + 1 });
    try {
      while (this.#workers.length === before.length) occupy();
    } finally {
      this.#pool.options.maxThreads = 0;
    }
    const [{ process: child }] = this.#workers.filter((worker) => !before.includes(worker));
    forward(child.stdout, process.stdout);
    forward(child.stderr, process.stderr);
    return child;
  }

  /**
   * @param {Task} task
   * @returns {() => void} takes it out of the queue
   */
  submit({ job, dispatched, freed, dropped }) {
    // tinypool takes an emitter for a signal, which costs less to make.
    const signal = new EventEmitter();
    const channel = {
      // This is called as the task goes to a worker. The last reply of one that has gone can draw a task to it.
      onMessage: () => {
        const worker = this.#workers.find((each) => each.channel === channel);
        if (!worker) throw new Error('the process has gone');
        dispatched(worker.process);
      },
    };
    this.#pool.run(job, { channel, signal }).then(freed, dropped);
    return () => void signal.emit('abort');
  }

  /**
   * Has tinypool give the process no more tasks, and send it SIGTERM, and a second later SIGKILL.
   * @param {ChildProcess} child
   */
  remove(child) {
    if (this.#workers.some((worker) => worker.process === child)) child.emit('error', new Error('removed'));
  }

  close() {
    return this.#pool.destroy();
  }
}

exports.Engine = Engine;
