'use strict';
// A process that runs pages, one at a time, as its parent sees it.

const { fork } = require('node:child_process');
const { EXIT } = require('../exit-codes.js');

/** @import { Done, Frame, Message, Output, Problem, Request } from './protocol.js' */

/** @typedef {Omit<Done, 'type' | 'reusable'> & { timedOut?: boolean }} Outcome */

/** How long the streams of a process that has exited may stay open: a process of the page's may hold them. */
const LINGER_MS = 2000;

/** For processes that run many pages side by side: a smaller nursery, and glibc gives large blocks back when they are freed. */
const THRIFT = { flags: ['--max-semi-space-size=2'], env: { MALLOC_MMAP_THRESHOLD_: `${2 ** 20}` } };

/**
 * With its event loop empty, Node 20 waits for V8 to optimize WebAssembly, and so would the page's clock. For a large
 * module that takes minutes.
 */
const WASM_FLAGS = process.versions.node.startsWith('20.')
  ? ['--no-wasm-tier-up', '--no-wasm-dynamic-tiering']
  : [];

/** @type {(failure: string, timedOut?: boolean) => Outcome} */
const failed = (failure, timedOut) => ({ failure, timedOut, hadContext: false, pictures: [], blank: [] });

/** @type {(emitter: import('node:events').EventEmitter, event: string) => Promise<any[]>} */
const heard = (emitter, event) => new Promise((resolve) => emitter.once(event, (...args) => resolve(args)));

class Child {
  #process;
  #capture;
  #seconds;
  /** @type {(message: Message) => void} */
  #listener = () => {};
  /**
   * Resolves once the process has exited and all that it sent has been heard.
   * @type {Promise<{ how: string, crashed: boolean }>}
   */
  #ended;

  /**
   * @param {boolean} capture
   * @param {number} seconds The longest that loading, a frame or exiting may take.
   */
  constructor(capture, seconds) {
    this.#capture = capture;
    this.#seconds = seconds;
    const output = capture ? 'pipe' : 'inherit';
    this.#process = fork(require.resolve('../page-process.js'), [], {
      execArgv: [
        '--experimental-vm-modules',
        '--no-warnings',
        ...WASM_FLAGS,
        ...(capture ? THRIFT.flags : []),
      ],
      // Dates and numbers are to read the same on every machine.
      env: { ...(capture && THRIFT.env), ...process.env, TZ: 'UTC', LC_ALL: 'en_US.UTF-8' },
      serialization: 'advanced',
      stdio: ['pipe', output, output, 'ipc'],
    });
    this.#process.on('message', (/** @type {Message} */ message) => this.#listener(message));
    // What a driver or a dying process prints belongs with the page too.
    for (const stream of /** @type {const} */ (['stdout', 'stderr'])) {
      this.#process[stream]
        ?.setEncoding('utf8')
        .on('data', (text) => this.#listener({ type: 'output', stream, text }));
    }
    this.#ended = this.#watch();
  }

  /** Node's own 'close' event does not come after `disconnect()`. */
  async #watch() {
    const child = this.#process;
    if (child.pid === undefined) {
      const [error] = await heard(child, 'error');
      return { how: `did not start (${error.message})`, crashed: true };
    }
    // A message that cannot be sent means that the process is ending, which is reported as such.
    child.on('error', () => {});
    const streams = [child.stdout, child.stderr].map((stream) => stream && heard(stream, 'close'));
    const drained = Promise.all([heard(child, 'disconnect'), ...streams]);
    const [code, signal] = await heard(child, 'exit');
    await Promise.race([drained, new Promise((resolve) => setTimeout(resolve, LINGER_MS).unref())]);
    // Windows has no signals, and gives a crash as an exit code, such as 0xc0000005.
    const crash = signal ?? (code > EXIT.failed && `the exit code 0x${code.toString(16)}`);
    return { how: crash ? `died of ${crash}` : `exited with ${code}`, crashed: Boolean(crash) };
  }

  get takesPages() {
    return this.#process.connected && !this.#process.killed;
  }

  /**
   * @param {Omit<Request, 'capture'>} request
   * @param {(message: Frame | Output | Problem) => void} listener
   * @returns {Promise<Outcome>}
   */
  async run(request, listener) {
    let stage = 'loading the page';
    let isLate = false;
    const watchdog = setTimeout(() => {
      isLate = true;
      this.kill();
    }, this.#seconds * 1000);
    /** @type {Done | undefined} */
    const done = await new Promise((resolve) => {
      this.#listener = (message) => {
        if (message.type === 'frame' || message.type === 'done') watchdog.refresh();
        if (message.type === 'frame') stage = `frame ${message.frame}`;
        if (message.type === 'done') resolve(message);
        else listener(message);
      };
      this.#ended.then(() => resolve(undefined));
      if (this.takesPages) this.#process.send({ ...request, capture: this.#capture });
    });
    const end = done?.reusable ? undefined : await this.#ended;
    clearTimeout(watchdog);
    // Between pages, output belongs to none.
    this.#listener = (message) => message.type === 'output' && process[message.stream].write(message.text);

    if (done && (done.failure !== undefined || isLate || !end?.crashed)) return done;
    if (!isLate) return failed(`the page's process ${end?.how} during ${stage}`);
    const reason =
      `timed out: ${stage} took more than ${this.#seconds} s. A script, a worker or a shader may be in an ` +
      'endless loop; if it is only slow, raise --timeout.';
    return failed(reason, true);
  }

  /** Lets the process exit, and waits for the last of its output. */
  async close() {
    if (this.#process.connected) this.#process.disconnect();
    const watchdog = setTimeout(() => this.kill(), this.#seconds * 1000);
    await this.#ended;
    clearTimeout(watchdog);
  }

  kill() {
    this.#process.kill('SIGKILL');
  }
}

exports.Child = Child;
