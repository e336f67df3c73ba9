//! usvg reads CSS 2, and paints black where it finds a newer colour, as Figma and draw.io write them. So these are
//! rewritten for it, and what else it would pass over is reported.

use std::ops::Range;

use color::{AlphaColor, Srgb};
use resvg::usvg::roxmltree::{Document, Node};

use super::Omissions;

const ATTRIBUTES: [&str; 12] = [
    "style",
    "color",
    "fill",
    "stroke",
    "stop-color",
    "flood-color",
    "lighting-color",
    "opacity",
    "fill-opacity",
    "stroke-opacity",
    "stroke-width",
    "vector-effect",
];
const COLORS: [&str; 10] = ["color", "hsl", "hsla", "hwb", "lab", "lch", "oklab", "oklch", "rgb", "rgba"];
const UNKNOWN_FUNCTIONS: [&str; 7] = ["calc", "circle", "color-mix", "ellipse", "inset", "path", "polygon"];
const UNKNOWN_WORDS: [&str; 4] = ["@layer", "@media", "@supports", "non-scaling-stroke"];

/// How deeply functions, and variables that use others, are followed.
const MAX_DEPTH: u32 = 16;

/// The document's text, with its CSS rewritten.
pub fn rewrite(document: &Document, omissions: &Omissions) -> String {
    let text = document.input_text();
    let places: Vec<_> = document.descendants().flat_map(places_in).collect();
    let all = places.iter().flat_map(|place| declarations(&text[place.clone()]));
    let sheet = Sheet { variables: all.filter(|(name, _)| name.starts_with("--")).collect(), omissions };
    let (mut rewritten, mut done) = (String::new(), 0);
    for place in places {
        // What an entity stands for lies earlier in the text.
        let Some(between) = text.get(done..place.start) else { continue };
        done = place.end;
        sheet.report_unknown(&text[place.clone()]);
        rewritten.extend([between, &sheet.resolve(&text[place], 0)]);
    }
    rewritten + &text[done..]
}

/// The colour that the root's own `style` puts behind the picture.
pub fn background(root: Node, omissions: &Omissions) -> Option<AlphaColor<Srgb>> {
    let given = declarations(root.attribute("style")?);
    let (_, value) = given.filter(|(name, _)| matches!(*name, "background" | "background-color")).last()?;
    let color = color::parse_color(value).ok();
    if color.is_none() && value != "none" {
        omissions.add("a background that is not one colour is not drawn");
    }
    Some(color?.to_alpha_color())
}

fn places_in(node: Node) -> Vec<Range<usize>> {
    let attributes = node.attributes().filter(|attribute| ATTRIBUTES.contains(&attribute.name()));
    let sheet = node.first_child().filter(|_| node.has_tag_name("style"));
    let sheet = sheet.map(|first| first.range().start..node.range().end);
    attributes.map(|attribute| attribute.range_value()).chain(sheet).collect()
}

fn declarations(css: &str) -> impl Iterator<Item = (&str, &str)> {
    let pairs = css.split([';', '{', '}']).filter_map(|declaration| declaration.split_once(':'));
    pairs.map(|(name, value)| (name.trim(), value.trim()))
}

/// Splits at the first `stop` that is in no brackets of its own.
fn split_at(text: &str, stop: char) -> Option<(&str, &str)> {
    let mut depth = 0;
    let at = text.find(|c| {
        let is_found = c == stop && depth == 0;
        depth += i32::from(c == '(') - i32::from(c == ')');
        is_found
    })?;
    Some((&text[..at], &text[at + 1..]))
}

struct Sheet<'a> {
    variables: Vec<(&'a str, &'a str)>,
    omissions: &'a Omissions,
}

impl Sheet<'_> {
    fn report(&self, what: &str) {
        self.omissions.add(format!("{what} is not supported in its CSS"));
    }

    fn report_unknown(&self, css: &str) {
        UNKNOWN_WORDS.into_iter().filter(|word| css.contains(word)).for_each(|word| self.report(word));
        let has_unit =
            |value: &str| ["px", "deg", "rad", "turn", "%"].iter().any(|unit| value.contains(unit));
        if declarations(css).any(|(name, value)| name == "transform" && has_unit(value)) {
            self.report("a transform with units");
        }
    }

    fn resolve(&self, mut css: &str, depth: u32) -> String {
        let mut resolved = String::new();
        while let Some((head, tail)) = css.split_once('(')
            && let Some((arguments, rest)) = split_at(tail, ')')
        {
            let before = head.trim_end_matches(|c: char| c.is_ascii_alphabetic() || c == '-');
            let name = &head[before.len()..];
            let value = if depth < MAX_DEPTH { self.call(name, arguments, depth + 1) } else { None };
            resolved.extend([before, &value.unwrap_or_else(|| format!("{name}({arguments})"))]);
            css = rest;
        }
        resolved + css
    }

    /// Nothing if the call is to stay as it is.
    fn call(&self, name: &str, arguments: &str, depth: u32) -> Option<String> {
        let (first, second) = split_at(arguments, ',').map_or((arguments, None), |(a, b)| (a, Some(b)));
        match name {
            "light-dark" => Some(self.resolve(first.trim(), depth)),
            "var" => {
                let mut values =
                    self.variables.iter().filter(|(it, _)| *it == first.trim()).map(|(_, it)| *it);
                let value = values.next();
                if values.any(|other| Some(other) != value) || value.or(second).is_none() {
                    self.report("a variable with several values, or none,");
                }
                Some(self.resolve(value.or(second)?.trim(), depth))
            }
            // usvg reads those with commas.
            _ if COLORS.contains(&name) && (second.is_none() || arguments.contains('(')) => {
                let color = color::parse_color(&format!("{name}({})", self.resolve(arguments, depth)));
                let color = color.inspect_err(|_| self.report(&format!("this form of {name}()"))).ok()?;
                Some(format!("{:x}", color.to_alpha_color::<Srgb>().to_rgba8()))
            }
            _ => {
                if UNKNOWN_FUNCTIONS.contains(&name) {
                    self.report(&format!("{name}()"));
                }
                None
            }
        }
    }
}
