'use strict';
// The settings that choose an adapter, and say how it is opened. Each is a flag of `create()` and an environment variable.

/**
 * @typedef {object} Settings
 * @property {string} [backend] `vulkan`, `metal`, `d3d12` or `null`
 * @property {string} [adapter] part of the adapter's name, in any case
 * @property {boolean} [allowNonconformant]
 * @property {boolean} [requireHardware]
 * @property {boolean} [debugLabels] whether labels, debug groups and markers reach the driver
 */

/** @param {string} name @param {string} value */
function parseSwitch(name, value) {
  if (/^(1|true)$/i.test(value)) return true;
  if (/^(0|false)$/i.test(value)) return false;
  throw new TypeError(`${name} is '${value}', and must be 1, true, 0 or false`);
}

const DAWN_LABELS = 'use_user_defined_labels_in_backend';

/**
 * Other flags, and Dawn's other toggles, mean nothing here.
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
  /** @param {string} key */
  const hasLabels = (key) =>
    values
      .get(key)
      ?.split(',')
      .some((toggle) => toggle.trim() === DAWN_LABELS);
  const toggled = hasLabels('disable-dawn-features') ? false : hasLabels('enable-dawn-features') || undefined;
  return {
    backend: values.get('backend'),
    adapter: values.get('adapter'),
    allowNonconformant: switchOf('allow-nonconformant'),
    requireHardware: switchOf('require-hardware'),
    debugLabels: switchOf('debug-labels') ?? toggled,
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
    debugLabels: flags.debugLabels ?? switchOf('NAVIGATOR_GPU_DEBUG_LABELS'),
  };
}

/** Whether they ask for the back end that only validates. @param {Pick<Settings, 'backend'>} settings */
const wantsNull = ({ backend }) => backend?.toLowerCase() === 'null';

module.exports = { parseFlags, wantsNull, withEnvironment };
