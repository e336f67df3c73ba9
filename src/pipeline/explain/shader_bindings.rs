//! A shader's resources, against the layout that a pipeline was given.

use navigator_gpu_wgsl::{Declaration, SamplingPair};
use wgpu::naga::ResourceBinding;

use super::entry_difference::{difference, kind};
use super::{numbered, stage_name};
use crate::error::terms::{count, stages, term};
use crate::error::{Fault, Named, invalid};
use crate::generated::idl::{BindGroupLayoutEntry, BufferBindingType, TextureSampleType};
use crate::pipeline::{BindGroupLayout, PipelineLayout};
use crate::rules::bindings::StageMismatch;
use crate::rules::static_use::{Resource, StaticUse, Variable, place};

/// A variable that a stage uses.
pub struct ShaderBinding<'a> {
    used: &'a StaticUse,
    variable: &'a Variable,
    layout: &'a PipelineLayout,
}

/// For a rule of our own.
#[cold]
pub fn layout_rule(used: &StaticUse, layout: &PipelineLayout, mismatch: StageMismatch) -> Fault {
    let fault = match mismatch {
        StageMismatch::ExternalTexture(at) => {
            ShaderBinding::of(used, layout, at).map(|it| it.mismatch().unwrap_or_else(|| it.missing()))
        }
        StageMismatch::Filtering(SamplingPair { texture, sampler }) => {
            filtering(used, layout, texture, sampler)
        }
    };
    fault.unwrap_or_else(|| {
        invalid!("the {} shader does not fit {}", stage_name(used.source.stage), layout.name())
    })
}

impl<'a> ShaderBinding<'a> {
    pub fn of(used: &'a StaticUse, layout: &'a PipelineLayout, at: ResourceBinding) -> Option<Self> {
        Some(Self { used, variable: used.variables.iter().find(|variable| variable.at == at)?, layout })
    }

    pub fn missing(&self) -> Fault {
        let ResourceBinding { group, binding } = self.variable.at;
        let flag = stages(self.used.visibility());
        let entry = format!(
            "{{ binding: {binding}, visibility: GPUShaderStage.{flag}, {} }}",
            self.fitting().spelled()
        );
        let (subject, layout) = (self.subject(), self.layout.name());
        let fault = match self.group() {
            Some(found) => {
                let bindings = numbered("binding", found.entries.iter().map(|entry| entry.binding));
                invalid!("{subject}, and group {group} of {layout} has no binding {binding}")
                    .note(format!(
                        "layout: bindGroupLayouts[{group}] is {}, which has {bindings}",
                        found.name()
                    ))
                    .fix(format!("add {entry} to its entries"))
            }
            None => invalid!("{subject}, and {layout} has nothing in group {group}")
                .fix(format!("make bindGroupLayouts[{group}] a layout with the entry {entry}")),
        };
        fault.notes(self.declaration())
    }

    pub fn invisible(&self) -> Option<Fault> {
        let (given, flag) = (stages(self.entry()?.visibility), stages(self.used.visibility()));
        Some(
            invalid!(
                "{}, and the visibility of the layout's entry lacks {flag}: it is {given}",
                self.subject()
            )
            .notes(self.layout_note())
            .notes(self.declaration())
            .fix(format!("add GPUShaderStage.{flag} to the entry's visibility")),
        )
    }

    /// The entry is there, and takes something else.
    pub fn mismatch(&self) -> Option<Fault> {
        let (entry, subject) = (self.entry()?, self.subject());
        let mut declaration = None;
        let fault = match (self.variable.resource, &entry.buffer) {
            (Resource::Buffer { ty, size }, Some(buffer)) if ty == buffer.ty => {
                let given = buffer.min_binding_size;
                invalid!(
                    "{subject}, which needs {}, and the layout's buffer.minBindingSize is {given}",
                    count(size, "byte")
                )
                .fix(format!("make minBindingSize at least {size}, or leave it out"))
            }
            (Resource::Buffer { ty: BufferBindingType::Storage, .. }, Some(buffer))
                if buffer.ty == BufferBindingType::ReadOnlyStorage =>
            {
                declaration = self.brief_declaration();
                invalid!(
                    "{subject}, which is declared writable, and the layout's buffer.type is \
                     'read-only-storage'"
                )
                .fix(
                    "make buffer.type 'storage', or declare it as var<storage, read> if the shader only \
                     reads it",
                )
            }
            (resource, _) => {
                let fault = match difference(entry, &self.fitting()) {
                    Some((member, given, needed)) => {
                        invalid!(
                            "{subject}, which needs {member} to be {needed}, and the layout's is {given}"
                        )
                    }
                    None => invalid!("{subject}, which is {resource}, and the layout takes {}", kind(entry)),
                };
                fault.fix(format!("give the entry {}, or change the declaration", self.fitting().spelled()))
            }
        };
        Some(fault.notes(self.layout_note()).notes(declaration.or_else(|| self.declaration())))
    }

    fn subject(&self) -> String {
        let Variable { name, at, .. } = self.variable;
        format!("the {} shader uses '{name}' at {}", stage_name(self.used.source.stage), place(*at))
    }

    fn group(&self) -> Option<&'a BindGroupLayout> {
        self.layout.groups.get(self.variable.at.group as usize)?.as_deref()
    }

    fn entry(&self) -> Option<&'a BindGroupLayoutEntry> {
        self.group()?.entry(self.variable.at.binding)
    }

    /// The plainest entry that the variable would take.
    fn fitting(&self) -> BindGroupLayoutEntry {
        let mut entry = self.variable.resource.entry(self.variable.at.binding, self.used.visibility(), true);
        if let Some(buffer) = &mut entry.buffer {
            buffer.min_binding_size = 0;
        }
        if let Some(texture) = &mut entry.texture
            && texture.sample_type == TextureSampleType::UnfilterableFloat
            && !texture.multisampled
        {
            texture.sample_type = TextureSampleType::Float;
        }
        entry
    }

    fn layout_note(&self) -> Option<String> {
        let (group, entry) = (self.group()?.name(), self.entry()?);
        Some(format!("layout: binding {} of {group} is {}", entry.binding, entry.spelled()))
    }

    fn declaration(&self) -> Option<String> {
        self.used.source.variable(self.variable.at)
    }

    /// For a sentence that has already given the address space and the access mode.
    fn brief_declaration(&self) -> Option<String> {
        let whole = self.used.source.declaration(self.variable.at)?;
        Some(self.used.source.shader.note(&Declaration { text: whole.brief.clone(), ..whole }))
    }
}

pub fn filtering(
    used: &StaticUse,
    layout: &PipelineLayout,
    texture: ResourceBinding,
    sampler: ResourceBinding,
) -> Option<Fault> {
    let (texture, sampler) =
        (ShaderBinding::of(used, layout, texture)?, ShaderBinding::of(used, layout, sampler)?);
    // An entry that does not fit its own variable is the likelier mistake.
    if let Resource::Sampler { comparison: true } = sampler.variable.resource {
        return sampler.mismatch();
    }
    if difference(texture.entry()?, &texture.fitting()).is_some() {
        return texture.mismatch();
    }
    let sample_type = texture.entry()?.texture.as_ref()?.sample_type;
    let otherwise = match sample_type {
        TextureSampleType::UnfilterableFloat => ", or the texture's sampleType 'float'",
        TextureSampleType::Depth => ", or compare through a 'comparison' sampler",
        TextureSampleType::Float | TextureSampleType::Sint | TextureSampleType::Uint => "",
    };
    Some(
        invalid!(
            "the {} shader samples '{}' with '{}', and the layout's 'filtering' sampler cannot be used on a \
             texture whose sampleType is {}",
            stage_name(used.source.stage),
            texture.variable.name,
            sampler.variable.name,
            term(sample_type)
        )
        .notes([&texture, &sampler].into_iter().filter_map(ShaderBinding::layout_note))
        .notes([&texture, &sampler].into_iter().filter_map(ShaderBinding::declaration))
        .fix(format!("make the sampler's type 'non-filtering'{otherwise}")),
    )
}

pub fn immediates(used: &StaticUse, layout: &PipelineLayout, given: u32, needed: u32) -> Fault {
    let (stage, name) = (stage_name(used.source.stage), layout.name());
    invalid!(
        "the {stage} shader's immediate data takes {needed} bytes, and the immediateSize of {name} is {given}"
    )
    .notes(used.source.immediate())
    .fix(format!("give createPipelineLayout() immediateSize: {}", u64::from(needed).next_multiple_of(4)))
}
