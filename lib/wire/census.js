'use strict';
// What a device's objects are and how large, kept on the JS thread so that a busy device can still be asked.

class Census {
  /** @type {string[]} by id, the interface, or '' for an id that is free */
  #interfaces = [''];
  /** @type {number[]} by id */
  #bytes = [0];

  /** @param {number} id @param {string} interfaceName @param {number} bytes */
  set(id, interfaceName, bytes) {
    this.#interfaces[id] = interfaceName;
    this.#bytes[id] = bytes;
  }

  /**
   * Leaves out an object that was destroyed or collected, and gives the bytes that it counted.
   * @param {number} id
   */
  remove(id) {
    const bytes = this.#bytes[id];
    this.set(id, '', 0);
    return bytes;
  }

  /** @param {ReadonlySet<number>} spare ids of handles that stand for no object at present */
  take(spare) {
    /** @type {Record<string, number>} */
    const objects = {};
    let [bufferBytes, textureBytes] = [0, 0];
    for (const [id, name] of this.#interfaces.entries()) {
      if (!name || spare.has(id)) continue;
      objects[name] = (objects[name] ?? 0) + 1;
      if (name === 'GPUBuffer') bufferBytes += this.#bytes[id];
      else textureBytes += this.#bytes[id];
    }
    return { objects, bufferBytes, textureBytes };
  }
}

exports.Census = Census;
