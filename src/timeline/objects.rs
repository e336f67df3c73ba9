//! Handles, and the device thread's table of the wgpu objects behind them.
//!
//! A script's object owns an instance of its N-API class, and that owns a `Handle`. The handle exists at
//! once; the device thread fills in its object when it reaches the command that creates it.

use std::any::Any;
use std::sync::Arc;

use super::DeviceLink;
use crate::error::{Fault, Named, invalid, quoted};
use crate::wire::batch::Id;
use crate::wire::foreign::{ForeignObject, is_foreign};

/// An N-API class, and what its handle holds on the device thread.
pub trait Interface {
    const NAME: &str;
    type Object: Any;
}

/// Owns one slot of a device's table, and has it emptied when the script's object is collected.
pub struct Handle {
    link: Arc<DeviceLink>,
    id: u32,
}

impl Handle {
    pub fn new(link: &Arc<DeviceLink>, id: u32) -> Self {
        Self { link: link.clone(), id }
    }

    pub fn link(&self) -> &DeviceLink {
        &self.link
    }
}

impl Drop for Handle {
    fn drop(&mut self) {
        self.link.collected(self.id);
    }
}

#[derive(Default)]
enum Slot {
    #[default]
    Empty,
    Valid(Box<dyn Any>),
    /// Creation failed, with this fault.
    Invalid(Fault),
}

pub struct Objects {
    slots: Vec<Slot>,
    link: Arc<DeviceLink>,
}

impl Objects {
    pub(super) fn new(link: Arc<DeviceLink>) -> Self {
        Self { slots: Vec::new(), link }
    }

    #[inline]
    pub fn get<T: Interface>(&self, id: Id<T>) -> Result<&T::Object, Fault> {
        self.find::<T>(id.0).ok_or_else(|| self.unusable(T::NAME, id.0))
    }

    /// What a message calls the object, though it be invalid.
    pub fn name<T: Interface<Object: Named>>(&self, id: Id<T>) -> String {
        match (self.get(id), self.slots.get(id.0 as usize)) {
            (Ok(object), _) => object.name(),
            (_, Some(Slot::Invalid(fault))) => fault.subject(),
            _ => self.link.foreign.get(id.0).map_or(T::NAME.into(), |object| object.name),
        }
    }

    /// The object of a slot that may hold anything.
    #[inline]
    pub fn find<T: Interface>(&self, id: u32) -> Option<&T::Object> {
        match self.slots.get(id as usize) {
            Some(Slot::Valid(object)) => object.downcast_ref(),
            _ => None,
        }
    }

    /// Every valid object that is an `O`.
    pub fn all<O: Any>(&self) -> impl Iterator<Item = &O> {
        self.slots
            .iter()
            .filter_map(|slot| if let Slot::Valid(object) = slot { object.downcast_ref() } else { None })
    }

    /// A second reference to the object.
    #[inline]
    pub fn share<T: Interface<Object: Clone>>(&self, id: Id<T>) -> Result<T::Object, Fault> {
        self.get(id).cloned()
    }

    /// Moves a valid object out of its slot.
    pub fn take<T: Interface>(&mut self, id: Id<T>) -> Result<Box<T::Object>, Fault> {
        self.get(id)?;
        let object = match std::mem::take(&mut self.slots[id.0 as usize]) {
            Slot::Valid(object) => object.downcast().ok(),
            _ => None,
        };
        object.ok_or_else(|| self.unusable(T::NAME, id.0))
    }

    /// Fills in a new object, or marks it invalid and hands the fault on.
    pub(super) fn fill<T: Interface>(
        &mut self,
        id: Id<T>,
        made: Result<T::Object, Fault>,
    ) -> Result<(), Fault> {
        let index = id.0 as usize;
        if index >= self.slots.len() {
            self.slots.resize_with(index + 1, Slot::default);
        }
        match made {
            Ok(object) => self.slots[index] = Slot::Valid(Box::new(object)),
            Err(fault) => {
                self.slots[index] = Slot::Invalid(fault.clone());
                return Err(fault);
            }
        }
        Ok(())
    }

    pub fn release(&mut self, id: u32) {
        if let Some(slot) = self.slots.get_mut(id as usize) {
            *slot = Slot::Empty;
        }
    }

    #[cold]
    fn unusable(&self, interface: &str, id: u32) -> Fault {
        match self.slots.get(id as usize) {
            _ if is_foreign(id) => {
                let unknown =
                    || ForeignObject { name: format!("a {interface}"), device_label: String::new() };
                let ForeignObject { name, device_label: label } =
                    self.link.foreign.get(id).unwrap_or_else(unknown);
                let label = if label.is_empty() { label } else { format!(" {}", quoted(&label)) };
                invalid!("{name} belongs to another GPUDevice{label}, and cannot be used with this one").fix(
                    "make it again on this device; after a device is lost, nothing that it made can be used",
                )
            }
            Some(Slot::Invalid(fault)) => fault.consequence(),
            _ => invalid!("the {interface} is no longer usable"),
        }
    }
}
