// One ffmpeg decodes, the GPU shades, and another ffmpeg encodes. Each step waits when the next falls behind.
import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { probe } from './probe.mjs';
import { shader } from './shade.mjs';

/** @param {string[]} args */
function ffmpeg(args) {
  const child = spawn('ffmpeg', ['-v', 'error', '-nostdin', ...args]);
  let complaints = '';
  child.stderr.on('data', (text) => {
    complaints = (complaints + text).slice(-2000);
  });
  /** Its error, unless it ends well or is killed. @type {Promise<Error | undefined>} */
  const ended = new Promise((resolve) => {
    child.on('error', resolve);
    child.on('close', (code, signal) => {
      const hasFailed = code !== 0 && !(signal && child.killed);
      resolve(hasFailed ? new Error(`ffmpeg failed: ${complaints.trim() || (signal ?? code)}`) : undefined);
    });
  });
  return { child, ended, complaints: () => complaints.trim() };
}

/**
 * Cuts a stream of I420 bytes into frames. A frame copies its bytes, so one buffer serves for all.
 * @param {AsyncIterable<Buffer>} chunks
 * @param {Awaited<ReturnType<typeof probe>>} video
 */
async function* framesOf(chunks, { init, frameTime }) {
  const { codedWidth: width, codedHeight: height } = init;
  const bytes = Buffer.alloc(width * height + 2 * Math.ceil(width / 2) * Math.ceil(height / 2));
  let [filled, count] = [0, 0];
  for await (const chunk of chunks) {
    for (let taken = 0; taken < chunk.length; ) {
      const copied = chunk.copy(bytes, filled, taken);
      taken += copied;
      filled = (filled + copied) % bytes.length;
      if (filled === 0)
        yield new VideoFrame(bytes, { ...init, format: 'I420', timestamp: count++ * frameTime });
    }
  }
  if (filled > 0) throw new Error(`the last frame has ${filled} of its ${bytes.length} bytes`);
}

/**
 * Gives the number of frames. The sound is kept. It writes over no file, and after a failure leaves one only if the
 * input is damaged.
 * @param {GPUDevice} device
 * @param {string} effect WGSL
 * @param {string} input
 * @param {string} output whose extension picks the codecs
 * @param {(done: number, expected: number) => void} [onProgress]
 */
export async function transcode(device, effect, input, output, onProgress) {
  if (existsSync(output)) throw new Error(`${output} exists already`);
  const video = await probe(`file:${input}`);
  const { init, rate, expected } = video;
  const shade = await shader(device, effect, init);

  // The decoder changes no matrix and no range, and where it must make YUV of RGB it takes those of the frames.
  const matrix = init.colorSpace.matrix?.replace(/-ncl|bg/, '');
  const range = init.colorSpace.fullRange ? 'pc' : 'tv';
  const filter = `scale=in_color_matrix=${matrix}:out_color_matrix=${matrix}:out_range=${range}`;
  const decoder = ffmpeg([
    ...['-i', `file:${input}`],
    ...`-map 0:V:0 -r ${rate} -vf ${filter} -pix_fmt yuv420p -f rawvideo -`.split(' '),
  ]);
  const size = `${init.displayWidth}x${init.displayHeight}`;
  const encoder = ffmpeg([
    ...`-f rawvideo -pix_fmt rgba -s ${size} -framerate ${rate} -i -`.split(' '),
    ...['-i', `file:${input}`],
    ...'-map 0:v -map 1:a? -vf scale=out_color_matrix=bt709:out_range=tv -pix_fmt yuv420p'.split(' '),
    ...'-colorspace bt709 -color_primaries bt709 -color_trc bt709 -color_range tv'.split(' '),
    ...['-n', `file:${output}`],
  ]);

  let done = 0;
  const failure = await pipeline(
    framesOf(decoder.child.stdout, video),
    shade,
    async function* (pictures) {
      for await (const picture of pictures) {
        yield picture;
        done++;
        onProgress?.(done, expected);
      }
    },
    encoder.child.stdin,
  ).catch((error) => error);
  if (failure) for (const { child } of [decoder, encoder]) child.kill('SIGKILL');

  // A pipe that breaks says less than the ffmpeg at its end.
  const error = (await encoder.ended) ?? failure ?? (await decoder.ended);
  if (error) {
    await rm(output, { force: true });
    throw error;
  }
  // ffmpeg goes on past damage, and ends well.
  const damage = decoder.complaints();
  if (damage) throw new Error(`${output} has ${done} frames, but ${input} is damaged: ${damage}`);
  return done;
}
