'use strict';
// Runs a page's scripts in the browser's order: classic ones, modules and import maps.

const { isUtf8 } = require('node:buffer');
const vm = require('node:vm');
const importMaps = require('@import-maps/resolve');
const { PageError, decodeText, describe } = require('./resources.js');

const CLASSIC = /^$|^(text|application)\/(x-)?(java|ecma)script$/;

/** @param {HTMLScriptElement} element */
const typeOf = (element) => (element.getAttribute('type') ?? '').trim().toLowerCase();

class Scripts {
  /** @type {import('@import-maps/resolve').ParsedImportMap} */
  #importMap = { imports: {}, scopes: {} };
  /** @type {Map<string, Promise<vm.Module>>} */
  #modules = new Map();
  /** Graphs that share a module cannot be linked at the same time. @type {Promise<unknown>} */
  #linking = Promise.resolve();
  /** @type {WeakSet<HTMLScriptElement>} */
  #started = new WeakSet();

  /**
   * @param {any} window
   * @param {import('./resources.js').Resources} resources
   * @param {string} html The page's text, in which errors are given a line.
   * @param {string} encoding The page's, which its classic scripts inherit.
   */
  constructor(window, resources, html, encoding) {
    this.window = window;
    this.resources = resources;
    this.html = html.replace(/\r\n?/g, '\n');
    this.encoding = encoding;
  }

  /**
   * Runs the scripts of the markup.
   * @param {() => void} parsed Is called before the deferred ones.
   */
  async runAll(parsed) {
    const { document } = this.window;
    /** @type {HTMLScriptElement[]} */
    const elements = [...document.querySelectorAll('script')].filter((script) => !script.closest('template'));
    /** @param {HTMLScriptElement} script */
    const deferred = (script) =>
      typeOf(script) === 'module' || (script.hasAttribute('src') && script.hasAttribute('defer'));
    for (const element of elements.filter((script) => !deferred(script))) await this.run(element);
    parsed();
    for (const element of elements.filter(deferred)) await this.run(element);
  }

  /** @param {HTMLScriptElement} element */
  async run(element) {
    if (this.#started.has(element)) return;
    this.#started.add(element);
    const type = typeOf(element);
    const src = element.getAttribute('src');
    const url = src ? this.resources.resolve(src) : this.window.location.href;
    const text = element.textContent ?? '';
    const lineOffset = src
      ? 0
      : this.html.slice(0, Math.max(this.html.indexOf(text), 0)).split('\n').length - 1;

    if (type === 'importmap') {
      this.#addImportMap(text);
    } else if (type === 'module') {
      const module = src
        ? await this.#fetchModule(url)
        : this.#compile(text, url, this.resources.base, lineOffset);
      await this.#link(module);
      // A top-level await holds up nothing else. A failure ends the run as an unhandled rejection.
      module.evaluate();
    } else if (CLASSIC.test(type) && !element.hasAttribute('nomodule')) {
      const source = src ? await this.#fetchClassic(url, element) : text;
      const script = new vm.Script(source, {
        filename: describe(url),
        lineOffset,
        importModuleDynamically: /** @type {any} */ (this.#importer(src ? url : this.resources.base)),
      });
      this.window.document.currentScript = element;
      script.runInContext(this.window, { displayErrors: false });
      this.window.document.currentScript = null;
    }
    if (src) element.dispatchEvent(new this.window.Event('load'));
  }

  /** @type {(url: string, element: HTMLScriptElement) => Promise<string>} */
  async #fetchClassic(url, element) {
    const { bytes } = await this.resources.load(url);
    // Text in a legacy encoding is hardly ever valid UTF-8, so a script that is can be taken as such.
    const legacy = /^utf-/i.test(this.encoding) ? 'windows-1252' : this.encoding;
    return decodeText(bytes, isUtf8(bytes) ? 'utf-8' : (element.getAttribute('charset') ?? legacy));
  }

  /** @param {string} text */
  #addImportMap(text) {
    try {
      const { imports, scopes } = importMaps.parseFromString(text, new URL(this.resources.base));
      const earlier = this.#importMap;
      this.#importMap = {
        imports: { ...imports, ...earlier.imports },
        scopes: { ...scopes, ...earlier.scopes },
      };
    } catch (error) {
      throw new PageError(`the import map is not valid: ${/** @type {Error} */ (error).message}`);
    }
  }

  /** @type {(specifier: string, base: string) => string} */
  #resolve(specifier, base) {
    const { resolvedImport } = importMaps.resolve(specifier, this.#importMap, new URL(base));
    if (resolvedImport) return this.resources.locate(resolvedImport.href);
    throw new PageError(
      `cannot resolve '${specifier}' in ${describe(base)}: it is neither a URL nor a path, and no import map names it`,
    );
  }

  /** @type {(url: string, type?: string) => Promise<vm.Module>} */
  #fetchModule(url, type) {
    const key = `${type} ${this.resources.locate(url)}`;
    const module =
      this.#modules.get(key) ??
      this.resources.load(url).then((loaded) => {
        const text = decodeText(loaded.bytes, 'utf-8');
        if (type !== 'json') return this.#compile(text, loaded.url, loaded.url, 0);
        const value = this.window.JSON.parse(text);
        /** @type {vm.SyntheticModule} */
        const json = new vm.SyntheticModule(['default'], () => json.setExport('default', value), {
          context: this.window,
        });
        return json;
      });
    this.#modules.set(key, module);
    return module;
  }

  /** @type {WeakMap<vm.Module, string>} */
  #bases = new WeakMap();

  /** @type {(text: string, url: string, base: string, lineOffset: number) => vm.Module} */
  #compile(text, url, base, lineOffset) {
    try {
      const module = new vm.SourceTextModule(text, {
        context: this.window,
        identifier: describe(url),
        lineOffset,
        initializeImportMeta: (meta) => {
          meta.url = base;
          meta.resolve = (specifier) => this.#resolve(specifier, base);
        },
        importModuleDynamically: /** @type {any} */ (this.#importer(base)),
      });
      this.#bases.set(module, base);
      return module;
    } catch (error) {
      // Node leaves the place out of a module's syntax error.
      throw new PageError(`${error} in ${describe(url)}`);
    }
  }

  /** @param {vm.Module} root */
  #link(root) {
    /** @type {vm.ModuleLinker} */
    const linker = (specifier, parent, { attributes }) =>
      this.#fetchModule(
        this.#resolve(specifier, this.#bases.get(parent) ?? this.resources.base),
        attributes?.type,
      );
    const linked = this.#linking.then(() => (root.status === 'unlinked' ? root.link(linker) : undefined));
    this.#linking = linked.catch(() => {});
    return linked;
  }

  /**
   * `import()` for a script at `base`.
   * @param {string} base
   * @returns {(specifier: string, script: unknown, attributes?: { type?: string }) => Promise<vm.Module>}
   */
  #importer(base) {
    return async (specifier, _script, attributes) => {
      const module = await this.#fetchModule(this.#resolve(specifier, base), attributes?.type);
      await this.#link(module);
      await module.evaluate();
      return module;
    };
  }
}

/**
 * A script given by itself is a module if its name or its syntax says so.
 * @param {string} file
 * @param {string} text
 */
function isModule(file, text) {
  if (file.endsWith('.mjs')) return true;
  try {
    new vm.Script(text);
    return false;
  } catch (error) {
    if (/\b(import|export|await)\b/.test(`${error}`)) return true;
  }
  try {
    return Boolean(new vm.SourceTextModule(text));
  } catch {
    return false;
  }
}

exports.Scripts = Scripts;
exports.isModule = isModule;
