'use strict';
// The settings that choose an adapter. Each is a flag of `create()` and an environment variable.

/**
 * @typedef {object} Settings
 * @property {string} [backend] `vulkan`, `metal` or `d3d12`
 * @property {string} [adapter] part of the adapter's name, in any case
 * @property {boolean} [allowNonconformant]
 * @property {boolean} [requireHardware]
 */

/** @param {string} name @param {string} value */
function parseSwitch(name, value) {
  if (/^(1|true)$/i.test(value)) return true;
  if (/^(0|false)$/i.test(value)) return false;
  throw new TypeError(`${name} is '${value}', and must be 1, true, 0 or false`);
}

/**
 * Other flags are Dawn's toggles, and mean nothing here.
 * @param {string[]} flags
 * @returns {Settings}
 */
function parseFlags(flags) {
  const values = new Map(
    flags.map((flag) => {
      const [key, ...value] = flag.split('=');
      return [key.trim(), value.join('=').trim()];
    }),
  );
  /** A switch with no value is on. @param {string} key */
  const switchOf = (key) =>
    values.has(key) ? parseSwitch(`create: the flag ${key}`, values.get(key) || '1') : undefined;
  return {
    backend: values.get('backend'),
    adapter: values.get('adapter'),
    allowNonconformant: switchOf('allow-nonconformant'),
    requireHardware: switchOf('require-hardware'),
  };
}

/**
 * `flags`, and the environment's settings where they have none.
 * @param {Settings} flags
 * @returns {Settings}
 */
function withEnvironment(flags) {
  /** An empty variable is as one that is not set. @param {string} name */
  const switchOf = (name) => parseSwitch(name, process.env[name]?.trim() || '0');
  return {
    backend: flags.backend ?? process.env.NAVIGATOR_GPU_BACKEND,
    adapter: flags.adapter ?? process.env.NAVIGATOR_GPU_ADAPTER,
    allowNonconformant: flags.allowNonconformant ?? switchOf('NAVIGATOR_GPU_ALLOW_NONCONFORMANT'),
    requireHardware: flags.requireHardware ?? switchOf('NAVIGATOR_GPU_REQUIRE_HARDWARE'),
  };
}

module.exports = { parseFlags, withEnvironment };
