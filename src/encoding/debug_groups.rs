//! The stack of debug groups, of which only the depth matters: they do not reach the driver.

use std::cell::Cell;

use crate::error::{Outcome, ensure};

#[derive(Default)]
pub struct DebugGroups {
    open: Cell<u32>,
}

impl DebugGroups {
    pub fn push(&self) -> Outcome {
        self.open.update(|open| open.saturating_add(1));
        Ok(())
    }

    pub fn pop(&self) -> Outcome {
        ensure!(self.open.get() > 0, "no debug group is open");
        self.open.update(|open| open - 1);
        Ok(())
    }

    pub fn check_all_popped(&self) -> Outcome {
        ensure!(self.open.get() == 0, "pushDebugGroup() has no matching popDebugGroup()");
        Ok(())
    }
}
