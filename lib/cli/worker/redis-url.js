'use strict';
// The URL of `--redis`, and keeping its password out of all that is printed.

const { UsageError } = require('../exit-codes.js');

/** Where the URL may be given instead, out of the sight of `ps`. */
const VARIABLE = 'NAVIGATOR_GPU_REDIS';

/**
 * Hides what may be a password, in a message that quotes a wrong command line.
 * @param {string} text
 * @param {string[]} argv
 */
function hideCredentials(text, argv) {
  const secrets = argv.flatMap((argument) => /(?<=rediss?:\/\/).*(?:@|password=.*)/is.exec(argument) ?? []);
  return secrets.reduce((rest, secret) => rest.replaceAll(secret, '***'), text);
}

/** @param {string} text */
function decoded(text) {
  try {
    return decodeURIComponent(text);
  } catch {
    return undefined;
  }
}

/** @param {string} given */
function parseRedisUrl(given) {
  const url = /^rediss?:\/\//.test(given) && URL.canParse(given) ? new URL(given) : undefined;
  // An `@` after the host is a password that has been cut short, and whose start would be printed as the host.
  const isWhole = url && /^(\/\d*)?$/.test(url.pathname) && !url.search.includes('@') && !given.includes('#');
  if (!url?.hostname || !isWhole || decoded(url.username + url.password) === undefined) {
    throw new UsageError(
      'the URL of Redis is not of the form redis://[[USER]:PASSWORD@]HOST[:PORT][/DATABASE], or rediss:// for TLS. ' +
        'In a password, write each of / ? # @ % with percent-encoding.',
    );
  }
  const credentials = /(?<=\/\/).*@/.exec(given)?.[0];
  const secrets = [
    credentials,
    url.password && `:${decoded(url.password)}@`,
    /password=[^&]+/.exec(given)?.[0],
  ];
  return {
    href: given,
    /** Safe to print. */
    shown: `${url.protocol}//${url.host}${url.pathname}`,
    hasPassword: secrets.some(Boolean),
    /**
     * Redis quotes a command that it does not know, and a job may quote the URL. To mask the bare word would give away
     * a password that is also the name of the queue or the host.
     * @param {string} text
     */
    hide: (text) =>
      secrets.reduce(
        (/** @type {string} */ rest, secret) => (secret ? rest.replaceAll(secret, '***') : rest),
        text.replace(/, with args beginning with.*/s, ''),
      ),
  };
}

/** @typedef {ReturnType<typeof parseRedisUrl>} RedisUrl */

module.exports = { hideCredentials, parseRedisUrl, VARIABLE };
