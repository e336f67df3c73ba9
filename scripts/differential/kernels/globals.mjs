// Constants, overrides and variables at module scope. Of memory that several invocations can write, each gets one
// element of an array.

import { declareStruct } from './composites.mjs';
import { construct, expression } from './expressions.mjs';
import { SHARED_ATOMICS, someType } from './statements.mjs';
import { CONST, OVERRIDE, RUNTIME, wgsl } from './tree.mjs';
import { array, BOOL, contains, F32, I32, plainType, U32, vector } from './types.mjs';
import { contents, number } from './values.mjs';
import { hideZero, isSafeAsZero } from './zeros.mjs';

/** @import { Scope, Variable } from './scope.mjs' */
/** @import { Declaration, Node } from './tree.mjs' */
/** @import { Type } from './types.mjs' */

export class Globals {
  #scope;
  #declarations;
  #size;
  #invocations;
  #bindings = 0;
  /** @type {Node[]} what the entry point has to start with */
  prologue = [];

  /**
   * @param {Scope} scope gets the names
   * @param {Declaration[]} declarations gets the declarations
   * @param {{ size: number, workgroups: number }} dispatch a size above 1 is even
   */
  constructor(scope, declarations, { size, workgroups }) {
    this.#scope = scope;
    this.#declarations = declarations;
    this.#size = size;
    this.#invocations = size * workgroups;
  }

  /** What the fixed text of statements and expressions names. */
  declareFixtures() {
    const count = this.#invocations;
    this.#declare('id', wgsl`var<private> id: u32;`);
    this.#declare('lanes', wgsl`override lanes: u32;`, { constant: this.#size });
    this.#declare('trace', wgsl`var<private> trace: u32;`);
    this.#declare('note', wgsl`fn note(value: u32) -> u32 { trace = trace * 31 + value + 1; return value; }`);
    this.#declare('same', wgsl`fn same(value: u32) -> u32 { return value; }`);
    this.#declare('tallies', wgsl`var<workgroup> tallies: array<atomic<u32>, ${SHARED_ATOMICS}>;`);
    this.#buffer('inputs', 'uniform', array(vector(U32, 4), 4));
    this.#buffer('traces', 'storage, read_write', array(U32, count));
    this.#buffer('owned', 'storage, read_write', { ...array(U32, count), name: 'array<atomic<u32>>' });
    this.#buffer('totals', 'storage, read_write', {
      ...array(I32, SHARED_ATOMICS),
      name: 'array<atomic<i32>>',
    });
    this.#scope.variables.push({ text: 'id', type: U32, phase: RUNTIME });
  }

  /** At most two of each kind, which keeps to the default limit on storage buffers. */
  declareSome() {
    const { dice, emphasis } = this.#scope;
    const inMemory = emphasis.memory / 7;
    /** @type {[chance: number, declare: () => void][]} */
    const kinds = [
      [0.25, () => this.#constant()],
      [emphasis.expression / 10, () => this.#override()],
      [0.25, () => this.#private()],
      [inMemory / 3, () => this.#workgroup()],
      [inMemory, () => this.#readOnly()],
      [inMemory, () => this.#writable()],
    ];
    for (const [chance, declare] of kinds.flatMap((kind) => [kind, kind])) if (dice.chance(chance)) declare();
  }

  /** @type {(name: string, node: Node, more?: Partial<Declaration>) => void} */
  #declare = (name, node, more) => void this.#declarations.push({ name, node, ...more });

  /** @param {Omit<Variable, 'phase'> & { phase?: number }} variable */
  #expose(variable) {
    this.#scope.variables.push({ phase: RUNTIME, ...variable });
  }

  /**
   * @param {string} name
   * @param {string} space
   * @param {Type} type
   */
  #buffer(name, space, type) {
    const binding = this.#bindings++;
    const usage = space === 'uniform' ? space : 'storage';
    const node = wgsl`@group(0) @binding(${binding}) var<${space}> ${name}: ${type.name};`;
    this.#declare(name, node, { buffer: { binding, usage, words: contents(this.#scope.dice, type) } });
  }

  #hostType() {
    const type = someType(this.#scope);
    return contains(type, BOOL) ? plainType(this.#scope.dice, [U32, I32, F32]) : type;
  }

  #constant() {
    const scope = { ...this.#scope, phase: CONST, depth: 1 };
    const { dice } = scope;
    const name = dice.name('table');
    const type = dice.chance(0.5) ? array(plainType(dice), dice.between(2, 6)) : someType(scope);
    this.#declare(name, wgsl`const ${name} = ${{ ...construct(scope, type), type: type.name }};`);
    this.#expose({ text: name, type, phase: CONST });
  }

  #override() {
    const scope = { ...this.#scope, phase: OVERRIDE, depth: 2 };
    const { dice } = scope;
    const name = dice.name('setting');
    const type = dice.pick([U32, U32, I32, I32, BOOL, F32]);
    const constant = dice.chance(0.5) ? number(dice, type) : undefined;
    const initializer = constant === undefined || dice.chance(0.5) ? wgsl` = ${expression(scope, type)}` : '';
    this.#declare(
      name,
      wgsl`override ${name}: ${type.name}${initializer};`,
      constant === undefined ? {} : { constant },
    );
    this.#expose({ text: name, type, phase: OVERRIDE });
  }

  #private() {
    const scope = { ...this.#scope, phase: OVERRIDE, depth: 1 };
    const name = scope.dice.name('own');
    const type = someType(scope);
    const initializer = scope.dice.chance(0.5) ? wgsl` = ${expression(scope, type)}` : '';
    this.#declare(name, wgsl`var<private> ${name}: ${type.name}${initializer};`);
    if (!initializer && !isSafeAsZero(type)) this.prologue.push(wgsl`${hideZero(name, type)}`);
    this.#expose({ text: name, type, space: 'private', writable: true });
  }

  #workgroup() {
    const name = this.#scope.dice.name('group');
    const type = someType(this.#scope);
    const size = this.#size;
    const count = this.#scope.dice.chance(0.3) ? 'lanes' : size;
    const parts =
      size === 1
        ? { text: name, neighbor: name, first: name }
        : { text: `${name}[id % ${size}]`, neighbor: `${name}[(id + 1) % ${size}]`, first: `${name}[0]` };
    this.#declare(
      name,
      wgsl`var<workgroup> ${name}: ${size === 1 ? type.name : `array<${type.name}, ${count}>`};`,
    );
    this.#expose({ ...parts, type, space: 'workgroup', writable: true });
  }

  /**
   * A runtime-sized array, alone or at the end of a structure.
   * @param {string} name of the buffer
   * @param {Type} element
   * @param {number} count
   */
  #runtimeSized(name, element, count) {
    const { dice } = this.#scope;
    const hasHeader = dice.chance(0.5);
    const elements = hasHeader ? `${name}.b` : name;
    const length = `arrayLength(&${elements})`;
    const tail = { ...array(element, count), name: `array<${element.name}>`, length };
    this.#expose({ text: length, type: U32 });
    const type = hasHeader ? declareStruct(dice, [this.#hostType(), tail], this.#declarations) : tail;
    return { type, elements };
  }

  #readOnly() {
    const { dice } = this.#scope;
    const name = dice.name('source');
    const space = dice.pick(['uniform', 'uniform', 'storage']);
    let type = this.#hostType();
    if (space === 'storage' && dice.chance(0.5))
      type = this.#runtimeSized(name, type, dice.between(1, 4)).type;
    this.#buffer(name, space, type);
    this.#expose({ text: name, type, space });
  }

  #writable() {
    const { dice } = this.#scope;
    const name = dice.name('sink');
    const element = this.#hostType();
    const count = this.#invocations;
    /** @type {{ type: Type, elements?: string }} */
    const { type, elements } = dice.attempt([
      [count === 1 ? 3 : 0, () => /** @type {{ type: Type }} */ ({ type: element })],
      [1, () => ({ type: array(element, count), elements: name })],
      [2, () => this.#runtimeSized(name, element, count + dice.between(0, 2))],
    ]);
    this.#buffer(name, 'storage, read_write', type);
    const text = elements ? `${elements}[id]` : name;
    const neighbor = this.#size > 1 ? `${elements}[id ^ 1]` : undefined;
    this.#expose({ text, neighbor, type: element, space: 'storage', writable: true });
  }
}
