//! The commands outside passes: copies, `clearBuffer` and `resolveQuerySet`.

use std::sync::Arc;

use wgpu::wgc::command::{ClearError, CommandEncoderError, CopySide, QueryError};
use wgpu::wgc::resource::{Buffer, Texture};
use wgpu::wgt::{Extent3d, TexelCopyBufferInfo, TexelCopyTextureInfo};

use crate::encoding::Command;
use crate::error::Fault;
use crate::resources::explain::{ByteCopy, Region, Rows, Span, Store, Transfer, query_set};

/// Given wgpu's refusal of `command`.
#[cold]
pub fn explain(command: &Command, fault: Fault) -> Fault {
    use CommandEncoderError::*;
    fault.explain(|error: &CommandEncoderError| match error {
        Transfer(error) => transfer(command)?.words(error),
        Clear(error) => clearing(command, error),
        Query(error) => resolution(command, error),
        // wgpu keeps this one for `submit()`.
        DestroyedResource(_) => None,
        // The encoder's state and its objects have been checked by us.
        State(_) | InvalidResource(_) | DebugGroupError(_) | Device(_) => None,
        // These are of other commands.
        ResourceUsage(_) | MissingFeatures(_) | TransitionResources(_) | ComputePass(_) | RenderPass(_) => {
            None
        }
        BuildAccelerationStructure(_) | RayTracingPass(_) => None,
        _ => None,
    })
}

fn transfer(command: &Command) -> Option<Transfer<'_>> {
    Some(match *command {
        Command::CopyBufferToBuffer {
            ref source,
            source_offset,
            ref destination,
            destination_offset,
            size,
        } => Transfer::Bytes(ByteCopy::Copy {
            source: Span { buffer: source, member: "sourceOffset", offset: source_offset },
            destination: Span {
                buffer: destination,
                member: "destinationOffset",
                offset: destination_offset,
            },
            size,
        }),
        Command::CopyBufferToTexture { ref source, ref destination, size, .. } => {
            rows("source", source, region("destination", destination, size))
        }
        Command::CopyTextureToBuffer { ref source, ref destination, size, .. } => {
            rows("destination", destination, region("source", source, size))
        }
        Command::CopyTextureToTexture { ref source, ref destination, size } => Transfer::Textures {
            source: region("source", source, size),
            destination: region("destination", destination, size),
        },
        Command::ClearBuffer { .. }
        | Command::ResolveQuerySet { .. }
        | Command::ComputePass(_)
        | Command::RenderPass(_) => return None,
    })
}

fn region<'a>(
    member: &'static str,
    info: &'a TexelCopyTextureInfo<Arc<Texture>>,
    size: Extent3d,
) -> Region<'a> {
    Region { member, info, size_member: "copySize", size }
}

fn rows<'a>(
    member: &'static str,
    info: &'a TexelCopyBufferInfo<Arc<Buffer>>,
    region: Region<'a>,
) -> Transfer<'a> {
    Transfer::Rows(Rows { member, layout: info.layout, store: Store::Buffer(&info.buffer), region })
}

fn clearing(command: &Command, error: &ClearError) -> Option<Fault> {
    use ClearError::*;
    let Command::ClearBuffer { ref buffer, offset, size } = *command else { return None };
    let clear = ByteCopy::Clear { destination: Span { buffer, member: "offset", offset }, size };
    match error {
        UnalignedBufferOffset(_) => clear.unaligned_offset(),
        UnalignedFillSize(_) => Some(clear.unaligned_size()),
        BufferOverrun { .. } | OffsetPlusSizeExceeds64BitBounds { .. } => {
            Some(clear.overrun(CopySide::Destination))
        }
        // As in `explain`.
        DestroyedResource(_) | MissingBufferUsage(_) | EncoderState(_) | InvalidResource(_) | Device(_) => {
            None
        }
        // WebGPU has no command that clears a texture.
        MissingFeatures(_)
        | NoValidTextureClearMode(_)
        | MissingTextureAspect { .. }
        | InvalidClearAspect { .. }
        | InvalidTextureLevelRange { .. }
        | InvalidTextureLayerRange { .. } => None,
        _ => None,
    }
}

fn resolution(command: &Command, error: &QueryError) -> Option<Fault> {
    use QueryError::*;
    let Command::ResolveQuerySet { ref query_set, first, count, ref destination, offset } = *command else {
        return None;
    };
    match error {
        Resolve(error) => {
            let destination = Span { buffer: destination, member: "destinationOffset", offset };
            query_set::resolution(error, query_set, first, count, destination)
        }
        // These are of commands that write a query.
        Use(_) | MissingFeature(_) => None,
        // As in `explain`.
        DestroyedResource(_) | EncoderState(_) | InvalidResource(_) | Device(_) => None,
        _ => None,
    }
}
