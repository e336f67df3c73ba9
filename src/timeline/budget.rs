//! Refuses a script's large buffer or texture that takes the process beyond its budget of GPU memory. A driver
//! would grant it, and then page, or fail a submission.
//!
//! wgpu's own thresholds stay off. They apply to its staging memory too, for lack of which it loses the device,
//! and on Vulkan they count that against a card's 256 MiB window alone. They do nothing on Metal.

use super::Timeline;
use super::objects::Interface;
use crate::error::{Fault, Outcome};
use crate::generated::idl::ErrorFilter;
use crate::process::driver::budget::{self, Budget};
use crate::process::driver::quirks::Quirk;
use crate::resources::explain::out_of_memory;
use crate::wire::batch::Id;

/// The share of the budget that a script's resources may fill. The rest is for what wgpu cannot do without.
const PERCENT: u64 = 95;

/// A smaller resource mostly comes from a block that is there already, and is not worth a call to the driver.
const LEAST_CHECKED: u64 = 1 << 20;

/// The largest resource, where the driver has no limit.
const LARGEST_UNBACKED: u64 = 8 << 30;

impl Timeline {
    /// As `create`. `size` gives the bytes of the GPU's own memory that the resource takes, and `what` is its kind.
    pub fn create_within_budget<T: Interface>(
        &mut self,
        id: Id<T>,
        label: &str,
        what: &str,
        size: impl FnOnce(&T::Object) -> u64,
        make: impl FnOnce(&mut Self, &str) -> Result<T::Object, Fault>,
    ) -> Outcome {
        let label = self.reporter.labels().mark(id.0, label);
        // It is made first, so that a mistake is still a validation error.
        let made = make(self, &label).and_then(|made| {
            let bytes = size(&made);
            self.check_budget(bytes).map_err(|fault| out_of_memory(fault, what, bytes))?;
            Ok(made)
        });
        self.fill(id, &label, made)
    }

    fn check_budget(&mut self, added: u64) -> Outcome {
        if added > LARGEST_UNBACKED && Quirk::GrantsAnyTexture.affects(&self.device.adapter_info()) {
            return Err(Fault::new(ErrorFilter::OutOfMemory, String::new()));
        }
        if added < LEAST_CHECKED || self.exceeded_budget().is_none() {
            return Ok(());
        }
        // What has been destroyed is free only once the GPU has finished with it.
        self.queue.free_spares();
        self.queue.submit(&[])?;
        self.queue.catch_up();
        let Some(Budget { used, allowed }) = self.exceeded_budget() else { return Ok(()) };
        let (used, allowed) = (used >> 20, allowed >> 20);
        Err(Fault::new(ErrorFilter::OutOfMemory, String::new())
            .note(format!("budget: the process would use {used} MiB, above {PERCENT}% of its {allowed} MiB")))
    }

    fn exceeded_budget(&self) -> Option<Budget> {
        budget::of(self.budgeted.as_ref()?).filter(|budget| budget.used > budget.allowed / 100 * PERCENT)
    }
}
