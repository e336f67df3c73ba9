'use strict';
// The outline of a style sheet: statements and blocks. happy-dom's parser loses `@layer`, nested rules and newer values.

/**
 * A declaration or an at-rule up to its `;`, or the prelude of a block.
 * @typedef {{ text: string, block?: Statement[] }} Statement
 */

const MAX_NESTING = 32;
const COMMENT = /\/\*[\s\S]*?(?:\*\/|$)/;
// What hides the punctuation inside it: an escape, a string, or a URL with no quotes.
const OPAQUE = /\\[\s\S]|"(?:[^"\\\n]|\\[\s\S])*"?|'(?:[^'\\\n]|\\[\s\S])*'?|url\([^"'()]*\)/;
const STRUCTURE = new RegExp(`${COMMENT.source}|${OPAQUE.source}|[(){};]|[^(){};\\\\"'/u]+|[\\s\\S]`, 'g');
const PUNCTUATION = new RegExp(`${OPAQUE.source}|[()[\\],/\\s]`, 'g');

/** @param {string} css */
function parse(css) {
  /** @type {Statement[][]} */
  const open = [[]];
  let text = '';
  let parentheses = 0;
  for (const [token] of css.matchAll(STRUCTURE)) {
    if (token === '(') parentheses++;
    if (token === ')' && parentheses > 0) parentheses--;
    if (parentheses > 0 || !'{};'.includes(token)) {
      text += token.startsWith('/*') ? '' : token;
      continue;
    }
    const block = token === '{' ? [] : undefined;
    if (open.length <= MAX_NESTING && text.trim()) open.at(-1)?.push({ text: text.trim(), block });
    text = '';
    if (block) open.push(block);
    if (token === '}' && open.length > 1) open.pop();
  }
  if (text.trim()) open.at(-1)?.push({ text: text.trim() });
  return open[0];
}

/**
 * Splits a value outside its brackets and strings. A space stands for any white space.
 * @param {string} text
 * @param {' ' | ',' | '/'} separator
 */
function split(text, separator = ' ') {
  const parts = [];
  let [depth, start] = [0, 0];
  for (const { 0: token, index } of text.matchAll(PUNCTUATION)) {
    if (token === '(' || token === '[') depth++;
    else if (token === ')' || token === ']') depth--;
    else if (depth === 0 && (token.trim() || ' ') === separator) {
      parts.push(text.slice(start, index).trim());
      start = index + 1;
    }
  }
  parts.push(text.slice(start).trim());
  return separator === ' ' ? parts.filter(Boolean) : parts;
}

/**
 * Replaces each outermost call of a function. Gives undefined if `replace` does, or if a call is not closed.
 * @param {string} text
 * @param {string} names A pattern for the function's name.
 * @param {(inside: string, name: string) => string | undefined} replace
 */
function replaceCalls(text, names, replace) {
  const call = new RegExp(`(?<![\\w-])(${names})\\(`, 'gi');
  let [result, end] = ['', 0];
  for (let found = call.exec(text); found; found = call.exec(text)) {
    result += text.slice(end, found.index);
    end = call.lastIndex;
    for (let depth = 1; depth > 0; end++) {
      if (end === text.length) return undefined;
      depth += Number(text[end] === '(') - Number(text[end] === ')');
    }
    const replacement = replace(text.slice(call.lastIndex, end - 1), found[1].toLowerCase());
    if (replacement === undefined) return undefined;
    result += replacement;
    call.lastIndex = end;
  }
  return result + text.slice(end);
}

module.exports = { parse, replaceCalls, split };
