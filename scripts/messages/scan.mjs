// Finds what a message shows of the implementation: Rust's names, its Debug output, and wgpu's words.
import fs from 'node:fs';
import { createRequire } from 'node:module';

/** @param {string} text */
const wordsOf = (text) => text.match(/\w+/g) ?? [];

const IDL = fs.readFileSync(createRequire(import.meta.url).resolve('@webref/idl/webgpu.idl'), 'utf8');

/** Names from JavaScript and the web that the IDL does not have, and proper names. */
const WEB_WORDS = `WebGPU WebIDL JavaScript TypeError RangeError OperationError AbortError InvalidStateError
  ArrayBufferView SharedArrayBuffer DataView TypedArray BigInt Symbol Infinity NaN Unicode KiB MiB GiB
  VideoFrameBufferInit VideoPixelFormat Blob Promise Vulkan Metal SwiftShader Node`;

/** WGSL's own names that have an underscore, but for those of textures. */
const WGSL_WORDS = `read_write workgroup_size const_assert must_use blend_src sampler_comparison
  vertex_index instance_index front_facing frag_depth sample_index sample_mask clip_distances primitive_index
  local_invocation_id local_invocation_index global_invocation_id global_invocation_index workgroup_id
  workgroup_index num_workgroups subgroup_invocation_id subgroup_size subgroup_id num_subgroups old_value
  less_equal greater_equal dual_source_blending subgroup_size_control atomic_vec2u_min_max derivative_uniformity
  subgroup_uniformity fragment_depth immediate_address_space linear_indexing packed_4x8_integer_dot_product
  pointer_composite_access readonly_and_readwrite_storage_textures swizzle_assignment texture_and_sampler_let
  buffer_view texture_formats_tier1 uniform_buffer_standard_layout unrestricted_pointer_parameters`;

const KNOWN = new Set(wordsOf(`${IDL} ${WEB_WORDS} ${WGSL_WORDS}`));
const KNOWN_FAMILIES = [
  /^texture_(external|(depth_|storage_)?(multisampled_)?([123]d|cube)(_array)?)$/,
  /^__(frexp|modf|atomic_compare_exchange)_result/,
  /^(Big)?(Int|Uint|Float)\d+(Clamped)?Array$/,
  /^NAVIGATOR_GPU_/,
];

/** A quoted string is the script's own: a label, a name from its shader, or a value. */
export const QUOTED = /"(?:[^"\\\n]|\\.)*"|(?<!\w)'[^'\n]*'/g;

/** Text that is wrong whatever its words are. @type {[string, RegExp][]} */
const MARKS = [
  ['a Rust path', /\w*::\w*/g],
  [
    'Debug output',
    /\b(?:Some|Ok|Err)\(|\bNone\b|\b[A-Z]\w* \{ \w+:|\{ \w+_\w+:|(?<!new )\b[A-Z][a-z]+\(|\d\.\.=?\d|\[\d+\] = /g,
  ],
  ['a backtick', /`[^`\n]*`?/g],
  ['a name of the implementation', /\b(?:wgpu|naga)|internal error/gi],
];

/** Words that are wrong unless they are known. @type {[string, RegExp][]} */
const NAMES = [
  ['a snake_case name', /\b[a-z][a-z\d]*_\w*/g],
  ['a constant', /\b[A-Z][A-Z\d]*_\w+/g],
  ['a CamelCase name', /\b(?:[A-Z][a-z]+[A-Z\d]\w*|[A-Z]+\d+[A-Z][a-z]\w*|GPU[A-Z]\w+|D[123])\b/g],
  ['a capital within a sentence', /(?<=[a-z,] |[([])[A-Z][a-z]+\b/g],
];

const CARETS = /^\s*\^[\^~]*\s*$/;
const CONTROL = /(?!\n)[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

/**
 * Whether a line is the script's WGSL: a declaration, or an excerpt, which has a number or carets under it.
 * @type {(line: string, next?: string) => boolean}
 */
const isSource = (line, next = '') =>
  /^ {2}wgsl: |^\s*\d+ *[│|]/.test(line) || CARETS.test(next) || CARETS.test(line);

/**
 * What is wrong with a message, each finding with the text that shows it. A good message has none.
 * @param {string} message
 * @returns {string[]}
 */
export function scan(message) {
  const source = [];
  const prose = [];
  const lines = message.split('\n');
  for (const [index, line] of lines.entries()) {
    if (index > 0 && isSource(line, lines[index + 1])) source.push(line);
    else prose.push(line);
  }
  const text = prose.join('\n');
  const unquoted = text.replace(QUOTED, '""');
  const sourceWords = new Set(wordsOf(source.join('\n')));
  /** @param {string} word */
  const isKnown = (word) =>
    KNOWN.has(word) ||
    KNOWN.has(word.replace(/s$/, '')) ||
    sourceWords.has(word) ||
    KNOWN_FAMILIES.some((family) => family.test(word));

  const findings = new Set();
  for (const [what, pattern] of MARKS) {
    for (const mark of unquoted.match(pattern) ?? []) findings.add(`${what}: ${mark}`);
  }
  for (const [what, pattern] of NAMES) {
    for (const word of unquoted.match(pattern) ?? []) if (!isKnown(word)) findings.add(`${what}: ${word}`);
  }
  for (const character of text.match(CONTROL) ?? []) {
    findings.add(`a control character: U+${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
  }
  return [...findings];
}
