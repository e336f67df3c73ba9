// How two outcomes differ.
import { createHash } from 'node:crypto';

/** @import { Outcome } from './execute.mjs' */
/** @import { Step } from './programs/draft.mjs' */

/**
 * @typedef {object} Difference
 * @property {'crash' | 'failure' | 'bytes'} kind
 * @property {string} summary the same for other programs that show the same thing
 * @property {string} detail
 * @property {number} shared how many calls failed on both sides
 */

/** Equal for outcomes that do not differ. @param {Outcome} outcome */
export function digest({ failures, results, crash }) {
  const hash = createHash('sha1').update(`${crash} ${failures.map(({ step, kind }) => step + kind)}`);
  for (const [name, bytes] of Object.entries(results)) hash.update(`${name} ${bytes.length}`).update(bytes);
  return hash.digest('base64url').slice(0, 16);
}

/** A message without its numbers, its formats and any excerpt of a shader. @param {string} message */
const gist = (message) =>
  message
    .split('\n', 2)
    .join(' ')
    .replace(/\w*\d[\w-]*/g, '_')
    .slice(0, 160);

/** @type {(bytes: Uint8Array, from: number) => string} */
const excerpt = (bytes, from) => bytes.subarray(from, from + 8).join(' ');

/** @type {(steps: Step[], ours: Outcome, dawn: Outcome) => Difference | undefined} */
export function compare(steps, ours, dawn) {
  const sides = /** @type {const} */ ([
    ['navigator-gpu', ours, dawn],
    ['Dawn', dawn, ours],
  ]);
  const unmatched = sides.flatMap(([who, { failures }, other]) =>
    failures
      .filter(({ step, kind }) => !other.failures.some((twin) => twin.step === step && twin.kind === kind))
      .map((failure) => ({ who, ...failure })),
  );
  const shared = (ours.failures.length + dawn.failures.length - unmatched.length) / 2;

  const crashed = sides.filter(([, { crash }]) => crash);
  if (crashed.length > 0) {
    const summary = crashed
      .map(([who, { crash = '' }]) => `${who} crashed: ${gist(crash).slice(0, 60)}`)
      .join('; ');
    return { kind: 'crash', summary, detail: crashed.map(([, { crash }]) => crash).join('\n'), shared };
  }
  if (unmatched.length > 0) {
    const { who, step, kind, message } = unmatched.reduce((a, b) => (b.step < a.step ? b : a));
    const call = steps[step]?.code.slice(0, 120) ?? 'reading back';
    return {
      kind: 'failure',
      summary: `an ${kind} from ${who} alone: ${gist(message)}`,
      detail: `${call}\n${message}`,
      shared,
    };
  }
  for (const [name, expected] of Object.entries(dawn.results)) {
    const actual = ours.results[name] ?? new Uint8Array();
    if (Buffer.compare(actual, expected) === 0) continue;
    const at = expected.findIndex((byte, index) => byte !== actual[index]);
    const count = expected.filter((byte, index) => byte !== actual[index]).length;
    const detail = `${name}: ${count} of ${expected.length} bytes differ. From byte ${at}, navigator-gpu has ${excerpt(actual, at)} and Dawn ${excerpt(expected, at)}`;
    return { kind: 'bytes', summary: 'bytes differ', detail, shared };
  }
  return undefined;
}
