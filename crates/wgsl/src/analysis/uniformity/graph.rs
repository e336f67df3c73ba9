//! A function's uniformity graph. An edge says: for this to be uniform, that must be.

use super::report::Source;
use crate::diagnostic::Span;
use crate::limits::Budget;

/// The first nodes are the function's inputs: control flow at its start, then for each parameter its
/// value and what it points to.
pub type Node = usize;

pub const START: Node = 0;

pub fn value_input(parameter: usize) -> Node {
    1 + 2 * parameter
}

pub fn contents_input(parameter: usize) -> Node {
    2 + 2 * parameter
}

/// What some node depends on.
#[derive(Default)]
pub struct Reached {
    /// A place that may be non-uniform whatever the inputs.
    pub source: Option<(Source, Condition)>,
    pub inputs: Vec<(Node, Condition)>,
}

/// The condition of the first branch on the way to something, for a message to point at.
pub type Condition = Option<Span>;

#[derive(Clone, Default)]
struct Entry {
    first_edge: Option<usize>,
    source: Option<Source>,
    condition: Condition,
    visited_in: u32,
}

struct Edge {
    to: Node,
    /// Another edge from the same node.
    next: Option<usize>,
}

pub struct Graph {
    inputs: usize,
    nodes: Vec<Entry>,
    edges: Vec<Edge>,
    /// The number of the current search, which marks the nodes that it has visited.
    search: u32,
    /// Steps of [`Budget`] not yet paid for.
    pub effort: usize,
}

impl Graph {
    pub fn new(parameters: usize) -> Self {
        let inputs = value_input(parameters);
        Self { inputs, nodes: vec![Entry::default(); inputs], edges: Vec::new(), search: 1, effort: 0 }
    }

    pub fn node(&mut self, targets: impl IntoIterator<Item = Node>) -> Node {
        let node = self.nodes.len();
        self.nodes.push(Entry::default());
        targets.into_iter().for_each(|target| self.link(node, target));
        node
    }

    /// Notes that `node` is the value of the condition at `span`.
    pub fn mark_condition(&mut self, node: Node, span: Span) {
        self.nodes[node].condition.get_or_insert(span);
    }

    /// A value that may be non-uniform.
    pub fn source(&mut self, source: Source) -> Node {
        self.nodes.push(Entry { source: Some(source), ..Entry::default() });
        self.nodes.len() - 1
    }

    pub fn link(&mut self, from: Node, to: Node) {
        let next = self.nodes[from].first_edge.replace(self.edges.len());
        self.edges.push(Edge { to, next });
        self.effort += Budget::KEPT;
    }

    pub fn join(&mut self, a: Node, b: Node) -> Node {
        if a == b { a } else { self.node([a, b]) }
    }

    /// What `from` depends on, leaving out what earlier calls reached since [`Self::forget_visits`].
    pub fn reach(&mut self, from: Node) -> Reached {
        let mut reached = Reached::default();
        let mut pending = vec![(from, None)];
        while let Some((node, condition)) = pending.pop() {
            let entry = &mut self.nodes[node];
            if entry.visited_in == self.search {
                continue;
            }
            entry.visited_in = self.search;
            let condition = condition.or(entry.condition);
            reached.source = reached.source.or(entry.source.map(|source| (source, condition)));
            reached.inputs.extend((node < self.inputs).then_some((node, condition)));
            let edges = std::iter::successors(entry.first_edge, |&edge| self.edges[edge].next);
            pending.extend(edges.map(|edge| (self.edges[edge].to, condition)));
        }
        reached
    }

    pub fn forget_visits(&mut self) {
        self.search += 1;
    }
}
