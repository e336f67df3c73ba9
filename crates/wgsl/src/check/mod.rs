//! A syntax tree to the typed tree: resolves names and overloads, folds const-expressions, and finds every
//! shader-creation error that needs no flow analysis.
//!
//! Types depend on constants (an array's count) and constants on types, so typing and folding are one walk.
//! WGSL has no recursion, so the declarations can be ordered with each after all that it mentions, and then
//! each is checked once, with the meaning of every name already known. Expressions are typed from the leaves
//! up: an abstract value stays abstract until its context converts it, and a constant is folded on the spot.
//!
//! A function does not know which stages will call it. It notes what a stage must not reach, such as `discard`,
//! and each entry point looks at the notes of all that it reaches.

mod attribute;
mod builtin;
mod constructor;
mod declaration;
mod entry_point;
mod expression;
mod operator;
mod order;
mod signature;
mod statement;
pub mod texture;
mod type_name;

use naga::valid::Capabilities;
use naga::{FastHashMap, FastHashSet, ShaderStage};

use crate::diagnostic::{Result, Span, bail, ensure};
use crate::limits::Budget;
use crate::syntax::ast::{self, Word};
use crate::tree::{Expr, Program};
use crate::types::Type;
use crate::{LANGUAGE_FEATURES, Options};

/// A name that `enable` takes.
struct Extension {
    name: &'static str,
    /// The device feature that it needs.
    feature: &'static str,
    /// That feature, as naga knows it.
    capability: Capabilities,
}

const EXTENSIONS: &[Extension] = &[
    Extension { name: "f16", feature: "shader-f16", capability: Capabilities::SHADER_FLOAT16 },
    Extension { name: "clip_distances", feature: "clip-distances", capability: Capabilities::CLIP_DISTANCES },
    Extension {
        name: "dual_source_blending",
        feature: "dual-source-blending",
        capability: Capabilities::DUAL_SOURCE_BLENDING,
    },
    Extension {
        name: "primitive_index",
        feature: "primitive-index",
        capability: Capabilities::PRIMITIVE_INDEX,
    },
    Extension { name: "subgroups", feature: "subgroups", capability: Capabilities::SUBGROUP },
];

const STAGES: [ShaderStage; 3] = [ShaderStage::Vertex, ShaderStage::Fragment, ShaderStage::Compute];

pub fn check(module: ast::Module, options: &Options, budget: &Budget) -> Result<Program> {
    let enabled = extensions(&module, options)?;
    let graph = order::Graph::new(&module.declarations)?;
    let mut checker = Checker {
        program: Program::default(),
        graph: &graph,
        meanings: vec![Meaning::Nothing; module.declarations.len()],
        restrictions: vec![[None; 3]; module.declarations.len()],
        current: 0,
        enabled,
        override_keys: FastHashSet::default(),
        locals: Vec::new(),
        flow: statement::Flow::default(),
        unevaluated: false,
        budget,
    };
    for index in graph.order(&module.declarations)? {
        checker.current = index;
        checker.meanings[index] = checker.declaration(&module.declarations[index])?;
    }
    Ok(Program { filters: module.filters, ..checker.program })
}

fn extensions(module: &ast::Module, options: &Options) -> Result<Capabilities> {
    for Word { text, span } in &module.requires {
        ensure!(LANGUAGE_FEATURES.contains(text), *span, "the language extension '{text}' is not supported");
    }
    let mut enabled = Capabilities::empty();
    for &Word { text, span } in &module.enables {
        let extension = EXTENSIONS.iter().find(|extension| extension.name == text);
        let Some(&Extension { feature, capability, .. }) = extension else {
            bail!(span, "the extension '{text}' is not supported");
        };
        ensure!(
            options.capabilities.contains(capability),
            span,
            "'{text}' needs a device with the '{feature}' feature"
        );
        enabled |= capability;
    }
    Ok(enabled)
}

/// What a declared name stands for.
#[derive(Clone)]
enum Meaning {
    Nothing,
    Type(Type),
    /// A value or a variable, as the expression that its name is.
    Expr(Expr),
    Function(usize),
}

struct Checker<'c, 's> {
    program: Program,
    graph: &'c order::Graph<'s>,
    /// For each module-scope declaration.
    meanings: Vec<Meaning>,
    /// For each module-scope declaration and each of [`STAGES`], a word in it that the stage must not reach.
    restrictions: Vec<[Option<Word<'s>>; 3]>,
    /// The module-scope declaration being checked.
    current: usize,
    enabled: Capabilities,
    override_keys: FastHashSet<String>,
    locals: Vec<Meaning>,
    flow: statement::Flow,
    /// Set on the right of a `&&` or `||` whose left side is a constant that decides it.
    unevaluated: bool,
    budget: &'c Budget,
}

type Names<'s> = FastHashMap<&'s str, usize>;

impl<'s> Checker<'_, 's> {
    /// `None` if the name is predeclared or unknown.
    fn meaning(&self, name: &ast::Name) -> Result<Option<&Meaning>> {
        let meaning = match name.local {
            Some(local) => self.locals.get(local),
            None => self.graph.names.get(name.word.text).map(|&index| &self.meanings[index]),
        };
        let Word { text, span } = name.word;
        ensure!(meaning.is_none() || name.template.is_empty(), span, "'{text}' takes no template arguments");
        Ok(meaning)
    }

    fn require_extension(&self, needed: Capabilities, span: Span) -> Result<()> {
        let missing = needed - self.enabled;
        match EXTENSIONS.iter().find(|extension| missing.contains(extension.capability)) {
            Some(Extension { name, .. }) => {
                bail!(span, "this needs 'enable {name};' at the top of the shader")
            }
            None => Ok(()),
        }
    }

    /// Notes that only the `allowed` stages may reach `word`, which is in the current declaration.
    fn restrict(&mut self, word: Word<'s>, allowed: &[ShaderStage]) {
        for (stage, restriction) in STAGES.iter().zip(&mut self.restrictions[self.current]) {
            if !allowed.contains(stage) {
                restriction.get_or_insert(word);
            }
        }
    }
}
