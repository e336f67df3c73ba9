'use strict';
// `navigator-gpu worker`, from its start to its exit code.

const { constants } = require('node:os');
const { printable } = require('../../base/words.js');
const { createPool } = require('../../jobs/pool.js');
const { messageOf } = require('../../jobs/values/thrown.js');
const { EXIT } = require('../exit-codes.js');
const { connect } = require('./connection.js');
const { Consumer } = require('./consumer.js');
const { loadPeers } = require('./peers.js');
const { VARIABLE } = require('./redis-url.js');

/** @import { WorkerOptions } from '../main.js' */

/**
 * Resolves at the first SIGTERM or SIGINT. Another ends the process.
 * @returns {Promise<string>}
 */
function stopSignal() {
  return new Promise((resolve) => {
    let since = Infinity;
    for (const signal of /** @type {const} */ (['SIGINT', 'SIGTERM'])) {
      process.on(signal, () => {
        // npm passes on a signal that the whole group has had, so one can come twice.
        if (performance.now() > since + 1000) process.exit(128 + constants.signals[signal]);
        since = Math.min(since, performance.now());
        resolve(signal);
      });
    }
  });
}

/**
 * @param {WorkerOptions} options
 * @param {(text: string) => void} say
 */
async function start({ file, url, queue, prefix, ...settings }, say) {
  const { bullmq, Redis } = loadPeers(file);
  const pool = await createPool(file, { ...settings, env: { [VARIABLE]: undefined } });
  const redis = await connect(Redis, url, say);
  const { processes } = await pool.statistics();
  const consumer = new Consumer(
    { bullmq, redis, pool, say },
    { queue, prefix, concurrency: processes.length },
  );
  await consumer.start();
  const adapters = [...new Set(processes.map(({ adapter }) => adapter))].join(', ');
  say(`taking jobs from the queue ${queue} at ${url.shown}, ${processes.length} at a time, on ${adapters}`);
  return { pool, consumer };
}

/**
 * @param {WorkerOptions} options
 * @returns {Promise<number>} The exit code.
 */
async function worker(options) {
  const { url } = options;
  // `ps` shows a command line to every user.
  if (url.hasPassword) process.title = `navigator-gpu worker ${options.file} --queue ${options.queue}`;
  /** @param {string} text */
  const say = (text) => console.error('navigator-gpu: %s', printable(url.hide(text)));
  const signalled = stopSignal();
  try {
    // Until it has started, the worker has no job to finish.
    const started = await Promise.race([start(options, say), signalled]);
    if (typeof started === 'string') return EXIT.ok;
    const { pool, consumer } = started;
    say(
      await Promise.race([
        consumer.broken,
        signalled.then((signal) => `${signal}: finishing the jobs in hand`),
      ]),
    );
    const isRecorded = await consumer.stop();
    await pool.close();
    if (!isRecorded) say(`${url.shown} did not take the last results, so those jobs will run again`);
    return isRecorded && !consumer.isBroken ? EXIT.ok : EXIT.failed;
  } catch (error) {
    say(messageOf(error));
    return EXIT.failed;
  }
}

module.exports = { worker };
