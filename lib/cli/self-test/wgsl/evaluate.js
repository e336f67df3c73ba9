'use strict';
// Evaluates expressions on inputs that the compiler cannot know.

const { shown, unlessNear } = require('../findings.js');

const ARRAYS = { f32: Float32Array, u32: Uint32Array, i32: Int32Array };

/** @typedef {keyof typeof ARRAYS} Scalar */

/**
 * The value of each expression for each of its inputs, which it names `a`, `b` and `c`. All have equally many.
 * @param {import('../bench.js').Bench} bench
 * @param {{ from: Scalar, to: Scalar, as?: string }} types Of the inputs, of the results, and what inputs are converted to.
 * @param {{ expression: string, inputs: number[][] }[]} rows
 */
async function evaluate(bench, { from, to, as = from }, rows) {
  const count = rows[0].inputs.length;
  const statements = rows.map(
    ({ expression }, row) => `{
    let at = ${row * count} + id.x;
    let v = vec4<${as}>(inputs[at]); let a = v.x; let b = v.y; let c = v.z;
    results[at] = ${to}(${expression});
  }`,
  );
  const code = `${as === 'f16' ? 'enable f16;' : ''}
    @group(0) @binding(0) var<storage> inputs: array<vec4<${from}>>;
    @group(0) @binding(1) var<storage, read_write> results: array<${to}>;
    @compute @workgroup_size(1) fn main(@builtin(workgroup_id) id: vec3u) { ${statements.join('\n')} }`;
  const data = rows.flatMap(({ inputs }) => inputs.flatMap(([a, b = 0, c = 0]) => [a, b, c, 0]));
  const output = bench.buffer(4 * count * rows.length);
  await bench.compute(code, [bench.buffer(ARRAYS[from].from(data)), output], [count]);
  const results = new ARRAYS[to]((await bench.words(output)).buffer);
  return rows.map((_, row) => results.subarray(row * count, (row + 1) * count));
}

/** @typedef {(a: number, b: number, c: number) => number} Model */

/**
 * Compares expressions with their models. A row with no `tolerance` must be exact, and an integer result wraps.
 * @param {import('../bench.js').Bench} bench
 * @param {Parameters<typeof evaluate>[1]} types
 * @param {{ expression: string, inputs: number[][], model: Model, tolerance?: (result: number, a: number) => number }[]} rows
 */
async function checkExpressions(bench, types, rows) {
  const results = await evaluate(bench, types, rows);
  for (const [row, { expression, inputs, model, tolerance }] of rows.entries()) {
    bench.expect.each(`${expression} of ${types.as ?? types.from}`, results[row], (value, index) => {
      const [a, b, c] = inputs[index];
      const exact = model(a, b, c);
      const wanted = types.to === 'f32' ? exact : ARRAYS[types.to].of(exact)[0];
      const objection = unlessNear(value, wanted, tolerance?.(wanted, a) ?? 0);
      return (
        objection &&
        `${objection} for ${inputs[index].map((input, at) => `${'abc'[at]} = ${shown(input)}`).join(', ')}`
      );
    });
  }
}

module.exports = { checkExpressions };
