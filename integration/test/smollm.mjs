// SmolLM2 as transformers.js loads it, made from the publisher's safetensors: CI's mirror of the hub has no language
// model in ONNX. Like published exports, it has 4-bit weights in a file of their own, and fused attention.

import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { modelFile } from '../examples/hub.mjs';
import schema from '../node_modules/onnxruntime-web/lib/onnxjs/ort-schema/protobuf/onnx.js';
import { at } from './helpers.mjs';

const { AttributeProto, ModelProto, TensorProto } = schema.onnx;
const { FLOAT, INT32, INT64, UINT8 } = TensorProto.DataType;

const MODEL = 'HuggingFaceTB/SmolLM2-135M-Instruct';
const CONTRIB = 'com.microsoft';
const WEIGHTS = 'model_q4.onnx_data';
/** How many weights share a scale. */
const BLOCK = 32;
const POSITIONS = 256;

/** Gives a function from a name to that tensor of a safetensors file, widened from bfloat16. */
function tensorsOf(file) {
  const dataStart = 8 + Number(file.readBigUInt64LE(0));
  const header = JSON.parse(file.toString('utf8', 8, dataStart));
  return (name) => {
    const { shape, data_offsets: range } = header[`model.${name}.weight`];
    const halves = new Uint16Array(
      file.buffer,
      file.byteOffset + dataStart + range[0],
      (range[1] - range[0]) / 2,
    );
    const bits = new Uint32Array(halves.length);
    for (let i = 0; i < bits.length; i++) bits[i] = halves[i] << 16;
    return { shape, values: new Float32Array(bits.buffer) };
  };
}

/** Rounds each weight to one of 16 steps, of which the eighth is zero and the first is its block's largest. */
function quantize(values) {
  const packed = new Uint8Array(values.length / 2);
  const scales = new Float32Array(values.length / BLOCK);
  for (let block = 0; block < scales.length; block++) {
    const [start, end] = [block * BLOCK, (block + 1) * BLOCK];
    let largest = 0;
    for (let i = start; i < end; i++) if (Math.abs(values[i]) > Math.abs(largest)) largest = values[i];
    const scale = largest / -8 || 1;
    scales[block] = scale;
    for (let i = start; i < end; i++) {
      packed[i >> 1] |= Math.min(15, Math.round(values[i] / scale) + 8) << ((i & 1) * 4);
    }
  }
  return { packed, scales };
}

class Graph {
  node = [];
  initializer = [];
  input = [];
  output = [];
  /** The contents of WEIGHTS. */
  parts = [];
  #length = 0;

  constant(dataType, dims, values) {
    const name = `constant ${this.initializer.length}`;
    const bytes = new Uint8Array(values.buffer);
    // Shapes are inferred before external data is read.
    if (dataType === INT64) this.initializer.push({ name, dataType, dims, rawData: bytes });
    else {
      const place = { location: WEIGHTS, offset: this.#length, length: bytes.length };
      const externalData = Object.entries(place).map(([key, value]) => ({ key, value: String(value) }));
      this.initializer.push({
        name,
        dataType,
        dims,
        externalData,
        dataLocation: TensorProto.DataLocation.EXTERNAL,
      });
      this.parts.push(bytes);
      this.#length += bytes.length;
    }
    return name;
  }

  /** Adds a node, and gives the name of its first output. */
  add(opType, input, { domain, output = [`value ${this.node.length}`], ...attributes } = {}) {
    const { INT, FLOAT } = AttributeProto.AttributeType;
    const attribute = Object.entries(attributes).map(([name, value]) =>
      Number.isInteger(value) ? { name, type: INT, i: value } : { name, type: FLOAT, f: value },
    );
    this.node.push({ opType, domain, input, output, attribute });
    return output[0];
  }

  /** @param {'input' | 'output'} side */
  declare(side, name, elemType, ...shape) {
    const dim = shape.map((size) => (typeof size === 'string' ? { dimParam: size } : { dimValue: size }));
    this[side].push({ name, type: { tensorType: { elemType, shape: { dim } } } });
    return name;
  }
}

function llama(config, tensor) {
  const { num_attention_heads: heads, num_key_value_heads: keyHeads } = config;
  const headSize = config.hidden_size / heads;
  const graph = new Graph();

  const floats = ({ shape, values }) => graph.constant(FLOAT, shape, values);
  const integer = (value, dims = []) => graph.constant(INT64, dims, BigInt64Array.of(value));
  const normalize = (x, name) =>
    graph.add('SimplifiedLayerNormalization', [x, floats(tensor(name))], { epsilon: config.rms_norm_eps });
  function linear(x, name, output) {
    const { shape, values } = tensor(name);
    const [N, K] = shape;
    const { packed, scales } = quantize(values);
    const weights = graph.constant(UINT8, [N, K / BLOCK, BLOCK / 2], packed);
    const inputs = [x, weights, floats({ shape: [scales.length], values: scales })];
    return graph.add('MatMulNBits', inputs, { domain: CONTRIB, output, N, K, bits: 4, block_size: BLOCK });
  }

  const pairs = headSize / 2;
  const angles = Float32Array.from(
    { length: POSITIONS * pairs },
    (_, i) => Math.floor(i / pairs) / config.rope_theta ** ((i % pairs) / pairs),
  );
  const rotations = [Math.cos, Math.sin].map((f) =>
    floats({ shape: [POSITIONS, pairs], values: angles.map(f) }),
  );

  const tokens = graph.declare('input', 'input_ids', INT64, 'batch_size', 'sequence_length');
  const mask = graph.declare('input', 'attention_mask', INT64, 'batch_size', 'total_sequence_length');
  const lengths = [
    graph.add('Sub', [graph.add('ReduceSum', [mask, integer(1n, [1])]), integer(1n)]),
    graph.add('Gather', [graph.add('Shape', [mask]), integer(1n)]),
  ].map((length) => graph.add('Cast', [length], { to: INT32 }));

  let x = graph.add('Gather', [floats(tensor('embed_tokens')), tokens]);
  for (let i = 0; i < config.num_hidden_layers; i++) {
    const cache = (side, prefix, length) =>
      ['key', 'value'].map((it) =>
        graph.declare(side, `${prefix}.${i}.${it}`, FLOAT, 'batch_size', keyHeads, length, headSize),
      );
    const past = cache('input', 'past_key_values', 'past_sequence_length');
    const present = cache('output', 'present', 'total_sequence_length');
    const layer = `layers.${i}`;

    const toAttend = normalize(x, `${layer}.input_layernorm`);
    const projections = ['q', 'k', 'v'].map((it) => linear(toAttend, `${layer}.self_attn.${it}_proj`));
    const attended = graph.add('GroupQueryAttention', [...projections, ...past, ...lengths, ...rotations], {
      domain: CONTRIB,
      output: [`attended ${i}`, ...present],
      num_heads: heads,
      kv_num_heads: keyHeads,
      do_rotary: 1,
    });
    x = graph.add('Add', [x, linear(attended, `${layer}.self_attn.o_proj`)]);

    const toFeed = normalize(x, `${layer}.post_attention_layernorm`);
    const [gate, up] = ['gate', 'up'].map((it) => linear(toFeed, `${layer}.mlp.${it}_proj`));
    const hidden = graph.add('Mul', [graph.add('Mul', [gate, graph.add('Sigmoid', [gate])]), up]);
    x = graph.add('Add', [x, linear(hidden, `${layer}.mlp.down_proj`)]);
  }
  const logits = graph.declare('output', 'logits', FLOAT, 'batch_size', 'sequence_length', config.vocab_size);
  linear(normalize(x, 'norm'), 'embed_tokens', [logits]);
  return graph;
}

/** The model's folder, which is made once. */
export async function smolLmFolder() {
  const folder = at('.cache/SmolLM2-q4');
  if (existsSync(`${folder}/config.json`)) return folder;

  const config = JSON.parse(await modelFile(MODEL, 'config.json'));
  const graph = llama(config, tensorsOf(await modelFile(MODEL, 'model.safetensors')));
  const opsetImport = [{ version: 21 }, { domain: CONTRIB, version: 1 }];
  mkdirSync(`${folder}/onnx`, { recursive: true });
  writeFileSync(
    `${folder}/onnx/model_q4.onnx`,
    ModelProto.encode({ irVersion: 10, opsetImport, graph }).finish(),
  );
  writeFileSync(`${folder}/onnx/${WEIGHTS}`, Buffer.concat(graph.parts));
  for (const file of ['generation_config.json', 'tokenizer.json', 'tokenizer_config.json']) {
    writeFileSync(`${folder}/${file}`, await modelFile(MODEL, file));
  }
  config['transformers.js_config'] = { use_external_data_format: true };
  writeFileSync(`${folder}/config.json`, JSON.stringify(config));
  return folder;
}
