// Reads a safetensors file: the length of a JSON header, that header, then the tensors' bytes.

/**
 * Returns a function that gives a copy of the named tensor, which must be of 32-bit floats.
 * @param {Buffer} file
 */
export function readTensors(file) {
  const dataStart = 8 + Number(file.readBigUInt64LE(0));
  /** @type {Record<string, { dtype: string, shape: number[], data_offsets: [number, number] }>} */
  const header = JSON.parse(file.toString('utf8', 8, dataStart));
  /** @param {string} name */
  return (name) => {
    if (header[name]?.dtype !== 'F32') throw new Error(`the model has no f32 tensor ${name}`);
    const [start, end] = header[name].data_offsets.map((offset) => file.byteOffset + dataStart + offset);
    return { shape: header[name].shape, values: new Float32Array(file.buffer.slice(start, end)) };
  };
}
