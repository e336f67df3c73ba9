// GPT-2's forward pass for one token, in TensorFlow.js, with a cache of the earlier tokens' keys and values.

/** @typedef {any} Tensor TensorFlow.js is not installed where types are checked */
/** @typedef {{ weight: Tensor, bias: Tensor }} Parameters */
/** @typedef {{ keys: Tensor, values: Tensor }} Memory of one layer, each [heads, tokens, width of a head] */

/** The table of tokens is in parts of this many rows, since a binding may have only 128 MiB. */
const PART_ROWS = 2 ** 15;

export class Gpt2 {
  #tf;
  #config;
  #tokens;
  #positions;
  #layers;
  #lastNorm;

  /**
   * @param {any} tf
   * @param {{ n_layer: number, n_head: number, n_embd: number, layer_norm_epsilon: number }} config
   * @param {ReturnType<typeof import('./safetensors.mjs').readTensors>} read
   */
  constructor(tf, config, read) {
    /** @param {string} name */
    const tensor = (name) => {
      const { values, shape } = read(`transformer.${name}`);
      return tf.tensor(values, shape);
    };
    /** @param {string} name @returns {Parameters} */
    const parameters = (name) => ({ weight: tensor(`${name}.weight`), bias: tensor(`${name}.bias`) });
    this.#tf = tf;
    this.#config = config;
    const { values, shape } = read('transformer.wte.weight');
    const [rows, width] = shape;
    this.#tokens = Array.from({ length: Math.ceil(rows / PART_ROWS) }, (_, i) => {
      const part = values.slice(i * PART_ROWS * width, (i + 1) * PART_ROWS * width);
      return tf.tensor(part, [part.length / width, width]);
    });
    this.#positions = tensor('wpe.weight');
    this.#layers = Array.from({ length: config.n_layer }, (_, i) => ({
      attentionNorm: parameters(`h.${i}.ln_1`),
      attentionIn: parameters(`h.${i}.attn.c_attn`),
      attentionOut: parameters(`h.${i}.attn.c_proj`),
      feedNorm: parameters(`h.${i}.ln_2`),
      feedIn: parameters(`h.${i}.mlp.c_fc`),
      feedOut: parameters(`h.${i}.mlp.c_proj`),
    }));
    this.#lastNorm = parameters('ln_f');
  }

  /**
   * The likeliest token to follow, and the cache with this token in it. The caller disposes of both.
   * @param {number} token
   * @param {Memory[]} cache empty for the first token
   * @returns {{ next: Tensor, cache: Memory[] }}
   */
  step(token, cache) {
    const tf = this.#tf;
    /** @param {Tensor} table @param {number} index */
    const rowOf = (table, index) => tf.gather(table, tf.tensor1d([index], 'int32'));
    return tf.tidy(() => {
      const embedding = rowOf(this.#tokens[Math.floor(token / PART_ROWS)], token % PART_ROWS);
      let x = tf.add(embedding, rowOf(this.#positions, cache[0]?.keys.shape[1] ?? 0));
      const grown = [];
      for (const [i, layer] of this.#layers.entries()) {
        const projected = this.#linear(this.#normalize(x, layer.attentionNorm), layer.attentionIn);
        const { attended, memory } = this.#attend(projected, cache[i]);
        grown.push(memory);
        x = tf.add(x, this.#linear(attended, layer.attentionOut));
        const hidden = this.#gelu(this.#linear(this.#normalize(x, layer.feedNorm), layer.feedIn));
        x = tf.add(x, this.#linear(hidden, layer.feedOut));
      }
      const last = this.#normalize(x, this.#lastNorm);
      const logits = this.#tokens.map((part) => tf.matMul(last, part, false, true));
      return { next: tf.argMax(tf.concat(logits, 1), 1), cache: grown };
    });
  }

  /** @param {Tensor} projected the query, key and value @param {Memory | undefined} earlier */
  #attend(projected, earlier) {
    const tf = this.#tf;
    const { n_head: heads, n_embd: width } = this.#config;
    const [query, key, value] = tf.split(tf.reshape(projected, [3 * heads, 1, width / heads]), 3);
    const keys = earlier ? tf.concat([earlier.keys, key], 1) : key;
    const values = earlier ? tf.concat([earlier.values, value], 1) : value;
    const scores = tf.mul(tf.matMul(query, keys, false, true), Math.sqrt(heads / width));
    return {
      attended: tf.reshape(tf.matMul(tf.softmax(scores), values), [1, width]),
      memory: { keys, values },
    };
  }

  /** @param {Tensor} x @param {Parameters} parameters */
  #linear(x, { weight, bias }) {
    return this.#tf.fused.matMul({ a: x, b: weight, bias });
  }

  /** @param {Tensor} x @param {Parameters} parameters */
  #normalize(x, { weight, bias }) {
    const { mean, variance } = this.#tf.moments(x, 1);
    return this.#tf.batchNorm(x, mean, variance, bias, weight, this.#config.layer_norm_epsilon);
  }

  /** The approximation with tanh, written with a sigmoid: (1 + tanh u) / 2 is sigmoid 2u. @param {Tensor} x */
  #gelu(x) {
    const tf = this.#tf;
    const cubic = tf.mul(x, tf.add(tf.mul(tf.square(x), 0.044715), 1));
    return tf.mul(x, tf.sigmoid(tf.mul(cubic, 2 * Math.sqrt(2 / Math.PI))));
  }
}
