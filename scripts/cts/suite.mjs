// A built copy of the suite on disk, and what is worth remembering about it between runs.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';

export class Suite {
  /** @param {string} directory the suite's build output, or the checkout that has it as `out` */
  constructor(directory) {
    const root = [path.join(directory, 'out'), directory].find((dir) =>
      fs.existsSync(path.join(dir, 'common/framework/test_config.js')),
    );
    if (!root) throw new Error(`${directory} holds no built copy of the WebGPU CTS`);
    this.root = fs.realpathSync(root);
    // A rebuild rewrites every file, so one file's time stands for the whole build.
    const built = fs.statSync(path.join(root, 'common/framework/test_config.js')).mtimeMs;
    const key = createHash('sha256').update(`${this.root} ${built}`).digest('hex').slice(0, 16);
    const caches = process.env.XDG_CACHE_HOME || path.join(os.homedir(), '.cache');
    this.cache = path.join(caches, 'navigator-gpu-cts', key);
  }

  /** Every spec file, named as in a query. */
  files() {
    return fs
      .readdirSync(path.join(this.root, 'webgpu'), { recursive: true, encoding: 'utf8' })
      .filter((file) => file.endsWith('.spec.js'))
      .map((file) => file.slice(0, -'.spec.js'.length).replaceAll(path.sep, ','))
      .sort();
  }

  /** @param {string} module a path inside the suite */
  import(module) {
    return import(pathToFileURL(path.join(this.root, module)).href);
  }

  /**
   * The suite's test objects in one spec file, by name.
   * @param {string} file
   * @returns {Promise<Map<string, any>>}
   */
  async tests(file) {
    const { g } = await this.import(`webgpu/${file.replaceAll(',', '/')}.spec.js`);
    return new Map(Array.from(g.iterate(), (test) => [test.testPath.join(','), test]));
  }

  /**
   * Writes a file of the cache in one step, since other runs may be reading it.
   * @param {string} name
   * @param {string | Uint8Array} content
   */
  remember(name, content) {
    const target = path.join(this.cache, name);
    fs.mkdirSync(path.dirname(target), { recursive: true });
    fs.writeFileSync(`${target}.${process.pid}`, content);
    fs.renameSync(`${target}.${process.pid}`, target);
  }
}
