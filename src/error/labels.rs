//! Labels in error messages.
//!
//! A script may change a label, and wgpu's are fixed. So wgpu is given a marked label, which says whose it
//! is, and `resolve` swaps in the current one when a message goes out. The marks also keep a label's text
//! apart from the wording around it. A marked label resolves with a space before it, or to nothing.

use std::collections::HashMap;
use std::fmt::Write;

const OPEN: char = '\u{1}';
const CLOSE: char = '\u{2}';

#[derive(Default)]
pub struct Labels {
    /// How many objects have had each id, which tells a past owner's mark from the present one's.
    generations: Vec<u32>,
    changed: HashMap<u32, String>,
}

impl Labels {
    /// The marked label of a new object.
    pub fn mark(&mut self, id: u32, label: &str) -> String {
        self.forget(id);
        if id as usize >= self.generations.len() {
            self.generations.resize(id as usize + 1, 0);
        }
        let generation = &mut self.generations[id as usize];
        *generation = generation.wrapping_add(1);
        let mut marked = String::with_capacity(label.len() + 24);
        _ = write!(marked, "{OPEN}{id} {generation} ");
        push_escaped(&mut marked, label);
        marked.push(CLOSE);
        marked
    }

    pub fn change(&mut self, id: u32, label: &str) {
        let mut escaped = String::new();
        push_escaped(&mut escaped, label);
        self.changed.insert(id, escaped);
    }

    pub fn forget(&mut self, id: u32) {
        if !self.changed.is_empty() {
            self.changed.remove(&id);
        }
    }

    /// `message`, with each marked label as the script knows it.
    pub fn resolve(&self, message: &str) -> String {
        map_parts(message, str::to_owned, |marked| match self.current(marked) {
            None | Some("") => String::new(),
            Some(label) => format!(" \"{label}\""),
        })
    }

    fn current<'a>(&'a self, marked: &'a str) -> Option<&'a str> {
        let (id, rest) = marked.split_once(' ')?;
        let (generation, original) = rest.split_once(' ')?;
        let id: u32 = id.parse().ok()?;
        let alive = self.generations.get(id as usize) == generation.parse().ok().as_ref();
        Some(self.changed.get(&id).filter(|_| alive).map_or(original, String::as_str))
    }
}

/// `message`, with `reword` applied to everything but its labels.
pub fn around_labels(message: &str, reword: impl Fn(&str) -> String) -> String {
    map_parts(message, reword, |marked| format!("{OPEN}{marked}{CLOSE}"))
}

fn map_parts(message: &str, text: impl Fn(&str) -> String, label: impl Fn(&str) -> String) -> String {
    let mut mapped = String::new();
    let mut rest = message;
    while let Some((before, after)) = rest.split_once(OPEN)
        && let Some((marked, after)) = after.split_once(CLOSE)
    {
        mapped += &text(before);
        mapped += &label(marked);
        rest = after;
    }
    mapped + &text(rest)
}

/// Control characters are spelled out: a label is to stay text on a terminal, and must not hold our marks.
fn push_escaped(into: &mut String, label: &str) {
    for c in label.chars() {
        if c.is_control() { into.extend(c.escape_default()) } else { into.push(c) }
    }
}
