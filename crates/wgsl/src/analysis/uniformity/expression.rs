//! <https://www.w3.org/TR/WGSL/#uniformity-expressions> and the rules for calls.

use naga::{BinaryOperator, CollectiveOperation};

use super::graph::{Node, Reached};
use super::report::{Cause, Source};
use super::{Operand, Requirement, Scope, Walk};
use crate::Severity;
use crate::diagnostic::Span;
use crate::syntax::ast::Rule;
use crate::tree::{Builtin, Expr, Op, SubgroupFunction, TextureFunction};
use crate::types::Type;

impl Walk<'_> {
    pub(super) fn operand(&mut self, flow: Node, expr: &Expr) -> Operand {
        let node = match expr.op {
            Op::Local(local) => {
                let local = self.locals[local];
                return Operand { node: self.graph.join(flow, local.node), ..local };
            }
            Op::AddressOf | Op::Indirection => return self.operand(flow, &expr.args[0]),
            Op::Index | Op::Member(_) | Op::Swizzle(_) => {
                let whole = &expr.args[0];
                let base = self.operand(flow, whole);
                let index = expr.args.get(1).map_or(base.node, |index| self.operand(flow, index).node);
                let is_partial = base.is_partial || expr.ty != whole.ty;
                return Operand { node: self.graph.join(base.node, index), is_partial, ..base };
            }
            Op::Target => self.target,
            Op::Load => {
                let reference = &expr.args[0];
                let place = self.operand(flow, reference);
                self.load(place, reference)
            }
            Op::Binary(BinaryOperator::LogicalAnd | BinaryOperator::LogicalOr) => {
                self.short_circuit(flow, &expr.args[0], &expr.args[1])
            }
            Op::Call(callee) => self.call(flow, callee, expr),
            _ => {
                let (mut all, mut last) = (flow, flow);
                for arg in &expr.args {
                    last = self.operand(flow, arg).node;
                    all = self.graph.join(all, last);
                }
                if let Op::Builtin(builtin) = expr.op {
                    self.builtin(flow, builtin, expr, all, last)
                } else {
                    all
                }
            }
        };
        Operand { node, ..Operand::default() }
    }

    /// The value of an expression that decides where control goes.
    pub(super) fn condition(&mut self, flow: Node, expr: &Expr) -> Node {
        let node = self.operand(flow, expr).node;
        if node != flow {
            self.graph.mark_condition(node, expr.span);
        }
        node
    }

    /// The left side decides whether control reaches the right, so what the right writes may keep its old value.
    fn short_circuit(&mut self, flow: Node, left: &Expr, right: &Expr) -> Node {
        let condition = self.condition(flow, left);
        let earlier = self.overwritten.len();
        let value = self.operand(condition, right).node;
        let mut oldest = self.overwritten.split_off(earlier);
        oldest.sort_by_key(|&(variable, _)| variable);
        oldest.dedup_by_key(|&mut (variable, _)| variable);
        for (variable, old) in oldest {
            self.variables[variable] = self.graph.join(self.variables[variable], old);
        }
        value
    }

    pub(super) fn load(&mut self, place: Operand, reference: &Expr) -> Node {
        match place.variable {
            Some(variable) => self.graph.join(place.node, self.variables[variable]),
            None => match reference.reference.filter(|view| view.writable) {
                Some(view) => {
                    self.graph.source(Source { cause: Cause::Memory(view.space), span: reference.span })
                }
                None => place.node,
            },
        }
    }

    pub(super) fn store(&mut self, place: Operand, value: Node) {
        if let Some(variable) = place.variable {
            let old = self.variables[variable];
            self.overwritten.push((variable, old));
            let kept = place.is_partial.then_some(old);
            self.variables[variable] = self.graph.node([place.node, value].into_iter().chain(kept));
        }
    }

    fn call(&mut self, flow: Node, callee: usize, call: &Expr) -> Node {
        let args: Vec<_> = call.args.iter().map(|arg| self.operand(flow, arg)).collect();
        // The caller's node for each of the callee's inputs, in the order that `Node` describes.
        let mut inputs = vec![flow];
        for arg in &args {
            let contents = arg.variable.map_or(arg.node, |variable| self.variables[variable]);
            inputs.extend([arg.node, self.graph.join(arg.node, contents)]);
        }
        let summary = &self.callees[callee];
        for &(input, requirement) in &summary.required {
            self.requirements.push((inputs[input], Requirement { call: call.span, ..requirement }));
        }
        let translate = |walk: &mut Self, reached: &Reached| match reached.source {
            Some((source, _)) => walk.graph.source(source),
            None => walk.graph.node(reached.inputs.iter().map(|&(input, _)| inputs[input]).chain([flow])),
        };
        for (parameter, contents) in &summary.contents {
            let value = translate(self, contents);
            self.store(args[*parameter], value);
        }
        translate(self, &summary.result)
    }

    /// `all` stands for all the arguments, and `last` for the last.
    fn builtin(&mut self, flow: Node, builtin: Builtin, call: &Expr, all: Node, last: Node) -> Node {
        use SubgroupFunction::{
            Ballot, Broadcast, BroadcastFirst, Collective, ShuffleDown, ShuffleUp, ShuffleXor,
        };
        let severity = match (builtin, self.scope) {
            (Builtin::Subgroup(_), Scope::Subgroup) => self.severity(Rule::SubgroupUniformity, call.span),
            (_, Scope::Subgroup) => None,
            _ if builtin.computes_derivative() => self.severity(Rule::DerivativeUniformity, call.span),
            _ => builtin.synchronizes().then_some(Severity::Error),
        };
        if let Some(severity) = severity {
            let requirement = Requirement {
                severity,
                builtin: call.span,
                is_argument: false,
                call: call.span,
                condition: None,
            };
            self.requirements.push((flow, requirement));
            if let Builtin::WorkgroupUniformLoad | Builtin::Subgroup(ShuffleDown | ShuffleUp | ShuffleXor) =
                builtin
            {
                self.requirements.push((last, Requirement { is_argument: true, ..requirement }));
            }
        }
        let varies = match builtin {
            Builtin::WorkgroupUniformLoad => return flow,
            Builtin::Subgroup(
                Collective(_, CollectiveOperation::Reduce) | Ballot | Broadcast | BroadcastFirst,
            ) if self.scope == Scope::Subgroup => {
                return flow;
            }
            Builtin::Subgroup(_)
            | Builtin::AtomicLoad
            | Builtin::AtomicUpdate(_)
            | Builtin::AtomicCompareExchange => true,
            Builtin::Texture(TextureFunction::Load) => {
                matches!(call.args[0].ty, Type::Texture(texture) if texture.is_writable())
            }
            _ => builtin.computes_derivative(),
        };
        if varies { self.graph.source(Source { cause: Cause::Result, span: call.span }) } else { all }
    }

    /// By the nearest enclosing filter; `None` is `off`.
    fn severity(&mut self, rule: Rule, span: Span) -> Option<Severity> {
        self.graph.effort += self.program.filters.len();
        rule.severity(&self.program.filters, span)
    }
}
