// The files that the examples are given.

import 'navigator-gpu/register';

/** Top left, top right, bottom left, bottom right. */
export const QUARTERS = [
  [240, 0, 0],
  [0, 200, 0],
  [0, 0, 160],
  [240, 200, 0],
];

/** A PNG file with one of QUARTERS in each corner. */
export async function quartersPng(size) {
  const canvas = new OffscreenCanvas(size, size);
  const pen = canvas.getContext('2d');
  const half = size / 2;
  for (const [i, color] of QUARTERS.entries()) {
    pen.fillStyle = `rgb(${color})`;
    pen.fillRect((i % 2) * half, (i >> 1) * half, half, half);
  }
  return Buffer.from(await (await canvas.convertToBlob()).arrayBuffer());
}

/** Two triangles, as x, y, z, u, v. */
const SQUARE = new Float32Array(
  [0, 2, 1, 1, 2, 3].flatMap((i) => [(i % 2) * 2 - 1, 1 - (i >> 1) * 2, 0, i % 2, i >> 1]),
);
export const squareVertices = Buffer.from(SQUARE.buffer);

/** The JSON of a glTF model: a textured square that faces the front. */
export function squareGltf(buffer, image, imageViews = []) {
  const attribute = { bufferView: 0, componentType: 5126, count: 6 };
  return JSON.stringify({
    asset: { version: '2.0' },
    scenes: [{ nodes: [0] }],
    nodes: [{ mesh: 0 }],
    meshes: [{ primitives: [{ attributes: { POSITION: 0, TEXCOORD_0: 1 }, material: 0 }] }],
    materials: [{ pbrMetallicRoughness: { baseColorTexture: { index: 0 }, metallicFactor: 0 } }],
    textures: [{ source: 0 }],
    images: [image],
    accessors: [
      { ...attribute, type: 'VEC3', min: [-1, -1, 0], max: [1, 1, 0] },
      { ...attribute, type: 'VEC2', byteOffset: 12 },
    ],
    bufferViews: [{ buffer: 0, byteLength: SQUARE.byteLength, byteStride: 20 }, ...imageViews],
    buffers: [buffer],
  });
}

/** The same model as one binary file, with `png` inside. */
export function squareGlb(png) {
  const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);
  const chunk = (type, data, padding) => {
    const padded = Buffer.concat([data, Buffer.alloc(-data.length & 3, padding)]);
    return Buffer.concat([words(padded.length), Buffer.from(type), padded]);
  };
  const binary = Buffer.concat([squareVertices, png]);
  const json = squareGltf({ byteLength: binary.length }, { bufferView: 1, mimeType: 'image/png' }, [
    { buffer: 0, byteOffset: squareVertices.length, byteLength: png.length },
  ]);
  const chunks = Buffer.concat([chunk('JSON', Buffer.from(json), ' '), chunk('BIN\0', binary, 0)]);
  return Buffer.concat([Buffer.from('glTF'), words(2, 12 + chunks.length), chunks]);
}
