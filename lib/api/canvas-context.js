'use strict';
// https://gpuweb.github.io/gpuweb/#canvas-context

const { activity } = require('../base/activity.js');
const { requireFormats } = require('./formats.js');
const commands = require('../generated/commands.js');
const { namespaces } = require('../generated/faces.js');
const { blankImage, pendingImage } = require('../image/image.js');
const { weak } = require('../addon/dropped.js');
const { newFace } = require('./object.js');
const { Texture } = require('./texture.js');
const { WeakList } = require('../base/weak-list.js');
const { afterTask } = require('../base/task.js');
const { terms, withFix } = require('../base/words.js');

/** @import * as idl from '../generated/types.js' */
/** @import { Encoding, Image } from '../image/image.js' */

const FORMATS = ['bgra8unorm', 'rgba8unorm', 'rgba16float'];

/** A texture whose picture outlives `destroy()`. */
class CanvasTexture extends Texture {
  #expired = false;

  /** @param {idl.GPUDevice} device @param {idl.GPUTextureDescriptor} descriptor */
  constructor(device, descriptor) {
    super(device, descriptor, commands.GPUCanvasContext.getCurrentTexture);
  }

  get expired() {
    return this.#expired;
  }

  destroy() {
    if (!this.#expired) commands.GPUCanvasContext.expire(this.wire, this);
    this.#expired = true;
  }

  /** Destroys the picture too. */
  discard() {
    this.#expired = true;
    super.destroy();
  }

  /**
   * The picture after the work submitted so far. The image is there at once, and its pixels follow.
   * @param {Encoding} encoding
   */
  read(encoding) {
    const { wire } = this;
    const image = pendingImage(this.width, this.height, encoding);
    // A promise that needs the pixels keeps the process alive by itself.
    commands.GPUCanvasContext.read(wire, this, wire.native.attachReadback(image), wire.errand());
    wire.flush();
    return image;
  }
}

class CanvasContext {
  /** @type {WeakList<CanvasContext>} */
  static #all = new WeakList();

  static {
    activity.on('frameEnd', () => {
      for (const context of CanvasContext.#all) context.#expire();
    });
    activity.on('destroying', (device) => {
      for (const context of CanvasContext.#all) context.#rescue(device);
    });
  }

  /** @type {idl.GPUCanvasConfiguration | null} */
  #configuration = null;
  /** The newest texture, which holds the drawing buffer. @type {CanvasTexture | null} */
  #texture = null;
  /** Whether `getCurrentTexture()` still gives it. */
  #current = false;
  /** The drawing buffer, once its device has been destroyed. @type {Image | null} */
  #rescued = null;

  /** @param {{ canvas: object, width: number, height: number }} surface the script's canvas, and its size */
  constructor(surface) {
    this.surface = surface;
    this.face = newFace('GPUCanvasContext', this);
    CanvasContext.#all.add(this, weak(this));
    activity.emit('context', this);
  }

  get canvas() {
    return this.surface.canvas;
  }

  /** Whether a texture has been taken since the canvas was last cleared. */
  get hasFrame() {
    return this.#texture !== null;
  }

  /** Whether work that is submitted now can still change the picture. */
  get isCurrent() {
    return this.#texture?.expired === false;
  }

  /** The device that holds the drawing buffer, if one does. */
  get holder() {
    return this.#texture?.device;
  }

  /** @param {idl.GPUCanvasConfiguration} configuration */
  configure(configuration) {
    const method = 'GPUCanvasContext.configure';
    const { device, format, usage } = configuration;
    requireFormats(device, method, configuration);
    if (!FORMATS.includes(format)) {
      const linear = format.replace(/-srgb$/, '');
      const remedy = FORMATS.includes(linear)
        ? `use '${linear}' with viewFormats: ['${format}'], and draw to createView({ format: '${format}' })`
        : 'use navigator.gpu.getPreferredCanvasFormat()';
      throw new TypeError(withFix(`${method}: format is '${format}', and must be ${terms(FORMATS)}`, remedy));
    }
    if (usage & namespaces.GPUTextureUsage.TRANSIENT_ATTACHMENT) {
      throw new TypeError(`${method}: usage has TRANSIENT_ATTACHMENT, which a canvas cannot have`);
    }
    this.clear();
    this.#configuration = configuration;
    commands.GPUCanvasContext.configure(device.wire, this.#descriptor(configuration));
  }

  unconfigure() {
    this.clear();
    this.#configuration = null;
  }

  getConfiguration() {
    if (!this.#configuration) return null;
    const { device, toneMapping, viewFormats } = this.#configuration;
    return {
      ...this.#configuration,
      device: device.face,
      toneMapping: { ...toneMapping },
      viewFormats: [...viewFormats],
    };
  }

  getCurrentTexture() {
    const configuration = this.#configuration;
    if (!configuration) {
      const problem = 'GPUCanvasContext.getCurrentTexture: the context is not configured';
      throw new DOMException(
        withFix(problem, 'call configure({ device, format }) first'),
        'InvalidStateError',
      );
    }
    if (this.#texture && this.#current) return this.#texture;
    this.clear();
    const texture = new CanvasTexture(configuration.device, this.#descriptor(configuration));
    this.#texture = texture;
    this.#current = true;
    activity.emit('currentTexture');
    // The specification's expiry task may run at any time after this one. It takes effect when the next
    // texture is asked for, so that a script that awaits something before it draws does not depend on timing.
    afterTask(CanvasContext.#taskEnder(weak(this)));
    return texture;
  }

  /** @param {import('../base/weak-list.js').Weak<CanvasContext>} reference so that a long task keeps no canvas */
  static #taskEnder = (reference) => () => {
    const context = reference.deref();
    if (context) context.#current = false;
  };

  /**
   * @param {idl.GPUCanvasConfiguration} configuration
   * @returns {idl.GPUTextureDescriptor}
   */
  #descriptor({ format, usage, viewFormats }) {
    const { width, height } = this.surface;
    return {
      label: '',
      size: { width, height, depthOrArrayLayers: 1 },
      dimension: '2d',
      mipLevelCount: 1,
      sampleCount: 1,
      textureBindingViewDimension: undefined,
      format,
      usage,
      viewFormats,
    };
  }

  /** "Expire the current texture". */
  #expire() {
    this.#texture?.destroy();
    this.#current = false;
  }

  /** @param {idl.GPUDevice} device */
  #rescue(device) {
    if (this.#texture?.device !== device || device.wire.closed) return;
    try {
      this.#rescued = this.snapshot();
      this.#rescued.retain();
    } catch {
      // The canvas is too large to be read, which a later read will say.
    }
  }

  /** "Replace the drawing buffer". */
  clear() {
    this.#texture?.discard();
    this.#texture = null;
    this.#rescued?.close();
    this.#rescued = null;
  }

  resized() {
    this.clear();
  }

  /** "Get a copy of the image contents of a context". */
  snapshot() {
    const { width, height } = this.surface;
    if (!this.#configuration) return blankImage(width, height);
    if (this.#rescued) return this.#rescued.share();
    const { format, alphaMode: alpha, colorSpace } = this.#configuration;
    const encoding = { format, alpha, colorSpace };
    const texture = this.#texture;
    return texture && !texture.wire.closed ? texture.read(encoding) : blankImage(width, height, encoding);
  }
}

exports.CanvasContext = CanvasContext;
