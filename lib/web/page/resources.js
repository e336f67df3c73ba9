'use strict';
// What a page loads: files beside it, and anything else that Node's `fetch` can reach.

const { isUtf8 } = require('node:buffer');
const { existsSync } = require('node:fs');
const { readFile } = require('node:fs/promises');
const path = require('node:path');
const { fileURLToPath } = require('node:url');
const { legacyHookDecode } = require('@exodus/bytes/encoding.js');
const sniffEncoding = require('html-encoding-sniffer');

/** The types that pages and `WebAssembly.instantiateStreaming` look at. */
const TYPES = new Map(
  Object.entries({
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
    '.txt': 'text/plain',
    '.wasm': 'application/wasm',
    '.webp': 'image/webp',
  }),
);

/** A failure whose message says it all, and whose stack is not the page's. */
class PageError extends Error {}

/**
 * The encoding of a page: its byte-order mark, else what it declares, else a browser's guess for a file.
 * @param {Uint8Array} bytes
 * @returns {string}
 */
const pageEncoding = (bytes) =>
  sniffEncoding(bytes, { defaultEncoding: isUtf8(bytes) ? 'UTF-8' : 'windows-1252' });

/**
 * A byte-order mark overrules `encoding`.
 * @param {Uint8Array} bytes
 * @param {string} encoding
 */
const decodeText = (bytes, encoding) => legacyHookDecode(bytes, encoding.toLowerCase());

/** @param {string} url */
const describe = (url) => (url.startsWith('file:') ? fileURLToPath(url) : url.slice(0, 200));

class Resources {
  /** @param {string} base The URL that relative ones start from. */
  constructor(base) {
    this.base = base;
  }

  /** @param {unknown} url */
  resolve(url) {
    return new URL(`${url}`, this.base).href;
  }

  /**
   * A built site names its files from the server's root. With no server, that root is the nearest folder
   * at or above the page in which the path exists.
   * @param {string} url
   */
  locate(url) {
    if (!url.startsWith('file:') || !this.base.startsWith('file:') || existsSync(fileURLToPath(url)))
      return url;
    const { pathname, search } = new URL(url);
    const rooted = `.${pathname.replace(/^\/[a-z]:/i, '')}${search}`;
    for (let folder = new URL('.', this.base); ; folder = new URL('..', folder)) {
      const candidate = new URL(rooted, folder);
      if (existsSync(candidate)) return candidate.href;
      if (new URL('..', folder).href === folder.href) return url;
    }
  }

  /**
   * @param {Request | string | URL} input
   * @param {RequestInit} [init]
   */
  async fetch(input, init) {
    const request = new Request(input instanceof Request ? input : this.resolve(input), init);
    if (!request.url.startsWith('file:')) return fetch(request);
    request.signal.throwIfAborted();
    const file = fileURLToPath(this.locate(request.url));
    const response = await readFile(file).then(
      (bytes) => {
        const type = TYPES.get(path.extname(file).toLowerCase()) ?? 'application/octet-stream';
        const headers = { 'content-type': type, 'content-length': `${bytes.length}` };
        return new Response(request.method === 'HEAD' ? null : bytes, { statusText: 'OK', headers });
      },
      (error) => {
        // A page seldom says which file it missed, only that it could not parse nothing.
        console.error(
          `navigator-gpu: ${error.code === 'ENOENT' ? `no such file: ${file}` : `${file}: ${error.message}`}`,
        );
        return new Response(null, { status: 404, statusText: 'Not Found' });
      },
    );
    return Object.defineProperty(response, 'url', { value: request.url });
  }

  /**
   * @param {string} url
   * @returns {Promise<{ bytes: Uint8Array, url: string }>} With the URL after redirects.
   */
  async load(url) {
    try {
      if (url.startsWith('file:')) {
        const located = this.locate(url);
        return { bytes: await readFile(new URL(located)), url: located };
      }
      const response = await fetch(url);
      if (!response.ok) throw new Error(`${response.status} ${response.statusText}`);
      return { bytes: new Uint8Array(await response.arrayBuffer()), url: response.url || url };
    } catch (/** @type {any} */ error) {
      const reason = error.code === 'ENOENT' ? 'no such file' : (error.cause?.message ?? error.message);
      throw new PageError(`cannot load ${describe(url)}: ${reason}`);
    }
  }
}

exports.PageError = PageError;
exports.Resources = Resources;
exports.decodeText = decodeText;
exports.describe = describe;
exports.pageEncoding = pageEncoding;
