'use strict';
// `navigator-gpu/jobs`. jobs.d.ts describes it. Only a pool's own processes load the addon, or a driver.

const {
  CrashError,
  DeviceLostError,
  QueueFullError,
  StartError,
  TimeoutError,
} = require('./lib/jobs/errors.js');
const { createPool } = require('./lib/jobs/pool.js');
const { decode, encode, MAX_ENCODED_BYTES } = require('./lib/jobs/values/json.js');

module.exports = {
  createPool,
  decode,
  encode,
  MAX_ENCODED_BYTES,
  CrashError,
  DeviceLostError,
  QueueFullError,
  StartError,
  TimeoutError,
};
