// The globals, for a TypeScript whose DOM lib has all of WebGPU. A copy from @webgpu/types would clash with it.
/// <reference lib="dom" />
