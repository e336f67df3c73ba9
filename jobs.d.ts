/// <reference lib="esnext.disposable" />
import 'navigator-gpu/types';
import type { AdapterListing, DeviceStatistics } from './index.js';

/** What a job module's `setup` is given. */
export interface SetupContext {
  /** It lasts as long as the process. Do not destroy it. */
  device: GPUDevice;
  adapter: GPUAdapter;
}

/** The second argument of a job module's default export. */
export interface JobContext<State = undefined> extends SetupContext {
  /** What `setup` returned for this device. */
  state: State;
}

export interface PoolOptions {
  /** The longest that a job may take once it has started, in milliseconds, or `Infinity`. The default is 60,000. */
  timeout?: number;
  /** The same for a process to start, load the module and run `setup`. The default is 60,000. */
  setupTimeout?: number;
  /**
   * Each is an item of `listAdapters()`, its `flag`, or a part of a name, which stands for every GPU that has it.
   * The default is every GPU, or one software adapter where there is none.
   */
  adapters?: readonly (string | Pick<AdapterListing, 'flag'>)[];
  /** The default is 1. A process runs one job at a time. */
  processesPerAdapter?: number;
  /** How many jobs may wait for a process, beyond which `run` rejects with a `QueueFullError`. The default is no bound. */
  maxQueue?: number;
  /** Variables for the processes, beside this one's. */
  env?: Record<string, string | undefined>;
}

export interface ProcessStatistics {
  /** The adapter's name. */
  adapter: string;
  /** `failed` is a process that could not be started again. */
  state: 'starting' | 'idle' | 'busy' | 'failed';
  pid: number | null;
  /** `statistics()` of its device. It is null where there is no device yet, or the script holds its thread for a second. */
  device: DeviceStatistics | null;
}

export interface PoolStatistics {
  /** Jobs that wait for a process. */
  queued: number;
  running: number;
  completed: number;
  /** Jobs that were accepted and then rejected, for any reason. */
  failed: number;
  /** Those among them that passed the time limit. */
  timedOut: number;
  /** Jobs that found the queue full. */
  refused: number;
  /** Processes that were started in place of another. */
  restarts: number;
  processes: ProcessStatistics[];
}

export interface Pool<Data = unknown, Result = unknown> extends AsyncDisposable {
  /**
   * Runs the job on a copy of `data`, which is taken at once. An abort rejects with the signal's reason, and replaces
   * the process if the job has one.
   */
  run(data?: Data, options?: { signal?: AbortSignal }): Promise<Result>;
  /** The counts are those at the call. The devices are asked for theirs. */
  statistics(): Promise<PoolStatistics>;
  /** Refuses new jobs, finishes the others, or with `force` aborts them, and waits for the processes to end. */
  close(options?: { force?: boolean }): Promise<void>;
}

/**
 * Starts processes for a job module, and resolves when each has its device and has run `setup`. Otherwise it rejects
 * with a `StartError`.
 * @param module a `file:` URL, or a path from the current folder
 */
export function createPool<Data = unknown, Result = unknown>(
  module: string | { href: string },
  options?: PoolOptions,
): Promise<Pool<Data, Result>>;

/** The job passed its time limit. */
export class TimeoutError extends Error {}
/** The job's process ended, or had an exception that nothing caught, which is then the `cause`. */
export class CrashError extends Error {}
/** A device was lost during the job, or the job destroyed the pool's. */
export class DeviceLostError extends Error {}
/** `maxQueue` jobs are waiting. */
export class QueueFullError extends Error {}
/** A process did not get as far as its first job. `cause` says why. */
export class StartError extends Error {}

/** The most JSON that `encode` gives: 32 MiB, which holds just under 24 MiB of binary data. */
export const MAX_ENCODED_BYTES: number;

/**
 * `value` as plain JSON data, for a BullMQ queue. Binary data, and whatever else JSON would change, is wrapped.
 * Beyond `MAX_ENCODED_BYTES` it throws a `RangeError`.
 */
export function encode(value: unknown): unknown;

/** Undoes `encode`. Plain JSON data comes out as it went in. */
export function decode<Value = unknown>(encoded: unknown): Value;
