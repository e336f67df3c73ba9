//! A stage as the addon saves it: WGSL, and a last line with the stage, the entry point and the constants.

use std::path::Path;

use naga::back::pipeline_constants::process_overrides;
use naga::valid::{Capabilities, ModuleInfo, ValidationFlags, Validator};
use naga::{Module, ShaderStage};
use navigator_gpu_wgsl::{Options, SUBGROUP_SIZE_CONTROL, Target, compile};

use crate::Result;

pub struct Saved {
    code: String,
    pub stage: ShaderStage,
    pub entry_point: String,
    constants: Vec<(String, f64)>,
}

/// What wgpu hands to a writer.
pub struct Lowered {
    pub module: Module,
    pub info: ModuleInfo,
    pub zeroes_workgroup_memory: bool,
}

impl Saved {
    pub fn read(file: &Path) -> Result<Self> {
        let code = std::fs::read_to_string(file)?;
        let last_line = code.lines().next_back().unwrap_or_default();
        let ["//", stage, entry_point, constants @ ..] = &last_line.split(' ').collect::<Vec<_>>()[..] else {
            return Err("the last line does not name a stage".into());
        };
        let stages = [ShaderStage::Vertex, ShaderStage::Fragment, ShaderStage::Compute];
        let stage = stages.into_iter().find(|each| format!("{each:?}") == *stage).ok_or("unknown stage")?;
        let constant = |text: &&str| {
            let (key, value) = text.split_once('=').ok_or("a constant has no value")?;
            Ok((key.to_owned(), value.parse()?))
        };
        let constants = constants.iter().map(constant).collect::<Result<_>>()?;
        Ok(Self { stage, entry_point: entry_point.to_string(), constants, code })
    }

    /// Nothing if the shader enables an extension beyond `capabilities`.
    pub fn lower(&self, target: Target, capabilities: Capabilities) -> Result<Option<Lowered>> {
        let shader = |capabilities| compile(&self.code, &Options { capabilities }).shader;
        let Some(shader) = shader(capabilities).map(|shader| shader.with_target(target)) else {
            return shader(Capabilities::all() | SUBGROUP_SIZE_CONTROL)
                .map(|_| None)
                .ok_or_else(|| "the shader is invalid".into());
        };
        let module = shader.specialize(self.stage, Some(&self.entry_point), &self.constants)?.module;
        let validated = Validator::new(ValidationFlags::all(), capabilities).validate(&module);
        let info = validated.map_err(|error| format!("{:?}", error.into_inner()))?;
        let entry_point = Some((self.stage, self.entry_point.as_str()));
        let (used, info) = process_overrides(&module, &info, entry_point, &Default::default())?;
        Ok(Some(Lowered {
            zeroes_workgroup_memory: !shader.zeroes_workgroup_memory(&module),
            module: used.into_owned(),
            info: info.into_owned(),
        }))
    }
}
