import 'navigator-gpu/types';

/** What a browser has as `navigator.gpu`. */
export const gpu: GPU;

/**
 * A `GPU` of its own. `backend=vulkan|metal|d3d12` and `adapter=<part of its name>` choose the adapter, ahead of
 * NAVIGATOR_GPU_BACKEND and NAVIGATOR_GPU_ADAPTER. `require-hardware` refuses a software adapter, and
 * `allow-nonconformant` accepts a Vulkan driver that reports no conformance version; each comes ahead of its variable,
 * NAVIGATOR_GPU_REQUIRE_HARDWARE or NAVIGATOR_GPU_ALLOW_NONCONFORMANT. `backend=null` gives an adapter that needs no
 * driver and only validates. With `debug-labels` or NAVIGATOR_GPU_DEBUG_LABELS, or Dawn's toggle
 * `use_user_defined_labels_in_backend`, labels and debug groups reach the driver. Dawn's other flags are ignored.
 */
export function create(flags?: Iterable<string>): GPU;

/** WebGPU's classes and flag namespaces, by their global names. */
export const globals: Pick<
  typeof globalThis,
  Extract<keyof typeof globalThis, `GPU${string}` | 'WGSLLanguageFeatures'>
>;

/**
 * Sets `navigator.gpu` and the globals where they are missing, and returns `navigator.gpu`. They include
 * `OffscreenCanvas`, `createImageBitmap`, `ImageBitmap`, `ImageData`, `VideoFrame`, `requestAnimationFrame` and `self`.
 */
export function install(): GPU;

export interface AdapterListing {
  name: string;
  type: 'discrete' | 'integrated' | 'virtual' | 'cpu' | 'other';
  backend: 'vulkan' | 'metal' | 'd3d12';
  /** The driver's name and version. */
  driver: string;
  /** Whether it is the SwiftShader that comes with the package. */
  bundled: boolean;
  /** `create([flag])` gives this adapter in any thread of the process, even among others of the same name. */
  flag: string;
}

/** Every adapter that the environment's settings allow, the system's first. It loads the bundled driver. */
export function listAdapters(): Promise<AdapterListing[]>;

export interface DeviceStatistics {
  /** Whether `device.lost` has resolved, which is later than the call of `destroy()`. The counts are then empty. */
  lost: boolean;
  /** By interface, how many objects have not been destroyed, used up or collected. */
  objects: Record<string, number>;
  /** The sizes that were asked for, of the buffers among them. */
  bufferBytes: number;
  /** An estimate for the textures among them, from their first mip level. */
  textureBytes: number;
  /** Commands and data that the device's thread has yet to run. Above 64 MiB, calls block their thread. */
  queuedBytes: number;
  /** Submissions that the GPU has yet to finish, those that carry uploads included. */
  submissionsInFlight: number;
  /** Promises that wait for the device. */
  pendingPromises: number;
}

/** What a device holds and how far behind it is. It answers at once, however busy the device. */
export function statistics(device: GPUDevice): DeviceStatistics;

/**
 * Has the devices that this thread makes from now on end each error's message with the stack of the call
 * behind it, as NAVIGATOR_GPU_CALL_SITES=1 does. Every call on them then takes a stack trace.
 */
export function captureCallSites(on?: boolean): void;

/**
 * Has RenderDoc capture what is submitted to `device` until `action` settles, and gives the path of the capture's file.
 * It rejects unless the process was started by RenderDoc.
 */
export function captureWithRenderDoc(device: GPUDevice, action: () => unknown): Promise<string>;
