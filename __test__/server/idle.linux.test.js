'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { runScript } = require('../helpers.js');

test('promises settle with no timer, and an idle device never wakes a thread', () => {
  const { status, stdout, stderr } = runScript(`
    import { readdirSync, readFileSync } from 'node:fs';
    import { createHook } from 'node:async_hooks';
    const timers = [];
    const hook = createHook({ init: (_, type) => /Timeout|Immediate/.test(type) && timers.push(type) }).enable();
    const device = await (await navigator.gpu.requestAdapter()).requestDevice();
    device.pushErrorScope('validation');
    const module = device.createShaderModule({ code: '@compute @workgroup_size(1) fn main() {}' });
    const pipeline = await device.createComputePipelineAsync({ layout: 'auto', compute: { module } });
    const buffer = device.createBuffer({ size: 4, usage: GPUBufferUsage.MAP_READ });
    // An object that is collected is work for the device's thread.
    globalThis.kept = [module, pipeline, buffer];
    await buffer.mapAsync(GPUMapMode.READ);
    await device.queue.onSubmittedWorkDone();
    await device.popErrorScope();
    hook.disable();

    const ours = () => readdirSync('/proc/self/task')
      .map((task) => readFileSync('/proc/self/task/' + task + '/status', 'utf8'))
      .filter((status) => /^Name:\\s+gpu-(device|waiter)/.test(status));
    const wakeUps = () => ours().map((status) => /^voluntary_ctxt_switches:.*/m.exec(status)[0]).join();
    const pause = () => new Promise((resolve) => setTimeout(resolve, 200));
    do await pause(); while (ours().some((status) => !/State:\\s+S/.test(status)));
    const before = wakeUps();
    await pause();
    console.log(timers.length, before !== '', wakeUps() === before, device.label);`);
  assert.deepEqual([status, stdout, stderr], [0, '0 true true \n', '']);
});
