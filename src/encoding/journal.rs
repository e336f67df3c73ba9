//! The commands of an encoder or a pass, with what it takes to say where one of them came from.
//!
//! Nearly every call adds one command, so that its number is its position. Only the others are noted.

use std::ops::Range;

use super::markers::{Marker, Placed};
use crate::error::call_site::{self, CallSite};
use crate::error::terms::list;
use crate::error::{Outcome, ensure, for_driver, invalid, quoted};
use crate::process::driver::labels;

/// More of a label than this is never shown.
const MAX_LABEL_BYTES: usize = 2 << 10;

pub struct Journal<C> {
    pub commands: Vec<C>,
    notes: Option<Box<Notes>>,
}

#[derive(Default)]
struct Notes {
    /// Where the encoder or the pass began, on a device that records call sites.
    begun_at: CallSite,
    /// Those that added no command or several. With call sites, all.
    calls: Vec<Call>,
    /// Debug groups, for messages.
    groups: Vec<Group>,
    /// Their labels, one after another.
    labels: String,
    /// Which of those are open, from the outermost.
    open: Vec<usize>,
    /// Debug groups and markers, if they are to reach the driver.
    markers: Vec<Placed>,
}

/// One of the script's calls.
#[derive(Clone)]
pub struct Call {
    /// The positions of the commands that it added.
    pub commands: Range<usize>,
    pub site: CallSite,
}

struct Group {
    /// Within `labels`.
    label: Range<usize>,
    commands: Range<usize>,
}

impl Notes {
    fn label(&self, group: &Group) -> String {
        quoted(&self.labels[group.label.clone()])
    }
}

impl<C> Default for Journal<C> {
    fn default() -> Self {
        Self { commands: Vec::new(), notes: None }
    }
}

impl<C> Journal<C> {
    /// For the encoder or the pass that the running command begins.
    pub fn begin() -> Self {
        let notes = call_site::current().map(|site| Notes { begun_at: Some(site), ..Notes::default() });
        Self { commands: Vec::new(), notes: notes.map(Box::new) }
    }

    /// Ends a call, which found `before` commands here.
    #[inline]
    pub fn end_call(&mut self, before: usize) {
        let commands = before..self.commands.len();
        if commands.len() != 1 || self.notes.as_ref().is_some_and(|notes| notes.begun_at.is_some()) {
            self.note_call(commands);
        }
    }

    #[inline(never)]
    fn note_call(&mut self, commands: Range<usize>) {
        let notes = self.notes.get_or_insert_default();
        let site = notes.begun_at.as_ref().and_then(|_| call_site::current());
        notes.calls.push(Call { commands, site });
    }

    pub fn push_debug_group(&mut self, label: &str) -> Outcome {
        self.note_marker(|| Marker::Push(for_driver(label).into()));
        let notes = self.notes.get_or_insert_default();
        notes.open.push(notes.groups.len());
        let start = notes.labels.len();
        notes.labels.push_str(&label[..label.ceil_char_boundary(MAX_LABEL_BYTES.min(label.len()))]);
        let label = start..notes.labels.len();
        notes.groups.push(Group { label, commands: self.commands.len()..usize::MAX });
        Ok(())
    }

    pub fn pop_debug_group(&mut self) -> Outcome {
        let notes = self.notes.get_or_insert_default();
        let group = notes.open.pop().ok_or_else(|| {
            invalid!("no debug group is open")
                .fix("pop each group on the encoder or the pass that pushed it, and only once")
        })?;
        notes.groups[group].commands.end = self.commands.len();
        self.note_marker(|| Marker::Pop);
        Ok(())
    }

    pub fn insert_debug_marker(&mut self, label: &str) -> Outcome {
        self.note_marker(|| Marker::Insert(for_driver(label).into()));
        Ok(())
    }

    /// Has the driver show all of a finished journal as one group.
    pub(super) fn enclose(&mut self, name: &str) {
        self.notes.get_or_insert_default().markers.insert(0, (0, Marker::Push(name.into())));
        self.note_marker(|| Marker::Pop);
    }

    fn note_marker(&mut self, marker: impl FnOnce() -> Marker) {
        if labels::are_on() {
            self.notes.get_or_insert_default().markers.push((self.commands.len(), marker()));
        }
    }

    pub(super) fn markers(&self) -> &[Placed] {
        self.notes.as_ref().map_or(&[], |notes| &notes.markers)
    }

    pub fn check_all_popped(&self) -> Outcome {
        let Some(notes) = &self.notes else { return Ok(()) };
        let calls =
            notes.open.iter().map(|&at| format!("pushDebugGroup({})", notes.label(&notes.groups[at])));
        let verb = if notes.open.len() == 1 { "has" } else { "have" };
        ensure!(notes.open.is_empty(), "{} {verb} no matching popDebugGroup()", list(calls, "and"));
        Ok(())
    }

    pub fn begun_at(&self) -> CallSite {
        self.notes.as_ref()?.begun_at.clone()
    }

    /// The call that added the command at `position`.
    pub fn call(&self, position: usize) -> Call {
        let noted = self.calls().iter().find(|call| call.commands.contains(&position));
        noted.cloned().unwrap_or(Call { commands: position..position + 1, site: None })
    }

    /// That call's number, from 1. The position after the last command is that of a call that failed.
    pub fn number(&self, position: usize) -> usize {
        let start = self.call(position).commands.start;
        let earlier = self.calls().iter().take_while(|call| call.commands.end <= start);
        earlier.fold(start + 1, |number, call| number + 1 - call.commands.len())
    }

    /// `, in debug group "outer" > "inner"`, or nothing.
    pub fn debug_groups(&self, position: usize) -> String {
        /// How many of the innermost are named.
        const MOST: usize = 16;
        let Some(notes) = &self.notes else { return String::new() };
        let open: Vec<_> = notes.groups.iter().filter(|group| group.commands.contains(&position)).collect();
        let (hidden, shown) = open.split_at(open.len().saturating_sub(MOST));
        let labels = shown.iter().map(|group| notes.label(group)).collect::<Vec<_>>().join(" > ");
        match (hidden, shown) {
            (_, []) => String::new(),
            ([], _) => format!(", in debug group {labels}"),
            _ => format!(", in debug group … > {labels}"),
        }
    }

    fn calls(&self) -> &[Call] {
        self.notes.as_ref().map_or(&[], |notes| &notes.calls)
    }
}
