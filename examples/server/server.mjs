// Multiplies matrices on the GPU, over HTTP, from a pool of workers.
//
//   node examples/server/server.mjs
//   curl localhost:8080/multiply -d '{"a": [[1, 2]], "b": [[3], [4]]}'
//
// PORT=0 picks a free port.

import { createServer } from 'node:http';
import { listAdapters } from 'navigator-gpu';
import { Piscina } from 'piscina';

const WORKERS_PER_GPU = 2;
const MAX_BODY_BYTES = 2 ** 23;

// A pool for each GPU. With none, one pool takes the default adapter, which is a software one.
const gpus = (await listAdapters()).filter(({ type }) => type !== 'cpu');
const pools = (gpus.length > 0 ? gpus.map(({ flag }) => [flag]) : [[]]).map(
  (flags) =>
    new Piscina({
      filename: new URL('worker.mjs', import.meta.url).href,
      workerData: flags,
      minThreads: WORKERS_PER_GPU,
      maxThreads: WORKERS_PER_GPU,
      maxQueue: 64,
      // Piscina would block an idle worker, which then hears of no lost device and frees no memory.
      atomics: 'disabled',
    }),
);

/** The status and the body of the answer. */
async function answer(request) {
  if (request.method !== 'POST' || request.url !== '/multiply') return [404, { error: 'POST to /multiply' }];
  const length = Number(request.headers['content-length']);
  if (!(length <= MAX_BODY_BYTES))
    return [413, { error: `give a Content-Length of at most ${MAX_BODY_BYTES}` }];
  const body = Buffer.concat(await request.toArray()).toString();
  const pool = pools.reduce((least, next) => (next.queueSize < least.queueSize ? next : least));
  if (pool.queueSize >= pool.options.maxQueue) return [503, { error: 'too many requests are waiting' }];
  return pool.run(body);
}

const server = createServer(async (request, response) => {
  const [status, body] = await answer(request).catch((error) => {
    console.error(error);
    return [500, { error: 'internal error' }];
  });
  response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
});

server.listen(Number(process.env.PORT ?? 8080), '127.0.0.1', () => {
  console.log(`http://127.0.0.1:${server.address().port}`);
});

process.once('SIGTERM', () => server.close(() => Promise.all(pools.map((pool) => pool.destroy()))));
