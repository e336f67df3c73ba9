//! Uniformity analysis: <https://www.w3.org/TR/WGSL/#uniformity>. Barriers, derivatives and subgroup functions
//! need all the invocations of a group to arrive together.
//!
//! One walk turns a function into a graph, in which each value and each point of control flow leads to what it
//! depends on. A loop is only an edge back, so nothing is iterated to a fixed point. A search from each call
//! that needs uniformity then fails if it meets a value that may differ between invocations. If it meets an
//! input of the function, the need passes to the callers in a [`Summary`], so each function is walked once.
//!
//! What is uniform in a subgroup need not be in a workgroup, so all this runs once for each [`Scope`] in use.

mod expression;
mod graph;
mod report;
mod statement;

use graph::{Condition, Graph, Node, Reached, START};
use naga::{Binding, BuiltIn, ShaderStage};
use report::{Cause, Source};

use crate::Severity;
use crate::diagnostic::{Result, Span};
use crate::findings::Findings;
use crate::limits::Budget;
use crate::tree::{Behavior, Function, Io, Program};
use crate::types::{Space, Type};

/// The invocations that have to agree.
#[derive(Clone, Copy, PartialEq)]
enum Scope {
    WorkgroupOrDraw,
    Subgroup,
}

/// Why something has to be uniform.
#[derive(Clone, Copy)]
struct Requirement {
    severity: Severity,
    /// The call of a built-in function.
    builtin: Span,
    /// Whether it is that call's argument, and not its control flow.
    is_argument: bool,
    /// The call, in the function being analyzed, that leads to it.
    call: Span,
    condition: Condition,
}

/// All that a caller needs to know of a function.
struct Summary {
    required: Vec<(Node, Requirement)>,
    result: Reached,
    /// For each `function` pointer parameter, what it points to after the call.
    contents: Vec<(usize, Reached)>,
}

/// A value, or a pointer or reference.
#[derive(Clone, Copy, Default)]
struct Operand {
    /// Of a pointer or a reference: where it points, and not what is there.
    node: Node,
    /// The `function` variable that it points into, as an index of [`Variables`].
    variable: Option<usize>,
    is_partial: bool,
}

/// The value of each `function` variable in scope, pointer parameters first.
type Variables = Vec<Node>;

struct Walk<'w> {
    program: &'w Program,
    budget: &'w Budget,
    /// The function's name.
    span: Span,
    scope: Scope,
    callees: &'w [Summary],
    graph: Graph,
    requirements: Vec<(Node, Requirement)>,
    locals: Vec<Operand>,
    variables: Variables,
    /// Each variable that was written, in order, with the value that it had.
    overwritten: Vec<(usize, Node)>,
    /// The old value of the target of the current assignment.
    target: Node,
    /// The variables as they are at the `break`, `continue` and `return` statements seen so far.
    at_break: Option<Variables>,
    at_continue: Option<Variables>,
    at_return: Option<Variables>,
    result: Node,
}

/// Reports one error at most for a function, since its others mostly have the same cause.
pub fn check(program: &Program, source: &str, budget: &Budget, findings: &mut Findings) -> Result<()> {
    let scopes =
        [(Scope::WorkgroupOrDraw, program.has_collectives), (Scope::Subgroup, program.has_subgroup_calls)];
    for (scope, _) in scopes.into_iter().filter(|&(_, is_needed)| is_needed) {
        let mut callees = Vec::with_capacity(program.functions.len());
        for function in &program.functions {
            let (summary, failures) = summarize(program, budget, scope, &callees, function)?;
            for (requirement, cause) in failures {
                if findings.takes(requirement.severity) {
                    findings.add(report::explain(requirement, cause, source))?;
                }
                if requirement.severity == Severity::Error {
                    break;
                }
            }
            callees.push(summary);
        }
    }
    Ok(())
}

fn is_uniform_input(io: Option<&Io>, stage: ShaderStage, scope: Scope) -> bool {
    match io {
        Some(Io::WorkgroupIndex) => true,
        Some(Io::Bound(Binding::BuiltIn(builtin))) => match builtin {
            BuiltIn::WorkGroupId | BuiltIn::NumWorkGroups | BuiltIn::NumSubgroups => true,
            BuiltIn::SubgroupSize => stage == ShaderStage::Compute || scope == Scope::Subgroup,
            BuiltIn::SubgroupId => scope == Scope::Subgroup,
            _ => false,
        },
        _ => false,
    }
}

/// Also gives each requirement that fails whatever the callers do, gravest first, with its cause.
fn summarize(
    program: &Program,
    budget: &Budget,
    scope: Scope,
    callees: &[Summary],
    function: &Function,
) -> Result<(Summary, Vec<(Requirement, Source)>)> {
    let mut graph = Graph::new(function.parameters.len());
    let mut locals = vec![Operand::default(); function.locals];
    let mut pointers = Vec::new();
    for (index, parameter) in function.parameters.iter().enumerate() {
        let varies = |stage| !parameter.values().iter().all(|&(.., io)| is_uniform_input(io, stage, scope));
        locals[index].node = match function.stage.is_some_and(varies) {
            true => graph.source(Source {
                cause: if matches!(parameter.ty, Type::Struct(_)) { Cause::Structure } else { Cause::Input },
                span: parameter.span,
            }),
            false => graph::value_input(index),
        };
        if matches!(parameter.ty, Type::Pointer(view, _) if view.space == Space::Function) {
            locals[index].variable = Some(pointers.len());
            pointers.push(index);
        }
    }
    let mut walk = Walk {
        program,
        budget,
        span: function.span,
        scope,
        callees,
        result: graph.node([]),
        graph,
        requirements: Vec::new(),
        locals,
        variables: pointers.iter().map(|&index| graph::contents_input(index)).collect(),
        overwritten: Vec::new(),
        target: START,
        at_break: None,
        at_continue: None,
        at_return: None,
    };
    walk.block(START, &function.body)?;
    if function.body.behavior.contains(Behavior::NEXT) {
        walk.record_return();
    }

    let Walk { mut graph, mut requirements, at_return, result, .. } = walk;
    requirements.sort_by_key(|(_, requirement)| requirement.severity);
    let (mut required, mut failures) = (Vec::new(), Vec::new());
    for (node, requirement) in requirements {
        let Reached { source, inputs } = graph.reach(node);
        let behind =
            |condition| Requirement { condition: requirement.condition.or(condition), ..requirement };
        failures.extend(source.map(|(cause, condition)| (behind(condition), cause)));
        required.extend(inputs.into_iter().map(|(input, condition)| (input, behind(condition))));
    }
    let mut dependencies = |node| {
        graph.forget_visits();
        graph.reach(node)
    };
    let contents = pointers
        .into_iter()
        .zip(at_return.unwrap_or_default())
        .map(|(index, node)| (index, dependencies(node)));
    Ok((Summary { required, contents: contents.collect(), result: dependencies(result) }, failures))
}
