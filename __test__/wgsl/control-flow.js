'use strict';
// Seeded programs of deep control flow, each as WGSL and as JavaScript that computes the same number.
//
// The state is `x`, which every statement stirs. Conditions are rarely true, so that most of a program runs.

const { Random } = require('./random.js');

/** The same program in both languages; a string is the same in both. */
const both = (wgsl, js) => ({ wgsl, js });
function code(strings, ...parts) {
  const text = (language) => String.raw(strings, ...parts.map((part) => part[language] ?? part));
  return both(text('wgsl'), text('js'));
}
const join = (parts) => parts.reduce((all, part) => code`${all} ${part}`, code``);

class Generator extends Random {
  #canDiscard;
  #names = 0;
  functions = [];

  constructor(seed, stage) {
    super(seed);
    this.#canDiscard = stage === 'fragment';
  }

  stir() {
    const addend = 1 + this.below(999);
    return both(
      `x = (x ^ (x >> 7)) * 5 + ${addend};`,
      `x = (Math.imul(x ^ (x >>> 7), 5) + ${addend}) >>> 0;`,
    );
  }

  /** A store keeps a driver from turning the branch around it into a selection. */
  effect() {
    return code`${this.stir()} ${both('touch(x);', '')}`;
  }

  rare() {
    return `(x % 251 == ${this.below(251)})`;
  }

  leave() {
    return code`if ${this.rare()} { ${this.effect()} return x; }`;
  }

  /** Something shallow, which a driver may make deep. */
  leaf() {
    const jump = (keyword) => code`if ${this.rare()} { ${this.effect()} ${keyword}; }`;
    const exits = () =>
      Array.from({ length: this.pick(1, 1, 1, 2, 3) }, () =>
        this.pick(jump('break'), jump('break'), jump('continue'), this.leave()),
      );
    const turns = this.pick(2, 8, 16, 24, 31, 32, 32);
    return this.pick(
      () => this.loop(turns, code`${join(exits())} ${this.stir()}`),
      () => this.loop(turns, code`if ${this.rare()} { break; } ${this.stir()}`),
      () => this.loop(both(`min(x % 64, ${turns})`, `Math.min(x % 64, ${turns})`), this.stir()),
      () => this.loop(3, code`${join(exits())} ${this.loop(turns, code`${jump('break')} ${this.stir()}`)}`),
      () => this.walk(turns),
      () => this.loopUntil(turns, code`${join(exits())} ${this.stir()}`),
      () => code`while (x % 4 != 0) { x = ${both('x / 2', 'x >>> 1')}; }`,
      () => code`if (${this.rare()} || ${this.rare()} || (x > 9 && ${this.rare()})) { ${this.effect()} }`,
    )();
  }

  loop(turns, body) {
    const i = `turn${this.#names++}`;
    const start = both(`var ${i} = 0u`, `let ${i} = 0`);
    return code`for (${start}; ${i} < ${turns}; ${i}++) { ${body} }`;
  }

  /** A loop of a length that only the array in it hints at. */
  walk(length) {
    const [i, cells] = [`turn${this.#names++}`, `cells${this.#names++}`];
    const start = both(
      `var ${cells}: array<u32, ${length}>; ${cells}[x % ${length}] = 7; for (var ${i} = 0u; ${i} < ${length} * one()`,
      `const ${cells} = Array(${length}).fill(0); ${cells}[x % ${length}] = 7; for (let ${i} = 0; ${i} < ${length}`,
    );
    return code`${start}; ${i}++) { x ^= ${cells}[${i}]; ${this.stir()} }`;
  }

  /** A loop that is tested at its end, after `last`, which is one call. */
  loopUntil(turns, body, last = this.call(this.stir())) {
    const i = `turn${this.#names++}`;
    return both(
      `var ${i} = 0u; loop { ${body.wgsl} continuing { ${last.wgsl} ${i}++; break if ${i} == ${turns.wgsl ?? turns}; } }`,
      `for (let ${i} = 0; ${i} < ${turns.js ?? turns}; ${last.js.slice(0, -1)}, ${i}++) { ${body.js} }`,
    );
  }

  call(body) {
    const name = `call${this.#names++}`;
    const head = both(`fn ${name}(start: u32) -> u32 { var x = start;`, `function ${name}(x) {`);
    this.functions.push(code`${head} ${body} return x; }`);
    return code`x = ${name}(x);`;
  }

  switch(first, second) {
    const [selector, one] = [`(x % 251)`, this.below(251)];
    return both(
      `switch ${selector} { case ${one} { ${first.wgsl} } default { ${second.wgsl} } }`,
      `switch ${selector} { case ${one}: { ${first.js} break; } default: { ${second.js} } }`,
    );
  }

  /** A chain of `else if`, of which `last` is the `else`. */
  chain(links, last) {
    const link = () => code`if ${this.rare()} { ${this.pick(this.effect(), this.leave())} } else`;
    return code`${join(Array.from({ length: links }, link))} { ${last} }`;
  }

  /** The ways to put `inner` a level deeper. */
  wrappers() {
    const several = (statement) => join(Array.from({ length: 1 + this.below(3) }, statement));
    const jumps = (keyword) => several(() => code`if ${this.rare()} { ${this.effect()} ${keyword}; }`);
    const once = both('one()', '1');
    return [
      (inner) => code`if (!${this.rare()}) { ${this.effect()} ${inner} }`,
      (inner) => code`if ${this.rare()} { ${this.effect()} } else { ${inner} ${this.effect()} }`,
      (inner) => code`${this.leave()} ${inner}`,
      (inner) => this.call(code`${several(() => this.leave())} ${inner}`),
      (inner) => this.chain(1 + this.below(4), inner),
      (inner) =>
        code`${both(this.#canDiscard ? 'if x == 0xffffffff { discard; }' : '', '')} ${this.leave()} ${inner}`,
      (inner) => code`${this.loop(2, code`${this.leave()} ${this.stir()}`)} ${inner}`,
      (inner) => this.loopUntil(once, jumps('continue'), this.call(inner)),
      (inner) => this.loopUntil(1, code`${jumps('break')} ${inner}`),
      (inner) =>
        this.loop(once, this.switch(this.stir(), code`${jumps('continue')} ${jumps('break')} ${inner}`)),
      (inner) => this.switch(this.effect(), inner),
      (inner) => this.switch(this.leave(), code`${jumps('break')} ${inner}`),
      (inner) => this.loop(once, code`${jumps('continue')} ${inner}`),
      (inner) => this.loop(once, code`${jumps('break')} ${inner}`),
      (inner) => this.loop(1, code`${jumps('break')} ${inner}`),
      (inner) => this.loop(once, code`${this.switch(jumps('continue'), this.stir())} ${inner}`),
      (inner) => this.loop(once, code`${this.leave()} ${inner} if (!${this.rare()}) { break; }`),
      (inner) => this.loop(once, code`if ${this.rare()} { ${this.effect()} } else { ${inner} break; }`),
      (inner) => code`if (!${this.rare()} && ${this.test(inner)}) { ${this.effect()} }`,
    ];
  }

  /** A condition that runs `body`. */
  test(body) {
    const { wgsl } = this.call(body);
    return `${wgsl.slice('x = '.length, -1)} % 2 == 0`;
  }
}

/**
 * WGSL that declares `fn compute(start: u32) -> u32`, and that function in JavaScript.
 * The WGSL needs `fn one() -> u32`, which the driver must not see through, and `fn touch(x: u32)`.
 * A program has the same statements, and more around them, for a greater number of `layers`.
 */
function program(seed, layers, stage) {
  const generator = new Generator(seed, stage);
  const all = generator.wrappers();
  const wrappers = Array.from({ length: 1 + generator.below(3) }, () => generator.pick(...all));
  let body = code`${generator.leaf()} ${generator.leaf()} ${generator.effect()}`;
  for (let layer = 1; layer <= layers; layer++) {
    body = generator.pick(...wrappers)(body);
    // WGSL bounds the nesting of braces within one function.
    if (layer % 30 === 0) body = generator.call(body);
  }
  const head = both('fn compute(start: u32) -> u32 { var x = start;', 'return function (x) {');
  const { wgsl, js } = code`${join(generator.functions)} ${head} ${body} return x; }`;
  return { wgsl, model: new Function(js)() };
}

module.exports = { program };
