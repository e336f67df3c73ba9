// Installs the package as users do, into projects outside the checkout.

import assert from 'node:assert/strict';
import fs from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { bundleSwiftShader, LIBRARY } from '../../scripts/swiftshader.mjs';
import {
  at,
  COMPUTE_EXAMPLE,
  COMPUTE_OUTPUT,
  folderFor,
  node,
  projectWith,
  run,
  TARBALL,
} from './helpers.mjs';

const root = at('..');
const NO_DRIVER = { VK_ICD_FILENAMES: 'none.json', VK_DRIVER_FILES: 'none.json', NAVIGATOR_GPU_ADAPTER: '' };

/** Runs the compute example and the doctor with no system driver, and with nothing but Node on the path. */
async function assertWorks(project) {
  fs.copyFileSync(COMPUTE_EXAMPLE, join(project, 'compute.mjs'));
  fs.symlinkSync(process.execPath, join(project, 'node'));
  const options = { cwd: project, env: { ...NO_DRIVER, PATH: project } };
  assert.equal(await node(['--import', 'navigator-gpu/register', 'compute.mjs'], options), COMPUTE_OUTPUT);

  const command = join(project, 'node_modules/.bin/navigator-gpu');
  assert.match((await run(command, ['doctor'], options)).stdout, /SwiftShader/);
  // Only this needs the package's dependencies.
  fs.cpSync(join(root, 'examples/cube'), join(project, 'cube'), { recursive: true });
  await run(command, ['run', 'cube/index.html', '--out', 'pictures', '--frames', '1'], options);
  assert.equal(fs.readdirSync(join(project, 'pictures')).length, 1);
}

test('the tarball installs with no scripts in at most 35 MB, and runs with no Rust and no driver', async (t) => {
  const project = await projectWith(t, '--ignore-scripts', TARBALL);
  const megabytes =
    (Number.parseInt((await run('du', ['-sk', join(project, 'node_modules')])).stdout, 10) * 1024) / 1e6;
  t.diagnostic(`${megabytes.toFixed(1)} MB on disk`);
  assert.ok(megabytes <= 35);
  await assertWorks(project);
});

test('publint and Are the Types Wrong find no fault with the tarball', async () => {
  assert.match(await node([at('node_modules/publint/src/cli.js'), '--strict', TARBALL]), /All good/);
  assert.match(
    await node([at('node_modules/@arethetypeswrong/cli/dist/index.js'), TARBALL]),
    /No problems found/,
  );
});

/** A folder with this checkout's addon and driver as the only build of a release. */
function releaseFolder(t) {
  const folder = folderFor(t);
  const build = join(folder, 'builds/linux-x64-gnu');
  fs.cpSync(join(root, 'native'), build, { recursive: true });
  const pack = () => node([join(root, 'scripts/release.mjs'), 'builds', 'packed'], { cwd: folder });
  const takeDebians = (arch) =>
    run(process.execPath, [join(root, 'scripts/release-driver.mjs'), build, arch]);
  return { folder, build, pack, takeDebians };
}

test("a release is refused unless its driver is Debian's for that processor", async (t) => {
  const { folder, build, pack, takeDebians } = releaseFolder(t);
  const driver = join(build, LIBRARY);
  fs.rmSync(driver);
  await assert.rejects(pack, /is missing/);
  await bundleSwiftShader(build);
  await assert.rejects(pack, /is from the npm package @sparticuz\/chromium/);
  const npmDriver = fs.readFileSync(driver);
  await takeDebians('arm64');
  await assert.rejects(pack, /is from Debian's package chromium-common \S+ for arm64/);
  await takeDebians('x64');
  fs.writeFileSync(driver, npmDriver);
  await assert.rejects(pack, /not the file that SWIFTSHADER-NOTICE.txt describes/);
  assert.equal(fs.existsSync(join(folder, 'packed')), false);
});

test('a release is refused if its addon needs a glibc after 2.34', async (t) => {
  const { build, pack, takeDebians } = releaseFolder(t);
  await takeDebians('x64');
  fs.writeFileSync(join(build, 'new.c'), 'double hypot(double, double); void *needed = hypot;');
  await run('cc', ['-shared', '-o', 'navigator-gpu.node', 'new.c', '-lm'], { cwd: build });
  await assert.rejects(pack, /would not load on glibc 2\.34, since it needs hypot@GLIBC_2\.35/);
});

test("a release takes the addon and the driver from its platform's package", async (t) => {
  const { folder, pack, takeDebians } = releaseFolder(t);
  await takeDebians('x64');
  await pack();
  const tarballs = fs.readdirSync(join(folder, 'packed')).map((name) => join(folder, 'packed', name));
  const project = await projectWith(t, ...tarballs);

  const installed = (...path) => join(project, 'node_modules', ...path);
  const { version, optionalDependencies } = JSON.parse(
    fs.readFileSync(installed('navigator-gpu/package.json')),
  );
  assert.deepEqual(optionalDependencies, { 'navigator-gpu-linux-x64-gnu': version });
  assert.equal(fs.existsSync(installed('navigator-gpu/native')), false);
  assert.match(
    fs.readFileSync(installed('navigator-gpu-linux-x64-gnu/SWIFTSHADER-NOTICE.txt'), 'utf8'),
    /^From: Debian's package chromium-common .*Apache/ms,
  );
  await assertWorks(project);
});

test('an install from a git URL builds the addon, and runs', async (t) => {
  // A repository of the working tree, so that changes which are not committed are tried too.
  const repository = folderFor(t);
  const listing = await run('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], {
    cwd: root,
  });
  for (const file of listing.stdout.split('\0').filter((file) => file && fs.existsSync(join(root, file)))) {
    fs.cpSync(join(root, file), join(repository, file));
  }
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@localhost', '-c', 'commit.gpgsign=false'];
  for (const args of [['init'], ['add', '.'], [...identity, 'commit', '-m', 'Snapshot']]) {
    await run('git', args, { cwd: repository });
  }
  await assertWorks(await projectWith(t, `git+${pathToFileURL(repository)}`));
});
