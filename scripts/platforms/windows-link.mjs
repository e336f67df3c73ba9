// Links for Windows with no Microsoft SDK: LLVM's linker, mingw-w64's import libraries and windows-start.c.

import { execFileSync } from 'node:child_process';
import { readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { kitFolder, run } from '../kit/folder.mjs';
import { lld } from './cargo.mjs';
import { wineFiles } from './wine-kit.mjs';

const MINGW = 'x86_64-w64-mingw32';
const START = fileURLToPath(new URL('windows-start.c', import.meta.url));
const SYSTEM_DLLS = 'advapi32 bcrypt dbghelp kernel32 ntdll ole32 user32 userenv ws2_32'.split(' ');
const STACK_PROBE = '_chkstk_ms.o';

/** Microsoft's name for a symbol, and the one that stands in for it. */
const ALIASES = { __chkstk: '___chkstk_ms', '??_7type_info@@6B@': 'type_info_vftable', hypotf: '_hypotf' };

/**
 * @param {string} tool
 * @param {string[]} args
 * @param {string} [cwd]
 */
const mingw = (tool, args, cwd) =>
  execFileSync(`${MINGW}-${tool}`, args, { cwd, encoding: 'utf8', maxBuffer: 2 ** 26 });

/**
 * @param {string} path of the library to write, without `.lib`
 * @param {string} dll
 * @param {string[]} names
 */
function writeImportLibrary(path, dll, names) {
  writeFileSync(`${path}.def`, [`LIBRARY ${dll}`, 'EXPORTS', ...names, ''].join('\n'));
  run(lld(), ['-flavor', 'link', `/def:${path}.def`, '/machine:x64', `/out:${path}.lib`]);
}

/** The functions of the C library, as Wine's has them. */
function cFunctions() {
  const headers = mingw('objdump', ['--private-headers', join(wineFiles().dlls, 'ucrtbase.dll')]);
  return [...headers.matchAll(/^\s+\[ *\d+\].* ([_a-z][_a-z0-9]*)$/gm)].map(([, name]) => name);
}

/** @param {string} folder */
function writeLibraries(folder) {
  for (const name of SYSTEM_DLLS) {
    symlinkSync(mingw('gcc', [`-print-file-name=lib${name}.a`]).trim(), join(folder, `${name}.lib`));
  }
  writeImportLibrary(join(folder, 'msvcrt'), 'ucrtbase.dll', cFunctions());
  const unwinding = ['__CxxFrameHandler3', '_CxxThrowException'];
  writeImportLibrary(join(folder, 'vcruntime'), 'vcruntime140.dll', unwinding);
  // Rust's standard library asks for it, and uses nothing of it.
  writeFileSync(join(folder, 'legacy_stdio_definitions.lib'), '!<arch>\n');
  mingw('gcc', ['-O1', '-c', START, '-o', 'start.obj'], folder);
  mingw('ar', ['x', mingw('gcc', ['-print-libgcc-file-name']).trim(), STACK_PROBE], folder);
}

/** What rustc needs to link the addon. */
export function linkerArgs() {
  const folder = kitFolder('windows-libraries', [SYSTEM_DLLS, readFileSync(START, 'utf8')], writeLibraries);
  const args = [
    ...['start.obj', STACK_PROBE, 'vcruntime.lib'].map((file) => join(folder, file)),
    ...Object.entries(ALIASES).map(([name, ours]) => `/alternatename:${name}=${ours}`),
    '/debug:none',
  ];
  return [`-Clinker=${lld()}`, `-Lnative=${folder}`, ...args.map((arg) => `-Clink-arg=${arg}`)];
}
