'use strict';
// The parts of a message, in the form that the addon gives its own: what is wrong, and then indented lines.

/**
 * @param {string} problem
 * @param {string} [remedy]
 */
const withFix = (problem, remedy) => (remedy ? `${problem}\n  fix: ${remedy}` : problem);

/**
 * A message may quote a shader or a name, and neither is to drive the terminal.
 * @param {string} text
 */
const printable = (text) =>
  text.replace(
    /(?![\n\t])[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}]/gu,
    (c) => `\\u{${c.charCodeAt(0).toString(16)}}`,
  );

/**
 * Text of the script's, such as a label, on one line. It is spelled as the addon spells it.
 * @param {string} text
 */
function quoted(text) {
  const shown = text.length > 256 ? `${text.slice(0, 256).toWellFormed()}…` : text;
  return `"${printable(shown.replaceAll('\n', '\\n').replaceAll('\r', '\\r').replaceAll('\t', '\\t'))}"`;
}

/** @param {number} number @param {string} noun */
const count = (number, noun) => `${number} ${noun}${number === 1 ? '' : 's'}`;

/**
 * `'a', 'b' or 'c'`
 * @param {readonly string[]} values of an enumeration
 * @param {string} [conjunction]
 */
function terms(values, conjunction = 'or') {
  const all = values.map((value) => `'${value}'`);
  return all.length > 1 ? `${all.slice(0, -1).join(', ')} ${conjunction} ${all.at(-1)}` : all.join('');
}

/**
 * How many letters must be added, dropped, changed or swapped with their neighbour.
 * @param {string} a
 * @param {string} b
 */
function distance(a, b) {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const changed = rows[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1]);
      const isSwap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      row.push(
        Math.min(changed, rows[i - 1][j] + 1, row[j - 1] + 1, isSwap ? rows[i - 2][j - 2] + 1 : changed),
      );
    }
    rows.push(row);
  }
  return rows[a.length][b.length];
}

/**
 * The names that `given` may be a misspelling or a part of: the likeliest, or up to three that are equally so.
 * @param {string} given
 * @param {readonly string[]} names
 */
function nearest(given, names) {
  const plain = (/** @type {string} */ text) => text.slice(0, 64).toLowerCase().replace(/[-_ ]/g, '');
  const typed = plain(given);
  const near = names.flatMap((name) => {
    const known = plain(name);
    const edits = distance(typed, known);
    const isPart = typed.length >= 3 && known.includes(typed);
    const isSlip = edits <= Math.max(typed.length, known.length) / 3;
    // What was left out of a name counts as one slip, however long it is.
    return isPart || isSlip ? [{ name, cost: isPart ? Math.min(edits, 1) : edits }] : [];
  });
  near.sort((a, b) => a.cost - b.cost);
  return near
    .filter(({ cost }) => cost === near[0].cost)
    .slice(0, 3)
    .map(({ name }) => name);
}

module.exports = { count, nearest, printable, quoted, terms, withFix };
