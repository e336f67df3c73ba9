'use strict';
// The state of form controls, which the DOM library lacks. Pages read their settings from it.

/**
 * @param {object} prototype
 * @param {Record<string, any> & ThisType<any>} members
 */
const extend = (prototype, members) =>
  Object.defineProperties(prototype, Object.getOwnPropertyDescriptors(members));

/** @param {any} input */
function defaultValue(input) {
  if (input.type === 'checkbox' || input.type === 'radio') return 'on';
  if (input.type === 'color') return '#000000';
  return input.type === 'range' ? `${(Number(input.min || 0) + Number(input.max || 100)) / 2}` : '';
}

/** @param {any} window */
function installForms({ HTMLInputElement, HTMLOptionElement, HTMLSelectElement }) {
  for (const name of ['min', 'max', 'step']) {
    extend(HTMLInputElement.prototype, {
      get [name]() {
        return this.getAttribute(name) ?? '';
      },
      set [name](/** @type {unknown} */ value) {
        this.setAttribute(name, `${value}`);
      },
    });
  }
  extend(HTMLInputElement.prototype, {
    get value() {
      return this.getAttribute('value') ?? defaultValue(this);
    },
    set value(value) {
      this.setAttribute('value', `${value}`);
    },
    get valueAsNumber() {
      return Number.parseFloat(this.value);
    },
    set valueAsNumber(value) {
      this.value = value;
    },
    get checked() {
      return this.hasAttribute('checked');
    },
    set checked(value) {
      this.toggleAttribute('checked', Boolean(value));
    },
  });
  extend(HTMLOptionElement.prototype, {
    get text() {
      return this.textContent.trim();
    },
    set text(value) {
      this.textContent = value;
    },
    get value() {
      return this.getAttribute('value') ?? this.text;
    },
    set value(value) {
      this.setAttribute('value', `${value}`);
    },
  });
  extend(HTMLSelectElement.prototype, {
    get selectedIndex() {
      const index = this.options.findIndex((/** @type {any} */ option) => option.selected);
      return index < 0 && this.options.length > 0 ? 0 : index;
    },
    set selectedIndex(index) {
      for (const [at, option] of this.options.entries())
        option.toggleAttribute('selected', at === Number(index));
    },
    get value() {
      return this.options[this.selectedIndex]?.value ?? '';
    },
    set value(value) {
      this.selectedIndex = this.options.findIndex((/** @type {any} */ option) => option.value === `${value}`);
    },
  });
}

module.exports = { installForms };
