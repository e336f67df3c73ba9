'use strict';
// For `node --import navigator-gpu/register app.js`, or `--require`.

require('./index.js').install();
