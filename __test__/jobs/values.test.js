'use strict';
// What passes to a job and back, in a pool and as JSON.
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { decode, encode, MAX_ENCODED_BYTES } = require('../../jobs.js');
const { inPool, poolFor } = require('./kit.js');

const viaJson = (value) => decode(JSON.parse(JSON.stringify(encode(value))));

const KINDS = [
  Int8Array,
  Uint8Array,
  Uint8ClampedArray,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  Float32Array,
  Float64Array,
];

const sample = () => ({
  typed: KINDS.map((Type) => Type.of(1, 2, 3, 100).subarray(1)),
  big: [BigInt64Array.of(-(2n ** 63n)), BigUint64Array.of(2n ** 64n - 1n), 2n ** 100n],
  bytes: [
    Buffer.from('pooled'),
    Uint8Array.of(1, 2, 3).buffer,
    new DataView(Uint8Array.of(4, 5, 6).buffer, 1),
    new Float32Array(0),
  ],
  numbers: [Number.NaN, -0, Infinity, -Infinity, 0.1, Float32Array.of(Number.NaN, -0)],
  others: [undefined, null, true, '\ud800 é', new Date(1e12), new Map([[{ key: 1 }, new Set([2n])]])],
  lookalike: { $encoded: 'Float32Array', value: Uint8Array.of(7) },
  inherited: JSON.parse('{"__proto__": {"polluted": true}}'),
});

/** The whole of a view's buffer, as `new Uint32Array(view.buffer)` and `writeBuffer(…, view.buffer)` take it. */
function assertOwnBuffers({ typed, bytes }) {
  for (const view of [...typed, ...bytes].filter(ArrayBuffer.isView))
    assert.deepEqual([view.byteOffset, view.buffer.byteLength], [0, view.byteLength]);
}

test('values pass through a pool as they are, each view in a buffer of its own', async (t) => {
  const pool = await poolFor(t);
  const echoed = await pool.run(['echo', sample()]);
  assert.deepEqual(echoed, sample());
  assertOwnBuffers(echoed);
  assert.equal(await pool.run(['echo']), undefined);

  const loop = { shared: new Float32Array(new SharedArrayBuffer(8)).fill(2) };
  loop.self = loop;
  const copy = await pool.run(['echo', loop]);
  assert.deepEqual([copy.self === copy, copy.shared], [true, Float32Array.of(2, 2)]);

  // On both sides of the size from which data goes in pieces, and of a whole number of them.
  const sizes = [2 ** 18, 2 ** 19].flatMap((size) => Array.from({ length: 48 }, (_, less) => size - less));
  for (const size of [...sizes, 2 ** 24]) {
    const bytes = Buffer.alloc(size, `${size} is its size`);
    assert.ok(bytes.equals(await pool.run(['echo', bytes])), String(size));
  }

  const reused = new Uint32Array(1);
  const results = [1, 2, 3].map((value) => pool.run(['echo', reused.fill(value)]));
  assert.deepEqual((await Promise.all(results)).join(), '1,2,3', 'data is taken at the call');
});

test('what would not arrive as it left is refused, with its path', async (t) => {
  const pool = await poolFor(t);
  const refused = (message) => ({ name: 'DataCloneError', message });
  await assert.rejects(
    pool.run({ list: [1, { 'on done'() {} }] }),
    refused(/^run: data\.list\[1\]\["on done"\] is a function/),
  );
  await assert.rejects(pool.run(new Blob([])), refused(/is a Blob.*\n {2}fix: pass await blob\.arrayBuffer/));
  await assert.rejects(pool.run([Promise.resolve()]), refused(/data\[0\] is a Promise.*\n {2}fix: await it/));
  await assert.rejects(
    pool.run(Object.assign([], { more: new Proxy({}, {}) })),
    refused(/data\.more is a proxy/),
  );
  await assert.rejects(pool.run(new Uint8Array(2 ** 30 + 1)), { name: 'RangeError', message: /1 GiB/ });

  const unmapped = ({ device }) => {
    const buffer = device.createBuffer({ size: 4, usage: GPUBufferUsage.COPY_SRC, mappedAtCreation: true });
    const sums = new Float32Array(buffer.getMappedRange());
    buffer.unmap();
    return { sums };
  };
  await assert.rejects(
    inPool(pool, unmapped),
    refused(/^the job's result\.sums is detached.*\n {2}fix: copy .* slice/),
  );
  await assert.rejects(
    inPool(pool, ({ device }) => device.queue),
    refused(/result is a GPUQueue/),
  );
  await assert.rejects(
    inPool(pool, () => new ImageData(1, 1)),
    refused(/result is an ImageData/),
  );
  assert.equal((await pool.statistics()).restarts, 0);
});

test('what a job throws keeps its class, name, stack, cause and members', async (t) => {
  const pool = await poolFor(t);
  const thrownBy = (subject) => inPool(pool, subject).then(assert.fail, (thrown) => thrown);
  const error = await thrownBy(function culprit() {
    class Refusal extends RangeError {
      name = 'Refusal';
    }
    const cause = new AggregateError([new DOMException('gone', 'AbortError')], 'all');
    throw Object.assign(new Refusal('too large', { cause }), {
      code: 413,
      sizes: Uint8Array.of(1),
      retry() {},
    });
  });
  assert.ok(error instanceof RangeError);
  assert.deepEqual({ ...error }, { code: 413, sizes: Uint8Array.of(1), retry: '[Function: retry]' });
  assert.deepEqual([error.name, error.message], ['Refusal', 'too large']);
  assert.match(error.stack, /at culprit /);
  const [inner] = error.cause.errors;
  assert.deepEqual([inner instanceof DOMException, inner.name, inner.message], [true, 'AbortError', 'gone']);

  assert.deepEqual(await thrownBy(() => Promise.reject({ status: 400 })), { status: 400 });
  assert.equal(await thrownBy(() => Promise.reject()), undefined);
  assert.equal(
    String(await thrownBy(() => Promise.reject(new GPUValidationError('no')))),
    'GPUValidationError: no',
  );
  const looped = await thrownBy(() => {
    const own = new Error('its own cause');
    throw Object.assign(own, { cause: own });
  });
  assert.equal(looped.cause.cause.message, 'its own cause');
});

test('the same values survive JSON through encode and decode, and plain data is left as it is', () => {
  const decoded = viaJson(sample());
  assert.deepEqual(decoded, sample());
  assertOwnBuffers(decoded);
  const plain = { a: [1, 'two', null, { b: false }] };
  assert.deepEqual([encode(plain), decode(plain)], [plain, plain]);
  assert.throws(() => encode({ f() {} }), {
    name: 'DataCloneError',
    message: /^encode: value\.f is a function/,
  });
  plain.a.push(plain);
  assert.throws(() => encode(plain), { name: 'DataCloneError', message: /contains itself/ });
});

test('the encoded form, which queues store, is as the manual gives it', () => {
  const forms = [
    [Float32Array.of(1, -2), 'Float32Array', 'AACAPwAAAMA='],
    [Buffer.from('hi'), 'Buffer', 'aGk='],
    [Uint8Array.of(255).buffer, 'ArrayBuffer', '/w=='],
    [-5n, 'BigInt', '-5'],
    [-0, 'Number', '-0'],
    [undefined, 'undefined', null],
    [new Date(0), 'Date', '1970-01-01T00:00:00.000Z'],
    [new Map([[1, 2]]), 'Map', [[1, 2]]],
    [new Set([1]), 'Set', [1]],
    [{ $encoded: 1 }, 'Object', { $encoded: 1 }],
  ];
  for (const [original, $encoded, value] of forms) {
    assert.deepEqual(encode(original), { $encoded, value });
    assert.deepEqual(decode({ $encoded, value }), original);
  }
});

test('decode refuses what is malformed, and makes nothing but the kinds that encode writes', () => {
  const malformed = [
    ['Float32Array', 'AAAA', /has 3 bytes, which is not a multiple of 4/],
    ...['AA!A', 'AAA', 'AA==AAAA', 'AA\nA', 12, undefined].map((text) => [
      'Buffer',
      text,
      /not padded base64/,
    ]),
    ...['Function', 'constructor', 'Array', 7].map((kind) => [
      kind,
      'AAAA',
      /no kind that encode\(\) writes/,
    ]),
    ...['BigInt', 'Number', 'Date', 'Map', 'Set', 'Object'].map((kind) => [kind, '', /malformed/]),
  ];
  for (const [$encoded, value, message] of malformed)
    assert.throws(
      () => decode([{ $encoded, value }]),
      { name: 'TypeError', message },
      `${$encoded} ${value}`,
    );
});

test('encode takes the stated size, and refuses a byte more', () => {
  assert.equal(MAX_ENCODED_BYTES, 32 * 2 ** 20);
  const tooLarge = { name: 'RangeError', message: /over 33554432 bytes as JSON.*\n {2}fix: / };
  assert.equal(encode('x'.repeat(MAX_ENCODED_BYTES - 2)).length, MAX_ENCODED_BYTES - 2);
  assert.throws(() => encode('x'.repeat(MAX_ENCODED_BYTES - 1)), tooLarge);
  const nearly = Buffer.alloc(24 * 2 ** 20 - 64, 'binary');
  assert.ok(nearly.equals(viaJson(nearly)));
  for (const size of [24 * 2 ** 20, 2 ** 30]) assert.throws(() => encode(new Uint8Array(size)), tooLarge);
});
