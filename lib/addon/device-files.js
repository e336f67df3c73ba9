'use strict';
// The GPUs that Linux's device files show, for when no Vulkan driver offers one.

const fs = require('node:fs');
const { basename } = require('node:path');

/** @import { PassedOver } from './passed-over.js' */

const MESA = 'Install the Vulkan loader and driver (libvulkan1 and mesa-vulkan-drivers).';
const NVIDIA =
  "Install the Vulkan loader (libvulkan1) and the driver's graphics libraries; in a container, set " +
  'NVIDIA_DRIVER_CAPABILITIES=all.';
const WSL =
  "Install the Vulkan loader and a build of Mesa that has Dozen, its Vulkan driver for WSL's Direct3D 12.";

/**
 * The kernel drivers of GPUs that have a Vulkan driver in Mesa, with their makers. A server's display chip or a
 * virtual machine's is not among them, though some have a render node.
 */
const KERNEL_DRIVERS = new Map([
  ['amdgpu', 'AMD'],
  ['asahi', 'Apple'],
  ['i915', 'Intel'],
  ['nouveau', 'NVIDIA'],
  ['panthor', 'Arm'],
  ['xe', 'Intel'],
]);

/** @template T @param {() => T} read */
function attempt(read) {
  try {
    return read();
  } catch {
    return undefined;
  }
}

/** @param {string} folder */
const namesIn = (folder) => (fs.existsSync(folder) && attempt(() => fs.readdirSync(folder))) || [];

/** @param {string} file */
const mayOpen = (file) => attempt(() => fs.accessSync(file, fs.constants.R_OK | fs.constants.W_OK) ?? true);

/**
 * @param {string} [root] The folder that has `dev` and `sys`.
 * @returns {PassedOver[]}
 */
function gpusInDeviceFiles(root = '') {
  /** @type {(kind: string, file: string, fix: string) => PassedOver} */
  const gpu = (kind, file, fix) => ({
    name: `${kind} GPU (${file})`,
    ...(mayOpen(root + file)
      ? { reason: 'no Vulkan driver offers it', fix }
      : {
          reason: 'this user may not open it',
          fix: 'Add the user to the group that owns the file (render or video).',
        }),
  });
  const devices = namesIn(`${root}/dev`);
  return [
    ...devices
      .filter((name) => /^nvidia\d+$/.test(name))
      .map((name) => gpu('NVIDIA', `/dev/${name}`, NVIDIA)),
    ...devices.filter((name) => name === 'dxg').map(() => gpu("Windows's", '/dev/dxg', WSL)),
    ...namesIn(`${root}/dev/dri`)
      .filter((name) => name.startsWith('renderD'))
      .flatMap((name) => {
        const driver = attempt(() => fs.readlinkSync(`${root}/sys/class/drm/${name}/device/driver`));
        const maker = KERNEL_DRIVERS.get(basename(driver ?? ''));
        return maker ? gpu(maker, `/dev/dri/${name}`, MESA) : [];
      }),
  ];
}

/** The variable with which the user has limited the Vulkan loader to some drivers, if any. */
const driverVariable = () =>
  ['VK_DRIVER_FILES', 'VK_ICD_FILENAMES', 'VK_LOADER_DRIVERS_SELECT', 'VK_LOADER_DRIVERS_DISABLE'].find(
    (name) => process.env[name],
  );

module.exports = { driverVariable, gpusInDeviceFiles };
