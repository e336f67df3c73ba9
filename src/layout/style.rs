//! Reads a box's declarations, with Taffy's parsers where it has them.

use std::str::FromStr;

use taffy::{
    CalcHandle, Dimension, GridAutoTracks, GridPlacement, GridTemplateArea, GridTemplateAreas,
    GridTemplateComponent, GridTemplateTracks, LengthPercentage, LengthPercentageAuto,
    MaxTrackSizingFunction, MinTrackSizingFunction, RepetitionCount, Size, Style, TrackSizingFunction,
};

use super::{bounded, calc};

/// Taffy allocates for each track, whether or not anything is in it.
const MAX_TRACKS: u16 = 1000;

/// What Taffy's style has no place for. The names of these declarations start with `-`.
#[derive(Default)]
pub struct Extras {
    /// A replaced element's natural size.
    pub natural: Size<f32>,
    /// A replaced element's ratio. Taffy would carry limits across it even to a side that has a size.
    pub ratio: Option<f32>,
    /// Set on an anonymous box of lines: how far along the free space of a line its content starts.
    pub lines: Option<f32>,
    pub no_wrap: bool,
    /// Set on text: the width of each word, and of each space as a negative number.
    pub words: Option<Vec<f32>>,
    pub ends_line: bool,
    /// The room that text, or the strut of each line, takes on both sides of the baseline.
    pub ascent: f32,
    pub descent: f32,
    pub vertical_align: VerticalAlign,
    /// Quirks mode: the children's percentages of height look past this box, less this many pixels.
    pub passes_height: Option<f32>,
}

#[derive(Default, Clone, Copy)]
pub enum VerticalAlign {
    #[default]
    Baseline,
    /// With its middle this far above the baseline.
    Middle(f32),
    Top,
    Bottom,
}

fn number(text: &str) -> Option<f32> {
    text.parse().ok().map(bounded)
}

fn length<T: FromStr>(text: &str, from_calc: fn(CalcHandle) -> T) -> Option<T> {
    match text.strip_prefix("calc(") {
        Some(index) => Some(from_calc(calc::handle(index.strip_suffix(')')?.parse().ok()?))),
        None => text.parse().ok(),
    }
}

/// Taffy parses no `calc()`, so in a list of tracks that goes through it as a length that CSS forbids.
fn hide_calcs(text: &str) -> String {
    let mut parts = text.split("calc(");
    let first = parts.next().unwrap_or_default().to_owned();
    parts.fold(first, |all, part| all + "-" + &part.replacen(')', ".5px", 1))
}

fn restore_calcs(track: &mut TrackSizingFunction) {
    let hidden = |raw: taffy::CompactLength| {
        (raw.tag() == taffy::CompactLength::LENGTH_TAG && raw.value() < 0.0)
            .then(|| calc::handle(-raw.value() as u32))
    };
    track.min = hidden(track.min.into_raw()).map_or(track.min, MinTrackSizingFunction::calc);
    track.max = hidden(track.max.into_raw()).map_or(track.max, MaxTrackSizingFunction::calc);
}

type Template = (Vec<GridTemplateComponent<String>>, Vec<Vec<String>>);

fn template(text: &str) -> Option<Template> {
    let mut list: GridTemplateTracks<String, GridTemplateComponent<String>> =
        hide_calcs(text).parse().ok()?;
    let mut count = list.tracks.len();
    for component in &mut list.tracks {
        match component {
            GridTemplateComponent::Single(track) => restore_calcs(track),
            GridTemplateComponent::Repeat(repeat) => {
                repeat.tracks.iter_mut().for_each(restore_calcs);
                if let RepetitionCount::Count(times) = repeat.count {
                    count += usize::from(times) * repeat.tracks.len();
                }
            }
        }
    }
    (count <= MAX_TRACKS.into()).then_some((list.tracks, list.line_names))
}

fn auto_tracks(text: &str) -> Option<Vec<TrackSizingFunction>> {
    let GridAutoTracks(mut tracks) = hide_calcs(text).parse().ok()?;
    tracks.iter_mut().for_each(restore_calcs);
    Some(tracks)
}

fn placement(text: &str) -> Option<GridPlacement<String>> {
    let is_far = |word: &str| word.parse::<f32>().is_ok_and(|line| line.abs() > MAX_TRACKS.into());
    if text.split(' ').any(is_far) { None } else { text.parse().ok() }
}

fn areas(text: &str) -> Option<GridTemplateAreas<String>> {
    let mut grid =
        GridTemplateAreas { areas: Vec::<GridTemplateArea<String>>::new(), row_count: 0, column_count: 0 };
    for (row, names) in (1..=MAX_TRACKS).zip(text.split(['"', '\'']).skip(1).step_by(2)) {
        for (column, name) in (1..=MAX_TRACKS).zip(names.split_whitespace()) {
            (grid.row_count, grid.column_count) = (row, grid.column_count.max(column));
            let (row_end, column_end) = (row + 1, column + 1);
            if let Some(area) = grid.areas.iter_mut().find(|area| area.name == name) {
                (area.row_end, area.column_end) = (row_end, area.column_end.max(column_end));
            } else if !name.starts_with('.') {
                let name = name.into();
                grid.areas.push(GridTemplateArea {
                    name,
                    row_start: row,
                    row_end,
                    column_start: column,
                    column_end,
                });
            }
        }
        if grid.areas.len() > MAX_TRACKS.into() {
            return None;
        }
    }
    Some(grid)
}

/// Gives `None`, and changes nothing, for a declaration that it does not understand.
pub fn declare(style: &mut Style, extras: &mut Extras, name: &str, value: &str) -> Option<()> {
    let size = || length(value, Dimension::calc);
    let space = || length(value, LengthPercentage::calc);
    let offset = || length(value, LengthPercentageAuto::calc);
    match name {
        "display" => style.display = value.parse().ok()?,
        "position" => style.position = value.parse().ok()?,
        "box-sizing" => style.box_sizing = value.parse().ok()?,
        "direction" => style.direction = value.parse().ok()?,
        "float" => style.float = value.parse().ok()?,
        "clear" => style.clear = value.parse().ok()?,
        "overflow-x" => style.overflow.x = value.parse().ok()?,
        "overflow-y" => style.overflow.y = value.parse().ok()?,
        "width" => style.size.width = size()?,
        "height" => style.size.height = size()?,
        "min-width" => style.min_size.width = offset()?,
        "min-height" => style.min_size.height = offset()?,
        "max-width" => style.max_size.width = offset()?,
        "max-height" => style.max_size.height = offset()?,
        "aspect-ratio" => style.aspect_ratio = number(value).filter(|ratio| *ratio > 1e-6),
        "top" => style.inset.top = offset()?,
        "right" => style.inset.right = offset()?,
        "bottom" => style.inset.bottom = offset()?,
        "left" => style.inset.left = offset()?,
        "margin-top" => style.margin.top = offset()?,
        "margin-right" => style.margin.right = offset()?,
        "margin-bottom" => style.margin.bottom = offset()?,
        "margin-left" => style.margin.left = offset()?,
        "padding-top" => style.padding.top = space()?,
        "padding-right" => style.padding.right = space()?,
        "padding-bottom" => style.padding.bottom = space()?,
        "padding-left" => style.padding.left = space()?,
        "border-top-width" => style.border.top = space()?,
        "border-right-width" => style.border.right = space()?,
        "border-bottom-width" => style.border.bottom = space()?,
        "border-left-width" => style.border.left = space()?,
        "row-gap" => style.gap.height = space()?,
        "column-gap" => style.gap.width = space()?,
        "align-items" => style.align_items = value.parse().ok()?,
        "align-self" => style.align_self = Some(value.parse().ok()?),
        "align-content" => style.align_content = value.parse().ok()?,
        "justify-items" => style.justify_items = value.parse().ok()?,
        "justify-self" => style.justify_self = Some(value.parse().ok()?),
        "justify-content" => style.justify_content = value.parse().ok()?,
        "flex-direction" => style.flex_direction = value.parse().ok()?,
        "flex-wrap" => style.flex_wrap = value.parse().ok()?,
        "flex-basis" => style.flex_basis = size()?,
        "flex-grow" => style.flex_grow = number(value)?.max(0.0),
        "flex-shrink" => style.flex_shrink = number(value)?.max(0.0),
        "grid-template-rows" => (style.grid_template_rows, style.grid_template_row_names) = template(value)?,
        "grid-template-columns" => {
            (style.grid_template_columns, style.grid_template_column_names) = template(value)?
        }
        "grid-template-areas" => style.grid_template_areas = Some(areas(value)?),
        "grid-auto-rows" => style.grid_auto_rows = auto_tracks(value)?,
        "grid-auto-columns" => style.grid_auto_columns = auto_tracks(value)?,
        "grid-auto-flow" => style.grid_auto_flow = value.parse().ok()?,
        "grid-row-start" => style.grid_row.start = placement(value)?,
        "grid-row-end" => style.grid_row.end = placement(value)?,
        "grid-column-start" => style.grid_column.start = placement(value)?,
        "grid-column-end" => style.grid_column.end = placement(value)?,
        "-natural" => {
            let (width, height) = value.split_once(' ')?;
            extras.natural = Size { width: number(width)?, height: number(height)? };
            style.item_is_replaced = true;
        }
        "-ratio" => extras.ratio = number(value).filter(|ratio| *ratio > 1e-6),
        "-shrinks" => style.item_is_table = true,
        "-lines" => extras.lines = Some(number(value)?),
        "-no-wrap" => extras.no_wrap = true,
        "-words" => extras.words = Some(value.split_whitespace().map(number).collect::<Option<_>>()?),
        "-ends-line" => extras.ends_line = true,
        "-ascent" => extras.ascent = number(value)?,
        "-descent" => extras.descent = number(value)?,
        "-vertical-align" => {
            extras.vertical_align = match value {
                "top" => VerticalAlign::Top,
                "bottom" => VerticalAlign::Bottom,
                _ => VerticalAlign::Middle(number(value)?),
            }
        }
        "-passes-height" => extras.passes_height = Some(number(value)?),
        _ => return None,
    }
    Some(())
}
