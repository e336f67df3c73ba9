//! Line boxes, which Taffy lacks. The children are runs of measured words, and boxes such as an inline canvas.

use taffy::{
    AvailableSpace, Baselines, Layout, LayoutInput, LayoutOutput, LayoutPartialTree, Line, NodeId,
    OofCandidates, Point, RequestedAxis, ResolveOrZero, RunMode, Size, SizingMode,
};

use super::style::VerticalAlign;
use super::tree::Tree;

/// What rounding may add to boxes that fill a line exactly.
const SLACK: f32 = 0.01;

/// A word, a space or a box, with its margins.
#[derive(Clone, Copy)]
struct Piece {
    child: usize,
    width: f32,
    ascent: f32,
    height: f32,
    align: VerticalAlign,
    is_space: bool,
    ends_line: bool,
}

/// Lays out a box that sits in a line. Gives it as a piece, with the positioned boxes that it could not place.
fn atomic(tree: &mut Tree, child: usize, outer: LayoutInput) -> (Piece, OofCandidates) {
    let id = NodeId::from(child);
    let parent_size =
        Size { width: outer.known_dimensions.width.and(outer.parent_size.width), ..outer.parent_size };
    let style = &tree.nodes[child].style;
    let calc = |handle, basis| tree.calc(handle, basis);
    let margin = style.margin.resolve_or_zero(parent_size.width, calc);
    let padding = style.padding.resolve_or_zero(parent_size.width, calc);
    let border = style.border.resolve_or_zero(parent_size.width, calc);
    let (is_replaced, scrolls) = (style.item_is_replaced, style.overflow.y.is_scroll_container());
    let is_relative =
        style.size.width.into_raw().uses_percentage() || style.max_size.width.into_raw().uses_percentage();

    let room = parent_size.width.map_or(outer.available_space.width, AvailableSpace::Definite);
    let room = room.map_definite_value(|room| room - margin.horizontal_axis_sum());
    let inputs = |width, available, run_mode| LayoutInput {
        run_mode,
        sizing_mode: SizingMode::InherentSize,
        axis: RequestedAxis::Both,
        known_dimensions: Size { width, height: None },
        known_dimensions_are_definite: Size { width: true, height: true },
        parent_size,
        available_space: Size { width: available, height: AvailableSpace::MaxContent },
        vertical_margins_are_collapsible: Line::FALSE,
    };
    let mut measure =
        |available| tree.compute_child_layout(id, inputs(None, available, RunMode::ComputeSize)).size.width;
    let width = match room {
        // A replaced element whose width is a percentage can be squeezed to nothing.
        AvailableSpace::MinContent if is_replaced && is_relative && parent_size.width.is_none() => Some(0.0),
        AvailableSpace::Definite(room) if !is_replaced => {
            Some(measure(AvailableSpace::MaxContent).min(room).max(measure(AvailableSpace::MinContent)))
        }
        _ => None,
    };
    let output = tree.compute_child_layout(id, inputs(width, room, outer.run_mode));
    if outer.run_mode == RunMode::PerformLayout {
        let (size, scrollable_overflow_rect) = (output.size, output.scrollable_overflow_rect);
        tree.nodes[child].layout =
            Layout { size, scrollable_overflow_rect, margin, padding, border, ..Layout::new() };
    }

    let Size { width, height } = output.size + margin.sum_axes();
    let align = tree.nodes[child].extras.vertical_align;
    let baseline = output.baselines.last.or(output.baselines.first).filter(|_| !scrolls);
    let ascent = match align {
        VerticalAlign::Middle(above) => height / 2.0 + above,
        _ => baseline.map_or(height, |baseline| baseline + margin.top),
    };
    (Piece { child, width, ascent, height, align, is_space: false, ends_line: false }, output.oof_candidates)
}

/// Fills each line with as much as fits. Spaces at either end of a line are dropped.
fn break_lines(pieces: &[Piece], room: f32) -> Vec<&[Piece]> {
    let mut lines = Vec::new();
    let (mut start, mut end, mut used) = (0, 0, 0.0);
    for (at, piece) in pieces.iter().enumerate() {
        if !piece.is_space {
            if end > start && !piece.ends_line && used + piece.width > room + SLACK {
                lines.push(&pieces[start..end]);
                start = end;
            }
            if start == end {
                (start, used) = (at, 0.0);
            }
            end = at + 1;
        }
        used += piece.width;
        if piece.ends_line {
            lines.push(&pieces[start..end]);
            start = end;
        }
    }
    lines.extend((end > start).then(|| &pieces[start..end]));
    lines
}

/// How far a line reaches above and below its baseline, given the same of its strut.
fn extent(line: &[Piece], (mut ascent, mut descent): (f32, f32)) -> (f32, f32) {
    for piece in
        line.iter().filter(|piece| matches!(piece.align, VerticalAlign::Baseline | VerticalAlign::Middle(_)))
    {
        (ascent, descent) = (ascent.max(piece.ascent), descent.max(piece.height - piece.ascent));
    }
    for piece in line {
        match piece.align {
            VerticalAlign::Top => descent = descent.max(piece.height - ascent),
            VerticalAlign::Bottom => ascent = ascent.max(piece.height - descent),
            _ => {}
        }
    }
    (ascent, descent)
}

fn width_of(line: &[Piece]) -> f32 {
    line.iter().map(|piece| piece.width).sum()
}

pub fn compute(tree: &mut Tree, index: usize, inputs: LayoutInput) -> LayoutOutput {
    let mut pieces = Vec::new();
    let mut positioned = Vec::new();
    for child in tree.nodes[index].children.clone().into_iter().map(usize::from) {
        let extras = &tree.nodes[child].extras;
        if let Some(words) = &extras.words {
            pieces.extend(words.iter().map(|word| Piece {
                child,
                width: word.abs(),
                ascent: extras.ascent,
                height: extras.ascent + extras.descent,
                align: VerticalAlign::Baseline,
                is_space: *word < 0.0,
                ends_line: extras.ends_line,
            }));
        } else {
            let (piece, candidates) = atomic(tree, child, inputs);
            pieces.push(piece);
            positioned.push((child, candidates));
        }
    }

    let extras = &tree.nodes[index].extras;
    let (strut, alignment) = ((extras.ascent, extras.descent), extras.lines.unwrap_or(0.0));
    let room = inputs.known_dimensions.width.unwrap_or(match inputs.available_space.width {
        AvailableSpace::Definite(room) => room,
        AvailableSpace::MinContent => 0.0,
        AvailableSpace::MaxContent => f32::INFINITY,
    });
    let wrapped = |room| break_lines(&pieces, if extras.no_wrap { f32::INFINITY } else { room });
    let widest = |lines: &[&[Piece]]| lines.iter().map(|line| width_of(line)).fold(0.0, f32::max);
    let lines = wrapped(room);
    let width = inputs
        .known_dimensions
        .width
        .unwrap_or_else(|| widest(&wrapped(f32::INFINITY)).min(room).max(widest(&lines)));

    let (mut top, mut baselines, mut previous) = (0.0, Baselines::NONE, None);
    for line in &lines {
        let (ascent, descent) = extent(line, strut);
        let mut x = (width - width_of(line)).max(0.0) * alignment;
        for piece in line.iter().filter(|_| inputs.run_mode == RunMode::PerformLayout) {
            let y = top
                + match piece.align {
                    VerticalAlign::Top => 0.0,
                    VerticalAlign::Bottom => ascent + descent - piece.height,
                    _ => ascent - piece.ascent,
                };
            let node = &mut tree.nodes[piece.child];
            let layout = &mut node.layout;
            if previous.replace(piece.child) != Some(piece.child) {
                layout.location = Point { x: x + layout.margin.left, y: y + layout.margin.top };
            }
            x += piece.width;
            if node.extras.words.is_some() {
                layout.size.width = layout.size.width.max(x - layout.location.x);
                layout.size.height = y + piece.height - layout.location.y;
            }
        }
        baselines = Baselines { first: baselines.first.or(Some(top + ascent)), last: Some(top + ascent) };
        top += ascent + descent;
    }

    let size = Size { width, height: inputs.known_dimensions.height.unwrap_or(top) };
    let mut output = LayoutOutput { baselines, ..LayoutOutput::from_outer_size(size) };
    let reach = taffy::Rect { left: 0.0, top: 0.0, right: widest(&lines), bottom: top.max(0.0) };
    output.scrollable_overflow_rect = taffy::ScrollableOverflow::new(reach, Point { x: false, y: false });
    for (child, mut candidates) in positioned {
        candidates.translate(tree.nodes[child].layout.location);
        output.oof_candidates.append(&mut candidates);
    }
    output
}
