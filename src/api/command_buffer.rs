//! <https://gpuweb.github.io/gpuweb/#gpucommandbuffer>

use crate::encoding::CommandBuffer;

interface!(GPUCommandBuffer as "GPUCommandBuffer" wraps CommandBuffer);
