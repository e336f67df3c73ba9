// Hears of every error that the suite provokes, through the public API, and leaves each to go on its way.

/**
 * Calls `hear` with the message of each error that a method of WebGPU throws or rejects with, that an error
 * scope catches, or that no scope does.
 * @param {(message: string) => void} hear
 */
export function overhear(hear) {
  /** @param {any} error */
  const onError = (error) => hear(String(error?.message ?? error));
  /** @param {unknown} value */
  const onValue = (value) => {
    if (value instanceof GPUError) onError(value);
    else if (value instanceof GPUDevice)
      value.addEventListener('uncapturederror', ({ error }) => onError(error));
  };
  /** A proxy keeps a method's name and length, which the suite checks. @type {ProxyHandler<Function>} */
  const listener = {
    apply(method, receiver, args) {
      try {
        const result = Reflect.apply(method, receiver, args);
        if (result instanceof Promise) result.then(onValue, onError);
        return result;
      } catch (error) {
        onError(error);
        throw error;
      }
    },
  };

  for (const name of Object.getOwnPropertyNames(globalThis).filter((name) => name.startsWith('GPU'))) {
    const prototype = Reflect.get(globalThis, name)?.prototype ?? {};
    for (const [key, { value }] of Object.entries(Object.getOwnPropertyDescriptors(prototype))) {
      if (typeof value !== 'function' || key === 'constructor') continue;
      Object.defineProperty(prototype, key, { value: new Proxy(value, listener) });
    }
  }
}
