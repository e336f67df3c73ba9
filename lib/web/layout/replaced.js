'use strict';
// The natural size of elements whose content is not laid out: a canvas, an image, a form control.

/** @typedef {{ width: number, height: number, ratio?: number, isGuess?: boolean }} Natural */

/** @type {Map<string, [number, number]>} */
const CONTROLS = new Map([
  ['audio', [300, 54]],
  ['input', [153, 21]],
  ['meter', [80, 16]],
  ['progress', [160, 16]],
  ['select', [80, 19]],
  ['textarea', [168, 36]],
]);

/** @type {(width: number, height: number) => Natural} */
const withRatio = (width, height) => ({ width, height, ratio: width / height });

/**
 * @param {any} element
 * @returns {Natural | undefined}
 */
function naturalSize(element) {
  /** @type {(side: string, otherwise: number) => number} */
  const attribute = (side, otherwise) => {
    const value = Number.parseInt(element.getAttribute(side), 10);
    return value >= 0 && value < 2 ** 31 ? value : otherwise;
  };
  switch (element.localName) {
    case 'canvas':
      return withRatio(attribute('width', 300), attribute('height', 150));
    case 'img':
      if (element.naturalWidth) return withRatio(element.naturalWidth, element.naturalHeight);
      return withRatio(attribute('width', 0), attribute('height', 0));
    case 'svg': {
      const [, , width, height] = (element.getAttribute('viewBox') ?? '')
        .trim()
        .split(/[\s,]+/)
        .map(Number);
      return { width: 300, height: 150, ratio: width / height, isGuess: !element.hasAttribute('width') };
    }
    case 'video':
      return { ...withRatio(300, 150), isGuess: true };
    case 'embed':
    case 'iframe':
    case 'object':
      return { width: 300, height: 150 };
    default: {
      const size = CONTROLS.get(element.localName);
      const [width, height] = size && /^(checkbox|radio)$/.test(element.type) ? [20, 19] : (size ?? []);
      return width && height ? { width, height, isGuess: true } : undefined;
    }
  }
}

module.exports = { naturalSize };
