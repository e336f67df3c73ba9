'use strict';
// The fonts that a page brings for the text of its 2D canvases, by `FontFace` or by `@font-face`.

const { report } = require('./problems.js');

const FONT_FACE = /@font-face\s*{([^}]*)}/gi;
const FAMILY = /font-family\s*:\s*["']?([^"';]+)/i;
const SOURCE = /url\(\s*["']?([^"')]+)/i;

class Fonts {
  /** Whether the process has fonts that another page did not ask for. The library keeps them for good. */
  static hasRegistered = false;

  /** Those of style sheets, which are read only if text is drawn in them. @type {Map<string, string>} */
  #declared = new Map();
  /** @type {Set<Promise<unknown>>} */
  #loads = new Set();
  #resources;
  #library;

  /**
   * @param {import('./resources.js').Resources} resources
   * @param {(() => any) | undefined} library Loads the 2D library. Without it no text is drawn.
   */
  constructor(resources, library) {
    this.#resources = resources;
    this.#library = library;
  }

  /** @type {(css: string, base: string) => void} */
  declare(css, base) {
    for (const [, rule] of css.matchAll(FONT_FACE)) {
      const [family, source] = [FAMILY, SOURCE].map((part) => part.exec(rule)?.[1].trim());
      if (family && source && URL.canParse(source, base))
        this.#declared.set(new URL(source, base).href, family);
    }
  }

  /** @param {string} font A value of CSS's `font`, in which text is about to be drawn. */
  use(font) {
    for (const [url, family] of this.#take(font)) {
      try {
        this.#register(this.#resources.loadNow(url), family);
      } catch {
        report('missing', `the font '${family}' did not load, so text is drawn in another`);
      }
    }
  }

  /** @param {string} font */
  #take(font) {
    const wanted = [...this.#declared].filter(([, family]) =>
      font.toLowerCase().includes(family.toLowerCase()),
    );
    for (const [url] of wanted) this.#declared.delete(url);
    return wanted;
  }

  /** @type {(url: string, family: string) => Promise<void>} */
  async #fetch(url, family) {
    const { bytes } = await this.#resources.load(url).catch(({ message }) => {
      report('missing', message);
      throw new DOMException(message, 'NetworkError');
    });
    this.#register(bytes, family);
  }

  /** @type {(bytes: Uint8Array, family: string) => void} */
  #register(bytes, family) {
    if (!this.#library) return;
    Fonts.hasRegistered = true;
    if (this.#library().GlobalFonts.register(Buffer.from(bytes), family)) return;
    report('unsupported', `the file of the font '${family}' cannot be read`);
    throw new DOMException(`The file of the font '${family}' cannot be read.`, 'SyntaxError');
  }

  /** `FontFace`, and the `FontFaceSet` of a document or a worker. */
  interfaces() {
    const fonts = this;
    class FontFace {
      status = 'unloaded';
      #source;
      /** @type {Promise<FontFace> | undefined} */
      #loaded;

      /** @param {string} family @param {any} source @param {object} [descriptors] */
      constructor(family, source, descriptors) {
        Object.assign(this, descriptors);
        this.family = `${family}`;
        this.#source = source;
        if (typeof source !== 'string') this.load().catch(() => {});
      }

      get loaded() {
        return this.load();
      }

      load() {
        this.#loaded ??= this.#read();
        fonts.#loads.add(this.#loaded);
        return this.#loaded;
      }

      async #read() {
        const source = this.#source;
        this.status = 'loading';
        try {
          if (typeof source === 'string')
            await fonts.#fetch(fonts.#resources.resolve(SOURCE.exec(source)?.[1]), this.family);
          else
            fonts.#register(
              new Uint8Array(source.buffer ?? source, source.byteOffset, source.byteLength),
              this.family,
            );
          this.status = 'loaded';
          return this;
        } catch (error) {
          this.status = 'error';
          throw error;
        }
      }
    }

    class FontFaceSet extends Set {
      status = 'loaded';
      check = () => true;
      addEventListener() {}
      removeEventListener() {}

      get ready() {
        return Promise.allSettled(fonts.#loads).then(() => this);
      }

      /** @param {string} font */
      async load(font) {
        await Promise.all(fonts.#take(font).map(([url, family]) => fonts.#fetch(url, family)));
        return Promise.all(
          [...this].filter(({ family }) => font.includes(family)).map((face) => face.load()),
        );
      }
    }
    return { FontFace, fonts: new FontFaceSet() };
  }
}

exports.Fonts = Fonts;
