// Runs a program on a device, and notes all that can be seen of it.
import * as support from './support.mjs';

/** @import { SharedDevice } from './shared-device.mjs' */

/**
 * @typedef {{ step: number, kind: 'error' | 'exception', message: string }} Failure where the step after the last
 *   is the reading back
 * @typedef {{ failures: Failure[], results: Record<string, Uint8Array>, crash?: string }} Outcome
 */

const AsyncFunction = /** @type {FunctionConstructor} */ ((async () => {}).constructor);

/** @type {(shared: SharedDevice, body: Function, scopeEachStep: boolean) => Promise<Outcome>} */
async function runOnce(shared, body, scopeEachStep) {
  const { device } = shared;
  const reader = new support.Reader(device);
  /** @type {Failure[]} */
  const failures = [];
  /** @type {Promise<unknown>[]} */
  const scopes = [];
  let step = 0;
  const closeScope = (at = step) => {
    const popped = device.popErrorScope();
    scopes.push(
      popped.then((error) => error && failures.push({ step: at, kind: 'error', message: error.message })),
    );
  };
  const next = () => {
    if (scopeEachStep) {
      closeScope();
      device.pushErrorScope('validation');
    }
    step++;
  };
  /** @param {unknown} thrown */
  const threw = (thrown) => failures.push({ step, kind: 'exception', message: String(thrown) });

  device.pushErrorScope('validation');
  await body(device, reader, support, next).catch(threw);
  await reader.finish().catch(threw);
  closeScope();
  await Promise.all(scopes);
  shared.endProgram(failures.length === 0);
  failures.sort((a, b) => a.step - b.step || a.kind.localeCompare(b.kind));
  return { failures, results: reader.results };
}

/** An exception ends the program. @type {(shared: SharedDevice, statements: string[]) => Promise<Outcome>} */
export async function execute(shared, statements) {
  const source = statements.map((code) => `${code} next();`).join('\n');
  const body = new AsyncFunction('device', 'reader', `{ ${Object.keys(support)} }`, 'next', source);
  // A scope for each step would cost more than most programs do, and most raise nothing.
  const outcome = await runOnce(shared, body, false);
  if (!outcome.failures.some(({ kind }) => kind === 'error')) return outcome;
  const located = await runOnce(shared, body, true);
  return located.failures.length > 0 ? located : outcome;
}
