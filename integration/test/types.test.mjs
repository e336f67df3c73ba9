import assert from 'node:assert/strict';
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { at, node, projectWith, TARBALL } from './helpers.mjs';

const { dependencies } = JSON.parse(readFileSync(at('package.json')));

const SETTINGS = {
  'with the DOM lib': { lib: ['es2023', 'dom'] },
  'without it': { lib: ['es2023'] },
  'keeping it out': { lib: ['es2023'], customConditions: ['navigator-gpu-no-dom'] },
};

test('a strict project type-checks against every entry point, as an ES module and as CommonJS', async (t) => {
  const project = await projectWith(
    t,
    '--ignore-scripts',
    TARBALL,
    `@types/node@${dependencies['@types/node']}`,
  );
  const programs = ['typed.mts', 'typed.cts'];
  for (const file of programs) copyFileSync(at('programs/typed.ts'), join(project, file));
  writeFileSync(join(project, 'no-dom.ts'), '// @ts-expect-error\ndocument;');

  // The newer compiler's DOM lib has WebGPU's types, and the older one's has not.
  for (const compiler of ['typescript-5', 'typescript']) {
    for (const [name, settings] of Object.entries(SETTINGS)) {
      await t.test(`${compiler}, ${name}`, async () => {
        const compilerOptions = {
          types: ['node'],
          module: 'nodenext',
          strict: true,
          skipLibCheck: false,
          ...settings,
        };
        const files = [...programs, ...(settings.customConditions ? ['no-dom.ts'] : [])];
        writeFileSync(join(project, 'tsconfig.json'), JSON.stringify({ compilerOptions, files }));
        assert.equal(await node([at('node_modules', compiler, 'bin/tsc'), '--noEmit'], { cwd: project }), '');
      });
    }
  }
});
