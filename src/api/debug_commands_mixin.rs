//! <https://gpuweb.github.io/gpuweb/#gpudebugcommandsmixin>, for passes and render bundle encoders.

use crate::encoding::{Pass, Recording, record};
use crate::error::Outcome;
use crate::timeline::Timeline;
use crate::timeline::objects::Interface;
use crate::wire::batch::Id;

pub trait GPUDebugCommandsMixin<R: Recording>: Interface<Object = Pass<R>> + Sized {
    fn push_debug_group(t: &mut Timeline, id: Id<Self>, label: String) -> Outcome {
        record(t, id, String::new, |pass| pass.journal().push_debug_group(&label))
    }

    fn pop_debug_group(t: &mut Timeline, id: Id<Self>) -> Outcome {
        record(t, id, String::new, |pass| pass.journal().pop_debug_group())
    }

    fn insert_debug_marker(t: &mut Timeline, id: Id<Self>, label: String) -> Outcome {
        record(t, id, String::new, |pass| pass.journal().insert_debug_marker(&label))
    }
}
