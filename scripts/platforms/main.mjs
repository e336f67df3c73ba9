// Builds the addon for another platform on Linux x64, and runs it there as far as it can. See docs/platforms.md.

import { runCommand } from '../command.mjs';

/**
 * What a platform's module exports as `commands`. Each gets the remaining arguments, and may give an exit code.
 * @typedef {Record<string, (args: string[]) => unknown>} Commands
 */

/** Each has a module of its name in this folder. */
const PLATFORMS = ['windows', 'linux-arm64', 'macos', 'old-glibc'];

await runCommand(async () => {
  const [platform, verb, ...args] = process.argv.slice(2);
  if (!PLATFORMS.includes(platform)) {
    throw new Error(`Usage: npm run platform -- ${PLATFORMS.join('|')} COMMAND [ARGUMENT...]`);
  }
  /** @type {{ commands: Commands }} */
  const { commands } = await import(`./${platform}.mjs`);
  if (!Object.hasOwn(commands, verb)) {
    const verbs = Object.keys(commands).join('|');
    throw new Error(`Usage: npm run platform -- ${platform} ${verbs} [ARGUMENT...]`);
  }
  const status = await commands[verb](args);
  if (typeof status === 'number') process.exitCode = status;
});
