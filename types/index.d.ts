// The globals, for a TypeScript whose DOM lib lacks WebGPU.
/// <reference lib="dom" />
/// <reference types="@webgpu/types" />
