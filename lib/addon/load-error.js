'use strict';
// Says why the addon is missing or did not load, and what to do about it.

const { dirname } = require('node:path');

/** The platforms that have a package in npm/. */
const PREBUILT = ['darwin-arm64', 'darwin-x64', 'linux-arm64-gnu', 'linux-x64-gnu', 'win32-x64-msvc'];

const BUILD = 'build it on this machine by installing from the git repository, which needs Rust';
const REINSTALL = 'Delete node_modules and install again on this machine';

/**
 * What the system's loader says, and the cause and the fix for it. The first match counts.
 * @type {[RegExp, (match: RegExpExecArray) => [cause: string, fix: string]][]}
 */
const SYMPTOMS = [
  [
    /ERR_DLOPEN_DISABLED/,
    () => [
      'Node was started with native addons turned off',
      'Leave out --no-addons or, under the permission model, pass --allow-addons',
    ],
  ],
  [
    /GLIBC_([\d.]+)' not found/,
    ([, version]) => [
      `It needs glibc ${version}, and this system's is older`,
      `Use a newer system, or ${BUILD}`,
    ],
  ],
  [
    /Error relocating|Error loading shared library ld-linux/,
    () => [
      'It was built for glibc, and this system has musl, as Alpine does',
      'Use a system with glibc, such as the node:22-slim image',
    ],
  ],
  [
    /code signature/i,
    () => [
      'macOS does not trust it: it is in quarantine, as a download is, or was changed after it was signed',
      'Run `xattr -c` on it, and if that is not enough, `codesign --force --sign -`',
    ],
  ],
  [
    /failed to map segment/,
    () => [
      'Its file system forbids running code (noexec), or the process is out of address space',
      'Install on another file system, or raise the memory limit',
    ],
  ],
  [
    /([^\s/:]+\.so[.\d]*): cannot open shared object/,
    ([, library]) => [
      `The system library ${library} is missing`,
      "Install it with the system's package manager",
    ],
  ],
  [
    // Windows does not say which DLL, and the addon needs only one that is not part of it.
    /specified module could not be found/,
    () => [
      "Microsoft's Visual C++ runtime is missing",
      'Install it with `winget install Microsoft.VCRedist.2015+.x64`',
    ],
  ],
  [
    /Permission denied|Access is denied/,
    () => ['This user may not read it', 'Make it readable to this user'],
  ],
  [
    // glibc says that a file for another processor does not exist.
    /ELF|too short|cannot open shared object|mach-o|incompatible architecture|not a valid Win32|Bad EXE/i,
    () => [
      `It is damaged, or was built for another system than ${process.platform}-${process.arch}`,
      `${REINSTALL}, from a package that was made for it`,
    ],
  ],
];

/**
 * @param {string} what
 * @param {[cause: string, fix: string]} explanation
 * @param {ErrorOptions} [options]
 */
function loadError(what, [cause, fix], options) {
  const error = new Error(`navigator-gpu ${what}\n  Cause: ${cause}.\n  Fix: ${fix}.`, options);
  return Object.assign(error, { code: 'ERR_NAVIGATOR_GPU_LOAD' });
}

/**
 * @param {string} platform
 * @param {string} [cargoManifest] where this package is a checkout, its Cargo.toml
 */
function notFound(platform, cargoManifest) {
  const what = 'could not find its addon';
  if (cargoManifest) {
    return loadError(what, [
      'This checkout is not built',
      `Run \`npm run build\` in ${dirname(cargoManifest)}`,
    ]);
  }
  if (!PREBUILT.includes(platform)) {
    return loadError(what, [`There is no prebuilt one for ${platform}`, `Try to ${BUILD}`]);
  }
  return loadError(what, [
    `Neither a build of its own nor the package navigator-gpu-${platform} is installed`,
    `${REINSTALL}, without --omit=optional and, from git, without --ignore-scripts. ` +
      'Deploy a bundle together with its node_modules. On Linux, use a system with glibc, which Alpine lacks',
  ]);
}

/**
 * @param {string} file
 * @param {NodeJS.ErrnoException} cause
 */
function notLoaded(file, cause) {
  const what = `could not load ${file}`;
  for (const [symptom, explain] of SYMPTOMS) {
    const match = symptom.exec(`${cause.code} ${cause.message}`);
    if (match) return loadError(what, explain(match), { cause });
  }
  return loadError(what, [cause.message, `${REINSTALL}, or ${BUILD}`], { cause });
}

module.exports = { PREBUILT, notFound, notLoaded };
