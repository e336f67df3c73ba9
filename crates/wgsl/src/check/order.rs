//! Which module-scope declarations depend on which. No walk here recurses, since a chain can be any length.

use super::Names;
use crate::diagnostic::{Result, Span, bail, ensure};
use crate::limits::Budget;
use crate::syntax::ast::{Declaration, DeclarationKind};

pub struct Graph<'s> {
    pub names: Names<'s>,
    dependencies: Vec<Vec<usize>>,
}

#[derive(Clone, Copy, PartialEq)]
enum Visit {
    Waiting,
    Open,
    Done,
}

impl<'s> Graph<'s> {
    pub fn new(declarations: &[Declaration<'s>]) -> Result<Self> {
        let mut names = Names::default();
        for (index, Declaration { name, kind, .. }) in declarations.iter().enumerate() {
            let is_new =
                matches!(kind, DeclarationKind::Assert(_)) || names.insert(name.text, index).is_none();
            ensure!(is_new, name.span, "'{}' is already declared", name.text);
        }
        let dependencies = |declaration: &Declaration| {
            declaration.mentions.iter().filter_map(|word| names.get(word.text).copied()).collect()
        };
        Ok(Self { dependencies: declarations.iter().map(dependencies).collect(), names })
    }

    /// Every declaration, each after those it depends on.
    pub fn order(&self, declarations: &[Declaration]) -> Result<Vec<usize>> {
        let mut visits = vec![Visit::Waiting; declarations.len()];
        let mut order = Vec::with_capacity(declarations.len());
        let roots: Vec<_> = (0..declarations.len()).collect();
        let mut path = vec![(None, roots.iter())];
        while let Some((current, remaining)) = path.last_mut() {
            match remaining.next().map(|&next| (next, visits[next])) {
                Some((next, Visit::Waiting)) => {
                    visits[next] = Visit::Open;
                    path.push((Some(next), self.dependencies[next].iter()));
                }
                Some((next, Visit::Open)) => {
                    let name = declarations[next].name;
                    let user = &declarations[current.unwrap_or(next)];
                    let mention = user.mentions.iter().find(|word| word.text == name.text).unwrap_or(&name);
                    bail!(mention.span, "'{}' depends on itself, and WGSL has no recursion", name.text);
                }
                Some((_, Visit::Done)) => {}
                None => {
                    if let Some((Some(done), _)) = path.pop() {
                        visits[done] = Visit::Done;
                        order.push(done);
                    }
                }
            }
        }
        Ok(order)
    }

    /// `root` and all that it statically accesses, in source order.
    pub fn reach(&self, root: usize, budget: &Budget, span: Span) -> Result<Vec<usize>> {
        let mut seen = naga::FastHashSet::from_iter([root]);
        let mut reached = vec![root];
        let mut at = 0;
        while let Some(&next) = reached.get(at) {
            budget.spend(Budget::KEPT + self.dependencies[next].len(), span)?;
            reached.extend(self.dependencies[next].iter().filter(|&&dependency| seen.insert(dependency)));
            at += 1;
        }
        reached.sort_unstable();
        Ok(reached)
    }
}
