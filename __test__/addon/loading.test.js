'use strict';

const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { test } = require('node:test');
const { PREBUILT, notFound, notLoaded } = require('../../lib/addon/load-error.js');

const root = join(__dirname, '../..');

/** What loading says in a copy of the loader that has `files` beside it. */
function failure(t, files, flags = []) {
  const copy = fs.mkdtempSync(join(tmpdir(), 'navigator-gpu-'));
  t.after(() => fs.rmSync(copy, { recursive: true }));
  for (const file of [
    'package.json',
    'lib/addon/native.js',
    'lib/addon/package-file.js',
    'lib/addon/load-error.js',
  ]) {
    fs.cpSync(join(root, file), join(copy, file));
  }
  fs.mkdirSync(join(copy, 'native'));
  for (const [file, content] of Object.entries(files)) fs.writeFileSync(join(copy, file), content);
  const script =
    'try { require("./lib/addon/native.js") } catch (error) { console.log(error.code, error.message) }';
  const { stdout } = spawnSync(process.execPath, [...flags, '-e', script], { cwd: copy, encoding: 'utf8' });
  assert.match(stdout, /^ERR_NAVIGATOR_GPU_LOAD navigator-gpu could not /);
  return stdout;
}

test('a checkout that is not built says to build it', (t) => {
  assert.match(
    failure(t, { 'Cargo.toml': '' }),
    /Cause: This checkout is not built.\n.*Fix: Run `npm run build`/,
  );
});

test('an install with no binary names the package that is missing', (t) => {
  const message = failure(t, {});
  assert.match(message, new RegExp(`navigator-gpu-${process.platform}-${process.arch}`));
  assert.match(message, /Fix: .*without --omit=optional/);
});

test('a damaged or foreign binary is named, with the advice to install again', (t) => {
  for (const content of ['', 'MZ'.padEnd(4096, 'x')]) {
    const message = failure(t, { 'native/navigator-gpu.node': content });
    assert.match(message, /navigator-gpu\.node\n.*Cause: It is damaged, or was built for another system/);
    assert.match(message, /Fix: Delete node_modules/);
  }
});

test('a process that forbids addons is told which flag does it', (t) => {
  assert.match(
    failure(t, { 'native/navigator-gpu.node': '' }, ['--no-addons']),
    /Fix: Leave out --no-addons/,
  );
});

test("the words of other systems' loaders are explained", () => {
  const explanations = {
    "/lib64/libm.so.6: version `GLIBC_2.35' not found (required by /a.node)": /needs glibc 2\.35/,
    'Error loading shared library ld-linux-x86-64.so.2: No such file or directory': /has musl/,
    'libgcc_s.so.1: cannot open shared object file: No such file or directory': /libgcc_s\.so\.1 is missing/,
    '/a.node: cannot open shared object file: No such file or directory': /another system/,
    '/a.node: cannot open shared object file: Permission denied': /may not read/,
    '/a.node: failed to map segment from shared object': /noexec/,
    "dlopen(/a.node, 0x0001): tried: '/a.node' (code signature in <0> '/a.node' not valid for use in process)":
      /macOS does not trust/,
    'The specified module could not be found.\r\nC:\\a.node': /Visual C\+\+ runtime is missing/,
    'something new': /Cause: something new\.\n.*Fix: Delete/,
  };
  for (const [words, explanation] of Object.entries(explanations)) {
    const cause = new Error(words);
    const error = notLoaded('/a.node', cause);
    assert.match(error.message, explanation);
    assert.equal(error.cause, cause);
  }
});

test('a platform with no package in npm/ is told to build from source', () => {
  assert.deepEqual(PREBUILT, fs.readdirSync(join(root, 'npm')).sort());
  assert.match(notFound('freebsd-x64').message, /no prebuilt one for freebsd-x64.\n.*needs Rust/);
});
