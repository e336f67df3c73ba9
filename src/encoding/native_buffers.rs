//! Keeps down the number of native command buffers that have been made and not yet submitted.
//!
//! wgpu makes them at `finish()`, two for each pass, and its Metal back end loses the device beyond 4,096. So finished
//! lists may hold only so many. The rest are validated in parts that are thrown away, and encoded again at `submit()`.
//! Every driver gets this alike.

use std::cell::Cell;
use std::rc::Rc;

use super::Command;
use super::command_list::stretches;
use crate::process::driver::labels;
use crate::rules::lone_discard;

/// The most that finished lists hold. With one part, this leaves some for the queue's own work.
const MOST_HELD: usize = 3000;
const MOST_IN_A_PART: usize = 1000;
/// wgpu adds one before a list and one after it, when that is submitted.
const AROUND_A_LIST: usize = 2;

/// The most that wgpu makes for a command, or for a run of compute passes that starts with it.
fn cost(command: &Command, previous: Option<&Command>) -> usize {
    match command {
        Command::ComputePass(pass) => {
            2 + 2 * usize::from(pass.first_timestamp.is_some()) + 4 * pass.primings.len()
        }
        Command::RenderPass(pass) => {
            2 + 2 * usize::from(lone_discard::applies(&pass.descriptor)) + 3 * pass.second_resolves.len()
        }
        Command::ResolveQuerySet { .. } => 3,
        // Neighbouring copies share one.
        _ => usize::from(matches!(
            previous,
            None | Some(Command::ComputePass(_) | Command::RenderPass(_) | Command::ResolveQuerySet { .. })
        )),
    }
}

/// The length and the cost of each stretch of a list.
fn costs<'a>(commands: &'a [&'a Command]) -> impl Iterator<Item = (usize, usize)> {
    let mut previous = None;
    // A debug group or a marker between two passes takes one.
    let markers = usize::from(labels::are_on());
    stretches(commands)
        .map(move |stretch| (stretch.len(), markers + cost(stretch[0], previous.replace(stretch[0]))))
}

/// Cuts a list into parts that can each be encoded, whatever is held. An empty list is one part.
pub(super) fn parts<'a>(commands: &'a [&'a Command]) -> Vec<&'a [&'a Command]> {
    let mut parts = Vec::new();
    let (mut start, mut end, mut total) = (0, 0, 0);
    for (length, cost) in costs(commands) {
        if total > 0 && total + cost > MOST_IN_A_PART {
            parts.push(&commands[start..end]);
            (start, total) = (end, 0);
        }
        end += length;
        total += cost;
    }
    parts.push(&commands[start..]);
    parts
}

/// A share of `MOST_HELD`, until it is dropped.
pub(super) struct Share {
    held: Rc<Cell<usize>>,
    count: usize,
}

impl Share {
    /// Given the count that a device's lists hold. Nothing, if there is no room for these commands.
    pub fn take(held: &Rc<Cell<usize>>, commands: &[&Command]) -> Option<Self> {
        let count = AROUND_A_LIST + costs(commands).map(|(_, cost)| cost).sum::<usize>();
        (held.get() + count <= MOST_HELD).then(|| {
            held.set(held.get() + count);
            Self { held: held.clone(), count }
        })
    }
}

impl Drop for Share {
    fn drop(&mut self) {
        self.held.set(self.held.get() - self.count);
    }
}
