//! WGSL as browsers accept it, compiled to naga's IR.
//!
//! [`compile`] parses and checks a shader module, and [`Shader::specialize`] lowers one of its entry points
//! for a pipeline. `docs/wgsl.md` describes the passes.

mod analysis;
mod check;
mod declarations;
mod diagnostic;
mod eval;
mod findings;
mod limits;
mod lower;
mod message;
mod overrides;
mod selection;
mod syntax;
mod target;
mod tree;
mod types;
mod unrolling;
mod wording;
mod zeros;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

pub use analysis::branch_depth::branch_depth;
pub use analysis::indexed_memory::indexed_scalars;
pub use analysis::loop_depth::loop_depth;
pub use analysis::sampling::SamplingPair;
pub use declarations::{Declaration, Located};
use diagnostic::{Diagnostic, Result};
use findings::Findings;
pub use message::{Message, Severity};
use naga::valid::Capabilities;
use overrides::Overrides;
pub use target::{Hlsl, Scalars, Target};
pub use tree::Direction;
use tree::{Io, Program};
pub use unrolling::limit_unrolling;
pub use zeros::spell_out_zeros;

/// The stack that a thread needs to call [`compile`] and [`Shader::specialize`], and to hand their modules to naga.
pub const STACK_SIZE: usize = 64 << 20;

/// The language extensions that work, for `wgslLanguageFeatures`.
pub const LANGUAGE_FEATURES: &[&str] = &[
    "buffer_view",
    "fragment_depth",
    "immediate_address_space",
    "linear_indexing",
    "packed_4x8_integer_dot_product",
    "pointer_composite_access",
    "readonly_and_readwrite_storage_textures",
    "subgroup_id",
    "subgroup_uniformity",
    "swizzle_assignment",
    "texture_and_sampler_let",
    "texture_formats_tier1",
    "uniform_buffer_standard_layout",
    "unrestricted_pointer_parameters",
];

/// The capability for `@subgroup_size`. naga has none, so this takes a bit that it leaves free.
pub const SUBGROUP_SIZE_CONTROL: Capabilities = Capabilities::from_bits_retain(1 << 63);
const _: () = assert!(!Capabilities::all().intersects(SUBGROUP_SIZE_CONTROL));

/// What the device allows a shader to use.
#[derive(Clone, Debug)]
pub struct Options {
    /// From the device's enabled features.
    pub capabilities: Capabilities,
}

/// The outcome of [`compile`]: a shader unless one of the messages is an error.
pub struct Compilation {
    pub shader: Option<Shader>,
    pub messages: Vec<Message>,
}

/// The built-in values that number a whole dispatch, and so limit its size.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum LinearIndex {
    Workgroup,
    GlobalInvocation,
}

/// A valid shader module.
pub struct Shader {
    source: Arc<str>,
    program: Program,
    target: Target,
}

/// One entry point of a shader, with its overrides applied. Each of its loops ends, so a back end need bound none.
pub struct Stage {
    pub module: naga::Module,
    /// Where the shader has a `texture_external`. In `module` that is a `texture_2d<f32>`.
    pub external_textures: Vec<naga::ResourceBinding>,
    /// That of `@subgroup_size`, for which `module` has no place. The driver must be told of it.
    pub subgroup_size: Option<u32>,
}

/// Compiles and validates `source`. Never panics.
pub fn compile(source: &str, options: &Options) -> Compilation {
    let mut findings = Findings::new(source);
    let checked = contain_panics(|| {
        let budget = limits::Budget::default();
        let module = syntax::parse(source, &mut findings)?;
        findings.require_none()?;
        let mut program = check::check(module, source, options, &budget, &mut findings)?;
        findings.require_none()?;
        analysis::alias::check(&program, &budget, &mut findings)?;
        program.buffers = analysis::buffers::check(&program, &budget, &mut findings)?;
        analysis::uniformity::check(&program, source, &budget, &mut findings)?;
        findings.require_none().map(|()| program)
    });
    let program = findings.attempt(checked).ok().flatten();
    let shader = |program| Shader { source: source.into(), program, target: Target::default() };
    Compilation { shader: program.map(shader), messages: findings.into_messages(source) }
}

impl Shader {
    /// The same shader, to be lowered for `target`.
    pub fn with_target(self, target: Target) -> Self {
        Self { target, ..self }
    }

    /// The text that it was compiled from.
    pub fn source(&self) -> &Arc<str> {
        &self.source
    }

    /// Whether `module`, a stage of this shader, needs no help to start with its workgroup memory zeroed.
    pub fn zeroes_workgroup_memory(&self, module: &naga::Module) -> bool {
        lower::zeroes_workgroup_memory(module, self.target)
    }

    /// One stage of a pipeline, which needs no constants, or why the pipeline is invalid. Never panics.
    pub fn specialize(
        &self,
        stage: naga::ShaderStage,
        entry_point: Option<&str>,
        constants: &[(String, f64)],
    ) -> std::result::Result<Stage, String> {
        contain_panics(|| {
            let entry = self.entry_point(stage, entry_point)?;
            let overrides = Overrides::new(&self.program, entry, constants)?;
            let lowered = lower::lower(&self.program, entry, &overrides, self.target);
            lowered.map_err(|error| error.or_at(self.program.functions[entry.function].span))
        })
        .map_err(|error| match error.span {
            Some(_) => {
                let messages = error.into_messages(&self.source);
                messages.map(|message| message.render(&self.source)).collect::<Vec<_>>().join("\n")
            }
            None => error.text,
        })
    }

    /// The larger of the linear indices that a compute entry point takes.
    pub fn linear_index(&self, entry_point: Option<&str>) -> Option<LinearIndex> {
        let entry = self.entry_point(naga::ShaderStage::Compute, entry_point).ok()?;
        let inputs = self.program.functions[entry.function].parameters.iter().flat_map(|port| port.values());
        let indices = inputs.filter_map(|(.., io)| match io? {
            Io::WorkgroupIndex => Some(LinearIndex::Workgroup),
            Io::GlobalInvocationIndex => Some(LinearIndex::GlobalInvocation),
            Io::Bound(_) => None,
        });
        indices.max()
    }

    /// Each texture that an entry point statically uses with a sampler, even in code that cannot run.
    pub fn sampling_pairs(&self, stage: naga::ShaderStage, entry_point: Option<&str>) -> Vec<SamplingPair> {
        let entry = self.entry_point(stage, entry_point);
        entry.map(|entry| analysis::sampling::pairs(&self.program, entry)).unwrap_or_default()
    }
}

fn contain_panics<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work))
        .unwrap_or_else(|_| Err(Diagnostic::error(None, "internal error in the shader compiler".into())))
}
