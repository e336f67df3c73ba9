// Runs generated programs on navigator-gpu and on Dawn, and reports where they differ. See docs/differential.md.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { installPeers } from '../../bench/peers.mjs';
import { CACHE_FOLDER } from './cache.mjs';
import { print } from './print.mjs';
import { PROFILES } from './profiles.mjs';
import { generate } from './programs/index.mjs';
import { report, title } from './report.mjs';
import { Search } from './search.mjs';

const USAGE = `npm run differential -- [options]

  --driver NAME    swiftshader (the default) or lavapipe
  --seed N         the first seed (0)
  --count N        how many programs (1000, or no limit with --seconds)
  --seconds N      start no program after this long
  --jobs N         pairs of processes (one more than there are cores)
  --shrink N       seconds for all shrinking together (120)
  --checkout DIR   the built navigator-gpu to test (this one)
  --out DIR        where shrunk programs go (${CACHE_FOLDER})
  --print          print the program of --seed, and run nothing`;

/** @type {(message: string) => never} */
function refuse(message) {
  console.error(`${message}\n\n${USAGE}`);
  process.exit(2);
}

function parse() {
  const text = /** @type {const} */ ({ type: 'string' });
  const flag = /** @type {const} */ ({ type: 'boolean' });
  const options = {
    driver: text,
    seed: text,
    count: text,
    seconds: text,
    jobs: text,
    shrink: text,
    checkout: text,
    out: text,
    print: flag,
    help: flag,
  };
  try {
    return parseArgs({ options }).values;
  } catch (error) {
    return refuse(/** @type {Error} */ (error).message);
  }
}

const values = parse();

/** @type {(name: 'seed' | 'count' | 'seconds' | 'jobs' | 'shrink', least: number, otherwise: number) => number} */
function number(name, least, otherwise) {
  const given = values[name];
  if (given === undefined) return otherwise;
  return /^\d+$/.test(given) && Number(given) >= least
    ? Number(given)
    : refuse(`--${name} takes a whole number from ${least}`);
}

const {
  driver = 'swiftshader',
  checkout = fileURLToPath(new URL('../..', import.meta.url)),
  out = CACHE_FOLDER,
} = values;
if (!Object.hasOwn(PROFILES, driver)) refuse(`There is no driver '${driver}'`);
const seed = number('seed', 0, 0);

if (values.help) {
  console.log(USAGE);
} else if (values.print) {
  const { steps, mistake } = generate(seed, PROFILES[driver]);
  process.stdout.write(
    print(
      steps,
      PROFILES[driver].features,
      `Seed ${seed} on ${driver}${mistake ? `, where ${mistake}` : ''}`,
    ),
  );
} else {
  const search = new Search({
    driver,
    checkout,
    seed,
    count: number('count', 1, values.seconds ? Infinity : 1000),
    seconds: number('seconds', 1, Infinity),
    shrink: number('shrink', 0, 120),
    jobs: number('jobs', 1, os.availableParallelism() + 1),
  });
  installPeers();
  fs.mkdirSync(out, { recursive: true });
  const start = performance.now();
  const progress = setInterval(() => console.log(`${search.programs} programs`), 60_000).unref();
  await search.run((finding) => {
    const file = path.join(out, `${driver}-${finding.seeds[0]}.mjs`);
    const heading = `Seed ${finding.seeds[0]} on ${driver}: ${title(finding)}\n${finding.difference.detail}`;
    fs.writeFileSync(file, print(finding.steps, PROFILES[driver].features, heading));
    console.log(`${heading}\nIn ${finding.steps.length} steps: ${file}\n`);
  });
  clearInterval(progress);
  console.log(report(search, (performance.now() - start) / 1000));
  process.exitCode = search.findings.groups.length + search.findings.ungrouped.length > 0 ? 1 : 0;
}
