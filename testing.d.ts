import 'navigator-gpu/types';

/** RGBA bytes with straight alpha, in rows from the top. An `ImageData` is one. */
export interface Pixels {
  readonly width: number;
  readonly height: number;
  readonly data: Uint8ClampedArray;
}

/** A canvas of any kind, an `ImageBitmap` or an `ImageData`. */
export interface ImageSource {
  readonly width: number;
  readonly height: number;
}

export interface Texels {
  width: number;
  height: number;
  format: GPUTextureFormat;
  /**
   * A number for each channel, in the format's order, with no padding between rows. Half floats come as a
   * `Float32Array`, and a packed format as one `Uint32Array` element for each texel.
   */
  data: Uint8Array | Int8Array | Uint16Array | Int16Array | Uint32Array | Int32Array | Float32Array;
}

export interface ImageOptions {
  /** By how much, out of 255, a channel may differ before its pixel counts as different. Default: 2. */
  tolerance?: number;
  /** How many pixels may be different. Default: 0. */
  maxDifferentPixels?: number;
  /** Writes the golden file if it differs. Default: whether NAVIGATOR_GPU_UPDATE_GOLDENS is set. */
  update?: boolean;
}

export interface ErrorWatch {
  /** Waits for the work issued so far, and rejects if there were uncaptured errors since the last check. */
  check(): Promise<void>;
  stop(): void;
}

/** The contents of a buffer that has `COPY_SRC` or `MAP_READ` usage, after the work submitted so far. */
export function readBuffer<T = Uint8Array>(
  buffer: GPUBuffer,
  type?: new (bytes: ArrayBuffer) => T,
  range?: { offset?: number; size?: number },
): Promise<T>;

/** One layer of one mip level of a texture that has `COPY_SRC` usage. */
export function readTexture(
  texture: GPUTexture,
  options?: { mipLevel?: number; layer?: number; aspect?: GPUTextureAspect },
): Promise<Texels>;

/** What a canvas or an `ImageBitmap` shows, in sRGB. */
export function readCanvas(source: ImageSource): Promise<Pixels>;

/**
 * Rejects unless `source` looks like the PNG file `golden`, and then writes NAME.actual.png beside it and, if
 * their sizes agree, NAME.diff.png. A missing golden file is written, except where the CI environment variable
 * is set and `update` is not: there it fails.
 */
export function assertImage(
  source: ImageSource | GPUTexture,
  golden: string | { readonly href: string },
  options?: ImageOptions,
): Promise<void>;

/** Collects the uncaptured errors of every device, for a runner's `afterEach`. */
export function watchErrors(): ErrorWatch;

/** Wraps a test, so that it fails if any device raises an uncaptured error while it runs. */
export function failOnErrors<Args extends unknown[], Result>(
  test: (...args: Args) => Result,
): (...args: Args) => Promise<Awaited<Result>>;
