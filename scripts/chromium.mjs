// Starts the machine's Chromium under Playwright, for the report's test and the benchmark.

import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

/** Nothing that it is used for needs another machine. */
const OFFLINE = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-quic',
  '--no-first-run',
];

/** @param {string[]} [flags] */
export function launchChromium(flags = []) {
  const onPath = (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, 'chromium'));
  const executablePath = process.env.CHROMIUM || onPath.find((file) => existsSync(file));
  if (!executablePath)
    throw new Error('There is no chromium on the PATH: install it, or set CHROMIUM to its file');
  return chromium.launch({ executablePath, args: [...OFFLINE, ...flags] });
}
