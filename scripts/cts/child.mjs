// Runs the cases that its parent sends, in order, and reports each one as it ends.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { Forms } from '../messages/forms.mjs';
import { overhear } from './overhear.mjs';
import { splitName } from './query.mjs';
import { Suite } from './suite.mjs';

/** @import { ChildMessage, ChildOptions } from './pool.mjs' */
/** @import { Result } from './results.mjs' */

const HEARTBEAT_MS = 250;
const MAX_RESIDENT_BYTES = 3 * 2 ** 30;
const MAX_MESSAGE_LENGTH = 2000;

/** @type {ChildOptions} */
const options = JSON.parse(process.argv[2]);
/** @param {ChildMessage} message */
const send = (message) => new Promise((resolve) => process.send?.(message, undefined, undefined, resolve));

const suite = new Suite(options.cts);
if (options.browser) await (await import('./browser.mjs')).becomeBrowser(suite);
else if (options.provider) await import(pathToFileURL(options.provider).href);
else createRequire(import.meta.url)('../../index.js').install();

const forms = new Forms();
if (options.messages) overhear((message) => forms.add(message));

// The suite makes several Errors for each subcase, in case it has to log one.
if (!options.verbose) Error.stackTraceLimit = 0;

const { parseQuery } = await suite.import('common/internal/query/parseQuery.js');
const { stringifyPublicParams } = await suite.import('common/internal/query/stringify_params.js');
const { TestCaseRecorder } = await suite.import('common/internal/logging/test_case_recorder.js');
const { globalTestConfig } = await suite.import('common/framework/test_config.js');
const { dataCache, setIsBuildingDataCache } = await suite.import('common/framework/data_cache.js');

// The suite's own time limits fail sound cases on a busy machine. The parent's watchdog replaces them.
globalTestConfig.noRaceWithRejectOnTimeout = true;
let lastHeartbeat = 0;
globalTestConfig.testHeartbeatCallback = () => {
  if (performance.now() - lastHeartbeat < HEARTBEAT_MS) return;
  lastHeartbeat = performance.now();
  send({ type: 'alive' });
};

// The suite fetches its image files by a path relative to its page.
if (!options.browser)
  globalThis.fetch = async (file) => new Response(fs.readFileSync(path.join(suite.root, `${file}`)));

// Its clean-up asks whether a canvas context is one of WebGL's, without asking whether there is WebGL.
Object.assign(globalThis, { WebGLRenderingContext: class {}, WebGL2RenderingContext: class {} });

// Tables of expected values take up to minutes to compute, so those that the suite lacks are kept on disk.
setIsBuildingDataCache();
dataCache.setStore({
  /** @param {string} file */
  async load(file) {
    const shipped = path.join(suite.root, 'resources/cache', file);
    // The suite reads the whole ArrayBuffer behind the view, so it cannot be Node's shared pool.
    return new Uint8Array(fs.readFileSync(fs.existsSync(shipped) ? shipped : path.join(suite.cache, file)));
  },
});
const fetchTable = dataCache.fetch.bind(dataCache);
dataCache.fetch = (/** @type {any} */ table) =>
  fetchTable({
    path: table.path,
    deserialize: (/** @type {Uint8Array} */ bytes) => table.deserialize(bytes),
    async build() {
      await send({ type: 'computing' });
      const data = await table.build();
      suite.remember(table.path, table.serialize(data));
      await send({ type: 'alive' });
      return data;
    },
  });

// A case that patches an inherited method puts it back as an own one, which hides a later case's patch of the parent.
const prototypes = Object.getOwnPropertyNames(globalThis)
  .filter((name) => name.startsWith('GPU'))
  .flatMap((name) => Reflect.get(globalThis, name)?.prototype ?? [])
  .map((prototype) => ({ prototype, keys: new Set(Reflect.ownKeys(prototype)) }));
function removeLeftovers() {
  for (const { prototype, keys } of prototypes) {
    for (const key of Reflect.ownKeys(prototype)) if (!keys.has(key)) delete prototype[key];
  }
}

/**
 * Ends the running case as a failure.
 * @type {(reason: unknown) => void}
 */
let abandonCase = () => {};
// As in a browser, a rejection that nobody handles is no failure.
process.on('unhandledRejection', () => {});
process.on('uncaughtException', (error) => abandonCase(error));
process.on('beforeExit', () => abandonCase('the case waits for something that can no longer happen'));
process.on('disconnect', () => process.exit());

/**
 * @param {string} name
 * @returns {Promise<Pick<Result, 'status' | 'message'>>}
 */
async function runCase(name) {
  const { file, test, params } = splitName(name);
  const query = parseQuery(name.replaceAll('%', '%25'));
  const candidates = (await suite.tests(file)).get(test)?.iterate(query.params) ?? [];
  const testCase = [...candidates].find(({ id }) => stringifyPublicParams(id.params) === params);
  if (!testCase) throw new Error('the suite has no such case');

  /** @type {{ status: string, logs: Error[] }} */
  const outcome = { status: 'running', logs: [] };
  const recorder = new TestCaseRecorder(outcome, false);
  recorder.info = () => {};
  await testCase.run(recorder, query, []);
  removeLeftovers();

  if (outcome.status === 'pass') return { status: 'pass' };
  if (outcome.status === 'skip') return { status: 'skip', message: outcome.logs[0]?.message };
  const problems = outcome.logs.filter((log) => !log.name.endsWith('SKIP'));
  const texts = problems.map((log) => `${log.name}: ${(options.verbose && log.stack) || log.message}`);
  const message = options.verbose ? texts.join('\n') : texts[0]?.slice(0, MAX_MESSAGE_LENGTH);
  return { status: 'fail', message };
}

process.on('message', async (/** @type {string[]} */ names) => {
  // With the channel unreferenced, a case that can never end empties the event loop and is seen at once.
  process.channel?.unref();
  for (const name of names) {
    const start = performance.now();
    let spoiled = false;
    /** @type {Pick<Result, 'status' | 'message'>} */
    const outcome = await new Promise((resolve, reject) => {
      abandonCase = reject;
      runCase(name).then(resolve, reject);
    }).catch((reason) => {
      spoiled = true;
      return { status: 'fail', message: String((options.verbose && reason?.stack) || reason) };
    });
    const ms = Math.round((performance.now() - start) * 10) / 10;
    // Once the suite's device pool has failed, it fails every later case of the process.
    spoiled ||= /not retrying|Device was in use/.test(outcome.message ?? '');
    const last = spoiled || process.memoryUsage.rss() > MAX_RESIDENT_BYTES;
    await send({ type: 'result', result: { name, ms, ...outcome }, forms: forms.take(), last });
    if (last) return;
  }
  process.channel?.ref();
});
send({ type: 'ready' });
