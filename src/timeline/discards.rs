//! Which textures submitted passes have discarded, and when. It may name too many, and never too few.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use wgpu::wgc::resource::Texture;
use wgpu::wgt::TextureUsages;

/// How many textures are told apart. After that, every texture counts as discarded up to then.
const MOST_KEPT: usize = 4096;

/// A count of discards.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
pub struct Moment(u64);

#[derive(Default)]
pub struct Discards {
    now: Moment,
    /// The last discard of each texture, by its address, so that none is kept alive.
    last: FxHashMap<usize, Moment>,
    last_forgotten: Moment,
    last_bindable: Moment,
}

impl Discards {
    pub fn now(&self) -> Moment {
        self.now
    }

    pub fn add(&mut self, texture: &Arc<Texture>) {
        if self.last.len() >= MOST_KEPT {
            self.last.clear();
            self.last_forgotten = self.now;
        }
        self.now.0 += 1;
        self.last.insert(Arc::as_ptr(texture).addr(), self.now);
        if texture
            .descriptor()
            .usage
            .intersects(TextureUsages::TEXTURE_BINDING | TextureUsages::STORAGE_BINDING)
        {
            self.last_bindable = self.now;
        }
    }

    pub fn includes(&self, texture: &Arc<Texture>, since: Moment) -> bool {
        *self.last.get(&Arc::as_ptr(texture).addr()).unwrap_or(&self.last_forgotten) > since
    }

    /// Whether one that a bind group could hold has been discarded.
    pub fn includes_bindable(&self, since: Moment) -> bool {
        self.last_bindable > since
    }
}
