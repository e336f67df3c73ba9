'use strict';
// What the mistakes are made with. It uses only the standard API, so that they also run on Dawn.
// A maker takes a label first, and '' leaves the object, and whatever is made for it, without one.

const B = GPUBufferUsage;
const T = GPUTextureUsage;
const S = GPUShaderStage;

const COMPUTE = '@compute @workgroup_size(1) fn main() {}';
const VERTEX = '@vertex fn vs() -> @builtin(position) vec4f { return vec4f(); }';
const FRAGMENT = '@fragment fn fs() -> @location(0) vec4f { return vec4f(); }';

/** The label of something that is made for the object with `label`. */
const part = (label, name) => label && `${label} ${name}`;

/** An array of `length` results of `make`, which is given the index. */
const times = (length, make) => Array.from({ length }, (_, index) => make(index));

/** Takes the first line break and the common indentation off a shader, so that its lines count from 1. */
function dedent(code) {
  const indentation = /^\n( *)/.exec(code)?.[1];
  return indentation === undefined ? code : code.replaceAll(`\n${indentation}`, '\n').slice(1);
}

class Kit {
  /** The device, which has the default limits and no features unless `reopen` asks for more. */
  device;
  #granted;
  #devices = [];
  #quietErrors = [];

  /** Every device gets these limits and features too. */
  constructor(granted) {
    this.#granted = granted;
  }

  /** Replaces the device with a new one. */
  async reopen(descriptor) {
    const request = this.#granted && {
      ...descriptor,
      requiredLimits: { ...descriptor?.requiredLimits, ...this.#granted.requiredLimits },
      requiredFeatures: [...(descriptor?.requiredFeatures ?? []), ...this.#granted.requiredFeatures],
    };
    this.device = await (await this.adapter()).requestDevice(request ?? descriptor);
    this.#devices.push(this.device);
    this.device.pushErrorScope('validation');
  }

  /** Replaces the device with one that has these features. */
  needs(...requiredFeatures) {
    return this.reopen({ requiredFeatures });
  }

  /** What `make` returns while the kit has another device. */
  async elsewhere(label, make, requiredFeatures = []) {
    const { device } = this;
    await this.reopen({ label, requiredFeatures });
    const made = make();
    this.device = device;
    return made;
  }

  /** What `make` returns. It must raise an error, which is the cause of the mistake and not the mistake. */
  quietly(make) {
    this.device.pushErrorScope('validation');
    const made = make();
    this.#quietErrors.push(this.device.popErrorScope());
    return made;
  }

  /** Destroys the devices, and gives the first validation error of each that had one. */
  async close() {
    // One mistake is to pop the kit's own scope.
    const errors = await Promise.all(this.#devices.map((device) => device.popErrorScope().catch(() => null)));
    const quietErrors = await Promise.all(this.#quietErrors);
    for (const device of this.#devices) device.destroy();
    if (quietErrors.includes(null)) throw new Error('what was done quietly raised no error');
    return errors.filter(Boolean);
  }

  get queue() {
    return this.device.queue;
  }

  adapter() {
    return navigator.gpu.requestAdapter();
  }

  buffer(label, usage, size = 256) {
    return this.device.createBuffer({ label, usage, size });
  }

  /** A buffer that is mapped at its creation. */
  mapped(label, usage, size = 256) {
    return this.device.createBuffer({ label, usage, size, mappedAtCreation: true });
  }

  /** Destroys a resource, and returns it. */
  destroyed(resource) {
    resource.destroy();
    return resource;
  }

  /** 16 by 16 of rgba8unorm, but for what `more` says. */
  texture(label, usage, more) {
    return this.device.createTexture({ label, usage, size: [16, 16], format: 'rgba8unorm', ...more });
  }

  /** A view of a new texture. It is the texture that has the label. */
  view(label, usage, more, descriptor) {
    return this.texture(label, usage, more).createView(descriptor);
  }

  /** A view to render to. */
  target(label, more, descriptor) {
    return this.view(label, T.RENDER_ATTACHMENT, more, descriptor);
  }

  sampler(label, more) {
    return this.device.createSampler({ label, ...more });
  }

  querySet(label, type = 'occlusion', count = 4) {
    return this.device.createQuerySet({ label, type, count });
  }

  /** A canvas's context, which is not configured. */
  context(width = 16, height = 16) {
    return new OffscreenCanvas(width, height).getContext('webgpu');
  }

  shader(label, code) {
    return this.device.createShaderModule({ label, code: dedent(code) });
  }

  /** Unless they say otherwise, the entries count from binding 0 and are for the compute stage. */
  groupLayout(label, ...entries) {
    return this.device.createBindGroupLayout({
      label,
      entries: entries.map((entry, binding) => ({ binding, visibility: S.COMPUTE, ...entry })),
    });
  }

  pipelineLayout(label, ...bindGroupLayouts) {
    return this.device.createPipelineLayout({ label, bindGroupLayouts });
  }

  /** A pipeline layout with one group, of these entries. */
  layoutOf(label, ...entries) {
    return this.pipelineLayout(label, this.groupLayout(part(label, 'group'), ...entries));
  }

  /** The resources count from binding 0. A pipeline stands for the layout of its group 0. */
  group(label, layoutOrPipeline, ...resources) {
    const layout = layoutOrPipeline.getBindGroupLayout?.(0) ?? layoutOrPipeline;
    const entries = resources.map((resource, binding) => ({ binding, resource }));
    return this.device.createBindGroup({ label, layout, entries });
  }

  /** A bind group of one resource, whose layout is made of `entry`. */
  bind(label, entry, resource) {
    return this.group(label, this.groupLayout(part(label, 'layout'), entry), resource);
  }

  computeDescriptor(label, code = COMPUTE, { layout = 'auto', ...stage } = {}) {
    return { label, layout, compute: { module: this.shader(part(label, 'shader'), code), ...stage } };
  }

  compute(label, code, more) {
    return this.device.createComputePipeline(this.computeDescriptor(label, code, more));
  }

  /** One rgba8unorm target, but for what is given. A stage that `code` lacks is added after it. */
  renderDescriptor(label, { code = '', buffers, targets, vertex, fragment, ...more } = {}) {
    const stages = [code.includes('@vertex') ? '' : VERTEX, code.includes('@fragment') ? '' : FRAGMENT];
    const module = this.shader(part(label, 'shader'), [code, ...stages].filter(Boolean).join('\n'));
    targets ??= [{ format: 'rgba8unorm' }];
    return {
      label,
      layout: 'auto',
      vertex: { module, buffers, ...vertex },
      fragment: fragment === null ? undefined : { module, targets, ...fragment },
      ...more,
    };
  }

  render(label, more) {
    return this.device.createRenderPipeline(this.renderDescriptor(label, more));
  }

  /** The command buffer of what `record` encodes. */
  encode(label, record = () => {}) {
    const encoder = this.device.createCommandEncoder({ label });
    record(encoder);
    return encoder.finish({ label: part(label, 'commands') });
  }

  submit(...commandBuffers) {
    this.queue.submit(commandBuffers);
  }

  /** The command buffer of one compute pass. */
  computePass(label, record = () => {}, more = {}) {
    return this.encode(label && 'frame', (encoder) => {
      const pass = encoder.beginComputePass({ label, ...more });
      record(pass, encoder);
      pass.end();
    });
  }

  color(view = this.target(''), more = {}) {
    return { view, loadOp: 'clear', storeOp: 'store', ...more };
  }

  depth(view, more) {
    return { view, depthClearValue: 1, depthLoadOp: 'clear', depthStoreOp: 'store', ...more };
  }

  /** The command buffer of one render pass, which has one rgba8unorm attachment but for what `more` says. */
  renderPass(label, record = () => {}, more = {}) {
    const colorAttachments = more.colorAttachments ?? [this.color(this.target(label && 'screen'))];
    return this.encode(label && 'frame', (encoder) => {
      const pass = encoder.beginRenderPass({ label, ...more, colorAttachments });
      record(pass, encoder);
      pass.end();
    });
  }

  /** A bundle for one rgba8unorm attachment, but for what `more` says. */
  bundle(label, record = () => {}, more = {}) {
    const descriptor = { label: part(label, 'encoder'), colorFormats: ['rgba8unorm'], ...more };
    const encoder = this.device.createRenderBundleEncoder(descriptor);
    record(encoder);
    return encoder.finish({ label });
  }
}

module.exports = { B, Kit, S, T, times };
