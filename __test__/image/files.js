'use strict';
// Makes small image files and colour profiles, byte by byte.

const fs = require('node:fs');
const path = require('node:path');
const { deflateSync, gzipSync } = require('node:zlib');

const FIXTURES = path.join(__dirname, 'fixtures');
const fixture = (name) => fs.readFileSync(path.join(FIXTURES, name));
const decode = (bytes, options) => createImageBitmap(new Blob([bytes]), options);

const join = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const little = (...words) => Buffer.from(Uint32Array.from(words).buffer);
const big = (...words) => little(...words).swap32();
const shorts = (values) => Buffer.from(Uint16Array.from(values).buffer).swap16();
const zeros = (count) => Buffer.alloc(count);

function chunk(type, data) {
  // Node 20 has no `crc32`, but gzip's trailer starts with one.
  const crc = gzipSync(join(type, data)).subarray(-8, -4).reverse();
  return join(big(data.length), type, data, crc);
}

/** A PNG of one pixel, which is grey or RGB. */
const png = (pixel, ...chunks) =>
  join(
    [0x89],
    'PNG\r\n\x1a\n',
    chunk('IHDR', join(big(1, 1), [8, pixel.length === 1 ? 0 : 2, 0, 0, 0])),
    ...chunks,
    chunk('IDAT', deflateSync(join([0], pixel))),
    chunk('IEND', ''),
  );

const CHUNKS = {
  gAMA: (gamma) => chunk('gAMA', big(Math.round(gamma * 1e5))),
  cHRM: (points) => chunk('cHRM', big(...points.map((value) => Math.round(value * 1e5)))),
  cICP: (primaries, transfer) => chunk('cICP', [primaries, transfer, 0, 1]),
  iCCP: (profile) => chunk('iCCP', join('a\0\0', deflateSync(profile))),
  sRGB: () => chunk('sRGB', [0]),
};

const fixed = (values) => big(...values.map((value) => Math.round(value * 65536)));

function icc(space, connection, tags) {
  const entries = Object.entries(tags).map(([name, tag]) => [name, join(tag, zeros(-tag.length & 3))]);
  let end = 132 + 12 * entries.length;
  const table = entries.map(([name, tag]) => {
    end += tag.length;
    return join(name, big(end - tag.length, tag.length));
  });
  const header = join(big(end, 0, 2 << 24), 'mntr', space, connection, shorts([2020, 1, 1, 0, 0, 0]), 'acsp');
  const white = join(zeros(28), fixed([0.9642, 1, 0.8249]), zeros(48));
  return join(header, white, big(entries.length), ...table, ...entries.map(([, tag]) => tag));
}

const curve = (gamma) => join('curv', big(0, 1), shorts([gamma * 256]));
const greyProfile = (gamma) => icc('GRAY', 'XYZ ', { kTRC: curve(gamma) });

/** With the primaries of sRGB. */
function rgbProfile(gamma) {
  const xyz = (...values) => join('XYZ ', big(0), fixed(values));
  const [rTRC, gTRC, bTRC] = Array(3).fill(curve(gamma));
  const [rXYZ, gXYZ] = [xyz(0.43607, 0.22249, 0.01392), xyz(0.38515, 0.71687, 0.09708)];
  return icc('RGB ', 'XYZ ', { rXYZ, gXYZ, bXYZ: xyz(0.14307, 0.06061, 0.7141), rTRC, gTRC, bTRC });
}

/** A table that gives greys, whose lightness goes from 0 to 50 with the first channel. */
function tableProfile(space) {
  const inputs = space.trim().length;
  const corners = Array.from({ length: 2 ** inputs }, (_, at) => [
    (at >> (inputs - 1)) << 15,
    0x8080,
    0x8080,
  ]);
  const straight = (count) => Array(count).fill([0, 0xffff]).flat();
  const tables = shorts([2, 2, ...straight(inputs), ...corners.flat(), ...straight(3)]);
  const A2B0 = join('mft2', big(0), [inputs, 3, 2, 0], fixed([1, 0, 0, 0, 1, 0, 0, 0, 1]), tables);
  return icc(space, 'Lab ', { A2B0 });
}

const withProfile = (jpeg, profile) =>
  join(
    [0xff, 0xd8, 0xff, 0xe2],
    shorts([profile.length + 16]),
    'ICC_PROFILE\0\x01\x01',
    profile,
    jpeg.subarray(2),
  );

/** An uncompressed BMP of one 32-bit pixel, with the header of version 5. */
function bmp([r, g, b, a], { alphaMask = 0, profile = '' }) {
  const size = little(124, 1, 1, (32 << 16) | 1, 0, 0, 0, 0, 0, 0);
  const colors = join(profile ? 'DEBM' : 'BGRs', zeros(52), little(128, profile.length, 0));
  const masks = little(0xff0000, 0xff00, 0xff, alphaMask);
  return join('BM', little(142 + profile.length, 0, 138), size, masks, colors, [b, g, r, a], profile);
}

module.exports = {
  CHUNKS,
  FIXTURES,
  bmp,
  decode,
  fixture,
  greyProfile,
  png,
  rgbProfile,
  tableProfile,
  withProfile,
};
