// Has the suite find itself in a page, at the root of its own folder.
import { createRequire } from 'node:module';

/** @param {import('./suite.mjs').Suite} suite */
export async function becomeBrowser(suite) {
  // Its tests of cross-origin images name a public server, which a run is not to reach.
  const { fetch } = globalThis;
  globalThis.fetch = async (url, init) => {
    if (/^(blob|data):/.test(`${url}`)) return fetch(url, init);
    throw new TypeError('the runner loads nothing from a network');
  };
  const before = process.cwd();
  process.chdir(suite.root);
  createRequire(import.meta.url)('../../browser.js');
  process.chdir(before);

  // Its tests of workers skip themselves if, as they load, they find a version of Node.
  const node = /** @type {PropertyDescriptor} */ (Object.getOwnPropertyDescriptor(process.versions, 'node'));
  Reflect.deleteProperty(process.versions, 'node');
  await suite.tests('web_platform,worker,worker');
  Object.defineProperty(process.versions, 'node', node);
}
