//! Faults, and their words.

pub mod call_site;
mod fault;
mod labels;
mod loss;
mod message;
mod reports;
mod sources;
pub mod terms;

pub use self::fault::{Fault, Need, Outcome};
pub(crate) use self::fault::{ensure, invalid};
pub use self::labels::{Labels, Named, driver_name, for_driver, name, name_or, quoted};
pub use self::loss::loss_message;
pub use self::reports::{checked, report, try_checked, watch};
pub use self::sources::{PipelineSource, ShaderSource, StageSource, entry_points};
