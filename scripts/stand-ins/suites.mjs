// What runs on which stand-in.

import { needsOf, testFiles } from '../test-files.mjs';

/**
 * @typedef {object} Run
 * @property {string} words
 * @property {string[][]} scripts Node's arguments for each process
 * @property {boolean} [unchecked] whether a script may fail, as long as the stand-in finds nothing
 */

/** Every other need is met: whatever the disguise says, it is lavapipe that runs the work. */
const TESTS = testFiles().filter(
  (file) => !needsOf(file).some((need) => ['card', 'ffmpeg', 'redis', 'windows'].includes(need)),
);

/** @param {string[]} folders */
const testsIn = (...folders) => TESTS.filter((file) => folders.includes(file.split('/')[1]));

/** @param {string} file */
const alone = (file) => [file];

/** @param {string} file */
const withoutAssertions = (file) => ['--require', './scripts/stand-ins/unchecked.cjs', file];

/** These spend their time on thousands of equal objects. */
const REPETITIVE = /\/(many-passes|samplers)\./;

/** The tests that make most of the pipelines, and nearly all in their own process. */
const SHADER_TESTS = testsIn('api', 'rules', 'wgsl').filter((file) => !REPETITIVE.test(file));

/**
 * The tests of our tools and of jobs, and those that count memory or threads. They are slow, they ask nothing of Vulkan that the
 * others do not, and the validation layer's own threads take the names of ours.
 */
const NOT_VALIDATED = /^__test__\/(jobs\/|tooling\/|server\/(dropped|memory|threads)\.)/;

/** The server, the video and the cube's page have tests. */
const EXAMPLES = [
  ['--import', 'navigator-gpu/register', 'examples/compute.mjs'],
  ['examples/cube/render.mjs', 'target/cube.png'],
];

/** Combinations that no test has. */
const GENERATED = ['0', '600'].map((seed) => ['scripts/differential/alone.mjs', seed, '600']);

/** @type {Record<string, Run[]>} */
export const SUITES = {
  discrete: [{ words: 'discrete,dirty', scripts: TESTS.map(alone) }],
  validation: [
    {
      words: 'validate,spirv',
      scripts: [...TESTS.filter((file) => !NOT_VALIDATED.test(file)).map(alone), ...EXAMPLES],
    },
    { words: 'validate,spirv,discrete,dirty', scripts: GENERATED },
    // A card's way of uploading, and the code that naga adds for a driver that does less by itself.
    { words: 'validate,spirv,discrete,dirty,norobust2,nozeroinit,noio16', scripts: SHADER_TESTS.map(alone) },
  ],
  amd: [
    { words: 'amd=navi21,validate', scripts: SHADER_TESTS.map(withoutAssertions), unchecked: true },
    // That file reads nothing back, so its assertions hold. The chips are of 2016, 2020 and 2022.
    ...['polaris10', 'navi21', 'navi31'].map((chip) => ({
      words: `amd=${chip}`,
      scripts: [['__test__/wgsl/pipelines.test.js']],
    })),
  ],
};

/** These choose stand-ins for their children themselves. */
export const CARD_TESTS = testFiles().filter((file) => needsOf(file).includes('card'));
