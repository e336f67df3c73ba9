// Sorts many messages into their forms: what is left of a first line without its objects and values.
import { QUOTED, scan } from './scan.mjs';

/**
 * @typedef {object} Form
 * @property {number} count
 * @property {string} example one whole message, which has a finding if any of the form has
 * @property {string[]} findings what the scan found in any of them
 */

const MAX_REMEMBERED = 10_000;

const FLAG =
  '(?:MAP_(?:READ|WRITE)|COPY_(?:SRC|DST)|(?:TEXTURE|STORAGE)_BINDING|(?:RENDER|TRANSIENT)_ATTACHMENT|' +
  'INDEX|VERTEX|UNIFORM|STORAGE|INDIRECT|QUERY_RESOLVE|FRAGMENT|COMPUTE|READ|WRITE|RED|GREEN|BLUE|ALPHA)';
const FORMAT = String.raw`(?:r|rg|rgb|rgba|bgra|depth|stencil|bc|etc|astc-|eac-rg?)\d[a-z\d-]*|[us](?:int|norm)\d[\w-]*|float\d\d(?:x\d)?`;

/** In order, as each may count on those before it. @type {[RegExp, string][]} */
const PLACEHOLDERS = [
  [QUOTED, '<string>'],
  [/\b(GPU[A-Z]\w+) (?:<string>|\((?:[^()]|\([^()]*\))*\))/g, '$1'],
  [new RegExp(String.raw`\b(?:GPU\w+\.)?${FLAG}\b`, 'g'), '<flags>'],
  [new RegExp(String.raw`\b(?:${FORMAT})`, 'g'), '<format>'],
  [/(?<![\w.])-?(?:0x[\da-f]+|\d+(?:\.\d+)?(?:e[+-]?\d+)?(?:x\d+)*)\b/g, '<n>'],
  [/(<\w+>)(?:(?: \| |\||, | × |×| and | or )\1)+/g, '$1'],
];

/** @param {string} message */
export const formOf = (message) =>
  PLACEHOLDERS.reduce(
    (form, [pattern, placeholder]) => form.replace(pattern, placeholder),
    message.split('\n', 1)[0],
  );

export class Forms {
  /** @type {Map<string, Form>} */
  #forms = new Map();
  /** Messages come again and again, and a scan is slow. @type {Map<string, [string, Form]>} */
  #remembered = new Map();

  /** @param {string} message */
  add(message) {
    if (this.#remembered.size >= MAX_REMEMBERED) this.#remembered.clear();
    const entry = this.#remembered.get(message) ?? [
      formOf(message),
      { count: 1, example: message, findings: scan(message) },
    ];
    this.#remembered.set(message, entry);
    this.merge([entry]);
  }

  /** @param {[string, Form][]} entries as `take` gives them */
  merge(entries) {
    for (const [text, { count, example, findings }] of entries) {
      const form = this.#forms.get(text) ?? { count: 0, example, findings: [] };
      this.#forms.set(text, form);
      form.count += count;
      if (findings.length === 0) continue;
      if (form.findings.length === 0) form.example = example;
      form.findings = [...new Set([...form.findings, ...findings])];
    }
  }

  /** The forms that have come since the last call. */
  take() {
    const entries = [...this.#forms];
    this.#forms.clear();
    return entries;
  }

  /** How many forms the scan found something in. */
  get flagged() {
    return [...this.#forms.values()].filter(({ findings }) => findings.length > 0).length;
  }

  get summary() {
    const messages = [...this.#forms.values()].reduce((sum, { count }) => sum + count, 0);
    return `${messages} messages in ${this.#forms.size} forms, ${this.flagged} of them flagged`;
  }

  /** Each form with its count, its example and its findings, in alphabetical order. */
  get report() {
    const entries = [...this.#forms].sort(([a], [b]) => (a < b ? -1 : 1));
    const paragraphs = entries.map(([text, { count, example, findings }]) =>
      [`## ${count} × ${text}`, example, ...findings.map((finding) => `!! ${finding}`)].join('\n'),
    );
    return `${[this.summary, ...paragraphs].join('\n\n')}\n`;
  }
}
