//! `createBuffer`, `mapAsync` and `writeBuffer`.

use wgpu::wgc::command::TransferError;
use wgpu::wgc::device::queue::QueueWriteError;
use wgpu::wgc::resource::{BufferAccessError, CreateBufferError};
use wgpu::wgt::{BufferUsages, COPY_BUFFER_ALIGNMENT, MAP_ALIGNMENT};

use super::{ByteCopy, Span, Transfer, out_of_memory, unaligned};
use crate::error::terms::count;
use crate::error::{Fault, Named, invalid};
use crate::generated::limits::Limit;
use crate::resources::Buffer;

#[cold]
pub fn creation(fault: Fault, size: u64) -> Fault {
    use CreateBufferError::*;
    let fault = fault.explain(|error: &CreateBufferError| match *error {
        InvalidUsage(_) => Some(
            invalid!("usage is 0, and must have at least one GPUBufferUsage flag")
                .fix("give a flag for each use, such as GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_DST"),
        ),
        MaxBufferSize { maximum, .. } => Some(
            invalid!("size is {size}, and must be at most the device's maxBufferSize of {maximum}")
                .needs_limit(Limit::MaxBufferSize, size),
        ),
        // Our own checks come first.
        UnalignedSize | UsageMismatch(_) => None,
        Device(_) | AccessError(_) | IndirectValidationBindGroup(_) | QueueWrite(_) => None,
        MissingDownlevelFlags(_) | MissingFeatures(_) => None,
        _ => None,
    });
    out_of_memory(fault, "a buffer", size).describing(count(size, "byte"))
}

#[cold]
pub fn mapping(fault: Fault, buffer: &Buffer, offset: u64, size: u64) -> Fault {
    use BufferAccessError::*;
    let span = Span { buffer: buffer.raw(), member: "offset", offset };
    fault.explain(|error: &BufferAccessError| match error {
        UnalignedOffset { .. } => {
            let (start, skipped) = (offset - offset % MAP_ALIGNMENT, count(offset % MAP_ALIGNMENT, "byte"));
            let fault = unaligned("offset", offset, MAP_ALIGNMENT).note(format!("buffer: {}", buffer.name()));
            Some(fault.fix(format!("map from offset {start}, and skip the first {skipped}")))
        }
        UnalignedRangeSize { .. } | UnalignedRange => {
            let fault = unaligned("size", size, COPY_BUFFER_ALIGNMENT);
            Some(
                fault
                    .note(format!("buffer: {}", buffer.name()))
                    .fix(super::byte_copy::rounding(size, [span])),
            )
        }
        MapStartOffsetOverrun { .. } => Some(span.starts_beyond()),
        MapEndOffsetOverrun { .. } => Some(span.ends_beyond(format_args!("size {size}"))),
        DestroyedResource(_) => Some(invalid!("{} has been destroyed", buffer.name())),
        AlreadyMapped | MapAlreadyPending => Some(mapped(buffer)),
        // Our own checks come first.
        MissingBufferUsage(_) | InvalidResource(_) | InvalidMapMode(_) => None,
        // These are of `getMappedRange`, which is ours.
        NotMapped
        | OutOfBoundsStartOffsetUnderrun { .. }
        | OutOfBoundsStartOffsetOverrun { .. }
        | OutOfBoundsEndOffsetOverrun { .. } => None,
        Device(_) | Failed | MapAborted => None,
        _ => None,
    })
}

#[cold]
pub fn write(fault: Fault, buffer: &Buffer, offset: u64, size: u64) -> Fault {
    use QueueWriteError::*;
    let destination = Span { buffer: buffer.raw(), member: "bufferOffset", offset };
    fault.explain(|error: &QueueWriteError| match error {
        QueueWriteError::Transfer(TransferError::BufferNotAvailable) => Some(mapped(buffer)),
        QueueWriteError::Transfer(error) => {
            self::Transfer::Bytes(ByteCopy::Write { destination, size }).words(error)
        }
        // Our own checks come first.
        DestroyedResource(_) | InvalidResource(_) => None,
        Queue(_) | MemoryInitFailure(_) => None,
        _ => None,
    })
}

#[cold]
pub fn mapped(buffer: &Buffer) -> Fault {
    let can_map_again = buffer.usage.intersects(BufferUsages::MAP_READ | BufferUsages::MAP_WRITE);
    let state =
        if can_map_again { "is mapped, or waiting to be" } else { "is still mapped, by mappedAtCreation" };
    invalid!("{} {state}", buffer.name()).fix("call its unmap() first")
}
