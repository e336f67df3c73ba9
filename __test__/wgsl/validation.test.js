'use strict';
// What the specification forbids is rejected, with a message in the user's source, and nothing else is.

const assert = require('node:assert/strict');
const { test } = require('node:test');
const fc = require('fast-check');
const { deviceFor, errorFrom } = require('../helpers.js');
const { OUT, assertAccepted, assertRejected, main, messagesFor, pipelineFor, words } = require('./run.js');

const compute = (body, declarations = '') => `${declarations} ${OUT}
  @group(0) @binding(1) var<uniform> same: u32;
  var<workgroup> common_value: u32;
  @compute @workgroup_size(4) fn main(@builtin(local_invocation_index) i: u32, @builtin(workgroup_id) group: vec3u) {
    ${body}
  }`;

test('a barrier is rejected wherever control flow may diverge', async (t) => {
  const device = await deviceFor(t);
  for (const [body, declarations] of [
    ['if i == 0 { return; } workgroupBarrier();'],
    ['if out[0] == 0 { storageBarrier(); }'],
    ['var n = 0u; loop { if n > 3 { break; } workgroupBarrier(); n += i; }'],
    [
      'var n = 0u; copy(&n, i); if n == 0 { workgroupBarrier(); }',
      'fn copy(p: ptr<function, u32>, n: u32) { *p = n; }',
    ],
    ['sync(i);', 'fn sync(n: u32) { if n == 0 { workgroupBarrier(); } }'],
    ['_ = i == 0 && sync();', 'fn sync() -> bool { workgroupBarrier(); return true; }'],
    ['var v = vec2(i); v.x = 0; if v.x == 0 { workgroupBarrier(); }'],
  ]) {
    await assertRejected(device, compute(body, declarations), /uniform control flow/);
  }
});

test('a barrier is accepted wherever control flow is uniform', async (t) => {
  const device = await deviceFor(t);
  for (const [body, declarations] of [
    ['if i == 0 { out[0] = 1; } workgroupBarrier();'],
    ['if same == group.x { workgroupBarrier(); }'],
    ['var n = i; n = 0; if n == 0 { workgroupBarrier(); }'],
    ['for (var n = 0u; n < i; n++) {} workgroupBarrier();'],
    ['if workgroupUniformLoad(&common_value) == arrayLength(&out) { workgroupBarrier(); }'],
    ['sync(same, i);', 'fn sync(n: u32, other: u32) { if n == 0 { workgroupBarrier(); } out[0] = other; }'],
  ]) {
    await assertAccepted(device, compute(body, declarations));
  }
});

test('the nearest diagnostic filter sets the severity of a derivative in a branch', async (t) => {
  const device = await deviceFor(t);
  const filter = (severity) => `diagnostic(${severity}, derivative_uniformity)`;
  for (const [directive, attribute, expected] of [
    ['', '', 'error'],
    [`${filter('off')};`, '', undefined],
    [`${filter('warning')};`, '', 'warning'],
    [`${filter('off')};`, `@${filter('info')}`, 'info'],
    [`${filter('off')};`, `@${filter('error')}`, 'error'],
  ]) {
    const code = `${directive} @fragment fn main(@location(0) x: f32) { if x > 0 ${attribute} { _ = dpdx(x); } }`;
    assert.equal((await messagesFor(device, code))[0]?.type, expected, code);
  }
});

test('a uniformity error points at the built-in, the call, the condition and the cause', async (t) => {
  const code = compute('if i == 0 { sync(); }', 'fn sync() { workgroupBarrier(); }');
  const messages = await messagesFor(await deviceFor(t), code);
  assert.deepEqual(
    messages.map(({ type, offset, length }) => `${type} ${code.slice(offset, offset + length)}`),
    ['error workgroupBarrier', 'info sync', 'info i == 0', 'info i'],
  );
});

test('pointers may alias only while nothing writes through them', async (t) => {
  const device = await deviceFor(t);
  const declarations = `
    var<private> total: u32;
    var<private> other: u32;
    fn sum(a: ptr<private, u32>, b: ptr<private, u32>) -> u32 { return *a + *b + total; }
    fn reset(a: ptr<private, u32>) { *a = 0; }
    fn reset_then_read(a: ptr<private, u32>) -> u32 { reset(a); return total; }`;
  await assertAccepted(device, main('_ = sum(&total, &total) + reset_then_read(&other);', declarations));
  await assertRejected(device, main('let p = &total; _ = reset_then_read(p);', declarations), /alias/);
});

test('an invalid shader is told why', async (t) => {
  const device = await deviceFor(t);
  for (const [code, reason] of [
    ['\ufeffconst a = 1;', /byte order mark/],
    ['const a = 1u + 1i;', /'\+' cannot be applied to 'u32' and 'i32'/],
    ['const a = 1 << 63;', /overflows/],
    ['const a = sqrt(-1.0);', /'sqrt' needs an argument of 0 or more/],
    ['const a = array(1, 2)[2];', /out of bounds/],
    ['const a = true && false || true;', /needs parentheses/],
    ['const a = 1h;', /enable f16/],
    ['enable subgroups;', /'subgroups' feature/],
    ['fn f() { g(); } fn g() { f(); }', /recursion/],
    ['fn f() -> u32 { if true { return 1; } }', /without returning/],
    ['fn f() { loop {} }', /never ends/],
    ['fn f() { let a = 1; a = 2; }', /declare it with 'var'/],
    ['fn f() { var v = vec2(1); v.xx = v; }', /repeat a component/],
    [main('discard;'), /'discard' cannot be used by the compute shader 'main'/],
  ]) {
    await assertRejected(device, code, reason);
  }
});

test('a message is placed in UTF-16 units and by the line breaks of WGSL', async (t) => {
  const [{ lineNum, linePos, offset, length }] = await messagesFor(
    await deviceFor(t),
    '//\r\n\u2028/*😀*/ const a = 𐐀b;',
  );
  assert.deepEqual({ lineNum, linePos, offset, length }, { lineNum: 3, linePos: 18, offset: 22, length: 3 });
});

test('every language feature that is listed can be required, and no other', async (t) => {
  const device = await deviceFor(t);
  const listed = [...navigator.gpu.wgslLanguageFeatures];
  assert.ok(listed.includes('unrestricted_pointer_parameters') && listed.includes('swizzle_assignment'));
  await assertAccepted(device, `requires ${listed.join(', ')};`);
  await assertRejected(device, 'requires chromium_print;', /not supported/);
});

test('only frag_depth takes a depth mode', async (t) => {
  const device = await deviceFor(t);
  const shader = (builtin, type) => `@fragment fn main() -> @builtin(${builtin}) ${type} { return 1; }`;
  await assertAccepted(device, shader('frag_depth, greater', 'f32'));
  await assertRejected(device, shader('frag_depth, equal', 'f32'), /'less' or 'greater'/);
  await assertRejected(device, shader('sample_mask, less', 'u32'), /only 'frag_depth'/);
});

const repeat = (count, line) => Array.from({ length: count }, (_, i) => line(i)).join('\n');

test('a shader that is too deep or too long gets an error that says so', async (t) => {
  const device = await deviceFor(t);
  const n = 100_000;
  for (const [code, reason] of [
    [`const a = ${'('.repeat(n)}1${')'.repeat(n)};`, /too deeply/],
    [`const a = ${'-'.repeat(n)}1;`, /too deeply/],
    [`const a = ${'1 + '.repeat(n)}1;`, /too deeply/],
    [`alias a = ${'array<'.repeat(n)}u32${', 1>'.repeat(n)};`, /too deeply/],
    [`fn f() ${'{'.repeat(n)}${'}'.repeat(n)}`, /too deeply/],
    [`fn f() { ${'if true {} else '.repeat(n)}{} }`, /too deeply/],
    [`alias a0 = u32; ${repeat(300, (i) => `alias a${i + 1} = array<a${i}, 1>;`)}`, /too deeply/],
    [`const a0 = 1; ${repeat(40, (i) => `const a${i + 1} = array(a${i}, a${i});`)}`, /larger than/],
    [
      main(`${repeat(5000, (i) => `var v${i} = 0;`)} ${'loop { break; }'.repeat(5000)} workgroupBarrier();`),
      /too complex/,
    ],
    [' '.repeat(2 ** 24 + 1), /bytes long/],
  ]) {
    await assertRejected(device, code, reason);
  }
});

test('an entry point that no driver could compile fails its pipeline, and the device lives on', async (t) => {
  const device = await deviceFor(t);
  const calls = (depth, body) =>
    `fn f${depth}() {} ${repeat(depth, (i) => `fn f${i}() { ${body(`f${i + 1}();`)} }`)}`;
  for (const [code, message] of [
    [
      main(
        'f0();',
        calls(20_000, (call) => call),
      ),
      /levels deep/,
    ],
    [
      main(
        'f0();',
        calls(60, (call) => call + call),
      ),
      /inlined/,
    ],
    ['@compute @workgroup_size(100000) fn main() {}', /[Ww]orkgroup size/],
    [main('var a: array<u32, 100000000>; out[0] = a[out[1]];'), /more than \d+ bytes/],
    [main('out[0] = array<u32, 100000000>()[out[1]];'), /larger than \d+ bytes/],
  ]) {
    await assert.rejects(pipelineFor(device, code), { name: 'GPUPipelineError', message });
  }
  assert.deepEqual(await words(device, main('out[0] = 1;'), 1), [1]);
});

test('a shader just within the limits runs', async (t) => {
  const declarations = `const c20000 = 7u; ${repeat(20_000, (i) => `const c${i} = c${i + 1};`)}`;
  const body = `
    let one = out[3] + 1;
    out[0] = ${'one + '.repeat(999)}one;
    out[1] = ${'('.repeat(1000)}c0${')'.repeat(1000)};
    ${'{'.repeat(126)} out[2] = 3; ${'}'.repeat(126)}`;
  assert.deepEqual(await words(await deviceFor(t), main(body, declarations), 3), [1000, 7, 3]);
});

test('long chains of else if and of early returns run', async (t) => {
  const returns = repeat(90, (i) => `if k == ${i} { return ${i * i}; }`);
  const declarations = `fn square(k: u32) -> u32 { ${returns} let beyond = k + 1; return beyond; }`;
  const body = `
    let k = out[3] + 85;
    var sum = 0u;
    ${repeat(90, (i) => `if k <= ${i} { sum += ${i}; } else`)} { sum = 1; }
    out[0] = sum;
    for (var i = 1u; i < out[3] + 3; i++) { out[i] = square(k * i); }`;
  assert.deepEqual(await words(await deviceFor(t), main(body, declarations), 3), [85, 85 * 85, 171]);
});

test('branches nested as deep as the driver can run give their result, and deeper ones fail the pipeline', async (t) => {
  const device = await deviceFor(t);
  const most = device.adapterInfo.description.startsWith('llvmpipe') ? 72 : Infinity;
  for (const depth of [72, 73, 100]) {
    const code = main(`${repeat(depth, (i) => `if out[1] != ${i + 1} { out[0]++;`)} ${'}'.repeat(depth)}`);
    const result = words(device, code, 1);
    if (depth <= most) assert.deepEqual(await result, [depth]);
    else
      await assert.rejects(result, { name: 'GPUPipelineError', message: RegExp(`nest ${depth} deep.* 72`) });
  }
});

test('a damaged shader is compiled or rejected, never an internal error', async (t) => {
  const device = await deviceFor(t);
  const tokens = compute(
    'var v = vec4(i); v.xy += f(&v).zz; for (;;) { switch i { case 1, default { return; } } } workgroupBarrier();',
    'struct S { a: array<vec4u, 2> } fn f(p: ptr<function, vec4u>) -> vec4u { return S().a[1] << *p; }',
  ).match(/\w+|\S/g);
  const place = fc.nat(tokens.length - 1);
  const edits = fc.array(fc.tuple(place, fc.option(place)), { minLength: 1, maxLength: 3 });
  const survives = async (changes) => {
    const damaged = [...tokens];
    for (const [to, from] of changes) damaged[to] = tokens[from] ?? '';
    const code = damaged.join(' ').replace('- >', '->').replace('+ =', '+=').replace('< <', '<<');
    for (const { message, lineNum } of await messagesFor(device, code)) assert.ok(lineNum > 0, message);
  };
  await fc.assert(fc.asyncProperty(edits, survives), { numRuns: 500 });
});

test('a module reports each of its mistakes, in its messages and in its error', async (t) => {
  const device = await deviceFor(t);
  const code = [
    'struct S { a: float }',
    'fn f(s: S) -> u32 { return s.a; }',
    'fn g() { let a: bool = 1; _ = a; }',
    'fn h() { _ = missing; }',
  ].join('\n');
  const places = (await messagesFor(device, code)).map(({ type, lineNum }) => `${type} ${lineNum}`);
  assert.deepEqual(places, ['error 1', 'error 3', 'error 4']);
  const { message } = await errorFrom(device, () => device.createShaderModule({ code }));
  assert.deepEqual(message.match(/\d+:\d+ error/g), ['1:15 error', '3:24 error', '4:14 error']);
});

test('unreachable code gets a warning, and the shader runs', async (t) => {
  const device = await deviceFor(t);
  const code = main('out[0] = 1; return; out[0] = 2;');
  const found = (await messagesFor(device, code)).map(({ type, offset }) => [type, offset]);
  assert.deepEqual(found, [['warning', code.indexOf('out[0] = 2')]]);
  assert.deepEqual(await words(device, code, 1), [1]);
});
