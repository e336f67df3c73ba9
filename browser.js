'use strict';
// `navigator-gpu/browser`: makes Node's global object a browser's window. For `--import`, or `import`.

const { workerData } = require('node:worker_threads');
const { WORKER } = require('./lib/web/scope/shared.js');

// A Worker of ours has a scope of its own, and comes here through NODE_OPTIONS or an import.
if (!workerData?.[WORKER]) require('./lib/web/dom/browser.js').installBrowser();
