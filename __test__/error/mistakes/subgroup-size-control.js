'use strict';

/** Makes a pipeline whose entry point has `attributes`, which may use the override `lanes`. */
const sized = (attributes, constants) => async (k) => {
  await k.needs('subgroup-size-control');
  const code = `enable subgroup_size_control;
override lanes: u32;
@compute ${attributes} fn main() {}`;
  k.compute('scan', code, { constants });
};

module.exports = {
  'a subgroup size that is no power of two': sized('@workgroup_size(48) @subgroup_size(lanes)', {
    lanes: 24,
  }),
  'a subgroup size of zero': sized('@workgroup_size(64) @subgroup_size(lanes)', { lanes: 0 }),
  'a subgroup size that no adapter has': sized('@workgroup_size(256) @subgroup_size(256)'),
  'a workgroup that is not whole subgroups': sized('@workgroup_size(2, 64) @subgroup_size(lanes)', {
    lanes: 4,
  }),
};
