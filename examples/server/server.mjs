// Multiplies matrices on the GPU, over HTTP, from a pool of processes.
//
//   node examples/server/server.mjs
//   curl localhost:8080/multiply -d '{"a": [[1, 2]], "b": [[3], [4]]}'
//   curl localhost:8080/statistics
//
// PORT=0 picks a free port, and TIMEOUT_MS is a request's time limit.

import { createServer } from 'node:http';
import { createPool, DeviceLostError, QueueFullError, TimeoutError } from 'navigator-gpu/jobs';

const MAX_BODY_BYTES = 2 ** 23;

const pool = await createPool(new URL('job.mjs', import.meta.url), {
  timeout: Number(process.env.TIMEOUT_MS ?? 10_000),
  // One can parse or print while the other has the GPU.
  processesPerAdapter: 2,
  maxQueue: 64,
});

const refusal = (status, error) => [status, JSON.stringify({ error })];

/** The status and the JSON of the answer. */
async function answer(request) {
  if (request.method === 'GET' && request.url === '/statistics')
    return [200, JSON.stringify(await pool.statistics())];
  if (request.method !== 'POST' || request.url !== '/multiply') return refusal(404, 'POST to /multiply');
  const length = Number(request.headers['content-length']);
  if (!(length <= MAX_BODY_BYTES)) return refusal(413, `give a Content-Length of at most ${MAX_BODY_BYTES}`);
  const body = Buffer.concat(await request.toArray()).toString();
  return pool.run(body).catch((error) => {
    if (!(error instanceof DeviceLostError)) throw error;
    console.error(error.message);
    // The pool tries nothing twice. This job can be, and a lost device is seldom its fault.
    return pool.run(body);
  });
}

function answerTo(error) {
  if (error instanceof QueueFullError) return refusal(503, 'too many requests are waiting');
  if (error instanceof TimeoutError) return refusal(504, 'the product took too long');
  console.error(error);
  return refusal(500, 'internal error');
}

const server = createServer(async (request, response) => {
  const [status, json] = await answer(request).catch(answerTo);
  response.writeHead(status, { 'content-type': 'application/json' }).end(json);
});

server.listen(Number(process.env.PORT ?? 8080), '127.0.0.1', () => {
  console.log(`http://127.0.0.1:${server.address().port}`);
});

process.once('SIGTERM', () => server.close(() => pool.close()));
