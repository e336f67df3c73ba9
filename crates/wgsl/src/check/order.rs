//! Which module-scope declarations depend on which. No walk here recurses, since a chain can be any length.

use naga::FastHashSet;

use super::Names;
use crate::diagnostic::{Diagnostic, Result, Span, error};
use crate::findings::Findings;
use crate::limits::Budget;
use crate::syntax::ast::{Declaration, DeclarationKind};

pub struct Graph<'s> {
    pub names: Names<'s>,
    /// The declarations whose name a later one has too. Nothing depends on them, since a use could mean either.
    pub ambiguous: FastHashSet<usize>,
    dependencies: Vec<Vec<usize>>,
}

#[derive(Clone, Copy, PartialEq)]
enum Visit {
    Waiting,
    Open,
    /// Open, and reported as depending on itself.
    InCycle,
    Done,
}

impl<'s> Graph<'s> {
    pub fn new(declarations: &[Declaration<'s>], findings: &mut Findings) -> Result<Self> {
        let (mut names, mut ambiguous) = (Names::default(), FastHashSet::default());
        for (index, Declaration { name, kind, .. }) in declarations.iter().enumerate() {
            if !matches!(kind, DeclarationKind::Assert(_))
                && let first = *names.entry(name.text).or_insert(index)
                && first != index
            {
                ambiguous.insert(first);
                let first = &declarations[first];
                let is_overload =
                    [kind, &first.kind].iter().all(|kind| matches!(kind, DeclarationKind::Function(_)));
                let hint = is_overload
                    .then(|| "functions cannot be overloaded, so each needs its own name".to_owned());
                let error = error!(name.span, "'{}' is already declared", name.text);
                findings.add(error.hint(hint).note(first.name.span, "it is first declared here"))?;
            }
        }
        let dependencies = |declaration: &Declaration| {
            let used = declaration.mentions.iter().filter_map(|word| names.get(word.text).copied());
            used.filter(|used| !ambiguous.contains(used)).collect()
        };
        Ok(Self { dependencies: declarations.iter().map(dependencies).collect(), names, ambiguous })
    }

    /// Every declaration, each after those it depends on, but for the one that closes a cycle.
    pub fn order(&self, declarations: &[Declaration], findings: &mut Findings) -> Result<Vec<usize>> {
        let mut visits = vec![Visit::Waiting; declarations.len()];
        let mut order = Vec::with_capacity(declarations.len());
        let roots: Vec<_> = (0..declarations.len()).collect();
        let mut path = vec![(None, roots.iter())];
        while let Some((_, remaining)) = path.last_mut() {
            match remaining.next().map(|&next| (next, visits[next])) {
                Some((next, Visit::Waiting)) => {
                    visits[next] = Visit::Open;
                    path.push((Some(next), self.dependencies[next].iter()));
                }
                Some((next, Visit::Open)) => {
                    let open = path.iter().filter_map(|(open, _)| *open).skip_while(|&open| open != next);
                    findings.add(cycle(&open.map(|open| &declarations[open]).collect::<Vec<_>>()))?;
                    visits[next] = Visit::InCycle;
                }
                Some((_, Visit::InCycle | Visit::Done)) => {}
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

    /// A shortest chain of dependencies from `root` to `goal`, which it reaches.
    pub fn path(&self, root: usize, goal: usize) -> Vec<usize> {
        let mut users = vec![None; self.dependencies.len()];
        let mut pending = std::collections::VecDeque::from([root]);
        while let Some(user) = pending.pop_front() {
            for &used in &self.dependencies[user] {
                if users[used].is_none() {
                    users[used] = Some(user);
                    pending.push_back(used);
                }
            }
        }
        let mut path: Vec<_> =
            std::iter::successors(Some(goal), |&used| users[used].filter(|_| used != root)).collect();
        path.reverse();
        path
    }

    /// `root` and all that it statically accesses, in source order.
    pub fn reach(&self, root: usize, budget: &Budget, span: Span) -> Result<Vec<usize>> {
        let mut seen = FastHashSet::from_iter([root]);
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

/// Each of `members` mentions the next, and the last mentions the first.
#[cold]
fn cycle(members: &[&Declaration]) -> Box<Diagnostic> {
    const NOTES: usize = 8;
    let (first, last) = (members[0], members[members.len() - 1]);
    let name = first.name.text;
    let hint = matches!(first.kind, DeclarationKind::Function(_)).then(|| "use a loop".to_owned());
    let error =
        error!(last.mention(name), "'{name}' depends on itself, and WGSL has no recursion").hint(hint);
    members.windows(2).take(NOTES).fold(error, |error, pair| {
        let (user, used) = (pair[0], pair[1].name.text);
        error.note(user.mention(used), format!("'{}' uses '{used}' here", user.name.text))
    })
}
