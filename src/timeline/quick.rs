//! The commands that may run while submits wait in the queue's backlog.
//!
//! Each has no effect on what is in the backlog, or goes through the queue, and as a rule takes microseconds. Before any
//! other the backlog is sent, so that no submit waits while a script's shader compiles, and no texture is destroyed under one.

use std::sync::LazyLock;

use crate::generated::commands::METHODS;

/// The starts of their methods' names.
const QUICK: &[&str] = &[
    "GPUBuffer.",
    "GPUCommandEncoder.beginComputePass",
    "GPUCommandEncoder.clearBuffer",
    "GPUCommandEncoder.copyBufferToBuffer",
    "GPUCommandEncoder.finish",
    "GPUCommandEncoder.insertDebugMarker",
    "GPUCommandEncoder.popDebugGroup",
    "GPUCommandEncoder.pushDebugGroup",
    "GPUComputePassEncoder.",
    "GPUComputePipeline.getBindGroupLayout",
    "GPUDevice.callSite",
    "GPUDevice.createBindGroup",
    "GPUDevice.createBuffer",
    "GPUDevice.createCommandEncoder",
    "GPUDevice.popErrorScope",
    "GPUDevice.pushErrorScope",
    "GPUDevice.release",
    "GPUDevice.setLabel",
    "GPUQueue.onSubmittedWorkDone",
    "GPUQueue.submit",
    "GPUQueue.writeBuffer",
    "GPUTexture.createView",
];

#[inline]
pub fn is_quick(opcode: u32) -> bool {
    static BY_OPCODE: LazyLock<[bool; METHODS.len()]> =
        LazyLock::new(|| METHODS.map(|method| QUICK.iter().any(|start| method.starts_with(start))));
    BY_OPCODE.get(opcode as usize) == Some(&true)
}

#[cfg(test)]
#[test]
fn each_name_is_that_of_a_command() {
    for start in QUICK {
        assert!(METHODS.iter().any(|method| method.starts_with(start)), "{start}");
    }
}
