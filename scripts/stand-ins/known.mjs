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
];
