'use strict';

const timed = async (k, label, writes, type = 'timestamp') => {
  await k.needs('timestamp-query');
  const timestampWrites = { querySet: k.querySet(label && 'timings', type, 2), ...writes };
  k.computePass(label, undefined, { timestampWrites });
};

module.exports = {
  'timestamps to an occlusion query set': (k) => timed(k, 'timed', { endOfPassWriteIndex: 0 }, 'occlusion'),
  'timestamps with no index': (k) => timed(k, '', {}),
  'both timestamps to one index': (k) =>
    timed(k, 'timed', { beginningOfPassWriteIndex: 0, endOfPassWriteIndex: 0 }),
  'a timestamp past the last query': (k) =>
    timed(k, 'timed', { beginningOfPassWriteIndex: 1, endOfPassWriteIndex: 2 }),
  'a timestamp query set for occlusion': async (k) => {
    await k.needs('timestamp-query');
    k.renderPass('main', undefined, { occlusionQuerySet: k.querySet('timings', 'timestamp') });
  },
  "a render pass's timestamp past the last query": async (k) => {
    await k.needs('timestamp-query');
    const timestampWrites = { querySet: k.querySet('timings', 'timestamp'), beginningOfPassWriteIndex: 4 };
    k.renderPass('main', undefined, { timestampWrites });
  },
};
