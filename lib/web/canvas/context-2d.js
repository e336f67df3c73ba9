'use strict';
// The part of the 2D context that moves pixels. Paths, text, transforms and effects are refused.
// https://html.spec.whatwg.org/multipage/canvas.html#offscreencanvasrenderingcontext2d

const native = require('../../addon/native.js');
const { colorSpace, rectangle } = require('../../image/arguments.js');
const webidl = require('../../base/webidl.js');
const { consume, copyImage, inColorSpace, rgba8, takePixels } = require('../../image/image.js');
const { ImageData, isImageData } = require('../../image/image-data.js');
const { isLoading, isRendered, snapshot } = require('../../image/sources.js');
const { sharpen } = require('../../image/svg/vector.js');
const { Raster, intersect } = require('./raster.js');

/** @typedef {import('../../image/image.js').Rect} Rect */

const BLACK = Uint8ClampedArray.of(0, 0, 0, 255);
/** @type {{ fillStyle: string, fill: Uint8ClampedArray, smooth: boolean }} */
const DEFAULT_STATE = { fillStyle: '#000000', fill: BLACK, smooth: true };

class Context2D {
  state = DEFAULT_STATE;
  /** @type {(typeof DEFAULT_STATE)[]} */
  saved = [];
  /** @type {Raster | null} */
  #raster = null;

  /**
   * @param {import('./surface.js').Surface} surface
   * @param {unknown} options
   */
  constructor(surface, options) {
    const settings = Object(options) === options ? webidl.dictionary(options, 'getContext: options') : {};
    this.surface = surface;
    this.alpha = settings.alpha === undefined || Boolean(settings.alpha);
    this.colorSpace = colorSpace(settings.colorSpace, 'getContext: colorSpace');
    this.face = new OffscreenCanvasRenderingContext2D(webidl.INTERNAL, this);
  }

  get raster() {
    if (!this.#raster) {
      this.#raster = new Raster({ x: 0, y: 0, width: this.surface.width, height: this.surface.height });
      if (!this.alpha) this.#raster.fill(this.#raster.rect, BLACK);
    }
    return this.#raster;
  }

  /** The pixels, to be read. */
  get result() {
    return this.raster;
  }

  /** @param {string} what */
  unsupported(what) {
    return new DOMException(
      `${what} is not supported: this 2D context only copies, fills and reads pixels. For 2D drawing use ` +
        'a canvas of @napi-rs/canvas, which createImageBitmap() and copyExternalImageToTexture() accept.',
      'NotSupportedError',
    );
  }

  /** @param {string} what A drawing call that cannot be carried out. */
  refuse(what) {
    throw this.unsupported(what);
  }

  snapshot() {
    const { data, rect } = this.result;
    return copyImage(data, rect.width, rect.height, rgba8(this.colorSpace));
  }

  clear() {
    this.#raster = null;
  }

  resized() {
    this.clear();
    this.state = DEFAULT_STATE;
    this.saved = [];
  }
}

/**
 * The pixels nearest to a rectangle of any numbers, or null if there are none.
 * @param {number[]} values x, y, width and height.
 * @returns {Rect | null}
 */
function snap([x, y, width, height]) {
  const [left, right] = [x, x + width].map(Math.round).sort((a, b) => a - b);
  const [top, bottom] = [y, y + height].map(Math.round).sort((a, b) => a - b);
  const rect = { x: left, y: top, width: right - left, height: bottom - top };
  return Object.values(rect).every(Number.isFinite) && rect.width && rect.height ? rect : null;
}

/**
 * The bytes of a CSS colour, or null if it is none.
 * @param {string} text
 * @param {PredefinedColorSpace} from the space that its numbers are in
 * @param {PredefinedColorSpace} to
 */
function pixelOfColor(text, from, to) {
  const color = native.parseColor(text);
  return (
    color &&
    inColorSpace(
      Uint8ClampedArray.from(color, (channel) => channel * 255),
      1,
      from,
      to,
    )
  );
}

/** @type {(rect: Rect, method: string) => Rect} */
function nonEmpty(rect, method) {
  if (rect.width && rect.height) return rect;
  throw new DOMException(`${method}: the width or the height is 0.`, 'IndexSizeError');
}

/** @type {(face: OffscreenCanvasRenderingContext2D) => Context2D} */
let contextOf;

class OffscreenCanvasRenderingContext2D {
  #context;

  static {
    contextOf = (face) => face.#context;
  }

  /**
   * @param {symbol} key
   * @param {Context2D} context
   */
  constructor(key, context) {
    if (key !== webidl.INTERNAL) throw webidl.illegalConstructor('OffscreenCanvasRenderingContext2D');
    this.#context = context;
  }

  get canvas() {
    return this.#context.surface.canvas;
  }

  getContextAttributes() {
    return {
      alpha: this.#context.alpha,
      colorSpace: this.#context.colorSpace,
      desynchronized: false,
      willReadFrequently: true,
    };
  }

  save() {
    this.#context.saved.push(this.#context.state);
  }

  restore() {
    this.#context.state = this.#context.saved.pop() ?? this.#context.state;
  }

  get imageSmoothingEnabled() {
    return this.#context.state.smooth;
  }

  set imageSmoothingEnabled(value) {
    this.#context.state = { ...this.#context.state, smooth: Boolean(value) };
  }

  get fillStyle() {
    return this.#context.state.fillStyle;
  }

  set fillStyle(value) {
    const context = this.#context;
    const fillStyle = `${value}`;
    const fill = pixelOfColor(fillStyle, 'srgb', context.colorSpace);
    if (fill) context.state = { ...context.state, fillStyle, fill };
  }

  /** @param {...number} values x, y, width and height. */
  fillRect(...values) {
    const rect = snap(values.map(Number));
    if (rect) this.#context.raster.fill(rect, this.#context.state.fill);
  }

  /** @param {...number} values x, y, width and height. */
  clearRect(...values) {
    const rect = snap(values.map(Number));
    if (!rect) return;
    const { alpha, raster } = this.#context;
    if (alpha) raster.clear(rect);
    else raster.fill(rect, BLACK);
  }

  /**
   * Blocks until the GPU has drawn the source, if that is a WebGPU canvas.
   * @param {unknown} source
   * @param {...number} rest `(x, y)`, `(x, y, width, height)`, or a source rectangle and then those four.
   */
  drawImage(source, ...rest) {
    if (![2, 4, 8].includes(rest.length)) throw new TypeError('drawImage takes 3, 5 or 9 arguments.');
    const context = this.#context;
    let values = rest.map(Number);
    [source, values] = sharpen(source, values);
    if (isLoading(source)) return;
    // A canvas that is drawn on itself shows nothing that it did not show before.
    const own = source === this.canvas && context.raster;
    const image = own
      ? copyImage(own.data, own.rect.width, own.rect.height, rgba8(context.colorSpace))
      : snapshot(source, 'drawImage');
    context.surface.hasImage ||= !own && isRendered(source);

    consume(image, ({ width, height }) => {
      const from = snap(values.length === 8 ? values : [0, 0, width, height]);
      const to = snap(values.length === 2 ? [...values, width, height] : values.slice(-4));
      const rect = from && intersect(from, { x: 0, y: 0, width, height });
      if (!rect || !to) return;
      // What is cut from the source rectangle is cut from the destination in proportion.
      const [scaleX, scaleY] = [to.width / from.width, to.height / from.height];
      const [x, y] = [to.x + (rect.x - from.x) * scaleX, to.y + (rect.y - from.y) * scaleY];
      const target = snap([x, y, rect.width * scaleX, rect.height * scaleY]);
      if (!target || !intersect(target, context.raster.rect)) return;
      const pixels = takePixels(image, {
        rect,
        width: Math.min(target.width, 2 ** 32 - 1),
        height: Math.min(target.height, 2 ** 32 - 1),
        quality: context.state.smooth ? 'low' : 'pixelated',
        encoding: rgba8(context.colorSpace),
      });
      context.raster.draw(new Raster(target, pixels));
    });
  }

  /** @param {...any} args `(width, height, settings?)` or `(imageData)` */
  createImageData(...args) {
    const [first, , settings] = args;
    if (isImageData(first)) return new ImageData(first.width, first.height, { colorSpace: first.colorSpace });
    const { width, height } = rectangle([0, 0, ...args], 'createImageData');
    return new ImageData(width, height, { colorSpace: settings?.colorSpace ?? this.#context.colorSpace });
  }

  /** @param {...any} args `(x, y, width, height, settings?)` */
  getImageData(...args) {
    const context = this.#context;
    const rect = nonEmpty(rectangle(args, 'getImageData'), 'getImageData');
    const space = colorSpace(args[4]?.colorSpace ?? context.colorSpace, 'getImageData: colorSpace');
    const area = new Raster(rect);
    area.put(context.result);
    const { width, height } = rect;
    const data = inColorSpace(area.data, width, context.colorSpace, space);
    return new ImageData(data, width, height, { colorSpace: space });
  }

  /**
   * @param {unknown} imageData
   * @param {...number} rest `(x, y)`, and optionally the rectangle of `imageData` to take.
   */
  putImageData(imageData, ...rest) {
    if (!isImageData(imageData)) throw new TypeError('putImageData: the source is not an ImageData.');
    if (![2, 6].includes(rest.length)) throw new TypeError('putImageData takes 3 or 7 arguments.');
    const context = this.#context;
    const { x, y, width, height } = rectangle(
      [rest[0], rest[1], imageData.width, imageData.height],
      'putImageData',
    );
    const whole = { x: 0, y: 0, width, height };
    const rect = rest.length === 6 ? intersect(rectangle(rest.slice(2), 'putImageData'), whole) : whole;
    if (!rect) return;
    const pixels = takePixels(snapshot(imageData, 'putImageData'), {
      rect,
      encoding: rgba8(context.colorSpace),
    });
    if (!context.alpha) for (let alpha = 3; alpha < pixels.length; alpha += 4) pixels[alpha] = 255;
    context.raster.put(new Raster({ ...rect, x: x + rect.x, y: y + rect.y }, pixels));
  }
}

const { prototype } = OffscreenCanvasRenderingContext2D;
const DRAWING = `arc arcTo beginPath bezierCurveTo clip closePath ellipse fill fillText lineTo moveTo
  quadraticCurveTo rect resetTransform rotate roundRect scale setLineDash setTransform stroke strokeRect
  strokeText transform translate`;
const QUERIES = `createConicGradient createLinearGradient createPattern createRadialGradient getLineDash
  getTransform isPointInPath isPointInStroke measureText`;
/** The attributes that would change what `drawImage` and `fillRect` do, with the values at which they do not. */
const EFFECTS = {
  filter: 'none',
  globalAlpha: 1,
  globalCompositeOperation: 'source-over',
  shadowColor: 'rgba(0, 0, 0, 0)',
};

for (const name of DRAWING.split(/\s+/)) {
  Reflect.set(
    prototype,
    name,
    /** @this {OffscreenCanvasRenderingContext2D} */ function () {
      contextOf(this).refuse(`${name}()`);
    },
  );
}
for (const name of QUERIES.split(/\s+/)) {
  Reflect.set(
    prototype,
    name,
    /** @this {OffscreenCanvasRenderingContext2D} */ function () {
      throw contextOf(this).unsupported(`${name}()`);
    },
  );
}
for (const [name, neutral] of Object.entries(EFFECTS)) {
  Object.defineProperty(prototype, name, {
    configurable: true,
    get: () => neutral,
    set(value) {
      if (value !== neutral) contextOf(this).refuse(`${name} = ${value}`);
    },
  });
}
webidl.defineInterface(OffscreenCanvasRenderingContext2D, 'OffscreenCanvasRenderingContext2D');

exports.Context2D = Context2D;
exports.OffscreenCanvasRenderingContext2D = OffscreenCanvasRenderingContext2D;
exports.pixelOfColor = pixelOfColor;
