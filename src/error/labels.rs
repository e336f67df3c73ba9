//! Labels in error messages.
//!
//! A script may change a label, and wgpu's are fixed. So wgpu is given a marked label, which says whose it
//! is, and `resolve` swaps in the current one when a message goes out. The marks also keep a label's text
//! apart from the wording around it. A marked label resolves with a space before it, or to nothing. What an object
//! is may follow it between marks of its own, and is shown only then.

use std::collections::HashMap;
use std::fmt::Write;
use std::rc::Rc;
use std::sync::Arc;

const OPEN: char = '\u{1}';
const CLOSE: char = '\u{2}';
const OPEN_DESCRIPTION: char = '\u{3}';
const CLOSE_DESCRIPTION: char = '\u{4}';

/// How many characters of a label are shown.
const MAX_LABEL: usize = 256;

/// An object that messages speak of.
pub trait Named {
    /// Its interface, and its label or else what it is. See `name`.
    fn name(&self) -> String;
}

impl<T: Named> Named for Rc<T> {
    fn name(&self) -> String {
        T::name(self)
    }
}

impl<T: Named> Named for Arc<T> {
    fn name(&self) -> String {
        T::name(self)
    }
}

/// `GPUBuffer "weights"`, or `GPUBuffer (256 bytes)` if the object turns out to have no label. `label` is marked,
/// and `description` may have names in it, or be empty.
pub fn name(interface: &str, label: &str, description: &str) -> String {
    if description.is_empty() {
        format!("{interface}{label}")
    } else {
        format!("{interface}{label}{OPEN_DESCRIPTION} ({description}){CLOSE_DESCRIPTION}")
    }
}

/// Text of the script's that is not an object's label, such as that of a debug group.
pub fn quoted(text: &str) -> String {
    let mut escaped = String::new();
    push_escaped(&mut escaped, text);
    in_quotes(&escaped)
}

fn in_quotes(escaped: &str) -> String {
    match escaped.char_indices().nth(MAX_LABEL) {
        Some((end, _)) => format!("\"{}…\"", &escaped[..end]),
        None => format!("\"{escaped}\""),
    }
}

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
        let mut resolved = String::with_capacity(message.len());
        let mut rest = message;
        while let Some(at) = rest.find([OPEN, OPEN_DESCRIPTION, CLOSE_DESCRIPTION]) {
            resolved += &rest[..at];
            let is_label = rest[at..].starts_with(OPEN);
            rest = &rest[at + 1..];
            if is_label && let Some((marked, after)) = rest.split_once(CLOSE) {
                rest = after;
                if let Some(label) = self.current(marked).filter(|label| !label.is_empty()) {
                    _ = write!(resolved, " {}", in_quotes(label));
                    rest = without_description(rest);
                }
            }
        }
        resolved + rest
    }

    /// `marked`, with the label that it has now, for an object whose id is about to go to another.
    pub fn fixed(&self, marked: &Rc<str>) -> Rc<str> {
        if self.changed.is_empty() {
            return marked.clone();
        }
        match self.current(marked.trim_matches([OPEN, CLOSE])) {
            // No object has the id 0.
            Some(label) => format!("{OPEN}0 0 {label}{CLOSE}").into(),
            None => marked.clone(),
        }
    }

    fn current<'a>(&'a self, marked: &'a str) -> Option<&'a str> {
        let (id, rest) = marked.split_once(' ')?;
        let (generation, original) = rest.split_once(' ')?;
        let id: u32 = id.parse().ok()?;
        let alive = self.generations.get(id as usize) == generation.parse().ok().as_ref();
        Some(self.changed.get(&id).filter(|_| alive).map_or(original, String::as_str))
    }
}

/// `text`, after the description that it starts with, if any.
fn without_description(text: &str) -> &str {
    let mut depth = 0;
    for (at, c) in text.char_indices() {
        match c {
            OPEN_DESCRIPTION => depth += 1,
            _ if depth == 0 => return &text[at..],
            CLOSE_DESCRIPTION if depth == 1 => return &text[at + 1..],
            CLOSE_DESCRIPTION => depth -= 1,
            _ => {}
        }
    }
    ""
}

/// Control characters are spelled out, with those that break a line or turn it round: a label is to stay text on a
/// terminal, and must not hold our marks.
fn push_escaped(into: &mut String, label: &str) {
    for c in label.chars().take(MAX_LABEL + 1) {
        let moves_text = matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        if c.is_control() || moves_text { into.extend(c.escape_default()) } else { into.push(c) }
    }
}
