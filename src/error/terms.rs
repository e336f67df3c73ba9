//! Values, as a script writes them.

use std::fmt::Display;

use wgpu::wgt::{BufferUsages, Extent3d, TextureUsages};

use crate::generated::idl::Enumeration;

/// A value of one of WebGPU's enumerations, in quotes: `'rgba8unorm'`.
pub fn term(value: impl Enumeration) -> String {
    format!("'{}'", value.spelling())
}

/// `COPY_SRC | STORAGE`
pub fn buffer_usage(usage: BufferUsages) -> String {
    const NAMES: &str =
        "MAP_READ MAP_WRITE COPY_SRC COPY_DST INDEX VERTEX UNIFORM STORAGE INDIRECT QUERY_RESOLVE";
    flags(usage.buffer_usages_webgpu.bits(), NAMES)
}

/// `COPY_SRC | TEXTURE_BINDING`
pub fn texture_usage(usage: TextureUsages) -> String {
    flags(
        usage.bits(),
        "COPY_SRC COPY_DST TEXTURE_BINDING STORAGE_BINDING RENDER_ATTACHMENT TRANSIENT_ATTACHMENT",
    )
}

/// `VERTEX | FRAGMENT`, of GPUShaderStage's flags.
pub fn stages(bits: u32) -> String {
    flags(bits, "VERTEX FRAGMENT COMPUTE")
}

/// `names` are those of the bits, from the lowest.
fn flags(bits: u32, names: &str) -> String {
    let set = names.split(' ').zip(0..).filter(|(_, bit)| bits >> bit & 1 != 0);
    let names: Vec<_> = set.map(|(name, _)| name).collect();
    if names.is_empty() { "0".into() } else { names.join(" | ") }
}

/// `256x128`, or `256x128x6`.
pub fn extent(Extent3d { width, height, depth_or_array_layers: depth }: Extent3d) -> String {
    if depth == 1 { format!("{width}x{height}") } else { format!("{width}x{height}x{depth}") }
}

/// `1 byte`, `2 bytes`.
pub fn count(number: impl Display, noun: &str) -> String {
    let number = number.to_string();
    match noun {
        _ if number == "1" => format!("1 {noun}"),
        "entry" => format!("{number} entries"),
        "query" => format!("{number} queries"),
        "index" => format!("{number} indices"),
        "vertex" => format!("{number} vertices"),
        _ => format!("{number} {noun}s"),
    }
}

/// `a, b and c`, with `and` or `or` as the `conjunction`. A long list is cut short.
pub fn list(items: impl IntoIterator<Item: Display>, conjunction: &str) -> String {
    const MOST: usize = 12;
    let mut items = items.into_iter();
    let mut shown: Vec<_> = items.by_ref().take(MOST).map(|item| item.to_string()).collect();
    let last = match items.count() {
        0 => shown.pop().unwrap_or_default(),
        rest => format!("{rest} more"),
    };
    if shown.is_empty() { last } else { format!("{} {conjunction} {last}", shown.join(", ")) }
}
