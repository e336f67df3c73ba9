// Starts the machine's Chromium under Playwright, for the report's test, the benchmark and compare-images.mjs.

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

/** The headless shell is what Playwright takes by default, and costs far less than the whole browser. */
const NAMES = ['chromium-headless-shell', 'chromium'];

export function findChromium() {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const onPath = NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
  const found = process.env.CHROMIUM || onPath.find((file) => existsSync(file));
  if (!found) throw new Error(`There is no ${NAMES.join(' or ')} on the PATH: install one, or set CHROMIUM`);
  return found;
}

/** @param {string[]} [flags] */
export const launchChromium = (flags = []) =>
  chromium.launch({ executablePath: findChromium(), args: [...OFFLINE, ...flags] });
