// The tests that fail because of Wine or of its Direct3D 12, vkd3d. That cannot run what DXC compiles, so it gets FXC.

/** @import { Expectation } from './outcomes.mjs' */

/**
 * By back end. These run, and must fail.
 * @type {Record<string, Expectation[]>}
 */
export const FAILURES = {
  d3d12: [
    {
      reason: 'vkd3d ignores the root constants that wgpu puts before the arguments of an indirect command',
      tests: {
        '__test__/api/draw-commands.test.js': ['a pass', 'a bundle'].map(
          (kind) => `draws in ${kind} start at the vertex, index, instance and offset that they are given`,
        ),
        '__test__/api/render.test.js': ['each kind of draw colours its pixels and no others'],
        '__test__/rules/linear-index.test.js': [
          'an indirect one is skipped, and one that fits runs with the state that was set',
        ],
      },
    },
    {
      reason: "vkd3d copies zeros out of a texture's stencil plane",
      tests: {
        '__test__/rules/stencil-test.test.js': [
          ...['0 and 0', '256 and 0', '0 and 65280', '0 and 15', '496 and 0'].map(
            (masks) => `each face is tested and written with masks ${masks}`,
          ),
          'with both masks 0, a pipeline fits a read-only pass and bundle, and still tests',
          'a test that has no use for the reference never writes it',
        ],
      },
    },
    {
      reason: 'ResolveSubresource into a later layer writes nothing, on vkd3d and lavapipe',
      tests: {
        '__test__/rules/cube-resolve.test.js': [
          'a resolve into a layer of a texture that could be a cube writes that layer, whole',
        ],
      },
    },
    {
      reason: "vkd3d has no 'rgb9e5ufloat'",
      tests: {
        '__test__/rules/render-state.test.js': [
          'a texture that nothing can render to is refused as any attachment',
        ],
        '__test__/error/test-area.js': ['render-passes: an attachment whose format cannot be rendered to'],
      },
    },
    {
      reason: 'FXC refuses control flow that nests this deep (X3705, X3511)',
      tests: {
        '__test__/wgsl/nesting.test.js': [
          ...['a break', 'a return', 'a clamped bound'].map(
            (exit) => `a short loop with ${exit} runs within 70 branches`,
          ),
          'a switch in a loop runs with a break and any number of returns',
          'loops nested as deep as the driver can run give their result, and deeper ones fail the pipeline',
          'the deepest form of compute program 0 that is accepted agrees with its model',
          'the deepest form of fragment program 1 that is accepted agrees with its model',
        ],
      },
    },
  ],
  vulkan: [],
};

/**
 * By back end. These would crash or hold up the process that runs their file, so they are left out.
 * @type {Record<string, Expectation[]>}
 */
export const FATAL = {
  d3d12: [
    {
      reason: 'they nest deeper than lavapipe can, and we cannot tell that it is below vkd3d',
      tests: {
        '__test__/wgsl/validation.test.js': [
          'branches nested as deep as the driver can run give their result, and deeper ones fail the pipeline',
        ],
      },
    },
    {
      reason: "under vkd3d, a new device and a submission wait for lavapipe's endless work",
      tests: {
        '__test__/server/long-work.software.test.js': [
          'a device answers while submissions wait behind a long one',
        ],
        '__test__/server/pool.software.test.js': [
          'convertToBlob',
          'resize',
          'bitmap',
          'readCanvas',
          'pipeline',
        ].map(
          (waiter) => `images are coded and devices made while eight of '${waiter}' wait behind a long job`,
        ),
      },
    },
    {
      reason: 'arrays this large take from seconds to minutes through FXC and vkd3d',
      tests: {
        '__test__/wgsl/arrays.test.js': [
          'an array that is read from a buffer is indexed as it was when it was read',
          'a private array of 16 KiB starts as zeros, and keeps each element apart',
          'a large variable in a loop is zero again each time round',
          'large nested arrays are copied whole and in part, and reached through pointers',
          ...['compute', 'fragment', 'vertex'].map(
            (stage) => `a table and a large variable have their first values in a ${stage} shader`,
          ),
          'a loop runs all its turns when each takes or declares a large value',
        ],
      },
    },
  ],
  vulkan: [],
};
