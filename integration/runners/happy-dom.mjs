// happy-dom's versions of these hold no pixels, and navigator-gpu replaces nothing that exists.
for (const name of ['OffscreenCanvas', 'ImageBitmap', 'ImageData', 'createImageBitmap'])
  delete globalThis[name];
