'use strict';
// One page, whose output appears as it is printed, and whose pictures are named after its canvases alone.

const path = require('node:path');
const { EXIT } = require('../exit-codes.js');
const { Child } = require('./child.js');
const { LiveLine } = require('./live-line.js');
const { Problems } = require('./problems.js');
const { savePictures } = require('./save.js');
const { failureOf, needsPicture } = require('./verdict.js');

/**
 * @param {string} file
 * @param {import('../main.js').RunOptions} options
 * @param {AbortSignal} stopped
 * @returns {Promise<number>} The exit code.
 */
async function runSingle(file, options, stopped) {
  const { frames, viewport, out = '.' } = options;
  const live = new LiveLine();
  /** @param {string} line */
  const tell = (line) => {
    live.erase();
    console.error(`navigator-gpu: ${line}`);
  };

  const problems = new Problems();
  const child = new Child(false, options.timeout);
  stopped.addEventListener('abort', () => child.kill());
  const outcome = await child.run(
    { file, frames, viewport, needsPicture: needsPicture(options) },
    (message) => {
      if (message.type === 'frame') live.show(`frame ${Math.min(message.frame, frames)} of ${frames}`);
      if (message.type !== 'problem') return;
      const line = problems.add(message);
      // The page has printed its own console.error.
      if (line && message.kind !== 'console') tell(line);
    },
  );
  await child.close();
  live.erase();
  if (stopped.aborted) return EXIT.failed;

  let failure = failureOf(outcome, problems, options);
  if (failure === undefined) {
    for (const name of outcome.blank) tell(`nothing was drawn on ${name}`);
    failure = await savePictures(outcome.pictures, (name) => path.join(out, `${name}.png`), tell);
  }
  if (failure === undefined) return EXIT.ok;
  tell(failure);
  return outcome.timedOut ? EXIT.timedOut : EXIT.failed;
}

module.exports = { runSingle };
