//! The size of a canvas, an image or the like: CSS 2, sections 10.3.2, 10.4 and 10.6.2.

use taffy::{
    AlignItems, BoxSizing, Dimension, Display, LayoutInput, LayoutOutput, LengthPercentageAuto, MaybeMath,
    MaybeResolve, RequestedAxis, ResolveOrZero, Size, SizingMode, Style,
};

use super::tree::Tree;

/// Taffy lets a `1fr` row squeeze an item whose height is a percentage, which Chromium does only for widths.
/// So the grid is not told of that height, and `compute` applies it.
pub fn as_grid_item(style: &Style, parent: &Style) -> Option<Style> {
    if parent.display != Display::Grid || !style.item_is_replaced {
        return None;
    }
    let mut item = style.clone();
    if style.size.height.into_raw().uses_percentage() {
        item.size.height = Dimension::auto();
        if style.align_self.unwrap_or(parent.align_items) == AlignItems::STRETCH {
            item.align_self = Some(AlignItems::START);
        }
    }
    if style.max_size.height.into_raw().uses_percentage() {
        item.max_size.height = LengthPercentageAuto::auto();
    }
    Some(item)
}

pub fn compute(tree: &Tree, index: usize, inputs: LayoutInput) -> LayoutOutput {
    let (style, extras) = (&tree.nodes[index].style, &tree.nodes[index].extras);
    let calc = |handle, basis| tree.calc(handle, basis);
    let parent = inputs.parent_size;
    let edges = (style.padding.resolve_or_zero(parent.width, calc)
        + style.border.resolve_or_zero(parent.width, calc))
    .sum_axes();
    let included = if style.box_sizing == BoxSizing::BorderBox { edges } else { Size::ZERO };

    // From here on, sizes are of the content box.
    let content = |size: Size<Option<f32>>| {
        let mut size = size.maybe_sub(included).maybe_max(Size::ZERO);
        // A flex container asks for one side as the content alone would have it, and applies that side's styles.
        match (inputs.sizing_mode, inputs.axis) {
            (SizingMode::ContentSize, RequestedAxis::Horizontal) => size.width = None,
            (SizingMode::ContentSize, RequestedAxis::Vertical) => size.height = None,
            _ => {}
        }
        size
    };
    let min = content(style.min_size.maybe_resolve(parent, calc)).unwrap_or(Size::ZERO);
    let max = content(style.max_size.maybe_resolve(parent, calc));
    let fit_width = |width: f32| width.maybe_min(max.width).max(min.width);
    let fit_height = |height: f32| height.maybe_min(max.height).max(min.height);

    let mut stated = style.size.maybe_resolve(parent, calc);
    if style.size.width == Dimension::stretch() {
        stated.width = inputs.available_space.width.into_option().maybe_sub(edges.width - included.width);
    }
    let stated = content(stated);
    let known = inputs.known_dimensions.maybe_sub(edges).maybe_max(Size::ZERO);
    let width = known.width.or(stated.width.map(fit_width));
    let height = known.height.or(stated.height.map(fit_height));

    let (width, height) = match (width, height, extras.ratio) {
        (Some(width), Some(height), _) => (width, height),
        (Some(width), None, Some(ratio)) => (width, fit_height(width / ratio)),
        (None, Some(height), Some(ratio)) => (fit_width(height * ratio), height),
        (None, None, Some(ratio)) => {
            let width = fit_width(fit_height(extras.natural.width / ratio) * ratio);
            (width, fit_height(fit_width(extras.natural.width) / ratio))
        }
        (_, _, None) => (
            width.unwrap_or(fit_width(extras.natural.width)),
            height.unwrap_or(fit_height(extras.natural.height)),
        ),
    };
    LayoutOutput::from_outer_size(Size { width, height } + edges)
}
