'use strict';
// The values of form controls, where happy-dom's differ from a browser's. Pages read their settings from them.

const { around, extend, library, slots } = require('./library.js');

const CHECKED_OPTION = /option:checked\s*$/;

/** @type {(text: string, fallback: number) => number} */
const numberOr = (text, fallback) =>
  text.trim() !== '' && Number.isFinite(Number(text)) ? Number(text) : fallback;

/**
 * https://html.spec.whatwg.org/multipage/input.html#range-state-(type=range)
 * @type {(input: HTMLInputElement, value: string) => string}
 */
function onSlider(input, value) {
  const min = numberOr(input.min, 0);
  const max = Math.max(numberOr(input.max, 100), min);
  const clamped = Math.min(Math.max(numberOr(value, (min + max) / 2), min), max);
  if (input.step === 'any') return `${clamped}`;
  const step = numberOr(input.step, 0) > 0 ? Number(input.step) : 1;
  const base = numberOr(input.min, numberOr(input.defaultValue, 0));
  /** Browsers count in decimals. @param {number} number */
  const tidy = (number) => Number(number.toPrecision(14));
  const nearest = tidy(base + Math.round(tidy((clamped - base) / step)) * step);
  return `${tidy(nearest > max ? nearest - step : nearest < min ? nearest + step : nearest)}`;
}

function extendForms() {
  const { HTMLInputElement, HTMLSelectElement } = library;
  const { get, set } = /** @type {any} */ (
    Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, 'value')
  );
  extend(HTMLInputElement.prototype, {
    get value() {
      const value = get.call(this);
      if (this.type === 'range') return onSlider(this, value);
      return this.type === 'color' ? value.toLowerCase() || '#000000' : value;
    },
    set value(value) {
      if (this.type === 'range') this[slots.value] = onSlider(this, `${value}`);
      else set.call(this, value);
    },
  });
  const checked = /** @type {any} */ (Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, 'checked'));
  Object.defineProperty(HTMLInputElement.prototype, 'checked', {
    set(value) {
      checked.set.call(this, Boolean(value));
    },
  });
  const options = /** @type {any} */ (
    Object.getOwnPropertyDescriptor(HTMLSelectElement.prototype, 'options')
  );
  extend(HTMLSelectElement.prototype, {
    get options() {
      return Object.defineProperty(options.get.call(this), 'length', {
        configurable: true,
        get: () => this.querySelectorAll('option').length,
        set: (length) => {
          for (const option of [...this.querySelectorAll('option')].slice(length)) option.remove();
        },
      });
    },
  });
  // Its `:checked` knows only inputs.
  for (const { prototype } of [library.Document, library.Element]) {
    /** @type {(root: any, selector: string) => any[]} */
    const selected = (root, selector) =>
      [...root.querySelectorAll(selector.replace(CHECKED_OPTION, 'option'))].filter(
        (option) => option.selected,
      );
    around(prototype, 'querySelector', (root, own, selector) =>
      CHECKED_OPTION.test(selector) ? (selected(root, selector)[0] ?? null) : own(selector),
    );
    around(prototype, 'querySelectorAll', (root, own, selector) =>
      CHECKED_OPTION.test(selector) ? selected(root, selector) : own(selector),
    );
  }
  // Of several selected options the last one wins, and happy-dom counts to another.
  around(HTMLSelectElement.prototype, slots.updateSelectedness, (select, own, chosen) => {
    const last = () =>
      [...select.querySelectorAll('option')].findLast((option) => option[slots.selectedness]);
    own(chosen ?? (select.multiple ? undefined : last()));
  });
}

module.exports = { extendForms };
