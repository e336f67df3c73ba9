'use strict';
// XMLHttpRequest, on the host's `fetch`. happy-dom's gives a Uint8Array for an 'arraybuffer', knows only its own
// Blob, and needs a window, which a worker has not.

const { defineHandlers } = require('./handlers.js');
const { decodeText } = require('./resources.js');

const STATES = { UNSENT: 0, OPENED: 1, HEADERS_RECEIVED: 2, LOADING: 3, DONE: 4 };

/** @param {import('./scope.js').Scope} scope */
function xmlHttpRequest({ global, resources, events }) {
  const { EventTarget, ProgressEvent } = events;
  class XMLHttpRequest extends EventTarget {
    readyState = STATES.UNSENT;
    status = 0;
    statusText = '';
    responseType = '';
    responseURL = '';
    /** @type {unknown} */
    response = null;
    timeout = 0;
    withCredentials = false;
    upload = new EventTarget();
    #request = {
      method: 'GET',
      url: '',
      async: true,
      headers: new Headers(),
      aborter: new AbortController(),
    };
    #received = new Headers();
    #mimeType = '';

    get responseText() {
      return ['', 'text'].includes(this.responseType) ? (this.response ?? '') : '';
    }

    get responseXML() {
      return this.responseType === 'document' ? this.response : null;
    }

    /** @type {(method: string, url: string, async?: boolean) => void} */
    open(method, url, async = true) {
      this.#request.aborter.abort();
      const aborter = new AbortController();
      this.#request = { method, url: resources.resolve(url), async, headers: new Headers(), aborter };
      Object.assign(this, { status: 0, statusText: '', response: null });
      this.#enter(STATES.OPENED);
    }

    /** @type {(name: string, value: string) => void} */
    setRequestHeader(name, value) {
      this.#request.headers.append(name, value);
    }

    /** @param {string} type */
    overrideMimeType(type) {
      this.#mimeType = type;
    }

    /** @param {string} name */
    getResponseHeader(name) {
      return this.#received.get(name);
    }

    getAllResponseHeaders() {
      return [...this.#received].map(([name, value]) => `${name}: ${value}\r\n`).join('');
    }

    abort() {
      this.#request.aborter.abort();
    }

    /** @param {BodyInit | null} [body] */
    send(body) {
      const request = this.#request;
      const { method, url, headers, aborter } = request;
      if (!request.async) return this.#load(new Response(null, { statusText: 'OK' }), resources.loadNow(url));
      const deadline = this.timeout > 0 && global.setTimeout(() => aborter.abort('timeout'), this.timeout);
      const { signal } = aborter;
      this.#fire('loadstart');
      resources
        .fetch(url, { method, headers, body: /^(get|head)$/i.test(method) ? null : body, signal })
        .then(async (response) => ({ response, bytes: new Uint8Array(await response.arrayBuffer()) }))
        .catch(() => null)
        .then((received) => {
          if (deadline) global.clearTimeout(deadline);
          if (request !== this.#request) return;
          if (signal.aborted) this.#finish(signal.reason === 'timeout' ? 'timeout' : 'abort');
          else if (received) this.#load(received.response, received.bytes);
          else this.#finish('error');
        });
    }

    /** @type {(response: Response, bytes: Uint8Array) => void} */
    #load({ headers, status, statusText, url }, bytes) {
      this.#received = headers;
      Object.assign(this, { status, statusText, responseURL: url });
      this.#enter(STATES.HEADERS_RECEIVED);
      this.#enter(STATES.LOADING);
      this.response = this.#parse(bytes, this.#mimeType || (headers.get('content-type') ?? ''));
      const progress = { lengthComputable: true, loaded: bytes.length, total: bytes.length };
      this.#fire('progress', progress);
      this.#finish('load', progress);
    }

    /** @type {(bytes: Uint8Array, type: string) => unknown} */
    #parse(bytes, type) {
      if (this.responseType === 'arraybuffer') return new Uint8Array(bytes).buffer;
      if (this.responseType === 'blob') return new Blob([new Uint8Array(bytes)], { type });
      try {
        const text = decodeText(bytes, /charset="?([\w-]+)/i.exec(type)?.[1] ?? 'utf-8');
        if (this.responseType === 'json') return global.JSON.parse(text);
        if (this.responseType !== 'document') return text;
        const markup = type.includes('html') ? 'text/html' : 'application/xml';
        return new global.DOMParser().parseFromString(text, markup);
      } catch {
        return null;
      }
    }

    /** @type {(outcome: string, progress?: ProgressEventInit) => void} */
    #finish(outcome, progress) {
      this.#enter(STATES.DONE);
      this.#fire(outcome, progress);
      this.#fire('loadend', progress);
    }

    /** @param {number} state */
    #enter(state) {
      this.readyState = state;
      this.#fire('readystatechange');
    }

    /** @type {(type: string, progress?: ProgressEventInit) => void} */
    #fire(type, progress) {
      this.dispatchEvent(new ProgressEvent(type, progress));
    }
  }
  Object.assign(XMLHttpRequest, STATES);
  Object.assign(XMLHttpRequest.prototype, STATES);
  defineHandlers(
    XMLHttpRequest.prototype,
    'abort error load loadend loadstart progress readystatechange timeout',
  );
  return XMLHttpRequest;
}

module.exports = { xmlHttpRequest };
