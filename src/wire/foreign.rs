//! The names of other devices' objects that a script has given to this one, for the errors that follow.

use std::collections::VecDeque;

use parking_lot::Mutex;

/// Set in the ids of such objects, which so lie beyond every slot.
const FLAG: u32 = 1 << 31;

/// How many are remembered. An error that the device thread reaches later than that has no name to give.
const MOST: usize = 4096;

#[derive(Clone)]
pub struct ForeignObject {
    /// As messages give it.
    pub name: String,
    pub device_label: String,
}

#[derive(Default)]
pub struct ForeignObjects(Mutex<VecDeque<(u32, ForeignObject)>>);

pub fn is_foreign(id: u32) -> bool {
    id & FLAG != 0
}

impl ForeignObjects {
    /// Gives the id under which it goes into a batch.
    pub fn add(&self, object: ForeignObject) -> u32 {
        let mut recent = self.0.lock();
        let id = recent.back().map_or(0, |(last, _)| last.wrapping_add(1)) | FLAG;
        if recent.len() == MOST {
            recent.pop_front();
        }
        recent.push_back((id, object));
        id
    }

    pub fn get(&self, id: u32) -> Option<ForeignObject> {
        self.0.lock().iter().rfind(|(each, _)| *each == id).map(|(_, object)| object.clone())
    }
}
