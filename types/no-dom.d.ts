// The globals, for a project that keeps the DOM lib out: what @webgpu/types needs of it, and what `install()` adds.
// Some are type aliases, which cannot be declared twice, so a project must ask for this file by its condition.
/// <reference types="node" />
/// <reference types="@webgpu/types" />

type BufferSource = ArrayBufferView | ArrayBuffer;
type PredefinedColorSpace = 'srgb' | 'display-p3';
type EventListenerOrEventListenerObject = Parameters<EventTarget['addEventListener']>[1];

interface EventInit {
  bubbles?: boolean;
  cancelable?: boolean;
  composed?: boolean;
}

interface EventListenerOptions {
  capture?: boolean;
}

interface AddEventListenerOptions extends EventListenerOptions {
  once?: boolean;
  passive?: boolean;
  signal?: AbortSignal;
}

// Node has none of these. The member keeps them from matching every value.
interface HTMLImageElement {
  readonly naturalWidth: number;
}
interface HTMLVideoElement {
  readonly videoWidth: number;
}

declare var navigator: Navigator;

declare function requestAnimationFrame(callback: (time: number) => void): number;
declare function cancelAnimationFrame(id: number): void;

declare class ImageData {
  constructor(width: number, height: number, settings?: { colorSpace?: PredefinedColorSpace });
  constructor(
    data: Uint8ClampedArray,
    width: number,
    height?: number,
    settings?: { colorSpace?: PredefinedColorSpace },
  );
  readonly width: number;
  readonly height: number;
  readonly data: Uint8ClampedArray;
  readonly colorSpace: PredefinedColorSpace;
}

declare class ImageBitmap {
  private constructor();
  readonly width: number;
  readonly height: number;
  close(): void;
}

interface ImageBitmapOptions {
  colorSpaceConversion?: 'default' | 'none';
  imageOrientation?: 'from-image' | 'flipY' | 'none';
  premultiplyAlpha?: 'default' | 'none' | 'premultiply';
  resizeWidth?: number;
  resizeHeight?: number;
  resizeQuality?: 'pixelated' | 'low' | 'medium' | 'high';
}

type CanvasImageSource = ImageBitmap | OffscreenCanvas | HTMLCanvasElement | VideoFrame;
type ImageBitmapSource = CanvasImageSource | ImageData | Blob;
type CanvasRectangle = [x: number, y: number, width: number, height: number];

declare function createImageBitmap(
  image: ImageBitmapSource,
  options?: ImageBitmapOptions,
): Promise<ImageBitmap>;
declare function createImageBitmap(
  image: ImageBitmapSource,
  ...crop: [...CanvasRectangle, options?: ImageBitmapOptions]
): Promise<ImageBitmap>;

declare class OffscreenCanvas extends EventTarget {
  constructor(width: number, height: number);
  width: number;
  height: number;
  convertToBlob(options?: { type?: string; quality?: number }): Promise<Blob>;
  transferToImageBitmap(): ImageBitmap;
}

// Only an interface can add to the overload that @webgpu/types declares.
interface OffscreenCanvas {
  getContext(id: '2d', settings?: object): OffscreenCanvasRenderingContext2D | null;
  getContext(id: 'bitmaprenderer', settings?: object): ImageBitmapRenderingContext | null;
}

interface OffscreenCanvasRenderingContext2D {
  readonly canvas: OffscreenCanvas;
  fillStyle: string;
  clearRect(...area: CanvasRectangle): void;
  fillRect(...area: CanvasRectangle): void;
  drawImage(image: CanvasImageSource, x: number, y: number): void;
  drawImage(image: CanvasImageSource, ...to: CanvasRectangle): void;
  drawImage(image: CanvasImageSource, ...fromAndTo: [...CanvasRectangle, ...CanvasRectangle]): void;
  createImageData(width: number, height: number): ImageData;
  getImageData(...area: CanvasRectangle): ImageData;
  putImageData(image: ImageData, x: number, y: number, ...dirty: [] | CanvasRectangle): void;
}

interface ImageBitmapRenderingContext {
  readonly canvas: OffscreenCanvas;
  transferFromImageBitmap(bitmap: ImageBitmap | null): void;
}

type VideoPixelFormat =
  `I${420 | 422 | 444}${'' | 'A'}${'' | 'P10' | 'P12'}` | 'NV12' | `${'RGB' | 'BGR'}${'A' | 'X'}`;

interface VideoColorSpaceInit {
  fullRange?: boolean | null;
  matrix?: 'rgb' | 'bt709' | 'bt470bg' | 'smpte170m' | 'bt2020-ncl' | null;
  primaries?: 'bt709' | 'bt470bg' | 'smpte170m' | 'bt2020' | 'smpte432' | null;
  transfer?: 'bt709' | 'smpte170m' | 'iec61966-2-1' | 'linear' | 'pq' | 'hlg' | null;
}

interface VideoColorSpace extends Readonly<Required<VideoColorSpaceInit>> {
  toJSON(): VideoColorSpaceInit;
}
declare var VideoColorSpace: new (init?: VideoColorSpaceInit) => VideoColorSpace;

interface PlaneLayout {
  offset: number;
  stride: number;
}

type VideoRectangle = Readonly<Record<'x' | 'y' | 'width' | 'height', number>>;

interface VideoFrameInit {
  alpha?: 'keep' | 'discard';
  timestamp?: number;
  duration?: number;
  visibleRect?: Partial<VideoRectangle>;
  rotation?: number;
  flip?: boolean;
  displayWidth?: number;
  displayHeight?: number;
}

interface VideoFrameBufferInit extends Omit<VideoFrameInit, 'alpha'> {
  format: VideoPixelFormat;
  codedWidth: number;
  codedHeight: number;
  timestamp: number;
  layout?: PlaneLayout[];
  colorSpace?: VideoColorSpaceInit;
  transfer?: ArrayBuffer[];
}

interface VideoFrameCopyToOptions {
  rect?: Partial<VideoRectangle>;
  layout?: PlaneLayout[];
  format?: VideoPixelFormat;
  colorSpace?: PredefinedColorSpace;
}

interface VideoFrame {
  readonly format: VideoPixelFormat | null;
  readonly codedWidth: number;
  readonly codedHeight: number;
  readonly codedRect: VideoRectangle | null;
  readonly visibleRect: VideoRectangle | null;
  readonly rotation: number;
  readonly flip: boolean;
  readonly displayWidth: number;
  readonly displayHeight: number;
  readonly duration: number | null;
  readonly timestamp: number;
  readonly colorSpace: VideoColorSpace;
  metadata(): object;
  allocationSize(options?: VideoFrameCopyToOptions): number;
  copyTo(
    destination: ArrayBufferLike | ArrayBufferView,
    options?: VideoFrameCopyToOptions,
  ): Promise<PlaneLayout[]>;
  clone(): VideoFrame;
  close(): void;
}
declare var VideoFrame: {
  new (image: CanvasImageSource, init?: VideoFrameInit): VideoFrame;
  new (data: ArrayBufferLike | ArrayBufferView, init: VideoFrameBufferInit): VideoFrame;
};
