'use strict';
// Preloaded into `navigator-gpu run`, this takes the place of the page's process, so that the parent can be tested
// with no GPU. A page is then a JSON list of steps: a message to send, or one of the actions below.

const childProcess = require('node:child_process');
const fs = require('node:fs');

const ACTIONS = {
  pid: () => process.send({ type: 'output', stream: 'stdout', text: `${process.pid}\n` }),
  print: (text) => new Promise((resolve) => process.stdout.write(text, resolve)),
  printAtExit: (text) => process.on('disconnect', () => process.stdout.write(text)),
  touch: (file) => fs.writeFileSync(file, `${process.pid}`),
  async waitFor(file) {
    while (!fs.existsSync(file)) await new Promise((resolve) => setTimeout(resolve, 10));
  },
  hang: () => new Promise(() => {}),
  crash: () => process.exit(70),
  done({ pictures = {}, ...rest }) {
    const drawn = Object.entries(pictures).map(([name, png]) => ({
      name,
      width: 4,
      height: 4,
      png: Buffer.from(png, 'base64'),
    }));
    const done = { type: 'done', hadContext: true, blank: [], reusable: true, pictures: drawn, ...rest };
    process.send(done, () => done.reusable || process.exit());
  },
};

if (require.main === module) {
  process.on('message', async ({ file }) => {
    for (const step of JSON.parse(fs.readFileSync(file, 'utf8'))) {
      const [[action, argument]] = Object.entries(step);
      await (step.type ? new Promise((resolve) => process.send(step, resolve)) : ACTIONS[action](argument));
    }
  });
} else {
  const { fork } = childProcess;
  childProcess.fork = (_, ...rest) => fork(__filename, ...rest);
}
