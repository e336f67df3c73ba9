//! <https://gpuweb.github.io/gpuweb/#gpubindingcommandsmixin>

use crate::api::bind_group::GPUBindGroup;
use crate::encoding::{
    BindingCommand, BoundGroup, Pass, Recording, arguments, nullable, record, unless_empty,
};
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
        let arguments =
            || arguments![index, nullable(group.map(|id| t.objects.name(id))), unless_empty(&offsets)];
        record(t, id, arguments, |pass| {
            let (raw, group) = (raw?, group.map(|id| t.objects.get(id)).transpose()?);
            let common = pass.common();
            common.writes.set_bind_group(index, group.map_or(&[], |group| &group.writes), &offsets);
            let layout = group.map(|group| &group.contents.layout);
            common.layouts.set_bind_group(index, layout.map(|layout| &layout.exclusive_pipeline));
            common.externals.set_bind_group(index, layout.map(|layout| layout.external_bindings));
            pass.note_unready_views(index, group.map_or(&[], |group| &group.unready_views));
            let group = raw.zip(group).map(|(raw, group)| BoundGroup::new(raw, group.contents.clone()));
            pass.common().dynamic.set_bind_group(index, group.as_ref(), &offsets);
            pass.bind(BindingCommand::SetBindGroup { index, group, offsets: offsets.as_slice().into() });
            Ok(())
        })
    }

    fn set_immediates(t: &mut Timeline, id: Id<Self>, offset: u32, data: Data) -> Outcome {
        let bytes = Bytes::of(data, t.link())?;
        record(t, id, String::new, |pass| {
            pass.bind(BindingCommand::SetImmediates { offset, bytes: Box::from(&*bytes) });
            Ok(())
        })
    }
}
