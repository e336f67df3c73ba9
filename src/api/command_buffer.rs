//! <https://gpuweb.github.io/gpuweb/#gpucommandbuffer>

use std::sync::Arc;

use wgpu::wgc::command::CommandBuffer;

interface!(GPUCommandBuffer as "GPUCommandBuffer" wraps Arc<CommandBuffer>);
