// One implementation on one driver, in a child process that is started again after a crash or a hang.
import { fork } from 'node:child_process';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { DRIVERS, systemLavapipe } from '../../bench/drivers.mjs';
import { WEBGPU_PRELOAD } from '../../bench/peers.mjs';
import { CACHE_FOLDER } from './cache.mjs';
import { PROFILES } from './profiles.mjs';

/** @import { ChildProcess } from 'node:child_process' */
/** @import { Outcome } from './execute.mjs' */
/** @import { Step } from './programs/draft.mjs' */

const HANG_MS = 30_000;
/** A new process now and then bounds what a driver keeps. */
const PROGRAMS_PER_PROCESS = 10_000;

/** @type {Record<string, NodeJS.ProcessEnv>} */
const environments = {};

export class Side {
  /** @type {ChildProcess | undefined} */
  #child;
  #driver;
  #preload;
  #environment;
  #stderr = '';
  #programs = 0;
  #cpuOfChild = 0;
  /** The processor time of all its processes. */
  cpuMs = 0;

  /**
   * @param {string} driver
   * @param {string} [checkout] of navigator-gpu. Without one, this is Dawn.
   */
  constructor(driver, checkout) {
    this.#driver = driver;
    this.#preload = pathToFileURL(checkout ? path.resolve(checkout, 'register.js') : WEBGPU_PRELOAD).href;
    environments[driver] ??= driver === 'lavapipe' ? systemLavapipe() : DRIVERS[driver].environment();
    this.#environment = {
      // Programs are small, so waking threads to rasterize them would cost more than it saves.
      LP_NUM_THREADS: '0',
      // Nor do shaders run long enough to repay LLVM's optimizer. Mesa's own passes still run.
      GALLIVM_PERF: 'nopt',
      MESA_SHADER_CACHE_DIR: CACHE_FOLDER,
      ...process.env,
      NAVIGATOR_GPU_ADAPTER: 'llvmpipe',
      ...environments[driver],
      ...(!checkout && { DIFFERENTIAL_SLOW_POLLING: '1' }),
    };
  }

  /** The child's next message, or how it ended. @type {(child: ChildProcess) => Promise<any>} */
  #answer(child) {
    return new Promise((resolve) => {
      /** @param {object} answer */
      const settle = (answer) => {
        clearTimeout(timer);
        child.off('message', settle).off('close', closed);
        resolve(answer);
      };
      /** @type {(code: number | null, signal: string | null) => void} */
      const closed = (code, signal) =>
        settle({ ended: `${signal ?? `exit code ${code}`} ${this.#stderr.trim()}`.trim() });
      const timer = setTimeout(() => settle({ ended: `no answer in ${HANG_MS / 1000} s` }), HANG_MS);
      child.on('message', settle).on('close', closed);
    });
  }

  /** @returns {Promise<string>} the adapter's description */
  async start() {
    const child = fork(new URL('worker.mjs', import.meta.url), PROFILES[this.#driver].features, {
      // V8 would keep the source of every program.
      execArgv: ['--no-compilation-cache', '--import', this.#preload],
      env: this.#environment,
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    });
    this.#child = child;
    this.#programs = this.#cpuOfChild = 0;
    child.stderr?.on('data', (text) => {
      this.#stderr = (this.#stderr + text).slice(-1000);
    });
    const { adapter, ended } = await this.#answer(child);
    if (ended || !DRIVERS[this.#driver].adapter.test(adapter)) {
      this.stop();
      throw new Error(
        `${this.#preload} did not start on ${this.#driver}: ${ended ?? `its adapter is ${adapter}`}`,
      );
    }
    return adapter;
  }

  /** @type {(steps: Step[]) => Promise<Outcome>} */
  async run(steps) {
    if (++this.#programs > PROGRAMS_PER_PROCESS) this.stop();
    if (!this.#child) await this.start();
    const child = /** @type {ChildProcess} */ (this.#child);
    if (!child.connected) {
      this.stop();
      return {
        failures: [],
        results: {},
        crash: `${child.signalCode ?? child.exitCode} after the program before`,
      };
    }
    this.#stderr = '';
    // A child that cannot be written to is reported when it closes.
    child.send(
      steps.map(({ code }) => code),
      () => {},
    );
    const {
      ended,
      cpuMs = this.#cpuOfChild,
      outcome = { failures: [], results: {}, crash: ended },
    } = await this.#answer(child);
    this.cpuMs += cpuMs - this.#cpuOfChild;
    this.#cpuOfChild = cpuMs;
    if (outcome.crash) this.stop();
    return outcome;
  }

  stop() {
    this.#child?.kill('SIGKILL');
    this.#child = undefined;
  }
}
