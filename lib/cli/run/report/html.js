'use strict';
// A template tag under which every value is text, unless it came from the tag itself.

const { printable } = require('../../../base/words.js');

class Markup {
  /** @param {string} source */
  constructor(source) {
    this.source = source;
  }
}

/** @typedef {Markup | string | number | false | undefined | Markup[]} Value */

/** @type {(value: Value) => string} */
function render(value) {
  if (value instanceof Markup) return value.source;
  if (Array.isArray(value)) return value.map(render).join('');
  if (value === false || value === undefined) return '';
  return printable(`${value}`).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** @type {(strings: TemplateStringsArray, ...values: Value[]) => Markup} */
const html = (strings, ...values) => new Markup(String.raw({ raw: strings }, ...values.map(render)));

exports.html = html;
exports.Markup = Markup;
