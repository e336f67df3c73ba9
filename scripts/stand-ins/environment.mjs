// From the words of a stand-in to the variables that put a process on it.

import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { mesa } from '../kit/mesa.mjs';
import { disguise, khronos } from './tools.mjs';

/**
 * @typedef {object} StandIn
 * @property {boolean} validate
 * @property {boolean} spirv
 * @property {string} [amd] the chip, as Mesa names it
 * @property {string[]} disguise the other words, which the layer reads and checks
 */

/**
 * @param {string[]} args each a word, or several with commas between
 * @returns {StandIn}
 */
export function parseWords(args) {
  const words = args.flatMap((arg) => arg.split(',')).filter(Boolean);
  return {
    validate: words.includes('validate'),
    spirv: words.includes('spirv'),
    amd: words.findLast((word) => word.startsWith('amd='))?.slice('amd='.length),
    disguise: words.filter((word) => !/^(validate$|spirv$|amd=)/.test(word)),
  };
}

/** @param {(string | false | undefined)[]} parts */
const list = (parts, separator = ':') => parts.filter(Boolean).join(separator);

/**
 * This process's environment, with the stand-in's variables.
 * @param {StandIn} standIn
 * @returns {NodeJS.ProcessEnv}
 */
export function environmentOf({ validate, amd, disguise: words }) {
  const { libraries, variables } = mesa(amd ? 'radeon' : 'lvp');
  return {
    ...process.env,
    XDG_RUNTIME_DIR: process.env.XDG_RUNTIME_DIR || tmpdir(),
    ...variables,
    // The validation layer needs a newer libstdc++ than Debian 12's, and Node loads that library first.
    LD_LIBRARY_PATH: list([libraries, validate && join(khronos(), 'lib'), process.env.LD_LIBRARY_PATH]),
    // The disguise comes first, to hear what validation says. The order of the folders is the one that counts.
    VK_LAYER_PATH: list([disguise(), validate && join(khronos(), 'share/vulkan/explicit_layer.d')]),
    VK_INSTANCE_LAYERS: list(['VK_LAYER_NAVIGATORGPU_disguise', validate && 'VK_LAYER_KHRONOS_validation']),
    // With no card a timeline semaphore never advances, whereas a fence is signalled at once.
    DISGUISE: list([...words, amd && 'notimeline'], ','),
    ...(validate && {
      VK_LAYER_VALIDATE_SYNC: '1',
      VK_LAYER_SYNCVAL_SHADER_ACCESSES_HEURISTIC: '1',
      VK_LAYER_CHECK_SHADERS_CACHING: '0',
      // A limit would let a known message hide another with the same id.
      VK_LAYER_ENABLE_MESSAGE_LIMIT: '0',
    }),
    ...(amd && {
      LD_PRELOAD: join(libraries, 'libamdgpu_noop_drm_shim.so'),
      AMDGPU_GPU_ID: amd,
      MESA_SHADER_CACHE_DISABLE: 'true',
    }),
  };
}

/**
 * @param {NodeJS.ProcessEnv} env
 * @param {string} word
 */
export const withWord = (env, word) => ({ ...env, DISGUISE: list([env.DISGUISE, word], ',') });
