// Makes npm's `webgpu` the process's `navigator.gpu`.

// Not a literal, so that type checking works where the peers are not installed.
const peer = 'webgpu';
const { create, globals } = await import(peer);

Object.assign(globalThis, globals);
Object.defineProperty(globalThis, 'navigator', { value: { gpu: create([]) }, configurable: true });
