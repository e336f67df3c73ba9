'use strict';
/** 124 is what `timeout(1)` uses. */
const EXIT = { ok: 0, failed: 1, usage: 2, timedOut: 124 };

/** A mistake in the command line. */
class UsageError extends Error {}

exports.EXIT = EXIT;
exports.UsageError = UsageError;
