'use strict';
// The worker's connection to Redis, which is tried again for as long as it takes.

const RETRY_MS = 500;
const QUIET_MS = 5000;

/** What waiting will not mend. After the last, the client would go on in database 0. */
const REFUSALS =
  /^(NOAUTH|WRONGPASS|DENIED|ERR (AUTH|invalid password|DB index))|certificate|wrong version number/i;

/** A refused connection to a name with two addresses has no message. @param {NodeJS.ErrnoException} error */
const causeOf = (error) => error.message || error.code;

/**
 * Resolves once Redis answers, and rejects if its first answer is a refusal.
 * @param {typeof import('ioredis').Redis} Redis
 * @param {import('./redis-url.js').RedisUrl} url
 * @param {(text: string) => void} say
 * @returns {Promise<import('ioredis').Redis>}
 */
function connect(Redis, url, say) {
  const redis = new Redis(url.href, {
    maxRetriesPerRequest: null,
    retryStrategy: () => RETRY_MS,
    // After a failover the name leads to the new primary, but the connection to what is now a replica.
    reconnectOnError: ({ message }) => (message.includes('READONLY') ? 2 : false),
    // A machine that loses power closes no connection.
    keepAlive: 10_000,
  });
  let hasConnected = false;
  /** @type {string | undefined} */
  let trouble;
  /** @param {string | undefined} cause */
  const wait = (cause) => {
    if (cause !== trouble) say(`waiting for ${url.shown}: ${cause}`);
    trouble = cause;
  };
  setTimeout(() => {
    if (!hasConnected && trouble === undefined) wait('it has not answered');
  }, QUIET_MS).unref();
  return new Promise((resolve, reject) => {
    redis.on('ready', () => {
      if (trouble !== undefined) say(`connected to ${url.shown}`);
      [hasConnected, trouble] = [true, undefined];
      resolve(redis);
    });
    redis.on('error', (error) => {
      if (!hasConnected && REFUSALS.test(error.message)) {
        redis.disconnect();
        return reject(new Error(`cannot use ${url.shown}: ${error.message}`));
      }
      wait(causeOf(error));
    });
  });
}

module.exports = { connect };
