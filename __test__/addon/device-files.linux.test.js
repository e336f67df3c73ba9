'use strict';
// Which device files are taken for a GPU, in a folder that is laid out like /dev and /sys.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const { tmpdir } = require('node:os');
const { test } = require('node:test');
const { gpusInDeviceFiles } = require('../../lib/addon/device-files.js');

/** @param files each under /dev, with its kernel driver if it has one in /sys */
function machine(t, files) {
  const root = fs.mkdtempSync(`${tmpdir()}/machine`);
  t.after(() => fs.rmSync(root, { recursive: true }));
  fs.mkdirSync(`${root}/dev/dri`, { recursive: true });
  for (const [file, driver] of Object.entries(files)) {
    fs.writeFileSync(`${root}/dev/${file}`, '');
    if (!driver) continue;
    const device = `${root}/sys/class/drm/${file.slice('dri/'.length)}/device`;
    fs.mkdirSync(device, { recursive: true });
    fs.symlinkSync(`../../bus/pci/drivers/${driver}`, `${device}/driver`);
  }
  return root;
}

test("a server's display chip and a virtual one are not GPUs", (t) => {
  const files = { 'dri/card0': 'ast', 'dri/renderD128': 'virtio-pci', 'dri/renderD129': '', nvidiactl: '' };
  assert.deepEqual(gpusInDeviceFiles(machine(t, files)), []);
});

test('each GPU is named once, with what to install', (t) => {
  const root = machine(t, { nvidia0: '', 'dri/renderD128': 'nvidia', 'dri/renderD129': 'amdgpu', dxg: '' });
  assert.deepEqual(
    gpusInDeviceFiles(root).map(({ name, fix }) => [
      name,
      /NVIDIA_DRIVER_CAPABILITIES|Dozen|mesa-vulkan-drivers/.exec(fix)[0],
    ]),
    [
      ['NVIDIA GPU (/dev/nvidia0)', 'NVIDIA_DRIVER_CAPABILITIES'],
      ["Windows's GPU (/dev/dxg)", 'Dozen'],
      ['AMD GPU (/dev/dri/renderD129)', 'mesa-vulkan-drivers'],
    ],
  );
});

test('a file that cannot be opened is said to be the cause', (t) => {
  const root = machine(t, {});
  // No mode keeps root out, but a link to nothing does.
  fs.symlinkSync('nothing', `${root}/dev/nvidia0`);
  assert.equal(gpusInDeviceFiles(root)[0].reason, 'this user may not open it');
});
