'use strict';
// Seeded programs that copy between views of buffers, each with the bytes that it must leave.

const assert = require('node:assert/strict');
const { bufferWith, read } = require('../helpers.js');
const { Random } = require('./random.js');
const { dispatch, pipelineFor } = require('./run.js');

const BYTES = 1024;
const NOTES = 64;
/** The most that a generated type takes, so that any fits in a buffer that a parameter has halved. */
const TYPE_BYTES = 160;

const roundUp = (bytes, align) => Math.ceil(bytes / align) * align;
const strideOf = ({ size, align }) => roundUp(size, align);

const BUFFERS = [
  { name: 'open', type: 'buffer', space: 'storage', access: ', read_write', isWritable: true },
  { name: 'sized', type: `buffer<${BYTES}>`, space: 'storage', access: ', read_write', isWritable: true },
  { name: 'given', type: 'buffer', space: 'storage', access: '' },
  // Not a whole number of rows of 16 bytes.
  { name: 'same', type: `buffer<${BYTES - 4}>`, space: 'uniform', access: '', length: BYTES - 4 },
  { name: 'tile', type: `buffer<${BYTES}>`, space: 'workgroup', access: '', isWritable: true },
  { name: 'flexible', type: 'buffer<bytes>', space: 'workgroup', access: '', isWritable: true },
];

/** A type has a `name`, a `size`, an `align`, and unless it is a scalar its `parts`, each with an offset. */
function repeated(name, type, count, align = type.align) {
  const parts = Array.from({ length: count }, (_, at) => ({ type, offset: at * strideOf(type) }));
  return { name, size: count * strideOf(type), align, parts };
}

const vector = (width, scalar) =>
  repeated(`vec${width}<${scalar.name}>`, scalar, width, scalar.size * (width === 2 ? 2 : 4));

/** Where each scalar of `type` is, and its size. */
const scalarsOf = (type, start = 0) =>
  type.parts?.flatMap((part) => scalarsOf(part.type, start + part.offset)) ?? [[start, type.size]];

class Program extends Random {
  declarations = [];
  statements = [];
  notes = [];

  constructor(seed, hasF16) {
    super(seed);
    this.floats = hasF16 ? ['f32', 'f16', 'f16'] : ['f32'];
    // However these are cut up, they are normal floats, which every driver keeps as they are.
    const half = () => ((1 + this.below(29)) << 10) | this.below(1 << 10);
    this.initial = BUFFERS.map(({ space, length = BYTES }) =>
      Uint16Array.from({ length: length / 2 }, space === 'workgroup' ? () => 0 : half),
    );
    this.memory = new Map(
      BUFFERS.map((buffer, at) => [buffer, new Uint8Array(this.initial[at].slice().buffer)]),
    );
  }

  declare(prefix, declaration) {
    const name = `${prefix}${this.declarations.length}`;
    this.declarations.push(declaration(name));
    return name;
  }

  scalar(...names) {
    const name = this.pick(...names, ...this.floats);
    const size = name === 'f16' ? 2 : 4;
    return { name, size, align: size };
  }

  array(element, count) {
    return repeated(`array<${element.name}, ${count}>`, element, count);
  }

  structure(types) {
    const structure = { size: 0, align: 1, parts: [] };
    const members = types.map((type, at) => {
      const align = Math.min(type.align * this.pick(1, 1, 2), 16);
      const padding = type.isOpen ? 0 : this.pick(0, 0, 4);
      const offset = roundUp(structure.size, align);
      structure.parts.push({ type, offset, member: `m${at}` });
      structure.size = offset + type.size + padding;
      structure.align = Math.max(structure.align, align);
      return `@align(${align}) ${padding ? `@size(${type.size + padding})` : ''} m${at}: ${type.name}`;
    });
    const name = this.declare('S', (name) => `struct ${name} { ${members.join(', ')} }`);
    return { ...structure, name, size: strideOf(structure) };
  }

  type(depth = 2) {
    const width = () => 2 + this.below(3);
    const matrix = (columns, rows, scalar) =>
      repeated(`mat${columns}x${rows}<${scalar.name}>`, vector(rows, scalar), columns);
    const type = [
      () => this.scalar('u32', 'i32'),
      () => vector(width(), this.scalar('u32', 'i32')),
      () => matrix(width(), width(), this.scalar()),
      () => this.array(this.type(depth - 1), 1 + this.below(4)),
      () => this.structure(Array.from({ length: width() - 1 }, () => this.type(depth - 1))),
    ][this.below(depth > 0 ? 5 : 3)]();
    return type.size <= TYPE_BYTES ? type : this.type(depth);
  }

  /** `value` as each kind of expression. One that is known only at run time may be up to `slack` too large. */
  number(value, slack = 1) {
    const rough = value + this.below(slack);
    return this.pick(
      `${value}`,
      `${value}u`,
      `(nought + ${value})`,
      `(zero + ${rough})`,
      `i32(zero + ${rough})`,
    );
  }

  note(code, value) {
    if (this.notes.length < NOTES) this.statements.push(`notes[${this.notes.push(value) - 1}] = ${code};`);
  }

  /** A view of `type` or of an open array of it, in the first `length` bytes of the buffer at `pointer`. */
  view(pointer, length, type) {
    const array = { ...repeated(`array<${type.name}>`, type, 1), isOpen: true };
    const viewed = this.below(3) ? this.pick(type, array) : this.structure([this.type(0), array]);
    const last = viewed.parts?.at(-1);
    const [header, member] = last?.type === array ? [last.offset, `.${last.member}`] : [0, ''];
    const [stride, align] = [strideOf(type), viewed.align];
    const least = viewed === type ? type.size : header + stride;
    const offset = align * this.below(Math.floor((length - least) / align) + 1);
    const place = `<${viewed.name}>(${pointer}, ${this.number(offset, align)}`;
    if (viewed === type) return { code: `(*bufferView${place}))`, offset };

    const most = Math.floor((length - offset - header) / stride);
    const count = this.pick(most, 1 + this.below(most));
    const size = this.number(header + count * stride, stride);
    const call =
      count === most && this.below(2) ? `bufferView${place})` : `bufferArrayView${place}, ${size})`;
    const index = this.below(count);
    return {
      code: `${call}${member}[${this.number(index)}]`,
      offset: offset + header + index * stride,
      measure: [`arrayLength(&(*${call})${member})`, count],
    };
  }

  /** The reference that `path` leads to in a `type` somewhere in `buffer`, as code that reads or writes it. */
  access(buffer, type, path, part, isWritten) {
    const pointerTo = (store) => `ptr<${buffer.space}, ${store}${buffer.access}>`;
    const whole = buffer.length ?? BYTES;
    const canNarrow = /\d/.test(buffer.type);
    const length = canNarrow && this.below(2) ? BYTES / 2 : whole;
    const { code, offset, measure } = this.view('p', length, type);

    const wrap = (parameters, result, body) =>
      this.declare('step', (name) => `fn ${name}(${parameters}) ${result && `-> ${result}`} { ${body} }`);
    /** A function of the buffer, behind one that may narrow it. */
    const through = (value, result, body) => {
      const [declared, passed] = value ? [`, value: ${value}`, ', value'] : ['', ''];
      const inner = wrap(`p: ${pointerTo('buffer')}${declared}`, result, body);
      const narrow = pointerTo(length === whole ? buffer.type : `buffer<${length}>`);
      return wrap(`p: ${narrow}${declared}`, result, `${result && 'return'} ${inner}(p${passed});`);
    };
    if (measure) this.note(`${through('', 'u32', `return ${measure[0]};`)}(&${buffer.name})`, measure[1]);
    else this.note(`${through('', 'u32', 'return bufferLength(p);')}(&${buffer.name})`, length);

    const use = (whole) => (isWritten ? `${whole}${path} = value;` : `return ${whole}${path};`);
    const [value, result] = isWritten ? [part.name, ''] : ['', part.name];
    const lend = () => {
      const user = wrap(`q: ${pointerTo(type.name)}${value && `, value: ${value}`}`, result, use('(*q)'));
      return `${result && 'return'} ${user}(&${code}${value && ', value'});`;
    };
    const body = this.pick(
      () => use(code),
      () => `let q = &${code}; ${use('(*q)')}`,
      lend,
    )();
    return { call: `${through(value, result, body)}(&${buffer.name}`, offset };
  }

  copy() {
    const type = this.type();
    let [part, path, within] = [type, '', 0];
    while (part.parts && this.below(2)) {
      const at = this.below(part.parts.length);
      const { type, offset, member } = part.parts[at];
      [part, path, within] = [type, path + (member ? `.${member}` : `[${this.number(at)}]`), within + offset];
    }
    const [source, target] = [this.pick(...BUFFERS), this.pick(...BUFFERS.filter((each) => each.isWritable))];
    const from = this.access(source, type, path, part, false);
    const to = this.access(target, type, path, part, true);
    this.statements.push(`${to.call}, ${from.call}));`);
    const before = this.memory.get(source).slice(from.offset + within);
    for (const [start, size] of scalarsOf(part)) {
      this.memory.get(target).set(before.subarray(start, start + size), to.offset + within + start);
    }
  }

  get code() {
    const variables = BUFFERS.map(({ name, type, space, access }, at) => {
      const binding = space === 'workgroup' ? '' : `@group(0) @binding(${at})`;
      return `${binding} var<${space}${access}> ${name}: ${type};`;
    });
    return `${this.floats.includes('f16') ? 'enable f16;' : ''} requires buffer_view;
      override bytes: u32;
      override nought = 0;
      var<private> zero: u32;
      struct Out { notes: array<u32, ${NOTES}>, tiles: array<array<u32, ${BYTES / 4}>, 2> }
      @group(0) @binding(4) var<storage, read_write> out: Out;
      ${[...variables, ...this.declarations].join('\n')}
      @compute @workgroup_size(1) fn main() {
        _ = &open; _ = &sized; _ = &given; _ = &same;
        let notes = &out.notes;
        zero = notes[0];
        ${this.statements.join('\n')}
        for (var i = 0u; i < ${BYTES / 4}; i++) {
          out.tiles[0][i] = *bufferView<u32>(&tile, 4 * i);
          out.tiles[1][i] = bufferView<array<u32>>(&flexible, 0)[i];
        }
      }`;
  }
}

/** Runs the program for `seed`, and compares all that it can write with the model. */
async function checkProgram(device, seed) {
  const program = new Program(seed, device.features.has('shader-f16'));
  for (let copies = 0; copies < 8; copies++) program.copy();
  const { code, initial, notes, memory } = program;
  const pipeline = await pipelineFor(device, code, { bytes: BYTES });
  const buffers = [...initial.slice(0, 4), new Uint8Array(4 * NOTES + 2 * BYTES)].map((data) =>
    bufferWith(device, data, GPUBufferUsage.STORAGE | GPUBufferUsage.UNIFORM),
  );
  dispatch(device, pipeline, buffers);
  const [open, sized, out] = await Promise.all([0, 1, 4].map((at) => read(device, buffers[at], Uint8Array)));
  assert.deepEqual([...new Uint32Array(out.buffer, 0, notes.length)], notes, code);
  const found = [open, sized, out.slice(4 * NOTES, -BYTES), out.slice(-BYTES)];
  assert.deepEqual(
    found,
    BUFFERS.filter((each) => each.isWritable).map((each) => memory.get(each)),
    code,
  );
}

/** `NAVIGATOR_GPU_SEED` gives other programs, and `NAVIGATOR_GPU_PROGRAMS` more of them. */
async function checkPrograms(device) {
  const first = Number(process.env.NAVIGATOR_GPU_SEED ?? 0);
  const count = Number(process.env.NAVIGATOR_GPU_PROGRAMS ?? 6);
  for (let seed = first; seed < first + count; seed++) await checkProgram(device, seed);
}

module.exports = { checkProgram, checkPrograms };
