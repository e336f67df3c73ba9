//! Keeps the warnings that wgpu logs, for messages. Its errors have no room for a cause, so it logs that instead,
//! on the thread that is about to get the error.

use std::cell::RefCell;
use std::sync::Once;

use log::{LevelFilter, Log, Metadata, Record};

/// How many of its latest lines a thread keeps.
const MOST_KEPT: usize = 4;

thread_local! {
    static LINES: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) };
}

struct Keeper;

impl Log for Keeper {
    fn enabled(&self, metadata: &Metadata) -> bool {
        metadata.level() <= log::max_level()
    }

    fn log(&self, record: &Record) {
        let line = record.args().to_string().split_whitespace().collect::<Vec<_>>().join(" ");
        // wgpu's notice of a loss adds only a place in its own source.
        if record.target().starts_with("wgpu_core") && line.contains(" lost at ") {
            return;
        }
        _ = LINES.try_with(|lines| {
            let mut lines = lines.borrow_mut();
            lines.retain(|earlier| *earlier != line);
            if lines.len() == MOST_KEPT {
                lines.remove(0);
            }
            lines.push(line);
        });
    }

    fn flush(&self) {}
}

/// Forgets this thread's lines, so that what follows is not blamed on them. Nothing is kept before the first call.
pub fn restart() {
    // The addon has its own copy of the `log` crate, so no other addon's logger is displaced.
    static INSTALL: Once = Once::new();
    INSTALL.call_once(|| {
        if log::set_logger(&Keeper).is_ok() {
            log::set_max_level(LevelFilter::Warn);
        }
    });
    take();
}

/// This thread's lines, oldest first, each as a note of a message.
pub fn take() -> Vec<String> {
    let lines = LINES.try_with(RefCell::take).unwrap_or_default();
    lines.into_iter().map(|line| format!("logged: {line}")).collect()
}
