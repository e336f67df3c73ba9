//! Gives wgpu the debug groups and markers of a journal, among its commands. There are none unless labels reach the driver.

use std::rc::Rc;
use std::sync::Arc;

use wgpu::wgc::Label;
use wgpu::wgc::command::{CommandEncoder, ComputePass, RenderBundleEncoder, RenderPass};
use wgpu::wgc::device::Device;

use super::Journal;
use crate::process::driver::labels;
use crate::process::driver::quirks::Quirk;

#[derive(Clone)]
pub enum Marker {
    Push(Rc<str>),
    Pop,
    Insert(Rc<str>),
}

/// With the number of commands that come before it.
pub type Placed = (usize, Marker);

/// One of wgpu's encoders or passes.
pub trait Markable {
    fn mark(&mut self, marker: &Marker);
}

macro_rules! markable {
    ($($raw:ty $(, $color:literal)?;)*) => {
        $(impl Markable for $raw {
            fn mark(&mut self, marker: &Marker) {
                match marker {
                    Marker::Push(name) => self.push_debug_group(name $(, $color)?),
                    Marker::Pop => self.pop_debug_group(),
                    Marker::Insert(name) => self.insert_debug_marker(name $(, $color)?),
                }
            }
        })*
    };
}

markable!(&Arc<CommandEncoder>; RenderBundleEncoder; ComputePass, 0; RenderPass, 0;);

/// An encoder's own groups and markers.
///
/// wgpu gives each pass a native command buffer, and on some drivers no group may span those. The open groups then
/// become part of the names of what they hold: `frame > shadows`.
pub struct Outline<'a> {
    encoder: &'a Arc<CommandEncoder>,
    /// The open groups, on such a driver.
    path: Option<Vec<Rc<str>>>,
}

impl<'a> Outline<'a> {
    pub fn new(device: &Device, encoder: &'a Arc<CommandEncoder>) -> Self {
        let is_flat = labels::are_on() && Quirk::EndsGroupsWithTheirBuffer.affects(&device.adapter_info());
        Self { encoder, path: is_flat.then(Vec::new) }
    }

    /// The innermost groups that are to be part of a name.
    #[inline]
    pub fn path(&self) -> &[Rc<str>] {
        const MOST: usize = 16;
        self.path.as_ref().map_or(&[], |path| &path[path.len().saturating_sub(MOST)..])
    }

    /// For a command that stays within one native command buffer.
    #[inline]
    pub fn around<T>(&self, encode: impl FnOnce() -> T) -> T {
        let Some(name) = full_name(self.path(), None) else { return encode() };
        self.encoder.push_debug_group(&name);
        let result = encode();
        self.encoder.pop_debug_group();
        result
    }
}

impl Markable for Outline<'_> {
    fn mark(&mut self, marker: &Marker) {
        match (&mut self.path, marker) {
            (None, _) => self.encoder.mark(marker),
            (Some(path), Marker::Push(name)) => path.push(name.clone()),
            (Some(path), Marker::Pop) => _ = path.pop(),
            (Some(_), Marker::Insert(name)) => {
                self.encoder.insert_debug_marker(&full_name(self.path(), Some(name)).unwrap_or_default())
            }
        }
    }
}

/// `name`, after an `Outline`'s path.
#[inline]
pub fn full_name(path: &[Rc<str>], name: Option<&str>) -> Label<'static> {
    (!path.is_empty() || name.is_some())
        .then(|| path.iter().map(|group| &**group).chain(name).collect::<Vec<_>>().join(" > ").into())
}

/// Follows a journal's commands as they are encoded, perhaps into several of wgpu's encoders or passes. Each of those
/// must end with no group open, so the next opens them again.
pub struct Markers<'a> {
    rest: &'a [Placed],
    /// How many commands have been encoded.
    position: usize,
    open: Vec<&'a Marker>,
}

impl<'a> Markers<'a> {
    pub fn new(markers: &'a [Placed]) -> Self {
        Self { rest: markers, position: 0, open: Vec::new() }
    }

    /// To be called for each of wgpu's encoders or passes, before its commands.
    #[inline]
    pub fn begin(&mut self, raw: &mut impl Markable) {
        self.open.iter().for_each(|marker| raw.mark(marker));
        self.advance(raw, 0);
    }

    /// To be called after every `count` commands.
    #[inline]
    pub fn advance(&mut self, raw: &mut impl Markable, count: usize) {
        self.position += count;
        while let Some(((position, marker), rest)) = self.rest.split_first()
            && *position <= self.position
        {
            match marker {
                Marker::Push(_) => self.open.push(marker),
                Marker::Pop => _ = self.open.pop(),
                Marker::Insert(_) => {}
            }
            raw.mark(marker);
            self.rest = rest;
        }
    }

    #[inline]
    pub fn end(&self, raw: &mut impl Markable) {
        self.open.iter().for_each(|_| raw.mark(&Marker::Pop));
    }

    /// Fills one of wgpu's encoders or passes with the next commands.
    #[inline]
    pub fn among<R: Markable, C>(
        &mut self,
        raw: &mut R,
        commands: impl IntoIterator<Item = C>,
        mut encode: impl FnMut(C, &mut R),
    ) {
        self.begin(raw);
        for command in commands {
            encode(command, raw);
            self.advance(raw, 1);
        }
        self.end(raw);
    }
}

/// Those of several journals, whose commands are encoded as one list.
pub fn joined<'a, C: 'a>(journals: impl Iterator<Item = &'a Journal<C>>) -> Vec<Placed> {
    let (mut all, mut start) = (Vec::new(), 0);
    for journal in journals {
        all.extend(journal.markers().iter().map(|(position, marker)| (start + position, marker.clone())));
        start += journal.commands.len();
    }
    all
}
