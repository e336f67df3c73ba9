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
interface VideoFrame {
  readonly codedWidth: number;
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

type CanvasImageSource = ImageBitmap | OffscreenCanvas | HTMLCanvasElement;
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
