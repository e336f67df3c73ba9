//! <https://www.w3.org/TR/WGSL/#uniformity-statements>. Each rule takes the node for control flow before a
//! statement, and returns the one after it.

use super::graph::{Graph, Node};
use super::{Operand, Variables, Walk};
use crate::diagnostic::Result;
use crate::tree::{Behavior, Block, Case, Expr, Statement};

/// Adds one more way of reaching a point.
fn merge(graph: &mut Graph, point: &mut Option<Variables>, arriving: &[Node]) {
    match point {
        Some(known) => {
            known.iter_mut().zip(arriving).for_each(|(known, &new)| *known = graph.join(*known, new))
        }
        None => *point = Some(arriving.to_vec()),
    }
}

impl Walk<'_> {
    pub(super) fn block(&mut self, flow: Node, block: &Block) -> Result<Node> {
        let outer = self.variables.len();
        let flow = self.statements(flow, block);
        self.variables.truncate(outer);
        flow
    }

    fn statements(&mut self, flow: Node, block: &Block) -> Result<Node> {
        block.reachable().iter().try_fold(flow, |flow, statement| self.statement(flow, statement))
    }

    pub(super) fn record_return(&mut self) {
        merge(&mut self.graph, &mut self.at_return, &self.variables);
    }

    fn statement(&mut self, flow: Node, statement: &Statement) -> Result<Node> {
        self.budget.spend(std::mem::take(&mut self.graph.effort), self.span)?;
        match statement {
            Statement::Block(block) => return self.block(flow, block),
            Statement::If(condition, accept, reject) => {
                let condition = self.condition(flow, condition);
                let end = self.branches(condition, [accept, reject].into_iter(), false)?;
                return Ok(if accept.behavior | reject.behavior == Behavior::NEXT { flow } else { end });
            }
            Statement::Switch(selector, cases) => return self.switch(flow, selector, cases),
            Statement::Loop { body, continuing, break_if } => {
                return self.loop_statement(flow, body, continuing, break_if.as_ref());
            }
            Statement::Let(local, value) => self.locals[*local] = self.operand(flow, value),
            Statement::Var(local, _, initializer) => {
                let value = initializer.as_ref().map_or(flow, |value| self.operand(flow, value).node);
                self.locals[*local] =
                    Operand { node: flow, variable: Some(self.variables.len()), is_partial: false };
                self.variables.push(value);
            }
            Statement::Assign(target, value) => {
                let place = self.operand(flow, target);
                self.target = self.load(place, target);
                let value = self.operand(flow, value).node;
                self.store(place, value);
            }
            Statement::Evaluate(value) => _ = self.operand(flow, value),
            Statement::Break => merge(&mut self.graph, &mut self.at_break, &self.variables),
            Statement::Continue => merge(&mut self.graph, &mut self.at_continue, &self.variables),
            Statement::Return(value) => {
                if let Some(value) = value {
                    let value = self.operand(flow, value).node;
                    self.graph.link(self.result, value);
                }
                self.record_return();
            }
            Statement::Discard => {}
        }
        Ok(flow)
    }

    /// Leaves the variables as they are where the branches meet again.
    fn branches<'b>(
        &mut self,
        condition: Node,
        blocks: impl Iterator<Item = &'b Block>,
        takes_breaks: bool,
    ) -> Result<Node> {
        let before = self.variables.clone();
        let end = self.graph.node([]);
        let mut after = None;
        for block in blocks {
            self.budget.spend(before.len(), self.span)?;
            let flow = self.block(condition, block)?;
            self.graph.link(end, flow);
            if block.behavior.contains(Behavior::NEXT) {
                merge(&mut self.graph, &mut after, &self.variables);
            }
            self.variables.clone_from(&before);
        }
        if let Some(broken) = self.at_break.take_if(|_| takes_breaks) {
            merge(&mut self.graph, &mut after, &broken[..before.len()]);
        }
        self.variables = after.unwrap_or(before);
        Ok(end)
    }

    fn switch(&mut self, flow: Node, selector: &Expr, cases: &[Case]) -> Result<Node> {
        let selector = self.condition(flow, selector);
        let outer = self.at_break.take();
        let end = self.branches(selector, cases.iter().map(|case| &case.body), true)?;
        self.at_break = outer;
        let escapes =
            cases.iter().any(|case| case.body.behavior.intersects(Behavior::RETURN | Behavior::CONTINUE));
        Ok(if escapes { end } else { flow })
    }

    fn loop_statement(
        &mut self,
        flow: Node,
        body: &Block,
        continuing: &Block,
        break_if: Option<&Expr>,
    ) -> Result<Node> {
        let outer = (self.at_break.take(), self.at_continue.take());
        let start = self.graph.node([flow]);
        let at_start: Variables = self.variables.iter().map(|&before| self.graph.node([before])).collect();
        self.variables.clone_from(&at_start);

        let mut end = self.statements(start, body)?;
        if body.behavior.contains(Behavior::NEXT) {
            merge(&mut self.graph, &mut self.at_continue, &self.variables);
        }
        if let Some(variables) = self.at_continue.take() {
            self.variables = variables;
            end = self.statements(end, continuing)?;
            if let Some(condition) = break_if {
                end = self.condition(end, condition);
                merge(&mut self.graph, &mut self.at_break, &self.variables);
            }
            self.graph.link(start, end);
            at_start.iter().zip(&self.variables).for_each(|(&first, &last)| self.graph.link(first, last));
        }
        let count = at_start.len();
        self.variables = self.at_break.take().unwrap_or(at_start);
        self.variables.truncate(count);
        (self.at_break, self.at_continue) = outer;
        Ok(if body.behavior.contains(Behavior::RETURN) { end } else { flow })
    }
}
