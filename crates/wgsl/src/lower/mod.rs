//! One entry point of the typed tree to a naga module, which has only what that entry point reaches, and
//! no overrides left.
//!
//! One walk starts at the entry point, and lowers each function, variable and type when it first meets it. An
//! expression whose value is known by now becomes a constant. A reference, a pointer, a texture or a sampler
//! becomes a path from a variable (`place.rs`), and turns into IR only where it is used. The rest is mostly one
//! node of IR for each node of the tree; `docs/wgsl.md` lists the parts that stand in for what naga lacks.
//!
//! The walk also counts depth, work and memory, since only here are calls followed as a driver will inline them.

mod banks;
mod brackets;
mod buffer;
mod builder;
mod builtin;
mod call;
mod declaration;
mod demote;
mod entry_point;
mod expression;
mod fill;
mod flatten;
mod float;
mod fxc;
mod guards;
mod hlsl;
mod immediates;
mod packed_uniform;
mod pixel_center;
mod place;
mod statement;
mod subgroup;
mod table;
mod texture;

use naga::{Expression, FastHashMap, Handle, Span};

pub use self::fill::zeroes_workgroup_memory;
use crate::Stage;
use crate::analysis::buffers;
use crate::analysis::indexing;
use crate::analysis::repetition;
use crate::analysis::sizes::Sizes;
use crate::diagnostic::{Result, ensure};
use crate::eval::Value;
use crate::limits;
use crate::overrides::Overrides;
use crate::target::Target;
use crate::tree::{EntryPoint, Program};
use crate::types::Type;

type Id = Handle<Expression>;

/// Every error has been reported against the source by the time naga sees the module.
const NOWHERE: Span = Span::UNDEFINED;

pub fn lower(program: &Program, entry: &EntryPoint, overrides: &Overrides, target: Target) -> Result<Stage> {
    let mut lowerer = Lowerer {
        program,
        overrides,
        target,
        uses: if target.indexes_only_variables || target.large_variables.is_some() {
            indexing::uses(program)
        } else {
            Vec::new()
        },
        called_in_loops: if target.counts_loop_turns {
            repetition::called_in_loops(program)
        } else {
            Vec::new()
        },
        buffers: program.buffers.get(entry.function),
        viewed_types: Vec::new(),
        module: naga::Module::default(),
        external_textures: Vec::new(),
        globals: FastHashMap::default(),
        structs: FastHashMap::default(),
        contents: declaration::Contents::default(),
        constants: FastHashMap::default(),
        tables: FastHashMap::default(),
        unfilled: Vec::new(),
        sizes: Sizes::default(),
        banks: banks::Banks::default(),
        instances: FastHashMap::default(),
        discarded: None,
        hidden_zero: None,
        has_barrier: false,
        body: builder::Body::default(),
        depth: 0,
        work: 0,
        invocation_bytes: 0,
    };
    lowerer.entry_point(entry)?;
    let subgroup_size = overrides.subgroup_size(entry, target)?;
    guards::guard_loops(&mut lowerer.module, target);
    if !target.indexes_only_variables {
        brackets::name_deep_expressions(&mut lowerer.module);
    }
    Ok(Stage { module: lowerer.module, external_textures: lowerer.external_textures, subgroup_size })
}

struct Lowerer<'p> {
    program: &'p Program,
    overrides: &'p Overrides<'p>,
    target: Target,
    /// For each function, if the target gives values homes.
    uses: Vec<indexing::Uses>,
    /// By function, for a target that counts the turns of loops.
    called_in_loops: Vec<bool>,
    /// What the entry point needs of each `buffer`, if the shader has views.
    buffers: Option<&'p buffers::Summary>,
    viewed_types: Vec<Type>,
    module: naga::Module,
    external_textures: Vec<naga::ResourceBinding>,
    globals: FastHashMap<usize, Handle<naga::GlobalVariable>>,
    structs: FastHashMap<String, Handle<naga::Type>>,
    contents: declaration::Contents,
    constants: FastHashMap<declaration::ConstantKey, Handle<naga::Constant>>,
    /// The variables that hold constants.
    tables: FastHashMap<declaration::ConstantKey, Handle<naga::GlobalVariable>>,
    /// The large `private` variables, and what the entry point is to write to them.
    unfilled: Vec<(Handle<naga::GlobalVariable>, Value, Type)>,
    sizes: Sizes,
    banks: banks::Banks,
    instances: FastHashMap<call::Key, call::Instance>,
    /// The flag that `discard` sets, if a discarded invocation keeps running.
    discarded: Option<Handle<naga::GlobalVariable>>,
    /// The variable that keeps stores apart for FXC, once there is such a store.
    hidden_zero: Option<Handle<naga::GlobalVariable>>,
    has_barrier: bool,
    /// The function being built.
    body: builder::Body,
    depth: u32,
    /// Expressions so far, with each call counted as if inlined.
    work: u64,
    invocation_bytes: u64,
}

impl Lowerer<'_> {
    /// Runs a step that can reach itself.
    fn nested<T>(&mut self, step: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.depth += 1;
        let limit = limits::CALL_DEPTH;
        ensure!(
            self.depth <= limit,
            None,
            "calls, blocks and expressions are nested more than {limit} levels deep"
        );
        let limit = limits::INLINED_EXPRESSIONS;
        ensure!(
            self.work <= limit,
            None,
            "with its calls inlined, the entry point has more than {limit} expressions"
        );
        let result = step(self);
        self.depth -= 1;
        result
    }
}
