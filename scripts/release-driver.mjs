// Puts the SwiftShader of a release, which is Debian's, in place of a build's own.

import { runCommand } from './command.mjs';
import { bundleDebianSwiftShader } from './swiftshader.mjs';

await runCommand(async () => {
  const [folder, arch = process.arch] = process.argv.slice(2);
  if (!folder || folder.startsWith('-')) {
    throw new Error('Usage: node scripts/release-driver.mjs FOLDER [x64|arm64]');
  }
  bundleDebianSwiftShader(folder, arch);
});
