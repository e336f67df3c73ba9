'use strict';
const { testEndings } = require('./endings.js');

testEndings(['SIGTERM'], ['GPU work', 'GPU work in a worker']);
