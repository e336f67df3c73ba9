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
mod buffer;
mod builtin;
mod constructor;
mod declaration;
mod entry_point;
mod explain;
mod expression;
pub mod extension;
mod operator;
mod order;
mod recovery;
mod signature;
mod statement;
mod subgroup_size;
pub mod texture;
mod type_name;

use naga::valid::Capabilities;
use naga::{FastHashMap, ShaderStage};

use crate::Options;
use crate::diagnostic::{Diagnostic, Result, Span, ensure};
use crate::findings::Findings;
use crate::limits::Budget;
use crate::syntax::ast::{self, Word};
use crate::tree::{Expr, Program};
use crate::types::Type;

const STAGES: [ShaderStage; 3] = [ShaderStage::Vertex, ShaderStage::Fragment, ShaderStage::Compute];

pub fn check<'s>(
    module: ast::Module<'s>,
    source: &'s str,
    options: &Options,
    budget: &Budget,
    findings: &mut Findings,
) -> Result<Program> {
    let enabled = extension::enabled(&module, options)?;
    let graph = order::Graph::new(&module.declarations, findings)?;
    let order = graph.order(&module.declarations, findings)?;
    let mut checker = Checker {
        program: Program {
            filters: module.filters,
            enables_f16: enabled.contains(Capabilities::SHADER_FLOAT16),
            ..Program::default()
        },
        source,
        declarations: &module.declarations,
        graph: &graph,
        meanings: vec![Meaning::Failed; module.declarations.len()],
        restrictions: vec![[None; 3]; module.declarations.len()],
        current: 0,
        enabled,
        override_keys: FastHashMap::default(),
        locals: Vec::new(),
        flow: statement::Flow::default(),
        unevaluated: false,
        budget,
        findings,
    };
    for index in order {
        checker.current = index;
        let meaning = checker.attempt(|checker| checker.declaration(&module.declarations[index]))?;
        if let Some(meaning) = meaning.filter(|_| !graph.ambiguous.contains(&index)) {
            checker.meanings[index] = meaning;
        }
    }
    Ok(checker.program)
}

/// What a declared name stands for.
#[derive(Clone)]
enum Meaning {
    Nothing,
    /// Its declaration has an error, or is in a cycle and not yet checked.
    Failed,
    Type(Type),
    /// A value or a variable, as the expression that its name is.
    Expr(Expr),
    Function(usize),
}

struct Checker<'c, 's> {
    program: Program,
    source: &'s str,
    declarations: &'c [ast::Declaration<'s>],
    graph: &'c order::Graph<'s>,
    /// For each module-scope declaration.
    meanings: Vec<Meaning>,
    /// For each module-scope declaration and each of [`STAGES`], a word in it that the stage must not reach.
    restrictions: Vec<[Option<Word<'s>>; 3]>,
    /// The module-scope declaration being checked.
    current: usize,
    enabled: Capabilities,
    /// With the override that has each.
    override_keys: FastHashMap<String, Span>,
    locals: Vec<Meaning>,
    flow: statement::Flow,
    /// Set on the right of a `&&` or `||` whose left side is a constant that decides it.
    unevaluated: bool,
    budget: &'c Budget,
    findings: &'c mut Findings,
}

type Names<'s> = FastHashMap<&'s str, usize>;

impl<'s> Checker<'_, 's> {
    /// `None` if the name is predeclared or unknown.
    fn meaning(&self, name: &ast::Name) -> Result<Option<&Meaning>> {
        let meaning = match name.local {
            Some(local) => self.locals.get(local),
            None => self.graph.names.get(name.word.text).map(|&index| &self.meanings[index]),
        };
        if let Some(Meaning::Failed) = meaning {
            return Err(Diagnostic::consequence());
        }
        let Word { text, span } = name.word;
        ensure!(meaning.is_none() || name.template.is_empty(), span, "'{text}' takes no template arguments");
        Ok(meaning)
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
