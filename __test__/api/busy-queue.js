'use strict';
// A random program that keeps a queue busy with small work, beside a model of what each buffer must then hold.

const assert = require('node:assert/strict');
const { bufferWith } = require('../helpers.js');

const CODE = `
  @group(0) @binding(0) var<uniform> step: vec4u;
  @group(0) @binding(1) var<storage> source: array<u32>;
  @group(0) @binding(2) var<storage, read_write> destination: array<u32>;
  @compute @workgroup_size(4) fn main(@builtin(local_invocation_index) i: u32) {
    destination[i] = destination[i] * 3 + source[arrayLength(&source) - 1 - i] + step[i];
  }`;

/** The last is too large to travel in a batch. */
const WORDS = [4, 4, 4, 16, 64, 5000];
const LIVE = 8;

class BusyQueue {
  /** Each with the model of its contents, and whether it is destroyed. */
  #buffers = [];
  #groups = [];
  /** Command buffers that are finished and not submitted. */
  #finished = [];
  #checks = [];

  constructor(device, seed) {
    this.device = device;
    this.state = seed;
    this.pipeline = device.createComputePipeline({
      layout: 'auto',
      compute: { module: device.createShaderModule({ code: CODE }) },
    });
    this.view = device
      .createTexture({ size: [1], format: 'r8unorm', usage: GPUTextureUsage.RENDER_ATTACHMENT })
      .createView();
    this.counts = bufferWith(device, Uint32Array.of(1, 1, 1), GPUBufferUsage.INDIRECT);
    while (this.#buffers.length < LIVE) this.#buffers.push(this.#create());
  }

  #below(limit) {
    this.state = (Math.imul(this.state, 1664525) + 1013904223) >>> 0;
    return Math.floor((this.state / 2 ** 32) * limit);
  }

  #oneIn = (count) => this.#below(count) === 0;
  #any = (list) => list[this.#below(list.length)];
  #values = (length) => Uint32Array.from({ length }, () => this.#below(2 ** 32));

  #distinct(count) {
    const left = [...this.#buffers];
    return Array.from({ length: count }, () => left.splice(this.#below(left.length), 1)[0]);
  }

  /** A start and a length within `words`, and often all of them. */
  #span(words) {
    const start = this.#oneIn(2) ? 0 : this.#below(words);
    return [start, this.#oneIn(2) ? words - start : 1 + this.#below(words - start)];
  }

  #create() {
    const { STORAGE, UNIFORM, COPY_SRC, COPY_DST } = GPUBufferUsage;
    const [model, mappedAtCreation] = [new Uint32Array(this.#any(WORDS)), this.#oneIn(3)];
    const usage = STORAGE | UNIFORM | COPY_SRC | COPY_DST;
    const buffer = this.device.createBuffer({ size: model.byteLength, usage, mappedAtCreation });
    if (mappedAtCreation) {
      const [start, length] = this.#span(model.length / 2).map((pairs) => 2 * pairs);
      model.set(this.#values(length), start);
      const range = new Uint32Array(buffer.getMappedRange(4 * start, 4 * length));
      assert.ok(range.every((word) => word === 0));
      range.set(model.subarray(start, start + length));
      buffer.unmap();
    }
    return { buffer, model, isDestroyed: false };
  }

  #replace() {
    const index = this.#below(LIVE);
    this.#buffers[index].buffer.destroy();
    this.#buffers[index].isDestroyed = true;
    this.#buffers[index] = this.#create();
  }

  #write({ buffer, model } = this.#any(this.#buffers)) {
    const [start, length] = this.#span(model.length);
    const values = this.#values(length);
    model.set(values, start);
    this.device.queue.writeBuffer(buffer, 4 * start, values);
  }

  #newGroup() {
    const uses = this.#distinct(3);
    const entries = uses.map(({ buffer }, binding) => ({ binding, resource: buffer }));
    const group = {
      uses,
      raw: this.device.createBindGroup({ layout: this.pipeline.getBindGroupLayout(0), entries }),
    };
    this.#groups = [...this.#groups.slice(-2), group];
    return group;
  }

  // Each of these records a command, and gives the buffers that it uses and its effect on their models.

  #dispatch(
    encoder,
    { uses, raw } = this.#groups.length > 0 && this.#oneIn(2) ? this.#any(this.#groups) : this.#newGroup(),
  ) {
    const pass = encoder.beginComputePass();
    pass.setPipeline(this.pipeline);
    pass.setBindGroup(0, raw);
    if (this.#oneIn(30)) pass.dispatchWorkgroupsIndirect(this.counts, 0);
    else pass.dispatchWorkgroups(1);
    pass.end();
    const [step, source, destination] = uses.map(({ model }) => model);
    const effect = () => {
      for (let i = 0; i < 4; i++) destination[i] = destination[i] * 3 + source.at(-1 - i) + step[i];
    };
    return { uses, effect };
  }

  #copy(encoder, [from, to] = this.#distinct(2)) {
    const [start, length] = this.#span(Math.min(from.model.length, to.model.length));
    const offset = this.#below(from.model.length - length + 1);
    encoder.copyBufferToBuffer(from.buffer, 4 * offset, to.buffer, 4 * start, 4 * length);
    return {
      uses: [from, to],
      effect: () => to.model.set(from.model.subarray(offset, offset + length), start),
    };
  }

  #clear(encoder) {
    const to = this.#any(this.#buffers);
    const [start, length] = this.#span(to.model.length);
    encoder.clearBuffer(to.buffer, 4 * start, 4 * length);
    return { uses: [to], effect: () => to.model.fill(0, start, start + length) };
  }

  /** A list with a render pass is not merged. */
  #draw(encoder) {
    encoder
      .beginRenderPass({ colorAttachments: [{ view: this.view, loadOp: 'clear', storeOp: 'store' }] })
      .end();
    return { uses: [], effect() {} };
  }

  #finish() {
    const encoder = this.device.createCommandEncoder();
    const commands = Array.from({ length: 1 + this.#below(4) }, () => {
      const kind = this.#below(40);
      if (kind < 20) return this.#dispatch(encoder);
      if (kind < 34) return this.#copy(encoder);
      return kind < 39 ? this.#clear(encoder) : this.#draw(encoder);
    });
    this.#finished.push({ commands, raw: encoder.finish() });
  }

  #submit(lists = this.#finished.splice(0, 1 + this.#below(2))) {
    const commands = lists.flatMap((list) => list.commands);
    const isValid = commands.every(({ uses }) => uses.every(({ isDestroyed }) => !isDestroyed));
    if (isValid) for (const { effect } of commands) effect();
    this.device.pushErrorScope('validation');
    this.device.queue.submit(lists.map(({ raw }) => raw));
    const check = (error) =>
      isValid ? assert.equal(error?.message, undefined) : assert.match(error.message, /has been destroyed/);
    this.#checks.push(this.device.popErrorScope().then(check));
  }

  /** As a simulation does: each step has new parameters in the same buffer, and may feed the next. */
  #steps() {
    const group = this.#newGroup();
    for (let i = this.#below(40); i >= 0; i--) {
      this.#write(this.#oneIn(5) ? this.#any(group.uses) : group.uses[0]);
      const encoder = this.device.createCommandEncoder();
      const commands = [this.#dispatch(encoder, group)];
      if (this.#oneIn(2)) commands.push(this.#copy(encoder, [group.uses[2], group.uses[1]]));
      this.#submit([{ commands, raw: encoder.finish() }]);
    }
  }

  #read({ buffer, model }, mayGiveUp) {
    const usage = GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST;
    const [copy, expected] = [
      this.device.createBuffer({ size: buffer.size, usage }),
      new Uint32Array(model.length),
    ];
    const length = this.#oneIn(4) ? this.#below(model.length) : model.length;
    expected.set(model.subarray(0, length));
    const encoder = this.device.createCommandEncoder();
    if (length > 0) encoder.copyBufferToBuffer(buffer, copy, 4 * length);
    this.device.queue.submit([encoder.finish()]);
    const check = () => {
      assert.deepEqual(new Uint32Array(copy.getMappedRange()), expected);
      copy.destroy();
    };
    const mapped = copy.mapAsync(GPUMapMode.READ);
    const isGivenUp = mayGiveUp && this.#oneIn(10);
    if (isGivenUp) copy.destroy();
    this.#checks.push(isGivenUp ? assert.rejects(mapped, { name: 'AbortError' }) : mapped.then(check));
  }

  /** Rejects at the first value or error that is not the model's. */
  async run(steps) {
    for (let step = 0; step < steps; step++) {
      const kind = this.#below(100);
      if (kind < 20) this.#write();
      else if (kind < 45) this.#finish();
      else if (kind < 72) this.#submit();
      else if (kind < 82) this.#replace();
      else if (kind < 98) this.#read(this.#any(this.#buffers), true);
      else if (kind < 99) this.#steps();
      else await Promise.all(this.#checks.splice(0));
    }
    for (const each of this.#buffers) this.#read(each);
    await Promise.all(this.#checks);
  }
}

module.exports = { BusyQueue };
