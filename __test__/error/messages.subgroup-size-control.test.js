'use strict';
const { describe } = require('node:test');
const { testArea } = require('./test-area.js');

describe('messages', () => testArea('subgroup-size-control'));
