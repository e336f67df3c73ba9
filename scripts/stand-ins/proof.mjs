// The loader silently leaves out a layer that it cannot load, and we fall back to the bundled driver if there is no
// other. Either would let a run pass with no stand-in at all, so each is tried first.

import { spawnSync } from 'node:child_process';
import { environmentOf, withWord } from './environment.mjs';
import { root } from './tools.mjs';

const PRINT_ADAPTER = `const { info } = await navigator.gpu.requestAdapter();
  console.log('adapter:', info.vendor, '|', info.description);`;

/** No driver here says this by itself. */
const MARK = { word: 'vendor=0x8086', sign: /^adapter: intel /m };

/**
 * The environment of a stand-in. Throws unless every part of it is in effect there.
 * @param {import('./environment.mjs').StandIn} standIn
 */
export function provenEnvironment(standIn) {
  const env = environmentOf(standIn);
  const talkative = { ...withWord(env, MARK.word), VK_LAYER_REPORT_FLAGS: 'info', VK_LOADER_DEBUG: 'error' };
  // That word is meant to get the adapter passed over.
  talkative.DISGUISE = talkative.DISGUISE.replaceAll(/\bnonconformant,/g, '');
  const args = ['--import', 'navigator-gpu/register', '--input-type=module', '--eval', PRINT_ADAPTER];
  const { stdout, stderr } = spawnSync(process.execPath, args, {
    cwd: root,
    env: talkative,
    encoding: 'utf8',
  });

  /** @param {string} part @param {RegExp} sign */
  const expect = (part, sign) => {
    if (!sign.test(stdout)) throw new Error(`${part} is not in effect. A trial printed:\n${stderr}${stdout}`);
  };
  if (standIn.amd) expect("AMD's driver", new RegExp(`^adapter: .*RADV ${standIn.amd}\\b`, 'im'));
  else expect("Mesa 25's lavapipe", /^adapter: .*llvmpipe.*Mesa 25\./m);
  expect('The disguise', MARK.sign);
  if (standIn.validate)
    expect('Validation of synchronization', /Current Enables:.*SYNCHRONIZATION_VALIDATION/);
  return env;
}
