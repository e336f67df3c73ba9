// What a command costs, with every process that it starts. It reads Linux's /proc.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';

const SAMPLE_MS = 100;
/** The unit of the times in /proc, on every architecture that we run on. */
const TICK_MS = 10;

/** Nothing, if the process has ended. @type {(pid: string, name: string) => string} */
function read(pid, name) {
  try {
    return fs.readFileSync(`/proc/${pid}/${name}`, 'utf8');
  } catch {
    return '';
  }
}

/** @param {string} pid */
function statOf(pid) {
  const text = read(pid, 'stat');
  const fields = text.slice(text.lastIndexOf(')') + 2).split(' ');
  const [user, system, childUser, childSystem] = [11, 12, 13, 14].map((i) => Number(fields[i] ?? 0));
  return { parent: fields[1], own: (user + system) * TICK_MS, reaped: (childUser + childSystem) * TICK_MS };
}

/** In MiB. A page that processes share is divided between them. @param {string} pid */
const pssOf = (pid) => Number(/^Pss:\s+(\d+)/m.exec(read(pid, 'smaps_rollup'))?.[1] ?? 0) / 1024;

/**
 * Runs Node with `args`, which must succeed.
 * @param {string[]} args
 * @param {import('node:child_process').SpawnOptions} options
 * @param {boolean} weigh Whether to sample memory, which slows a tree of many processes.
 */
export async function measureTree(args, options, weigh) {
  const before = statOf('self').reaped;
  const start = performance.now();
  const child = spawn(process.execPath, args, options);
  let printed = '';
  for (const stream of [child.stdout, child.stderr])
    stream?.on('data', (text) => {
      printed += text;
    });

  /** The CPU time of each process of the tree, when it was last seen. */
  const times = new Map([[`${child.pid}`, 0]]);
  let memory = 0;
  const sampler = setInterval(() => {
    let total = 0;
    for (const pid of fs.readdirSync('/proc').filter((name) => /^\d+$/.test(name))) {
      const { parent, own } = statOf(pid);
      if (!times.has(pid) && !times.has(parent)) continue;
      times.set(pid, Math.max(own, times.get(pid) ?? 0));
      if (weigh) total += pssOf(pid);
    }
    memory = Math.max(memory, total);
  }, SAMPLE_MS);
  const [code, signal] = await once(child, 'close');
  const wall = performance.now() - start;
  clearInterval(sampler);
  if (code !== 0) throw new Error(`${args[0]} ended with ${signal ?? code}\n${printed}`);

  // Both fall short: the kernel's sum lacks a process that its parent did not wait for, and ours each one's last moments.
  const sampled = [...times.values()].reduce((sum, time) => sum + time, 0);
  return { wall, cpu: Math.max(statOf('self').reaped - before, sampled), memory, printed };
}
