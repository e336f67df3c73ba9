// macOS on Apple's processors: compiled, linted and linked with no Apple SDK. What comes out is never run or shipped.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { kitFolder } from '../kit/folder.mjs';
import { cargo, lld } from './cargo.mjs';

const TARGET = 'aarch64-apple-darwin';
const FRAMEWORKS = ['CoreFoundation', 'CoreGraphics', 'Foundation', 'Metal', 'QuartzCore'];

/** What the linker is asked for, and the library of every Mac that it stands for. */
const LIBRARIES = {
  'usr/lib/libSystem': '/usr/lib/libSystem.B.dylib',
  'usr/lib/libc': '/usr/lib/libSystem.B.dylib',
  'usr/lib/libm': '/usr/lib/libSystem.B.dylib',
  'usr/lib/libobjc': '/usr/lib/libobjc.A.dylib',
  'usr/lib/libiconv': '/usr/lib/libiconv.2.dylib',
  ...Object.fromEntries(
    FRAMEWORKS.map((name) => `System/Library/Frameworks/${name}.framework/${name}`).map((path) => [
      path,
      `/${path}`,
    ]),
  ),
};

/** What Node and macOS provide, beyond all that Rust's standard library uses there. */
const PROVIDED = [
  /^(napi|node_api)_/,
  /^(objc|object|class|method|ivar|sel|dispatch|_Block)_/,
  /^_?k?(CA|CF|CG|MTL|NS)[A-Z]/,
  /^(a?(sin|cos|tan)h?|atan2|cbrt|exp2?|fmod|hypot|log(2|10|1p)?|pow)f?$/,
  /^__sincosf?_stret$/,
  /^(pthread|mach)_/,
  /^(atexit|bzero|dl(addr|close|error|open|sym)|gettimeofday|sysctlbyname|_tlv_bootstrap)$/,
];

/** An SDK whose libraries are empty, and a linker. An addon looks its symbols up as it loads, so that is enough. */
function emptySdk() {
  return kitFolder('macos-sdk', [LIBRARIES, lld()], (folder) => {
    for (const [path, installed] of Object.entries(LIBRARIES)) {
      const stub = `--- !tapi-tbd\ntbd-version: 4\ntargets: [ arm64-macos ]\ninstall-name: '${installed}'\n...\n`;
      mkdirSync(dirname(join(folder, path)), { recursive: true });
      writeFileSync(join(folder, `${path}.tbd`), stub);
    }
    // napi-build passes a bare -Wl, which only a C compiler takes.
    const script = `#!/bin/sh\nfor arg; do shift; [ "$arg" = -Wl ] || set -- "$@" "$arg"; done\nexec "${lld()}" "$@"\n`;
    writeFileSync(join(folder, 'linker'), script, { mode: 0o755 });
  });
}

/**
 * @param {string} tool one of LLVM's, which come with the toolchain
 * @param {string[]} args
 */
const llvm = (tool, args) =>
  execFileSync(join(dirname(lld()), `llvm-${tool}`), args, {
    encoding: 'utf8',
    stdio: 'pipe',
    maxBuffer: 1 << 26,
  });

/**
 * @param {string} file
 * @param {string[]} flags
 * @returns {string[]} the names as C spells them
 */
const symbols = (file, ...flags) =>
  llvm('nm', ['--just-symbol-name', ...flags, file])
    .split('\n')
    .filter((line) => line.startsWith('_'))
    .map((name) => name.slice(1));

/**
 * The empty SDK lets any name link, and a Mac would refuse to load a library that has a wrong one.
 * @param {string} addon
 */
function checkImports(addon) {
  const rustLibraries = join(dirname(lld()), '../..', TARGET, 'lib');
  const std = readdirSync(rustLibraries).find((name) => /^libstd-.*\.dylib$/.test(name));
  assert.ok(std, `${rustLibraries} has no standard library`);
  const usedByRust = symbols(join(rustLibraries, std), '--undefined-only');
  const unknown = symbols(addon, '--undefined-only').filter(
    (name) => !usedByRust.includes(name) && !PROVIDED.some((pattern) => pattern.test(name)),
  );
  assert.equal(unknown.length, 0, `If macOS has these, add them to PROVIDED: ${unknown.join(', ')}`);
}

/** @param {string} addon */
function check(addon) {
  const headers = llvm('objdump', ['--macho', '--private-headers', addon]);
  assert.match(headers, /^MH_MAGIC_64 +ARM64 .* DYLIB /m);
  assert.match(headers, /Metal\.framework/);
  // Apple's processors run no code without one.
  assert.match(headers, /LC_CODE_SIGNATURE/);
  assert.ok(symbols(addon, '--extern-only', '--defined-only').includes('napi_register_module_v1'));
  checkImports(addon);
  console.log(`${addon} is a signed Node-API library for arm64, and imports only known names.`);
}

/** @type {import('./main.mjs').Commands} */
export const commands = {
  build() {
    const sdk = emptySdk();
    const linker = ['-C', `linker=${join(sdk, 'linker')}`, '-C', 'linker-flavor=ld64.lld'];
    const built = cargo('rustc', TARGET, [...linker, '-D', 'warnings'], {
      SDKROOT: sdk,
      MACOSX_DEPLOYMENT_TARGET: '11.0',
      CARGO_PROFILE_RELEASE_OPT_LEVEL: '0',
      // Clippy compiles our crates, which saves `cargo clippy` its own pass over all the others.
      RUSTC_WORKSPACE_WRAPPER: 'clippy-driver',
    });
    check(join(built, 'libnavigator_gpu.dylib'));
  },
};
