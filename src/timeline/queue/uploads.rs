//! Carries the data of `writeBuffer` to the GPU.
//!
//! wgpu would allocate a staging buffer for every write. Here small writes gather in one block, neighbours
//! join into one copy, and large ones go from the script straight into staging memory that is used again.

use std::ops::Range;
use std::rc::Rc;

use super::direct;
use crate::api::buffer::Buffer;
use crate::error::{Fault, Outcome, checked};
use crate::memory::staging::Chunk;
use crate::timeline::Timeline;
use crate::wire::batch::Data;
use crate::wire::link::Link;

/// Up to this many copies, and this many bytes, wgpu's own staging is cheaper than a submission of ours.
const FEW_COPIES: usize = 4;
const FEW_BYTES: usize = 16 << 10;

/// How many bytes may gather before they go to the GPU, whether or not the script submits.
const MAX_GATHERED: u64 = 2 << 20;

/// The same for what wgpu stages: the data of textures.
const MAX_STAGED_BY_WGPU: u64 = 16 << 20;

/// How much staging memory may be with the GPU before the device thread waits for it.
const MAX_IN_FLIGHT: u64 = 256 << 20;

/// Data that is too large for a batch, as the JS thread copied it.
pub enum Upload {
    Staged(Chunk, u64),
    Heap(Vec<u8>),
}

impl Upload {
    /// A copy of `bytes`, in staging memory if it is bound for a buffer and some is free.
    pub fn copy(link: &Link, bytes: &[u8], for_buffer: bool) -> Option<Self> {
        let size = bytes.len() as u64;
        if for_buffer && let Some(chunk) = link.staging.take(size) {
            chunk.fill(bytes).ok()?;
            return Some(Self::Staged(chunk, size));
        }
        let mut copy = link.staging.take_block(bytes.len()).unwrap_or_default();
        copy.try_reserve_exact(bytes.len()).ok()?;
        copy.extend_from_slice(bytes);
        Some(Self::Heap(copy))
    }

    pub fn size(&self) -> u64 {
        match self {
            Self::Staged(_, size) => *size,
            Self::Heap(bytes) => bytes.len() as u64,
        }
    }

    fn into_chunk(self, t: &Timeline) -> Result<Chunk, Fault> {
        match self {
            Self::Staged(chunk, _) => Ok(chunk),
            Self::Heap(bytes) => chunk_of(t, &bytes),
        }
    }
}

/// Calls `with` on the bytes of data that is not bound for a buffer.
pub fn with_bytes<T>(link: &Link, data: Data, with: impl FnOnce(&[u8]) -> T) -> Result<T, Fault> {
    Ok(match data {
        Data::Inline(bytes) => with(&bytes),
        Data::Attached(ticket) => match link.redeem(ticket)? {
            Upload::Heap(bytes) => with(&bytes),
            Upload::Staged(..) => return Err(crate::error::invalid!("the data was staged for a buffer")),
        },
    })
}

pub(super) struct Copy {
    pub buffer: Rc<Buffer>,
    pub offset: u64,
    /// An index into `pieces`, or `None` for `gathered`.
    pub piece: Option<usize>,
    source: Range<u64>,
}

impl Copy {
    pub fn size(&self) -> u64 {
        self.source.end - self.source.start
    }

    pub fn gathered<'a>(&self, uploads: &'a Uploads) -> &'a [u8] {
        &uploads.gathered[self.source.start as usize..self.source.end as usize]
    }
}

/// Writes that are valid, and not yet submitted.
#[derive(Default)]
pub struct Uploads {
    copies: Vec<Copy>,
    gathered: Vec<u8>,
    pub(super) pieces: Vec<Upload>,
    bytes: u64,
    /// Since the last submission.
    pub staged_by_wgpu: u64,
    in_flight: u64,
}

/// Queues a small write.
pub fn gather(t: &mut Timeline, buffer: Rc<Buffer>, offset: u64, bytes: &[u8]) {
    let uploads = &mut t.uploads;
    let start = uploads.gathered.len() as u64;
    let source = start..start + bytes.len() as u64;
    uploads.gathered.extend_from_slice(bytes);
    match uploads.copies.last_mut() {
        Some(last)
            if last.piece.is_none()
                && Rc::ptr_eq(&last.buffer, &buffer)
                && last.offset + last.size() == offset =>
        {
            last.source.end = source.end;
        }
        _ => uploads.copies.push(Copy { buffer, offset, piece: None, source }),
    }
    count_own(t, bytes.len() as u64);
}

/// Queues a large write.
pub fn stage(t: &mut Timeline, buffer: Rc<Buffer>, offset: u64, mut upload: Upload) -> Outcome {
    let size = upload.size();
    if !direct::is_writable(&buffer) {
        // Now, so that a lack of memory is this write's error.
        upload = Upload::Staged(upload.into_chunk(t)?, size);
    }
    t.uploads.copies.push(Copy { buffer, offset, piece: Some(t.uploads.pieces.len()), source: 0..size });
    t.uploads.pieces.push(upload);
    count_own(t, size);
    Ok(())
}

fn count_own(t: &mut Timeline, bytes: u64) {
    // A copy costs the driver memory too, however few bytes it moves.
    t.uploads.bytes += bytes + size_of::<Copy>() as u64;
    if t.uploads.bytes > MAX_GATHERED {
        flush(t);
    }
}

/// Counts bytes that wgpu has staged, and submits them once there are many.
pub fn count(t: &mut Timeline, bytes: u64) {
    // Each write has a staging buffer of its own, which costs about a page.
    t.uploads.staged_by_wgpu += bytes.max(4096);
    let staged = t.uploads.staged_by_wgpu;
    if staged > MAX_STAGED_BY_WGPU {
        let submission = t.submit(&[]);
        hold(t, submission, staged, |_| {});
        throttle(t, submission);
    }
}

/// Counts `bytes` of staging memory as in flight until `submission` is done, and then calls `then`.
fn hold(t: &mut Timeline, submission: Option<u64>, bytes: u64, then: impl FnOnce(&Timeline) + 'static) {
    t.uploads.in_flight += bytes;
    t.after(submission, move |t| {
        t.uploads.in_flight -= bytes;
        then(t);
    });
}

fn throttle(t: &mut Timeline, submission: Option<u64>) {
    if t.uploads.in_flight > MAX_IN_FLIGHT {
        t.catch_up(submission.unwrap_or(0));
    }
}

fn chunk_of(t: &Timeline, bytes: &[u8]) -> Result<Chunk, Fault> {
    let size = bytes.len() as u64;
    let chunk = t.link.staging.take(size).map_or_else(|| Chunk::new(&t.device, size), Ok)?;
    chunk.fill(bytes)?;
    Ok(chunk)
}

/// Puts the queued writes on the queue. Whatever could observe them calls this first.
pub fn flush(t: &mut Timeline) {
    t.uploads.bytes = 0;
    if t.uploads.copies.is_empty() {
        return;
    }
    let mut copies = std::mem::take(&mut t.uploads.copies);
    copies.retain(|copy| !copy.buffer.destroyed.get());
    let few = copies.len() <= FEW_COPIES && t.uploads.gathered.len() <= FEW_BYTES;
    let outcome = if direct::is_possible(t, &copies) {
        direct::write(t, copies)
    } else if few && t.uploads.pieces.is_empty() {
        checked(|| {
            for copy in copies {
                t.queue.write_buffer(copy.buffer.raw.clone(), copy.offset, copy.gathered(&t.uploads));
            }
        })
    } else {
        submit(t, copies)
    };
    t.uploads.gathered.clear();
    if let Err(fault) = outcome {
        t.raise(fault.within("uploading the data of GPUQueue.writeBuffer"));
    }
}

/// The copies are a submission of their own, since one of the script's may fail and they must not.
fn submit(t: &mut Timeline, copies: Vec<Copy>) -> Outcome {
    let pieces = std::mem::take(&mut t.uploads.pieces);
    let mut chunks = pieces.into_iter().map(|piece| piece.into_chunk(t)).collect::<Result<Vec<_>, _>>()?;
    let gathered = chunks.len();
    if !t.uploads.gathered.is_empty() {
        chunks.push(chunk_of(t, &t.uploads.gathered)?);
    }
    let sources: Vec<_> = chunks.into_iter().map(Chunk::unmap).collect();
    let submission = t.submit_own(|encoder| {
        for copy in copies {
            let (from, to) = (sources[copy.piece.unwrap_or(gathered)].clone(), copy.buffer.raw.clone());
            encoder.copy_buffer_to_buffer(from, copy.source.start, to, copy.offset, Some(copy.size()));
        }
    })?;
    for source in sources {
        let mapped = checked(|| Chunk::remap(&source))?;
        hold(t, mapped, source.size(), |t| t.link.staging.give_back(source));
    }
    throttle(t, submission);
    Ok(())
}
