// Runs Windows programs under Wine, on Mesa 25's lavapipe. Wine's server and its display last only as long.

import { spawn, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import {
  closeSync,
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { constants, tmpdir } from 'node:os';
import { join } from 'node:path';
import { kit } from '../kit/folder.mjs';
import { mesa } from '../kit/mesa.mjs';
import { npmPackage } from '../kit/npm.mjs';
import { disguise } from '../stand-ins/tools.mjs';
import { root } from './cargo.mjs';
import { wineFiles } from './wine-kit.mjs';

/** @import { Readable } from 'node:stream' */

/** Each checkout has its own, and so its own server. It is kept outside, since it has a link to `/` that tools would follow. */
const PREFIX = join(kit, `wine-prefix-${createHash('sha256').update(root).digest('hex').slice(0, 8)}`);

/** Wine's Direct3D 12, which is called vkd3d, and which runs on Vulkan. */
const DIRECT3D = {
  // Through OpenGL, listing adapters takes a second in each process. Under a card's name, the adapter gets none of
  // what we do for lavapipe, as on Windows.
  WINE_D3D_CONFIG: 'renderer=vulkan,VideoPciVendorID=0x10de,VideoPciDeviceID=0x06cd',
  // Otherwise each device has lavapipe clear a million descriptors.
  VKD3D_CONFIG: 'virtual_heaps',
};

/** Microsoft's shader compilers, as Dawn's package carries them: dxcompiler.dll and d3dcompiler_47.dll. */
export const compilersFolder = () => join(npmPackage('webgpu', '0.6.2'), 'dist', 'win32-x64');

/** What Windows programs call a file of the host's. */
export const windowsPath = (/** @type {string} */ path) => `Z:${path.replaceAll('/', '\\')}`;

/** Starts an X server on a free display. Wine offers no adapter without one. */
async function startDisplay() {
  const args = ['-displayfd', '3', '-screen', '0', '640x480x24', '-nolisten', 'tcp', '-noreset'];
  const server = spawn('Xvfb', args, { stdio: ['ignore', 'ignore', 'ignore', 'pipe'] });
  const failed = once(server, 'exit').finally(() => {
    throw new Error("Xvfb did not start. It is in Debian's package xvfb.");
  });
  const [number] = await Promise.race([once(/** @type {Readable} */ (server.stdio[3]), 'data'), failed]);
  return { name: `:${String(number).trim()}`, server };
}

/** What a run gives in place of an exit code when Wine's server has crashed under it. */
const SERVER_CRASHED = -1;

/** Without their server they would wait for ever. */
function killPrograms() {
  for (const id of readdirSync('/proc').filter((name) => /^\d+$/.test(name))) {
    try {
      const variables = readFileSync(`/proc/${id}/environ`, 'utf8').split('\0');
      if (variables.includes(`WINEPREFIX=${PREFIX}`)) process.kill(Number(id), 'SIGKILL');
    } catch {
      // It has ended, or is another user's.
    }
  }
}

/**
 * Runs a program with its output on our stdout. That goes through a file, since Windows's Node cannot open a Unix pipe.
 * @param {string} command
 * @param {string[]} args
 * @param {{ cwd?: string, env: NodeJS.ProcessEnv }} options
 * @returns {Promise<number>} its exit code
 */
async function runThroughFile(command, args, options) {
  const folder = mkdtempSync(join(tmpdir(), 'navigator-gpu-wine-'));
  const [writer, reader] = ['a', 'r'].map((mode) => openSync(join(folder, 'output'), mode));
  let hasCrashed = false;
  const relay = () => {
    const output = readFileSync(reader);
    process.stdout.write(output);
    hasCrashed ||= output.includes('wineserver crashed');
    if (hasCrashed) killPrograms();
  };
  const timer = setInterval(relay, 200);
  try {
    const [status] = await once(
      spawn(command, args, { ...options, stdio: ['ignore', writer, writer] }),
      'exit',
    );
    return hasCrashed ? SERVER_CRASHED : (status ?? 1);
  } finally {
    clearInterval(timer);
    relay();
    for (const file of [writer, reader]) closeSync(file);
    rmSync(folder, { recursive: true });
  }
}

/**
 * Makes the Windows installation, unless this Wine has made it already.
 * @param {string} loader
 * @param {NodeJS.ProcessEnv} env
 */
async function preparePrefix(loader, env) {
  const mark = join(PREFIX, 'made-by');
  if (existsSync(mark) && readFileSync(mark, 'utf8') === loader) return;
  console.error(`Preparing ${PREFIX}`);
  rmSync(PREFIX, { recursive: true, force: true });
  mkdirSync(PREFIX, { recursive: true });
  if ((await runThroughFile(loader, ['wineboot', '--init'], { env })) !== 0)
    throw new Error('Wine did not start');
  // Windows has this one. Wine's own cannot compile what wgpu needs to open a device.
  const fxc = 'd3dcompiler_47.dll';
  copyFileSync(join(compilersFolder(), fxc), join(PREFIX, 'drive_c/windows/system32', fxc));
  writeFileSync(mark, loader);
}

/**
 * Runs a Windows program, and gives its exit code.
 * @typedef {(program: string, args: string[], options?: { cwd?: string, env?: NodeJS.ProcessEnv }) => Promise<number>} Run
 */

/**
 * Starts Wine for `action`, and afterwards ends it with all that still runs under it.
 * @template T
 * @param {(run: Run) => Promise<T>} action
 */
export async function withWine(action) {
  const { loader, server } = wineFiles();
  const { libraries, variables } = mesa('lvp');
  const display = await startDisplay();
  const env = {
    WINEDEBUG: '-all',
    ...DIRECT3D,
    ...variables,
    LD_LIBRARY_PATH: libraries,
    XDG_RUNTIME_DIR: tmpdir(),
    // Windows zeroes a new resource and vkd3d does not, while wgpu clears by copying from one.
    VK_LAYER_PATH: disguise(),
    VK_INSTANCE_LAYERS: 'VK_LAYER_NAVIGATORGPU_disguise',
    DISGUISE: 'zeroed',
    ...process.env,
    DISPLAY: display.name,
    WINEPREFIX: PREFIX,
    WINELOADER: loader,
    WINESERVER: server,
    WINEDLLOVERRIDES: 'mscoree,mshtml,winemenubuilder.exe=d;d3dcompiler_47=n',
  };
  const stop = () => {
    spawnSync(server, ['--kill'], { env });
    display.server.kill();
  };
  const interrupt = (/** @type {NodeJS.Signals} */ signal) => {
    stop();
    process.exit(128 + constants.signals[signal]);
  };
  const signals = ['SIGINT', 'SIGTERM', 'SIGHUP'];
  for (const signal of signals) process.on(signal, interrupt);
  try {
    await preparePrefix(loader, env);
    return await action(async (program, args, options) => {
      const run = () =>
        runThroughFile(loader, [program, ...args], { cwd: options?.cwd, env: { ...env, ...options?.env } });
      const status = await run();
      if (status !== SERVER_CRASHED) return status;
      console.log("Wine's server has crashed, so the program is started once more");
      return run();
    });
  } finally {
    stop();
    for (const signal of signals) process.off(signal, interrupt);
  }
}
