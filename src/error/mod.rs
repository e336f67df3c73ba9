//! Faults, and their words.

pub mod call_site;
mod fault;
mod labels;
mod reports;
mod wording;

pub use self::fault::{Fault, Outcome};
pub(crate) use self::fault::{ensure, invalid};
pub use self::labels::Labels;
pub use self::reports::{checked, report, try_checked, watch};
pub use self::wording::format_name;
