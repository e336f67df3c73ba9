//! Labels in error messages.
//!
//! A script may change a label, and wgpu's are fixed. So wgpu is given a marked label, which says whose it
//! is, and `resolve` swaps in the current one when a message goes out. The marks also keep a label's text
//! apart from the wording around it. A marked label resolves with a space before it, or to nothing. What an object
//! is may follow it between marks of its own, and is shown only then.
//!
//! Where labels reach the driver, its name for the object comes first, and ends in a NUL, at which it stops reading.

use std::collections::HashMap;
use std::fmt::Write;
use std::rc::Rc;
use std::sync::Arc;

use crate::process::driver::labels;

const END_OF_NAME: char = '\0';
const OPEN: char = '\u{1}';
const CLOSE: char = '\u{2}';
const OPEN_DESCRIPTION: char = '\u{3}';
const CLOSE_DESCRIPTION: char = '\u{4}';
/// Starts an interface's name that is shown only with a label.
const IF_LABELED: char = '\u{5}';

/// How many characters of a label are shown.
const MAX_LABEL: usize = 256;

/// How many retired labels are sure to be kept.
const MOST_RETIRED: usize = 8 << 10;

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
    let label = without_driver_name(label);
    if description.is_empty() {
        format!("{interface}{label}")
    } else {
        format!("{interface}{label}{OPEN_DESCRIPTION} ({description}){CLOSE_DESCRIPTION}")
    }
}

/// `GPUTextureView "albedo"`, or `other` if the object turns out to have no label.
pub fn name_or(interface: &str, label: &str, other: &str) -> String {
    if label.is_empty() {
        return other.to_owned();
    }
    let label = without_driver_name(label);
    format!("{IF_LABELED}{interface}{label}{OPEN_DESCRIPTION}{other}{CLOSE_DESCRIPTION}")
}

/// What a driver is to call the object with this marked label. Nothing if it has no label, or those reach no driver.
#[inline]
pub fn driver_name(label: &str) -> Option<&str> {
    if label.starts_with(OPEN) {
        return None;
    }
    label.split_once(END_OF_NAME).map(|(name, _)| name).filter(|name| !name.is_empty())
}

pub(super) fn without_driver_name(label: &str) -> &str {
    label.split_once(END_OF_NAME).map_or(label, |(_, marked)| marked)
}

/// Text of the script's, as a driver gets it: short, and with no control character.
pub fn for_driver(text: &str) -> String {
    let mut escaped = String::new();
    push_escaped(&mut escaped, text);
    if let Some((end, _)) = escaped.char_indices().nth(MAX_LABEL) {
        escaped.replace_range(end.., "…");
    }
    escaped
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
    /// How many `anonymous` has given.
    anonymous: u64,
    /// The changed labels of objects that were collected or used up, by id and generation, since a view, a bind group or
    /// an encoder may keep what was behind them. When the first map is full it takes the second's place.
    retired: [HashMap<(u32, u32), String>; 2],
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
        if labels::are_on() {
            _ = write!(marked, "{}{END_OF_NAME}", for_driver(label));
        }
        _ = write!(marked, "{OPEN}{id} {generation} ");
        push_escaped(&mut marked, label);
        marked.push(CLOSE);
        marked
    }

    /// A marked label that is no object's, and like no other.
    pub fn anonymous(&mut self) -> String {
        self.anonymous += 1;
        format!("{OPEN}{}{CLOSE}", self.anonymous)
    }

    pub fn change(&mut self, id: u32, label: &str) {
        let mut escaped = String::new();
        push_escaped(&mut escaped, label);
        self.changed.insert(id, escaped);
    }

    /// Frees `id` for another object.
    pub fn forget(&mut self, id: u32) {
        if !self.changed.is_empty()
            && let Some(label) = self.changed.remove(&id)
            && let Some(&generation) = self.generations.get(id as usize)
        {
            if self.retired[0].len() == MOST_RETIRED {
                self.retired[1] = std::mem::take(&mut self.retired[0]);
            }
            self.retired[0].insert((id, generation), label);
        }
    }

    /// `message`, with each marked label as the script knows it.
    pub fn resolve(&self, message: &str) -> String {
        let mut resolved = String::with_capacity(message.len());
        let mut rest = message;
        // Where to cut back to, should the next label be empty.
        let mut optional = None;
        while let Some(at) = rest.find([OPEN, OPEN_DESCRIPTION, CLOSE_DESCRIPTION, IF_LABELED]) {
            // Only in wgpu's own words does a label still have the driver's name before it.
            resolved += rest[..at].trim_end_matches(END_OF_NAME);
            let mark = char::from(rest.as_bytes()[at]);
            rest = &rest[at + 1..];
            if mark == IF_LABELED {
                optional = Some(resolved.len());
            } else if mark == OPEN
                && let Some((marked, after)) = rest.split_once(CLOSE)
            {
                rest = after;
                match (self.current(marked).unwrap_or_default(), optional.take()) {
                    ("", start) => resolved.truncate(start.unwrap_or(resolved.len())),
                    (label, _) => {
                        _ = write!(resolved, " {}", in_quotes(label));
                        rest = without_description(rest);
                    }
                }
            }
        }
        resolved + rest
    }

    fn current<'a>(&'a self, marked: &'a str) -> Option<&'a str> {
        let (id, generation, original) = parse(marked)?;
        let is_alive = self.generations.get(id as usize) == Some(&generation);
        let retired = || self.retired.iter().find_map(|labels| labels.get(&(id, generation)));
        Some(self.changed.get(&id).filter(|_| is_alive).or_else(retired).map_or(original, String::as_str))
    }
}

/// The id, the generation and the first label.
fn parse(marked: &str) -> Option<(u32, u32, &str)> {
    let (id, rest) = marked.split_once(' ')?;
    let (generation, original) = rest.split_once(' ')?;
    Some((id.parse().ok()?, generation.parse().ok()?, original))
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
        let moves_text = matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        if c.is_control() || moves_text { into.extend(c.escape_default()) } else { into.push(c) }
    }
}
