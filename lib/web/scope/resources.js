'use strict';
// What a page loads: files beside it, and anything else that Node's `fetch` can reach.

const { resolveObjectURL } = require('node:buffer');
const { existsSync, readFileSync } = require('node:fs');
const { readFile } = require('node:fs/promises');
const path = require('node:path');
const { fileURLToPath, pathToFileURL } = require('node:url');
const { legacyHookDecode } = require('@exodus/bytes/encoding.js');
const { activity } = require('../../base/activity.js');
const { PageError, lacking, report } = require('./problems.js');

/** Node's own, which the host replaces. */
const { fetch } = globalThis;

/** The types that pages and `WebAssembly.instantiateStreaming` look at. */
const TYPES = new Map(
  Object.entries({
    '.avif': 'image/avif',
    '.bmp': 'image/bmp',
    '.css': 'text/css',
    '.gif': 'image/gif',
    '.html': 'text/html',
    '.jpeg': 'image/jpeg',
    '.jpg': 'image/jpeg',
    '.js': 'text/javascript',
    '.json': 'application/json',
    '.mjs': 'text/javascript',
    '.png': 'image/png',
    '.svg': 'image/svg+xml',
    '.txt': 'text/plain',
    '.wasm': 'application/wasm',
    '.webp': 'image/webp',
  }),
);

/**
 * A byte-order mark overrules `encoding`.
 * @param {Uint8Array} bytes
 * @param {string} encoding
 */
const decodeText = (bytes, encoding) => legacyHookDecode(bytes, encoding.toLowerCase());

/** @param {string} url */
const describe = (url) =>
  url.startsWith('file:///')
    ? fileURLToPath(url.replace(/%(?![\da-f]{2})|%2f|%5c/gi, '%25'))
    : url.slice(0, 200);

/** @type {(url: string, error: any) => string} */
const failure = (url, error) =>
  `cannot load ${describe(url)}: ${error.code === 'ENOENT' ? 'no such file' : (error.cause?.message ?? error.message)}`;

/** @param {string} url */
const typeOf = (url) =>
  TYPES.get(path.extname(new URL(url).pathname).toLowerCase()) ?? 'application/octet-stream';

/** @type {(url: string, response: Response) => Response} */
const from = (url, response) => Object.defineProperty(response, 'url', { value: url });

class Resources {
  /**
   * @param {string} base The URL that relative ones start from.
   * @param {(url: string) => { bytes: Uint8Array<ArrayBuffer>, type?: string }} [askOwner] A worker's way to what its own thread cannot read at once, or at all.
   */
  constructor(base, askOwner) {
    this.base = base;
    this.askOwner = askOwner;
  }

  /**
   * An absolute path may have a drive letter, `#` or `%` in it, which in a URL would mean something else.
   * @param {unknown} url
   */
  resolve(url) {
    const text = `${url}`;
    const isPath =
      path.isAbsolute(text) && this.base.startsWith('file:') && (/^\w:/.test(text) || existsSync(text));
    return isPath ? pathToFileURL(text).href : new URL(text, this.base).href;
  }

  /**
   * A built site names its files from the server's root. With no server, that root is the nearest folder
   * at or above the page in which the path exists.
   * @param {string} url
   */
  locate(url) {
    if (!url.startsWith('file:') || !this.base.startsWith('file:')) return url;
    if (existsSync(new URL(url))) return url;
    const { host, pathname, search } = new URL(url);
    // `//host/path` takes the page's scheme, which on a server would be that of the web.
    if (host) return url.replace('file:', 'https:');
    const rooted = `.${pathname.replace(/^\/[a-z]:/i, '')}${search}`;
    for (let folder = new URL('.', this.base); ; folder = new URL('..', folder)) {
      const candidate = new URL(rooted, folder);
      if (existsSync(candidate)) return candidate.href;
      if (new URL('..', folder).href === folder.href) return url;
    }
  }

  /**
   * A page seldom says which file it missed, only that it could not parse nothing. So each is reported.
   * @param {Request | string | URL} input
   * @param {RequestInit} [init]
   * @returns {Promise<Response>}
   */
  async fetch(input, init) {
    const request = input instanceof Request ? input : undefined;
    const url = this.locate(request?.url ?? this.resolve(input));
    const { method = request?.method, signal = request?.signal } = init ?? {};
    const isFile = url.startsWith('file:');
    // A script of Node's deals with its own servers.
    const missed = (/** @type {unknown} */ error) => report('missing', failure(url, error), !isFile);
    try {
      const response = isFile
        ? await this.#read(url, method, signal ?? undefined)
        : await this.#fetch(url, request?.url === url ? request : url, init);
      if (response.status >= 400) missed(new Error(`${response.status} ${response.statusText}`));
      return response;
    } catch (error) {
      if (signal?.aborted) throw signal.reason;
      missed(error);
      if (isFile) return from(url, new Response(null, { status: 404, statusText: 'Not Found' }));
      throw error;
    }
  }

  /** @type {(url: string, method?: string, signal?: AbortSignal) => Promise<Response>} */
  async #read(url, method, signal) {
    const bytes = await readFile(new URL(url), { signal });
    activity.emit('arrival', url, true);
    const headers = { 'content-type': typeOf(url), 'content-length': `${bytes.length}` };
    return from(
      url,
      new Response(method?.toUpperCase() === 'HEAD' ? null : bytes, { statusText: 'OK', headers }),
    );
  }

  /** @type {(url: string, input?: Request | string, init?: RequestInit) => Promise<Response>} */
  async #fetch(url, input = url, init = undefined) {
    const owners = url.startsWith('blob:') && !resolveObjectURL(url) && this.askOwner?.(url);
    const response = owners
      ? new Response(new Blob([owners.bytes], { type: owners.type }))
      : await fetch(input, init);
    activity.emit('arrival', url, true);
    return response;
  }

  /**
   * @param {string} url
   * @returns {Promise<{ bytes: Uint8Array, url: string, type: string }>} With the URL after redirects.
   */
  async load(url) {
    const located = this.locate(url);
    try {
      // Most pages read only files, and go without Node's `fetch`, which is slow to load.
      if (located.startsWith('file:')) {
        const bytes = await readFile(new URL(located));
        activity.emit('arrival', located, true);
        return { bytes, url: located, type: typeOf(located) };
      }
      const response = await this.#fetch(located);
      if (!response.ok) throw new Error(`${response.status} ${response.statusText}`);
      const type = response.headers.get('content-type') ?? '';
      return { bytes: new Uint8Array(await response.arrayBuffer()), url: response.url || located, type };
    } catch (error) {
      throw new PageError(failure(located, error));
    }
  }

  /**
   * For `importScripts()` and a synchronous XMLHttpRequest.
   * @param {string} url
   * @returns {Uint8Array}
   */
  loadNow(url) {
    const located = this.locate(url);
    const isFile = located.startsWith('file:');
    if (!isFile && !this.askOwner) throw lacking('a synchronous XMLHttpRequest for anything but a file');
    try {
      const bytes = isFile || !this.askOwner ? readFileSync(new URL(located)) : this.askOwner(located).bytes;
      activity.emit('arrival', located, true);
      return bytes;
    } catch (error) {
      const message = error instanceof PageError ? error.message : failure(located, error);
      report('missing', message);
      throw new DOMException(message, 'NetworkError');
    }
  }
}

exports.Resources = Resources;
exports.decodeText = decodeText;
exports.describe = describe;
