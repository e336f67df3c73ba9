//! The tree as Taffy's algorithms see it. Taffy's own tree can neither resolve `calc()` nor take an algorithm of ours.

use taffy::{
    BlockContext, Cache, CacheTree, CalcHandle, Dimension, Display, Layout, LayoutBlockContainer,
    LayoutContainingBlock, LayoutFlexboxContainer, LayoutGridContainer, LayoutInput, LayoutOutput,
    LayoutPartialTree, MaybeResolve, NodeId, RunMode, Style, TraversePartialTree,
};

use super::calc::{self, Calc};
use super::style::{self, Extras};
use super::{LayoutBox, bounded, lines, replaced};

/// Layout recurses, on the JS thread's stack.
const MAX_DEPTH: usize = 300;
/// Nested containers can measure their content exponentially often. This many steps take about a second.
const BUDGET: usize = 3_000_000;
/// A step for a grid may size thousands of tracks.
const GRID_COST: usize = 20;

#[derive(Default)]
pub struct Node {
    pub style: Style,
    pub extras: Extras,
    pub children: Vec<NodeId>,
    pub layout: Layout,
    /// The box that `layout.location` is measured from: the parent, or the containing block of a positioned box.
    origin: usize,
    depth: usize,
    cache: Cache,
    /// Whether a declaration was not understood.
    refused: bool,
    /// What a grid is told in place of `style`.
    grid_item: Option<Box<Style>>,
    /// `height` as it was declared, and what a percentage there refers to in quirks mode.
    stated_height: Option<Dimension>,
    quirky_basis: Option<f32>,
}

pub struct Tree {
    pub nodes: Vec<Node>,
    calcs: Vec<Calc>,
    steps: usize,
}

impl Tree {
    pub fn new(boxes: &[LayoutBox], calcs: &[String]) -> Option<Self> {
        let mut nodes: Vec<Node> = Vec::with_capacity(boxes.len());
        for (index, given) in boxes.iter().enumerate() {
            let mut node = Node::default();
            (node.style.display, node.style.box_sizing) = (Display::Block, taffy::BoxSizing::ContentBox);
            for (name, value) in given.style.split(';').filter_map(|declaration| declaration.split_once(':'))
            {
                node.refused |= style::declare(&mut node.style, &mut node.extras, name, value).is_none();
            }
            node.stated_height = Some(node.style.size.height);
            if index > 0 {
                node.origin = given.parent as usize;
                let parent = nodes.get_mut(node.origin).filter(|parent| parent.depth < MAX_DEPTH)?;
                parent.children.push(index.into());
                node.depth = parent.depth + 1;
                node.grid_item = replaced::as_grid_item(&node.style, &parent.style).map(Box::new);
            }
            nodes.push(node);
        }
        Some(Self {
            nodes,
            calcs: calcs.iter().map(|text| Calc::parse(text)).collect::<Option<_>>()?,
            steps: 0,
        })
    }

    /// For each box: x and y in the viewport, width and height; the borders and then the paddings, from the top
    /// clockwise; how far right and down its content reaches; and 1 if a declaration was not understood.
    pub fn results(&self) -> Option<Vec<f32>> {
        let mut rows: Vec<[f32; 15]> = Vec::with_capacity(self.nodes.len());
        for Node { layout, origin, refused, .. } in &self.nodes {
            let [x, y] = rows.get(*origin).map_or([0.0; 2], |row| [row[0], row[1]]);
            let Layout { location, size, border, padding, .. } = layout;
            let reach = layout.scrollable_overflow_rect.rect();
            #[rustfmt::skip]
            rows.push([
                x + location.x, y + location.y, size.width, size.height,
                border.top, border.right, border.bottom, border.left,
                padding.top, padding.right, padding.bottom, padding.left,
                reach.right, reach.bottom, f32::from(*refused),
            ]);
        }
        (self.steps <= BUDGET).then(|| rows.into_iter().flatten().map(bounded).collect())
    }

    pub fn calc(&self, handle: CalcHandle, basis: f32) -> f32 {
        self.calcs.get(calc::index(handle)).map_or(0.0, |calc| calc.resolve(basis))
    }

    fn node(&mut self, id: NodeId) -> &mut Node {
        &mut self.nodes[usize::from(id)]
    }

    fn style(&self, id: NodeId) -> &Style {
        &self.nodes[usize::from(id)].style
    }

    /// The percentage height quirk. Taffy would take such a height for `auto`, so it is given a length.
    fn pass_height(&mut self, index: usize, inputs: LayoutInput) {
        let node = &self.nodes[index];
        let Some(less) = node.extras.passes_height else { return };
        let is_sized =
            inputs.known_dimensions.height.is_some() && inputs.known_dimensions_are_definite.height;
        let basis = inputs.parent_size.height.or(node.quirky_basis).filter(|_| !is_sized);
        let basis = basis.map(|basis| (basis - less).max(0.0));
        for id in node.children.clone() {
            let stated = self.node(id).stated_height.unwrap_or(Dimension::auto());
            let resolved = stated.maybe_resolve(basis, |handle, basis| self.calc(handle, basis));
            let child = self.node(id);
            if child.quirky_basis != basis && !child.style.position.is_out_of_flow() {
                child.quirky_basis = basis;
                child.style.size.height = resolved.map_or(stated, Dimension::length);
                child.cache.clear();
            }
        }
    }

    fn compute(
        &mut self,
        id: NodeId,
        mut inputs: LayoutInput,
        block: Option<&mut BlockContext<'_>>,
    ) -> LayoutOutput {
        let index = usize::from(id);
        self.steps += if self.style(id).display == Display::Grid { GRID_COST } else { 1 };
        if self.steps > BUDGET {
            return LayoutOutput::HIDDEN;
        }
        inputs.known_dimensions = inputs.known_dimensions.map(|side| side.map(bounded));
        inputs.parent_size = inputs.parent_size.map(|side| side.map(bounded));
        taffy::compute_cached_layout(self, id, inputs, |tree, id, inputs| {
            tree.pass_height(index, inputs);
            let Node { style, extras, .. } = &tree.nodes[index];
            let mut output = match style.display {
                _ if style.item_is_replaced => replaced::compute(tree, index, inputs),
                _ if extras.lines.is_some() => lines::compute(tree, index, inputs),
                Display::Block => taffy::compute_block_layout(tree, id, inputs, block),
                Display::FlowRoot => taffy::compute_block_layout(tree, id, inputs, None),
                Display::Flex => taffy::compute_flexbox_layout(tree, id, inputs),
                Display::Grid => taffy::compute_grid_layout(tree, id, inputs),
                Display::None => LayoutOutput::HIDDEN,
            };
            if inputs.run_mode == RunMode::PerformLayout {
                taffy::compute_oof_layout(tree, id, &mut output);
            }
            output.size = output.size.map(bounded);
            output
        })
    }
}

impl TraversePartialTree for Tree {
    type ChildIter<'a> = std::iter::Copied<std::slice::Iter<'a, NodeId>>;

    fn child_ids(&self, id: NodeId) -> Self::ChildIter<'_> {
        self.nodes[usize::from(id)].children.iter().copied()
    }

    fn child_count(&self, id: NodeId) -> usize {
        self.child_ids(id).len()
    }

    fn get_child_id(&self, id: NodeId, index: usize) -> NodeId {
        self.nodes[usize::from(id)].children[index]
    }
}

impl LayoutPartialTree for Tree {
    type CoreContainerStyle<'a> = &'a Style;
    type CustomIdent = String;

    fn get_core_container_style(&self, id: NodeId) -> &Style {
        self.style(id)
    }

    fn resolve_calc_value(&self, handle: CalcHandle, basis: f32) -> f32 {
        self.calc(handle, basis)
    }

    fn set_unrounded_layout(&mut self, id: NodeId, layout: &Layout) {
        self.node(id).layout = *layout;
    }

    fn compute_child_layout(&mut self, id: NodeId, inputs: LayoutInput) -> LayoutOutput {
        self.compute(id, inputs, None)
    }
}

impl CacheTree for Tree {
    fn cache_get(&self, id: NodeId, inputs: &LayoutInput) -> Option<LayoutOutput> {
        self.nodes[usize::from(id)].cache.get(inputs)
    }

    fn cache_store(&mut self, id: NodeId, inputs: &LayoutInput, output: LayoutOutput) {
        self.node(id).cache.store(inputs, output);
    }

    fn cache_clear(&mut self, id: NodeId) {
        self.node(id).cache.clear();
    }
}

impl LayoutContainingBlock for Tree {
    type OofItemStyle<'a> = &'a Style;

    fn get_oof_item_style(&self, id: NodeId) -> &Style {
        self.style(id)
    }

    fn clear_hoisted_children(&mut self, _: NodeId) {}

    fn add_hoisted_children(&mut self, id: NodeId, hoisted: &[NodeId]) {
        for child in hoisted {
            self.node(*child).origin = id.into();
        }
    }
}

impl LayoutBlockContainer for Tree {
    type BlockContainerStyle<'a> = &'a Style;
    type BlockItemStyle<'a> = &'a Style;

    fn get_block_container_style(&self, id: NodeId) -> &Style {
        self.style(id)
    }

    fn get_block_child_style(&self, id: NodeId) -> &Style {
        self.style(id)
    }

    fn compute_block_child_layout(
        &mut self,
        id: NodeId,
        inputs: LayoutInput,
        block: Option<&mut BlockContext<'_>>,
    ) -> LayoutOutput {
        self.compute(id, inputs, block)
    }
}

impl LayoutFlexboxContainer for Tree {
    type FlexboxContainerStyle<'a> = &'a Style;
    type FlexboxItemStyle<'a> = &'a Style;

    fn get_flexbox_container_style(&self, id: NodeId) -> &Style {
        self.style(id)
    }

    fn get_flexbox_child_style(&self, id: NodeId) -> &Style {
        self.style(id)
    }
}

impl LayoutGridContainer for Tree {
    type GridContainerStyle<'a> = &'a Style;
    type GridItemStyle<'a> = &'a Style;

    fn get_grid_container_style(&self, id: NodeId) -> &Style {
        self.style(id)
    }

    fn get_grid_child_style(&self, id: NodeId) -> &Style {
        self.nodes[usize::from(id)].grid_item.as_deref().unwrap_or(self.style(id))
    }
}
