'use strict';
// Runs classic scripts and modules in a realm, with import maps.

const vm = require('node:vm');
const { PageError } = require('./problems.js');
const { decodeText, describe } = require('./resources.js');

/** Loaded when needed, since most workers import nothing. */
const importMaps = () => require('@import-maps/resolve');

class Modules {
  /** @type {import('@import-maps/resolve').ParsedImportMap} */
  #importMap = { imports: {}, scopes: {} };
  /** @type {Map<string, Promise<vm.Module>>} */
  #modules = new Map();
  /** @type {WeakMap<vm.Module, string>} */
  #bases = new WeakMap();
  /** Graphs that share a module cannot be linked at the same time. @type {Promise<unknown>} */
  #linking = Promise.resolve();

  /**
   * @param {any} global
   * @param {import('./resources.js').Resources} resources
   */
  constructor(global, resources) {
    this.global = global;
    this.resources = resources;
  }

  /**
   * @param {string} text
   * @param {string} url Where errors are said to be.
   * @param {string} [base] Where `import()` starts from.
   */
  runClassic(text, url, base = url, lineOffset = 0) {
    const importModuleDynamically = /** @type {any} */ (this.#importer(base));
    const script = new vm.Script(text, { filename: describe(url), lineOffset, importModuleDynamically });
    if (this.global === globalThis) script.runInThisContext({ displayErrors: false });
    else script.runInContext(this.global, { displayErrors: false });
  }

  /**
   * Loads a module and all that it imports. In Node's own realm that is left to Node, which also finds packages.
   * @param {string} url
   * @param {{ text: string, base: string, lineOffset: number }} [inline] Its source, if that is already here.
   * @returns {Promise<() => Promise<unknown>>} runs it
   */
  async prepare(url, inline) {
    if (this.global === globalThis) {
      const specifier = inline ? `data:text/javascript,${encodeURIComponent(inline.text)}` : url;
      return () => import(specifier);
    }
    const module = inline
      ? this.#compile(inline.text, url, inline.base, inline.lineOffset)
      : await this.#fetch(url);
    await this.#link(module);
    return () => module.evaluate();
  }

  /** @param {string} text */
  addImportMap(text) {
    try {
      const { imports, scopes } = importMaps().parseFromString(text, new URL(this.resources.base));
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
    const { resolvedImport } = importMaps().resolve(specifier, this.#importMap, new URL(base));
    if (resolvedImport) return this.resources.locate(resolvedImport.href);
    throw new PageError(
      `cannot resolve '${specifier}' in ${describe(base)}: it is neither a URL nor a path, and no import map names it`,
    );
  }

  /** @type {(url: string, type?: string) => Promise<vm.Module>} */
  #fetch(url, type) {
    const key = `${type} ${this.resources.locate(url)}`;
    const module =
      this.#modules.get(key) ??
      this.resources.load(url).then((loaded) => {
        const text = decodeText(loaded.bytes, 'utf-8');
        if (type === 'json') return this.#exporting(this.global.JSON.parse(text));
        if (type !== 'css') return this.#compile(text, loaded.url, loaded.url, 0);
        const sheet = new this.global.CSSStyleSheet();
        sheet.replaceSync(text);
        return this.#exporting(sheet);
      });
    this.#modules.set(key, module);
    return module;
  }

  /** @param {unknown} value */
  #exporting(value) {
    /** @type {vm.SyntheticModule} */
    const module = new vm.SyntheticModule(['default'], () => module.setExport('default', value), {
      context: this.global,
    });
    return module;
  }

  /** @type {(text: string, url: string, base: string, lineOffset: number) => vm.Module} */
  #compile(text, url, base, lineOffset) {
    try {
      const module = new vm.SourceTextModule(text, {
        context: this.global,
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
      this.#fetch(this.#resolve(specifier, this.#bases.get(parent) ?? this.resources.base), attributes?.type);
    const linked = this.#linking.then(() => (root.status === 'unlinked' ? root.link(linker) : undefined));
    this.#linking = linked.catch(() => {});
    return linked;
  }

  /**
   * `import()` for a script at `base`.
   * @param {string} base
   */
  #importer(base) {
    if (this.global === globalThis) return vm.constants.USE_MAIN_CONTEXT_DEFAULT_LOADER;
    /** @type {(specifier: string, script: unknown, attributes?: { type?: string }) => Promise<vm.Module>} */
    return async (specifier, _script, attributes) => {
      const module = await this.#fetch(this.#resolve(specifier, base), attributes?.type);
      await this.#link(module);
      await module.evaluate();
      return module;
    };
  }
}

exports.Modules = Modules;
