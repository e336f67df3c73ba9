// The messages that may stand, each with its reason.

/** @type {{ id: string, text: RegExp, reason: string }[]} */
export const KNOWN = [
  {
    id: 'Undefined-Value-ShaderOutputNotConsumed',
    text: /fragment shader, it writes to output Location \d+ but there is no .*pColorAttachments/,
    reason: 'Only a warning: both WebGPU and Vulkan allow a fragment output that has no target, and drop it.',
  },
  {
    id: 'WARNING-VkImageSubresourceRange-layerCount-compatibility',
    text: /layerCount is 1 for a 3D image/,
    reason:
      "Only a warning: wgpu's barrier would mean something else under maintenance9, which it does not enable.",
  },
  {
    id: 'SYNC-HAZARD-WRITE-AFTER-WRITE',
    text: /^vkCmdDispatch\(\).* writes to VkBuffer.*, but layout transition does synchronize/s,
    reason:
      'A mistake of the layer: it takes a binding that the shader only names for a change of layout, which no buffer ' +
      'has. With the same barriers and a shader that does write, it finds nothing.',
  },
];
