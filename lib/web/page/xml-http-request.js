'use strict';
// The asynchronous XMLHttpRequest that engines load their assets with, on top of the page's `fetch`.

/** @param {any} window */
const xmlHttpRequest = (window) =>
  class XMLHttpRequest extends window.EventTarget {
    static DONE = 4;
    readyState = 0;
    status = 0;
    statusText = '';
    responseType = '';
    responseURL = '';
    responseText = '';
    /** @type {unknown} */
    response = null;
    #method = 'GET';
    #url = '';
    #sent = new Headers();
    #received = new Headers();
    #aborter = new AbortController();

    /** @type {(method: string, url: string, async?: boolean) => void} */
    open(method, url, async = true) {
      if (!async)
        throw new DOMException('A synchronous XMLHttpRequest is not supported.', 'NotSupportedError');
      this.#method = method;
      this.#url = url;
      this.#aborter = new AbortController();
      this.readyState = 1;
    }

    /** @type {(name: string, value: string) => void} */
    setRequestHeader(name, value) {
      this.#sent.append(name, value);
    }

    /** @param {string} name */
    getResponseHeader(name) {
      return this.#received.get(name);
    }

    getAllResponseHeaders() {
      return [...this.#received].map(([name, value]) => `${name}: ${value}\r\n`).join('');
    }

    abort() {
      this.#aborter.abort();
    }

    /** @param {BodyInit | null} [body] */
    send(body) {
      const { signal } = this.#aborter;
      this.#receive({ method: this.#method, headers: this.#sent, body: body || null, signal }).then(
        () => this.#finish('load'),
        () => this.#finish(signal.aborted ? 'abort' : 'error'),
      );
    }

    /** @param {RequestInit} init */
    async #receive(init) {
      /** @type {Response} */
      const response = await window.fetch(this.#url, init);
      if (this.responseType === 'arraybuffer') this.response = await response.arrayBuffer();
      else if (this.responseType === 'blob') this.response = await response.blob();
      else if (this.responseType === 'json') this.response = await response.json().catch(() => null);
      else this.response = this.responseText = await response.text();
      this.#received = response.headers;
      Object.assign(this, {
        status: response.status,
        statusText: response.statusText,
        responseURL: response.url,
      });
    }

    /** @param {string} outcome */
    #finish(outcome) {
      this.readyState = XMLHttpRequest.DONE;
      for (const type of ['readystatechange', outcome, 'loadend']) {
        const event = new window.ProgressEvent(type, { target: this });
        Reflect.get(this, `on${type}`)?.call(this, event);
        this.dispatchEvent(event);
      }
    }
  };

module.exports = { xmlHttpRequest };
