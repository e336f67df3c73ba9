'use strict';
// The TypeErrors of WebIDL's conversions. None of this runs any of the script's code.
//
// A conversion knows only the name of its own member. The path to that is put together as the error passes the
// dictionaries and sequences around it, so a call that succeeds builds no strings.

const { inspect, types } = require('node:util');
const { count, nearest, quoted, terms, withFix } = require('./words.js');

/** An enumeration with more values than this is not listed. */
const MAX_LISTED = 20;

/** @type {Record<string, string[] | undefined>} */
const EXAMPLES = {
  GPUFeatureName: ['shader-f16', 'timestamp-query'],
  GPUTextureFormat: ['rgba8unorm', 'r32float', 'depth24plus'],
  GPUVertexFormat: ['float32x3', 'unorm8x4', 'uint32'],
  VideoPixelFormat: ['I420', 'NV12', 'RGBA'],
};

/**
 * Our TypeErrors, as against what a script's own getter may throw during a conversion.
 * @type {WeakMap<object, { path: string, problem: string }>}
 */
const failures = new WeakMap();

/**
 * The name of each interface, by its prototype.
 * @type {WeakMap<object, string>}
 */
const interfaceNames = new WeakMap();

/**
 * The usual remedy for a required member that is missing.
 * @type {Record<string, string | undefined>}
 */
const FOR_MISSING = {
  'GPUBufferBinding.buffer':
    'give a GPUBuffer, GPUSampler, GPUTexture or GPUTextureView itself, or { buffer, offset, size }',
  'GPUComputePipelineDescriptor.layout': "add layout: 'auto', or a GPUPipelineLayout",
  'GPURenderPipelineDescriptor.layout': "add layout: 'auto', or a GPUPipelineLayout",
  'GPURenderPassColorAttachment.loadOp': "add loadOp: 'clear', or 'load' to keep what is there",
  'GPURenderPassColorAttachment.storeOp': "add storeOp: 'store', or 'discard' if the result is not needed",
  'GPURenderPassDescriptor.colorAttachments': 'for a pass with only depth or stencil, give an empty array',
};

/**
 * The remedy for an object that is given in place of any dictionary.
 * @type {Record<string, string | undefined>}
 */
const FOR_GIVEN = {
  'a promise': 'await it',
  'a VideoFrame': 'to bind a frame, give it to importExternalTexture({ source }), and bind the result',
};

/** @param {string} path @param {string} problem */
function failure(path, problem) {
  const error = new TypeError(`${path} ${problem}`);
  failures.set(error, { path, problem });
  return error;
}

/**
 * Says which dictionary or item an error of one of its members is in.
 * @param {string} where
 * @param {any} error
 */
function inside(where, error) {
  const inner = failures.get(error);
  if (!inner || where === '') return error;
  const joint = inner.path === '' || inner.path.startsWith('[') ? '' : '.';
  return failure(`${where}${joint}${inner.path}`, inner.problem);
}

/**
 * Names the method in an error from the conversion of its arguments. A descriptor's members go by their own names.
 * @param {string} method
 * @param {any} error
 */
function inMethod(method, error) {
  const inner = failures.get(error);
  return inner
    ? new TypeError(`${method}: ${inner.path.replace(/^descriptor\./, '')} ${inner.problem}`)
    : error;
}

const typedArrayName = /** @type {(this: unknown) => string | undefined} */ (
  Object.getOwnPropertyDescriptor(Object.getPrototypeOf(Uint8Array.prototype), Symbol.toStringTag)?.get
);

/** @param {unknown} value */
function describe(value) {
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null)
    return inspect(value, { maxStringLength: 60, breakLength: Number.POSITIVE_INFINITY });
  if (types.isProxy(value)) return 'a proxy';
  if (Array.isArray(value)) return 'an array';
  if (types.isPromise(value)) return 'a promise';
  if (types.isAnyArrayBuffer(value)) return 'an ArrayBuffer';
  const name = typedArrayName.call(value) ?? interfaceNames.get(Object.getPrototypeOf(value));
  return name ? `${/^[IO]/.test(name) ? 'an' : 'a'} ${name}` : 'an object';
}

/**
 * @param {unknown} value
 * @param {string} where
 * @param {string} expected
 * @param {string} [remedy]
 * @returns {never}
 */
function refuse(value, where, expected, remedy = types.isPromise(value) ? 'await it' : '') {
  throw failure(where, withFix(`is ${describe(value)}, and must be ${expected}`, remedy));
}

/**
 * @param {unknown} value
 * @param {string} where
 * @param {string} expected one interface, or several
 * @returns {never}
 */
function refuseObject(value, where, expected) {
  const given = describe(value);
  if (expected === 'a GPUBuffer' && (ArrayBuffer.isView(value) || types.isAnyArrayBuffer(value)))
    refuse(value, where, expected, 'put the data in one, with createBuffer() and queue.writeBuffer()');
  const remedy = {
    'a proxy': 'pass the object itself, and keep it out of reactive state',
    'a GPUCommandEncoder': expected === 'a GPUCommandBuffer' ? 'pass the result of its finish()' : '',
    'a GPURenderBundleEncoder': expected === 'a GPURenderBundle' ? 'pass the result of its finish()' : '',
    'a GPUCanvasContext': expected.includes('GPUTexture') ? 'pass the result of its getCurrentTexture()' : '',
    'a GPUTextureView': expected === 'a GPUTexture' ? 'pass the texture itself, without createView()' : '',
    'a GPUBindGroupLayout': expected.includes('GPUPipelineLayout')
      ? 'make one of it with device.createPipelineLayout({ bindGroupLayouts: [layout] })'
      : '',
    'a GPUAdapter': expected === 'a GPUDevice' ? 'pass the result of await adapter.requestDevice()' : '',
  }[given];
  return refuse(value, where, expected, remedy);
}

/**
 * @param {string} given
 * @param {string} where
 * @param {readonly string[]} values
 * @param {string} [type] the enumeration's name
 * @returns {never}
 */
function refuseTerm(given, where, values, type) {
  const meant = type === 'GPUVertexFormat' ? vertexFormatOf(given) : undefined;
  const near = meant ? [meant] : nearest(given, values);
  const remedy = near.length > 0 ? `did you mean ${terms(near)}?` : '';
  if (values.length <= MAX_LISTED || !type) return refuse(given, where, terms(values), remedy);
  const examples = near.length > 0 ? '' : `, such as ${terms(EXAMPLES[type] ?? values.slice(0, 3))}`;
  return refuse(given, where, `a ${type}${examples}`, remedy);
}

/** @param {string} text that may be a WGSL type, such as `vec3f` */
function vertexFormatOf(text) {
  const [, size, kind] = /^(?:vec([234])<?)?([fiu])(?:32>?)?$/.exec(text) ?? [];
  return kind && `${{ f: 'float', i: 'sint', u: 'uint' }[kind]}32${size ? `x${size}` : ''}`;
}

/**
 * @param {object} members the dictionary as it was given
 * @param {string} type its name
 * @param {string} member
 * @param {string} [others] its other members, with spaces between
 */
function missing(members, type, member, others = '') {
  const given = describe(members);
  const usual = FOR_MISSING[`${type}.${member}`];
  if (given !== 'an object' && given !== 'a proxy') {
    const wrapping = given.toLowerCase() === `a gpu${member}` ? `wrap it, as { ${member} }` : '';
    const remedy = FOR_GIVEN[given] ?? usual ?? wrapping;
    return failure('', withFix(`is ${given}, and must be a ${type}, with the member ${member}`, remedy));
  }
  const keys = given === 'a proxy' ? [] : Object.keys(members).slice(0, 64);
  if (keys.includes(member)) {
    const remedy = member === 'usage' || member === 'visibility' ? "check the flag's spelling" : usual;
    return failure(member, withFix(`is undefined, and is required in a ${type}`, remedy));
  }
  const unknown = keys.filter((key) => !others.split(' ').includes(key));
  const misspelt = unknown.find((key) => nearest(key, [member]).length > 0 || key.includes(member));
  const listed =
    unknown.length > 0 ? `\n  unknown members: ${unknown.slice(0, 8).map(quoted).join(', ')}` : '';
  const remedy = misspelt ? `did you mean ${member} for ${quoted(misspelt)}?` : usual;
  return failure(member, withFix(`is required in a ${type}${listed}`, remedy));
}

/** @param {string} method @param {string} required the arguments' names, with spaces between @param {number} given */
function tooFew(method, required, given) {
  const names = required.split(' ');
  return new TypeError(
    `${method}: needs ${count(names.length, 'argument')} (${names.join(', ')}), but was given ${given}`,
  );
}

/** @param {unknown} receiver @param {string} member as `GPUDevice.createBuffer` */
function wrongReceiver(receiver, member) {
  const [name, key] = member.split('.');
  const remedy = types.isProxy(receiver)
    ? 'use the object itself, and keep it out of reactive state'
    : receiver === undefined
      ? `call it on its object, or bind() it to that, since ${key} alone has lost it`
      : '';
  // An object that only inherits from the interface would otherwise be described as one.
  const given =
    describe(receiver) === `a ${name}` ? 'an object that only has its prototype' : describe(receiver);
  return new TypeError(withFix(`${member}: this is ${given}, and must be a ${name}`, remedy));
}

/** @param {string} name */
function illegalConstructor(name) {
  const isMadeByDevice =
    /^GPU(Buffer|Texture|Sampler|BindGroup|ShaderModule|QuerySet|CommandEncoder|\w+(Layout|Pipeline))$/.test(
      name,
    );
  const remedy = isMadeByDevice ? `use device.create${name.slice(3)}()` : '';
  return new TypeError(withFix(`Illegal constructor: a ${name} cannot be made with new`, remedy));
}

module.exports = {
  failure,
  illegalConstructor,
  inMethod,
  inside,
  interfaceNames,
  missing,
  refuse,
  refuseObject,
  refuseTerm,
  tooFew,
  wrongReceiver,
};
