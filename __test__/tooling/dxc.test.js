'use strict';

const assert = require('node:assert/strict');
const { createHash } = require('node:crypto');
const { once } = require('node:events');
const fs = require('node:fs');
const { createServer } = require('node:http');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { test } = require('node:test');
const { zipSync } = require('fflate');
const windowsPackage = require('../../npm/win32-x64-msvc/package.json');

const zip = (files) =>
  zipSync(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, Buffer.from(text)])));

const FILES = {
  'bin\\arm64\\dxcompiler.dll': 'for arm64',
  'bin\\x64\\dxcompiler.dll': 'for x64',
  'bin\\x64\\dxil.dll': 'a validator',
  'LICENSE-LLVM.txt': 'the licence',
};

/** Serves `archive` behind a redirect, as releases are. `bundle` gives the files of a folder, and the warnings. */
async function serve(t, archive) {
  const { bundleDxc } = await import('../../scripts/dxc.mjs');
  const requests = [];
  const server = createServer(({ url }, response) => {
    requests.push(url);
    if (url === '/asset') response.end(archive);
    else response.writeHead(url.endsWith('.zip') ? 302 : 404, { location: '/asset' }).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const origin = `http://127.0.0.1:${server.address().port}`;
  const folder = fs.mkdtempSync(join(tmpdir(), 'navigator-gpu-'));
  t.after(() => {
    server.close().closeAllConnections();
    fs.rmSync(folder, { recursive: true });
  });
  const warn = t.mock.method(console, 'warn', () => {});
  async function bundle(path, sha256 = createHash('sha256').update(archive).digest('hex')) {
    await bundleDxc(folder, { url: origin + path, sha256 });
    const files = fs.readdirSync(folder).map((name) => [name, fs.readFileSync(join(folder, name), 'utf8')]);
    return { files: Object.fromEntries(files), warnings: warn.mock.calls.flatMap((call) => call.arguments) };
  }
  return { bundle, requests };
}

test('the build takes the x64 compiler and its licence, which are what the Windows package lists', async (t) => {
  const { files, warnings } = await (await serve(t, zip(FILES))).bundle('/v1.zip');
  assert.deepEqual(warnings, []);
  assert.deepEqual([windowsPackage.main, ...Object.keys(files)].sort(), [...windowsPackage.files].sort());
  assert.equal(files['dxcompiler.dll'], 'for x64');
  assert.match(files['DXC-NOTICE.txt'], /\/v1\.zip\n\nthe licence$/);
});

test('the compiler is downloaded again only for another release', async (t) => {
  const { bundle, requests } = await serve(t, zip(FILES));
  for (const path of ['/v1.zip', '/v1.zip', '/v2.zip']) await bundle(path);
  assert.deepEqual(requests, ['/v1.zip', '/asset', '/v2.zip', '/asset']);
});

for (const [fault, archive, args, reason] of [
  ['another checksum', zip(FILES), ['/v1.zip', '00'], /its SHA-256 is [\da-f]{64}, and must be 00/],
  ['a release that is gone', zip(FILES), ['/gone'], /the server answered 404/],
  ['an archive with no licence', zip({ 'bin/x64/dxcompiler.dll': 'x' }), ['/v1.zip'], /no LICENSE-LLVM/],
]) {
  test(`${fault} leaves no file, and a warning`, async (t) => {
    const { files, warnings } = await (await serve(t, archive)).bundle(...args);
    assert.deepEqual(files, {});
    assert.match(warnings.join(), reason);
    assert.match(warnings.join(), /D3D12 will use FXC/);
  });
}
