// Asks ffprobe about a video, and puts the answer in a VideoFrame's terms.
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';

/** @type {Record<string, string | undefined>} */
const MATRICES = { bt709: 'bt709', bt470bg: 'bt470bg', smpte170m: 'smpte170m', bt2020nc: 'bt2020-ncl' };
const PRIMARIES = ['bt709', 'bt470bg', 'smpte170m', 'bt2020', 'smpte432'];
/** @type {Record<string, string | undefined>} */
const TRANSFERS = { linear: 'linear', smpte2084: 'pq', 'arib-std-b67': 'hlg' };

const MAX_RATE = 240;

/** NaN where ffprobe does not know. @param {string} [text] such as `30000/1001` or `4:3` */
function ratio(text = '') {
  const [above, below] = text.split(/[:/]/).map(Number);
  return above > 0 && below > 0 ? above / below : Number.NaN;
}

/** Most encoders take no odd size. @param {number} length */
const even = (length) => 2 * Math.max(1, Math.round(length / 2));

/** @param {string} url */
export async function probe(url) {
  const args = [...'-v error -select_streams V:0 -show_streams -show_format -of json'.split(' '), url];
  const { stdout } = await promisify(execFile)('ffprobe', args).catch(({ code, stderr }) => {
    throw new Error(code === 'ENOENT' ? 'ffprobe is not on the path: install ffmpeg' : stderr.trim());
  });
  const { streams, format } = JSON.parse(stdout);
  if (streams.length === 0) throw new Error(`${url} has no video`);
  const [stream] = streams;

  // Raw frames have no times, so a rate that varies becomes its highest. Some containers give their clock's for that.
  const rate = ratio(stream.r_frame_rate) <= MAX_RATE ? stream.r_frame_rate : stream.avg_frame_rate;
  // ffmpeg turns the frames upright, which ffprobe does not allow for.
  const rotation = stream.side_data_list?.find((/** @type {any} */ data) => data.rotation)?.rotation;
  const upright = (/** @type {number[]} */ size) =>
    Math.abs(rotation) % 180 === 90 ? size.toReversed() : size;
  const { width, height } = stream;
  const [codedWidth, codedHeight] = upright([width, height]);
  const [displayWidth, displayHeight] = upright([
    width * (ratio(stream.sample_aspect_ratio) || 1),
    height,
  ]).map(even);
  const colorSpace = /** @type {VideoColorSpaceInit} */ ({
    // Where a file does not say, players go by its size.
    matrix: MATRICES[stream.color_space] ?? (height > 576 ? 'bt709' : 'smpte170m'),
    primaries: PRIMARIES.includes(stream.color_primaries) ? stream.color_primaries : 'bt709',
    transfer: TRANSFERS[stream.color_transfer] ?? 'bt709',
    fullRange: stream.color_range === 'pc',
  });
  const init = { codedWidth, codedHeight, displayWidth, displayHeight, colorSpace };
  return { init, rate, frameTime: 1e6 / ratio(rate), expected: Math.round(format.duration * ratio(rate)) };
}
