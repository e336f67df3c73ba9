// One device for many programs.

/** The methods whose result depends on nothing but the descriptor, and is dear to make. */
const REMEMBERED = [
  'createShaderModule',
  'createBindGroupLayout',
  'createPipelineLayout',
  'createRenderPipeline',
  'createComputePipeline',
];
/** The methods whose result is destroyed after each program, so that the next gets used memory. */
const DESTROYED = ['createBuffer', 'createTexture', 'createQuerySet'];
const MOST_REMEMBERED = 120;

export class SharedDevice {
  /** In order of last use. @type {Map<string, object>} */
  #remembered = new Map();
  /** @type {WeakMap<object, number>} */
  #ids = new WeakMap();
  #count = 0;
  /** @type {string[]} */
  #newKeys = [];
  /** @type {{ destroy(): void }[]} */
  #resources = [];
  lost = false;

  /** @param {GPUDevice} device whose methods are wrapped in place */
  constructor(device) {
    this.device = device;
    device.lost.then(() => {
      this.lost = true;
    });
    const methods = /** @type {Record<string, (descriptor: object) => any>} */ (
      /** @type {unknown} */ (device)
    );
    for (const name of [...REMEMBERED, ...DESTROYED]) {
      const create = methods[name].bind(device);
      /** @param {object} descriptor */
      const value = (descriptor) =>
        REMEMBERED.includes(name)
          ? this.#remember(name, descriptor, create)
          : this.#track(create(descriptor));
      Object.defineProperty(device, name, { value });
    }
  }

  /** @param {{ destroy(): void }} resource */
  #track(resource) {
    this.#resources.push(resource);
    return resource;
  }

  /** @type {(name: string, descriptor: object, create: (descriptor: object) => object) => object} */
  #remember(name, descriptor, create) {
    const key = name + JSON.stringify(descriptor, (_, value) => this.#ids.get(value) ?? value);
    let object = this.#remembered.get(key);
    if (!object) {
      object = create(descriptor);
      this.#ids.set(object, ++this.#count);
      this.#newKeys.push(key);
    }
    this.#remembered.delete(key);
    this.#remembered.set(key, object);
    return object;
  }

  /** @param {boolean} valid whether the program raised no error. If it did, it must raise it the next time too. */
  endProgram(valid) {
    for (const resource of this.#resources.splice(0)) resource.destroy();
    for (const key of this.#newKeys.splice(0)) if (!valid) this.#remembered.delete(key);
    for (const key of this.#remembered.keys()) {
      if (this.#remembered.size > MOST_REMEMBERED) this.#remembered.delete(key);
    }
  }
}
