//! <https://gpuweb.github.io/gpuweb/#gpubindingcommandsmixin>

use crate::api::bind_group::GPUBindGroup;
use crate::encoding::{BindingCommand, Pass, Recording, record};
use crate::error::Outcome;
use crate::memory::upload::Bytes;
use crate::timeline::Timeline;
use crate::timeline::objects::Interface;
use crate::wire::batch::{Data, Id};

pub trait GPUBindingCommandsMixin<R: Recording>: Interface<Object = Pass<R>> + Sized {
    fn set_bind_group(
        t: &mut Timeline,
        id: Id<Self>,
        index: u32,
        group: Option<Id<GPUBindGroup>>,
        offsets: Vec<u32>,
    ) -> Outcome {
        let raw = group.map(|id| GPUBindGroup::raw(t, id)).transpose();
        record(t, id, |pass| {
            let (raw, group) = (raw?, group.map(|id| t.objects.get(id)).transpose()?);
            pass.common().writes.set_bind_group(index, group.map_or(&[], |group| &group.writes), &offsets);
            pass.common().layouts.set_bind_group(
                index,
                raw.as_ref().zip(group.map(|it| &it.contents.layout.exclusive_pipeline)),
            );
            pass.note_unready_views(index, group.map_or(&[], |group| &group.unready_views));
            pass.bind(BindingCommand::SetBindGroup { index, group: raw, offsets: offsets.into() });
            Ok(())
        })
    }

    fn set_immediates(t: &mut Timeline, id: Id<Self>, offset: u32, data: Data) -> Outcome {
        let bytes = Bytes::of(data, t.link())?;
        record(t, id, |pass| {
            pass.bind(BindingCommand::SetImmediates { offset, bytes: Box::from(&*bytes) });
            Ok(())
        })
    }
}
