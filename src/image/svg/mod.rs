//! Draws an SVG file as a browser's `<img>` does: with no script, and nothing from outside the file.
//!
//! A small file can take any time and memory, and resvg cannot be stopped, so lib/image/svg/ calls this in a
//! process of its own.

mod css;

use std::collections::BTreeSet;
use std::sync::Arc;

use napi::Env;
use napi::bindgen_prelude::Object;
use napi_derive::napi;
use parking_lot::Mutex;
use resvg::tiny_skia::{Color, PixmapMut, Transform};
use resvg::usvg::fontdb::{Database, Family, Query};
use resvg::usvg::roxmltree::{Document, Node, ParsingOptions};
use resvg::usvg::{
    Font, FontData, FontKey, FontResolver, FontdbResolver, ImageHrefResolver, ImageKind, Options, Resolvers,
    Tree,
};

use super::encoding::{Alpha, ColorSpace, Encoding, PixelFormat};
use super::file::File;
use super::pixels::Pixels;
use super::{codec, decode};
use crate::process::pool;

const NAMESPACE: &str = "http://www.w3.org/2000/svg";
const FONT_SIZE: f32 = 16.0;
const ENCODING: Encoding =
    Encoding { format: PixelFormat::Rgba8unorm, alpha: Alpha::Premultiplied, color_space: ColorSpace::Srgb };

#[napi(object, object_from_js = false)]
pub struct Drawing {
    pub width: u32,
    pub height: u32,
    /// Premultiplied RGBA.
    pub pixels: File,
    /// What a browser would show and this does not.
    pub omissions: Vec<String>,
}

/// At its natural size, or stretched to `width` × `height`.
#[napi(catch_unwind)]
pub fn draw_svg(
    env: &Env,
    text: String,
    width: Option<u32>,
    height: Option<u32>,
) -> napi::Result<Object<'_>> {
    pool::promise(env, move || draw(&text, width.zip(height)))
}

#[derive(Default)]
struct Omissions(Mutex<BTreeSet<String>>);

impl Omissions {
    fn add(&self, omission: impl Into<String>) {
        self.0.lock().insert(omission.into());
    }
}

fn draw(text: &str, size: Option<(u32, u32)>) -> Result<Drawing, String> {
    let omissions = Omissions::default();
    let text = &css::rewrite(&parse_xml(text)?, &omissions);
    let document = parse_xml(text)?;
    let root = document.root_element();
    if !root.has_tag_name((NAMESPACE, "svg")) {
        return Err(format!("its root is not <svg xmlns=\"{NAMESPACE}\">"));
    }
    let natural = natural_size(root);
    let (width, height) = size.unwrap_or((natural[0].round() as u32, natural[1].round() as u32));
    let mut pixels = Pixels::blank(width, height, ENCODING)?;

    for node in document.descendants() {
        // A browser too passes over one for another program, such as Illustrator writes.
        let is_for_browsers = node.attribute("requiredExtensions").is_none_or(|it| it.contains("w3.org"));
        if node.has_tag_name((NAMESPACE, "foreignObject")) && is_for_browsers {
            omissions.add("<foreignObject> is not drawn");
        } else if node.has_tag_name("style") && node.text().is_some_and(|css| css.contains("@font-face")) {
            omissions.add("@font-face is not supported, so its text has a font of the system");
        }
    }
    if let Some(mut pixmap) = PixmapMut::from_bytes(&mut pixels.bytes, width, height) {
        let tree = parse(&with_size(text, root, natural), &omissions)?;
        let scale = Transform::from_scale(width as f32 / natural[0], height as f32 / natural[1]);
        if let Some(color) = css::background(root, &omissions).map(|color| color.to_rgba8()) {
            pixmap.fill(Color::from_rgba8(color.r, color.g, color.b, color.a));
        }
        resvg::render(&tree, scale, &mut pixmap);
    }
    Ok(Drawing {
        width,
        height,
        pixels: File(pixels.bytes),
        omissions: Vec::from_iter(omissions.0.into_inner()),
    })
}

fn parse_xml(text: &str) -> Result<Document<'_>, String> {
    let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
    Document::parse_with_options(text, options).map_err(|error| error.to_string())
}

/// https://www.w3.org/TR/css-images-3/#default-sizing, with the default size of an `<img>`.
fn natural_size(root: Node) -> [f32; 2] {
    let view_box = root.attribute("viewBox").unwrap_or_default().split([' ', ',', '\t', '\n', '\r']);
    let ratio = match view_box.filter_map(|number| number.parse().ok()).collect::<Vec<f32>>()[..] {
        [_, _, width, height] if width > 0.0 && height > 0.0 => Some(width / height),
        _ => None,
    };
    let [width, height] = ["width", "height"].map(|side| root.attribute(side).and_then(absolute_length));
    match (width, height, ratio) {
        (Some(width), None, Some(ratio)) => [width, width / ratio],
        (None, Some(height), Some(ratio)) => [height * ratio, height],
        (None, None, Some(ratio)) => [(150.0 * ratio).min(300.0), (300.0 / ratio).min(150.0)],
        _ => [width.unwrap_or(300.0), height.unwrap_or(150.0)],
    }
}

fn absolute_length(text: &str) -> Option<f32> {
    let text = text.trim();
    let number = text.trim_end_matches(char::is_alphabetic);
    let unit = match &text[number.len()..] {
        "" | "px" => 1.0,
        "in" => 96.0,
        "cm" => 96.0 / 2.54,
        "mm" => 96.0 / 25.4,
        "pt" => 96.0 / 72.0,
        "pc" => 16.0,
        "em" | "rem" => FONT_SIZE,
        "ex" => FONT_SIZE / 2.0,
        _ => return None,
    };
    Some(number.parse::<f32>().ok()?.max(0.0) * unit)
}

/// The text with that size on its root. usvg has rules of its own for a size that is missing or relative.
fn with_size(text: &str, root: Node, [width, height]: [f32; 2]) -> String {
    let mut text = text.to_owned();
    let sides = root.attributes().filter(|side| matches!(side.name(), "width" | "height"));
    for side in sides.rev() {
        text.replace_range(side.range(), "");
    }
    let tag = root.range().start;
    let name_length = text[tag..].find([' ', '\t', '\n', '\r', '/', '>']).unwrap_or_default();
    text.insert_str(tag + name_length, &format!(" width=\"{width}\" height=\"{height}\""));
    text
}

fn parse(text: &str, omissions: &Omissions) -> Result<Tree, String> {
    let resolve_data = |mime: &str, file: Arc<Vec<u8>>, options: &Options, resolvers: &Resolvers| {
        let image = match mime {
            "image/svg+xml" => Tree::from_data_nested(&file, options, resolvers)
                .map(ImageKind::SVG)
                .map_err(|error| error.to_string()),
            _ => as_plain_png(&file).map(|png| ImageKind::PNG(Arc::new(png))),
        };
        image.inspect_err(|cause| omissions.add(format!("an <image> is not drawn: {cause}"))).ok()
    };
    let resolvers = Resolvers {
        image_href: ImageHrefResolver {
            resolve_data: Box::new(resolve_data),
            resolve_string: Box::new(|_, _, _| None),
        },
        font: &Fonts { system: FontdbResolver::new(system_fonts), omissions },
    };
    let options = Options { font_size: FONT_SIZE, ..Options::default() };
    Tree::from_str(text, &options, &resolvers).map_err(|error| error.to_string())
}

/// resvg's own decoders know fewer formats, and no profile or orientation.
fn as_plain_png(file: &[u8]) -> Result<Vec<u8>, String> {
    let pixels = decode::decode(file, true)?;
    codec::encode(
        &pixels.extract(pixels.bounds(), false, Encoding { alpha: Alpha::Straight, ..ENCODING })?,
        None,
    )
}

/// With a family that is there for each generic name, since text in one that is missing falls to `serif`.
fn system_fonts() -> Database {
    let mut fonts = Database::new();
    fonts.load_system_fonts();
    let first_of = |names: [&str; 4]| {
        let families = names.map(Family::Name);
        let found =
            fonts.query(&Query { families: &families, ..Query::default() }).and_then(|id| fonts.face(id));
        let family = found.or(fonts.faces().next()).and_then(|face| face.families.first());
        family.map(|(name, _)| name.clone()).unwrap_or_default()
    };
    let serif = first_of(["Times New Roman", "Liberation Serif", "DejaVu Serif", "Noto Serif"]);
    let sans_serif = first_of(["Arial", "Liberation Sans", "DejaVu Sans", "Noto Sans"]);
    let monospace = first_of(["Consolas", "Menlo", "DejaVu Sans Mono", "Liberation Mono"]);
    fonts.set_serif_family(serif);
    fonts.set_sans_serif_family(sans_serif);
    fonts.set_monospace_family(monospace);
    fonts
}

/// The system's fonts, and a note of the text that none of them has.
struct Fonts<'a> {
    system: FontdbResolver,
    omissions: &'a Omissions,
}

impl FontResolver for Fonts<'_> {
    fn select_font(&self, font: &Font) -> Option<FontKey> {
        self.system.select_font(font).or_else(|| {
            self.omissions.add("its text is not drawn, since the system has no fonts");
            None
        })
    }

    fn select_fallback(&self, character: char, font: &Font, used: &[FontKey]) -> Option<FontKey> {
        self.system.select_fallback(character, font, used).or_else(|| {
            self.omissions.add(format!("no font of the system has U+{:04X}", u32::from(character)));
            None
        })
    }

    fn load(&self, key: FontKey) -> Option<FontData> {
        self.system.load(key)
    }
}
