#!/usr/bin/env node
require('../lib/cli/main.js')
  .main(process.argv.slice(2))
  // A driver that never answers would keep the process alive.
  .then((code) => process.stdout.write('', () => process.exit(code)));
