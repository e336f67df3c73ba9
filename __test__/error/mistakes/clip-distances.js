'use strict';

const { times } = require('./kit.js');

module.exports = {
  'every inter-stage variable and clip distances too': async (k) => {
    await k.needs('clip-distances');
    const varyings = times(16, (i) => `@location(${i}) v${i}: f32`).join(', ');
    const code = `enable clip_distances;
  struct Varyings {
    @builtin(position) position: vec4f,
    ${varyings}, @builtin(clip_distances) planes: array<f32, 4>
  }
  @vertex fn vs() -> Varyings { return Varyings(); }`;
    k.render('water', { code });
  },
};
