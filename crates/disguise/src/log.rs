//! What the layer writes down. `log` prints large allocations as they come, and the process's totals at its exit.

use std::fs::File;
use std::io::Write;
use std::path::Path;

use ash::vk;
use parking_lot::Mutex;

use crate::memory::HEAPS;
use crate::words::{PARSED, words};

pub const MIB: u64 = 1 << 20;

struct Totals {
    submissions: u64,
    command_buffers: u64,
    peak_unsubmitted: usize,
    allocations: u64,
    allocated_bytes: u64,
    peak_bytes: [u64; HEAPS],
}

static TOTALS: Mutex<Totals> = Mutex::new(Totals {
    submissions: 0,
    command_buffers: 0,
    peak_unsubmitted: 0,
    allocations: 0,
    allocated_bytes: 0,
    peak_bytes: [0; HEAPS],
});

/// Gives the submission's number in the process, from 1.
pub fn count_submission() -> u64 {
    let mut totals = TOTALS.lock();
    totals.submissions += 1;
    totals.submissions
}

pub fn count_command_buffer(unsubmitted: usize) {
    let mut totals = TOTALS.lock();
    totals.command_buffers += 1;
    totals.peak_unsubmitted = totals.peak_unsubmitted.max(unsubmitted);
}

pub fn count_allocation(heap: usize, size: u64, heap_used: u64) {
    let mut totals = TOTALS.lock();
    totals.allocations += 1;
    totals.allocated_bytes += size;
    totals.peak_bytes[heap] = totals.peak_bytes[heap].max(heap_used);
}

pub fn print_allocation(memory_type: &str, size: u64, result: vk::Result) {
    if words().log && size >= 4 * MIB {
        let failure = if result == vk::Result::SUCCESS { "" } else { ": FAILED" };
        print(format!("allocate {} MiB of {memory_type}{failure}", size / MIB));
    }
}

/// In one write, so that the lines of threads do not mix.
fn print(line: String) {
    let line = format!("[disguise] {line}\n");
    eprint!("{line}");
}

/// In one write, so that processes may share the file.
pub fn append(path: &Path, text: &str) {
    let file = File::options().create(true).append(true).open(path);
    file.and_then(|mut file| file.write_all(text.as_bytes()))
        .expect("the file that a word names is writable");
}

#[used]
#[unsafe(link_section = ".fini_array")]
static AT_EXIT: extern "C" fn() = print_totals;

extern "C" fn print_totals() {
    let Totals { submissions, command_buffers, peak_unsubmitted, allocations, allocated_bytes, peak_bytes } =
        *TOTALS.lock();
    if submissions + command_buffers == 0 || !PARSED.as_ref().is_ok_and(|words| words.log) {
        return;
    }
    let [vram, system, bar] = peak_bytes.map(|bytes| bytes / MIB);
    print(format!("peak of {peak_unsubmitted} command buffers begun and not submitted"));
    print(format!(
        "{submissions} submissions, {command_buffers} command buffers, {allocations} allocations of {} MiB; \
         peak MiB: vram {vram}, system {system}, BAR {bar}",
        allocated_bytes / MIB
    ));
}
