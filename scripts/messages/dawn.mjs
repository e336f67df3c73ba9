// Makes mistakes on npm's `webgpu`, in a child process that is started again after a crash or a hang.
import { fork } from 'node:child_process';
import { pathToFileURL } from 'node:url';
import { installPeers, WEBGPU_PRELOAD } from '../../bench/peers.mjs';

/** @import { ChildProcess } from 'node:child_process' */
/** @import { Raised } from './corpus.mjs' */

const HANG_MS = 30_000;

export class Dawn {
  /** @type {ChildProcess | undefined} */
  #child;

  constructor() {
    installPeers();
  }

  /** @type {(area: string, name: string) => Promise<Raised[]>} */
  provoke(area, name) {
    this.#child ??= fork(new URL('dawn-child.mjs', import.meta.url), {
      execArgv: ['--import', pathToFileURL(WEBGPU_PRELOAD).href],
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    });
    const child = this.#child;
    return new Promise((resolve) => {
      const timer = setTimeout(() => this.stop(), HANG_MS);
      /** @param {Raised[]} errors */
      const settle = (errors) => {
        clearTimeout(timer);
        child.off('message', settle).off('close', closed);
        resolve(errors);
      };
      /** @type {(code: number | null, signal: string | null) => void} */
      const closed = (code, signal) => {
        this.#child = undefined;
        settle([{ kind: 'crash', message: signal ?? `exit code ${code}` }]);
      };
      child.on('message', settle).on('close', closed);
      // A child that cannot be written to is reported when it closes.
      child.send([area, name], () => {});
    });
  }

  stop() {
    this.#child?.kill('SIGKILL');
  }
}
