'use strict';
// Random programs against small models of the specification. NAVIGATOR_GPU_SEED picks other programs.

const assert = require('node:assert/strict');
const { test } = require('node:test');
const fc = require('fast-check');
const { STRESS, deviceFor, errorFrom, inChild, outcomes, read, submit } = require('./kit.js');

const seed = Number(process.env.NAVIGATOR_GPU_SEED ?? 1);
const programs = (step, maxLength) => fc.array(step, { minLength: 1, maxLength, size: 'max' });
const check = (runs, arbitrary, predicate) =>
  fc.assert(fc.asyncProperty(arbitrary, predicate), { seed, numRuns: runs * STRESS });

test('random writes, copies, clears and reads agree with a byte array', async (t) => {
  const device = await deviceFor(t);
  const { COPY_DST, COPY_SRC, STORAGE } = GPUBufferUsage;
  // Lengths in words, on both sides of each size at which a write takes another path.
  const WORDS = 600_000;
  const length = fc.oneof(
    { weight: 8, arbitrary: fc.nat(16) },
    { weight: 3, arbitrary: fc.integer({ min: 4090, max: 4100 }) },
    { weight: 1, arbitrary: fc.nat(WORDS) },
  );
  const offset = fc.oneof(fc.nat(32), fc.nat(WORDS));
  const kind = fc.constantFrom(
    ...Array(6).fill('write'),
    'copy',
    'clear',
    'renew',
    'read',
    'refused',
    'yield',
  );
  const step = fc.record({ kind, which: fc.nat(1), to: offset, from: offset, length });
  const source = Uint32Array.from({ length: 2 * WORDS }, (_, index) => Math.imul(index + 1, 0x9e3779b1));

  await check(30, programs(step, 40), async (steps) => {
    const descriptor = { size: 4 * WORDS, usage: COPY_SRC | COPY_DST | STORAGE };
    const buffers = [0, 1].map(() => device.createBuffer(descriptor));
    const models = [0, 1].map(() => new Uint32Array(WORDS));
    const reads = [];
    const compare = (which) => {
      const expected = Buffer.from(models[which].slice().buffer);
      reads.push(read(device, buffers[which], Uint8Array).then((actual) => expected.equals(actual)));
    };
    for (const { kind, which, to, from, length } of steps) {
      const [buffer, model] = [buffers[which], models[which]];
      const count = Math.min(length, WORDS - to, WORDS - from);
      if (kind === 'write') {
        device.queue.writeBuffer(buffer, 4 * to, source, from, count);
        model.set(source.subarray(from, from + count), to);
      } else if (kind === 'copy') {
        submit(device, (encoder) =>
          encoder.copyBufferToBuffer(buffers[1 - which], 4 * from, buffer, 4 * to, 4 * count),
        );
        model.set(models[1 - which].subarray(from, from + count), to);
      } else if (kind === 'clear') {
        submit(device, (encoder) => encoder.clearBuffer(buffer, 4 * to, 4 * count));
        model.fill(0, to, to + count);
      } else if (kind === 'renew') {
        buffer.destroy();
        buffers[which] = device.createBuffer({ ...descriptor, mappedAtCreation: true });
        model.fill(0).set(source.subarray(from, from + count), to & ~1);
        new Uint32Array(buffers[which].getMappedRange(4 * (to & ~1), 4 * count)).set(
          source.subarray(from, from + count),
        );
        buffers[which].unmap();
      } else if (kind === 'refused') {
        const overrun = () => device.queue.writeBuffer(buffer, 4 * (WORDS - count + 1), source, 0, count);
        reads.push(errorFrom(device, overrun).then(Boolean));
      } else if (kind === 'read') compare(which);
      else await device.queue.onSubmittedWorkDone();
    }
    for (const which of [0, 1]) compare(which);
    assert.deepEqual(
      await Promise.all(reads),
      reads.map(() => true),
    );
    for (const buffer of buffers) buffer.destroy();
  });
});

/** https://gpuweb.github.io/gpuweb/#encoder-state. Each method says whether it raises an error at once. */
class EncoderModel {
  state = 'open';
  valid = true;
  groups = 0;
  passes = [];

  /** The specification's "validate the encoder state", and then `step`. */
  #encode(step) {
    if (this.state === 'locked') this.valid = false;
    if (this.state === 'open') step();
    return this.state === 'ended';
  }

  pushDebugGroup = () => this.#encode(() => this.groups++);
  popDebugGroup = () => this.#encode(() => (this.valid &&= this.groups-- > 0));
  badCopy = () => this.#encode(() => (this.valid = false));

  begin() {
    const pass = { state: this.state === 'open' ? 'open' : 'in doubt', valid: true };
    this.passes.push(pass);
    return this.#encode(() => (this.state = 'locked'));
  }

  /** The specification leaves the state of a pass open to doubt once its begin() or its end() has failed. */
  badPassCommand(pass) {
    pass.valid = false;
    return pass.state === 'in doubt' ? undefined : pass.state === 'ended';
  }

  end(pass) {
    if (pass.state === 'open' && this.state !== 'locked') pass.state = 'in doubt';
    if (pass.state !== 'open') return true;
    pass.state = 'ended';
    this.state = 'open';
    this.valid &&= pass.valid;
    return false;
  }

  finish() {
    const succeeds = this.state === 'open' && this.valid && this.groups === 0;
    this.state = 'ended';
    return !succeeds;
  }
}

test("an encoder raises errors where the specification's states say", async (t) => {
  const device = await deviceFor(t);
  const buffer = device.createBuffer({ size: 4, usage: GPUBufferUsage.COPY_DST });
  const kinds = ['pushDebugGroup', 'popDebugGroup', 'badCopy', 'badPassCommand', 'finish', 'submit'];
  const kind = fc.constantFrom(...kinds, 'begin', 'begin', 'end', 'end', 'end', 'finish', 'submit');
  // Two encoders take turns, so that each is handed the handles that the other has used up.
  await check(400, programs(fc.tuple(fc.nat(1), kind, fc.nat(3)), 16), async (steps) => {
    const subjects = [0, 1].map(() => ({
      encoder: device.createCommandEncoder(),
      model: new EncoderModel(),
      passes: [],
    }));
    const finished = [];
    const [raised, expected] = [[], []];
    const expect = (raises, action) => {
      const error = errorFrom(device, action);
      raised.push(error.then((error) => raises === undefined || error !== null));
      expected.push(raises ?? true);
    };
    for (const [which, kind, pick] of steps) {
      const { encoder, model, passes } = subjects[which];
      const index = Math.max(passes.length - 1 - (pick >> 1), 0);
      if (kind === 'begin') expect(model.begin(), () => passes.push(encoder.beginComputePass()));
      else if (kind === 'badCopy') expect(model.badCopy(), () => encoder.clearBuffer(buffer, 8));
      else if (kind.endsWith('Group')) expect(model[kind](), () => encoder[kind]('group'));
      else if (kind === 'finish') {
        const unusable = model.finish();
        expect(unusable, () => finished.push({ commands: encoder.finish(), unusable }));
      } else if (kind === 'submit' && finished.length > 0) {
        const entry = finished[pick % finished.length];
        expect(entry.unusable, () => device.queue.submit([entry.commands]));
        entry.unusable = true;
      } else if (kind === 'end' && passes.length > 0) {
        expect(model.end(model.passes[index]), () => passes[index].end());
      } else if (kind === 'badPassCommand' && passes.length > 0) {
        expect(model.badPassCommand(model.passes[index]), () => passes[index].popDebugGroup());
      }
    }
    assert.deepEqual(await Promise.all(raised), expected);
  });
});

test("a buffer's map state, promises and ranges follow the specification", async (t) => {
  const device = await deviceFor(t);
  const kind = fc.constantFrom(
    'map',
    'map',
    'map',
    'badMap',
    'wait',
    'wait',
    'range',
    'range',
    'range',
    'unmap',
    'unmap',
    'use',
    'destroy',
  );
  const program = fc.tuple(
    fc.boolean(),
    fc.constantFrom(8, 16384),
    programs(fc.tuple(kind, fc.nat(3), fc.integer({ min: 1, max: 2 })), 14),
  );
  await check(300, program, async ([mappedAtCreation, unit, steps]) => {
    const usage = GPUBufferUsage.MAP_WRITE | GPUBufferUsage.COPY_SRC;
    const buffer = device.createBuffer({ size: 4 * unit, usage, mappedAtCreation });
    const target = device.createBuffer({ size: 4, usage: GPUBufferUsage.COPY_DST });
    // The first byte of each unit, and the units that ranges cover.
    const contents = [0, 0, 0, 0];
    let [state, destroyed, pending, ranges, stamp] = [
      mappedAtCreation ? 'mapped' : 'unmapped',
      false,
      null,
      [],
      0,
    ];
    const maps = [];
    const unmapped = () => {
      if (pending) pending.expected = 'AbortError';
      for (const { range } of ranges) assert.equal(range.byteLength, 0);
      [state, pending, ranges] = ['unmapped', null, []];
    };
    device.pushErrorScope('validation');
    for (const [kind, first, count] of steps) {
      if (kind === 'map' || kind === 'badMap') {
        const promise = outcomes([buffer.mapAsync(kind === 'map' ? GPUMapMode.WRITE : GPUMapMode.READ)]);
        const succeeds = state === 'unmapped' && kind === 'map' && !destroyed;
        maps.push({ promise, expected: succeeds ? 'fulfilled' : 'OperationError' });
        if (state === 'unmapped') [state, pending] = ['pending', maps.at(-1)];
      } else if (kind === 'wait' && pending) {
        await pending.promise;
        [state, pending] = [pending.expected === 'fulfilled' ? 'mapped' : 'unmapped', null];
      } else if (kind === 'range') {
        const get = () => buffer.getMappedRange(first * unit, count * unit);
        const overlaps = ranges.some(
          (other) => first < other.first + other.count && other.first < first + count,
        );
        if (state !== 'mapped' || first + count > 4 || overlaps)
          assert.throws(get, { name: 'OperationError' });
        else {
          const range = get();
          assert.equal(new Uint8Array(range)[0], contents[first]);
          new Uint8Array(range)[0] = contents[first] = ++stamp;
          ranges.push({ first, count, range });
        }
      } else if (kind === 'use' && !(pending && pending.expected !== 'fulfilled')) {
        const error = errorFrom(device, () =>
          submit(device, (encoder) => encoder.copyBufferToBuffer(buffer, target, 4)),
        );
        const expected = String(destroyed || state !== 'unmapped');
        maps.push({ promise: error.then((error) => [String(error !== null)]), expected });
      } else if (kind === 'unmap' || kind === 'destroy') {
        buffer[kind]();
        destroyed ||= kind === 'destroy';
        unmapped();
      }
      assert.equal(buffer.mapState, state);
    }
    await device.popErrorScope();
    for (const { promise, expected } of maps) assert.deepEqual(await promise, [expected]);
    buffer.destroy();
    target.destroy();
  });
});

test('random calls, valid or not, with destroys and collections between them, break nothing', async (t) => {
  const tally = await inChild(
    (kit, options) => require('./__test__/server/random-calls.js').run(kit, options),
    { seed, runs: 40 * STRESS },
  );
  t.diagnostic(JSON.stringify(tally));
  // Calls that all failed would prove little.
  assert.ok(tally.accepted > tally.refused / 2 && tally.refused > 100 && tally.thrown > 10);
});
