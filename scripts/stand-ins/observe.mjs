// Runs a command on a stand-in, and gathers what the stand-in has to say about it and all its descendants.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { withWord } from './environment.mjs';
import { withScratch } from './scratch.mjs';

/** @import { Finding } from './findings.mjs' */

/** The disguise breaks this rule on purpose, once for each instance that it listens to. */
const GREETING = 'VUID-VkDebugUtilsMessengerCreateInfoEXT-messageType-requiredbitmask';

/** @param {string} log as the disguise's word `messages=` writes it */
function messagesIn(log) {
  const messages = log.split('\0').filter(Boolean);
  return messages.map((message) => {
    const [id, ...lines] = message.split('\n');
    return { id, text: lines.join('\n') };
  });
}

/** @param {string} record as the disguise's word `pipelines=` writes it */
function pipelinesIn(record) {
  const lines = record.split('\n').filter(Boolean);
  const results = lines.filter((line) => line !== 'begun');
  const unfinished = lines.length - 2 * results.length;
  const refusals = results.filter((result) => result !== '0');
  const failures = refusals.map((result) => ({
    id: 'refused-pipeline',
    text: `The VkResult was ${result}.`,
  }));
  if (unfinished > 0)
    failures.push({ id: 'unfinished-pipeline', text: 'A process ended inside the compiler.' });
  return { compiled: results.length - refusals.length, failures };
}

/**
 * @param {string[]} command
 * @param {object} options
 * @param {import('./environment.mjs').StandIn} options.standIn
 * @param {NodeJS.ProcessEnv} options.env
 * @param {string} options.modules the folder for SPIR-V, if the stand-in has `spirv`
 * @param {boolean} [options.capture] whether to return the output, and not pass it on
 * @param {number} [options.timeout] in milliseconds
 */
export function observe([program, ...args], { standIn, env, modules, capture, timeout }) {
  return withScratch(async (folder) => {
    const [log, record] = [join(folder, 'log'), join(folder, 'pipelines')];
    for (const file of [log, record]) writeFileSync(file, '');
    if (standIn.validate) env = withWord(env, `messages=${log}`);
    if (standIn.spirv) env = withWord(env, `modules=${modules}`);
    if (standIn.amd) env = withWord(env, `pipelines=${record}`);

    const stdio = capture ? 'pipe' : 'inherit';
    const child = spawn(program, args, { env, stdio, timeout, killSignal: 'SIGKILL' });
    const outputs = Promise.all([child.stdout, child.stderr].map((stream) => (stream ? text(stream) : '')));
    const [status, signal] = await once(child, 'close');

    const { compiled, failures } = pipelinesIn(readFileSync(record, 'utf8'));
    if (signal) failures.push({ id: signal, text: 'The process crashed, or was killed.' });
    const messages = messagesIn(readFileSync(log, 'utf8'));
    /** @type {Finding[]} */
    const findings = [...messages.filter(({ id }) => id !== GREETING), ...failures];
    const heard = messages.some(({ id }) => id === GREETING);
    return { status: Number(status ?? 1), output: (await outputs).join(''), compiled, heard, findings };
  });
}
