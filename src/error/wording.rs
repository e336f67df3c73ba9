//! wgpu's errors in WebGPU's words.

use std::error::Error;
use std::sync::LazyLock;

use regex_lite::{Captures, Regex};
use wgpu::wgc::binding_model::CreateBindGroupError;
use wgpu::wgc::error::MultiError;
use wgpu::wgt::{BindingType, TextureFormat};

use super::labels::around_labels;

const REPLACEMENTS: &[(&str, &str)] = &[
    ("Limits::", ""),
    ("BindGroupLayout with '' label", "GPUBindGroupLayout"),
    ("dispatch command, indirect:false", "dispatchWorkgroups command"),
    ("dispatch command, indirect:true", "dispatchWorkgroupsIndirect command"),
    ("draw command, kind: DrawIndexed", "drawIndexed command"),
    ("draw command, kind: DrawIndirect", "drawIndirect command"),
    ("draw command, kind: Draw", "draw command"),
];

/// The chain of causes, on one line.
pub fn describe(error: &(dyn Error + 'static)) -> String {
    // wgpu's own text has the layout and the resource the wrong way round.
    if let Some(CreateBindGroupError::WrongBindingType { binding, actual, .. }) = error.downcast_ref() {
        return format!(
            "binding {binding}: the layout has {}, which the resource is not",
            entry_kind(actual)
        );
    }
    let mut causes = vec![error.to_string()];
    let mut next = error.source();
    while let Some(cause) = next {
        causes.push(match cause.downcast_ref::<MultiError>() {
            Some(several) => several.errors().map(|e| e.to_string()).collect::<Vec<_>>().join("; "),
            None => cause.to_string(),
        });
        next = cause.source();
    }
    causes.dedup();
    around_labels(&causes.join(": "), reword)
}

/// Turns wgpu's "Buffer with 'x' label" into "GPUBuffer x", and its Rust names into WebGPU's.
fn reword(text: &str) -> String {
    let text = text.strip_prefix("' label").unwrap_or(text);
    let text = REPLACEMENTS.iter().fold(without_dumps(text), |text, (from, to)| text.replace(from, to));
    camel_case(&with_interface_name(text))
}

/// For text that leads up to a label: its closing "Buffer with '" becomes "GPUBuffer".
fn with_interface_name(text: String) -> String {
    let Some(before_label) = text.strip_suffix(" with '") else { return text };
    let last_word = before_label.rfind(|c: char| !c.is_alphabetic()).map_or(0, |at| at + 1);
    let (before, resource) = before_label.split_at(last_word);
    format!("{before}GPU{resource}")
}

/// Respells names such as `bytes_per_row`.
fn camel_case(text: &str) -> String {
    let mut words = String::new();
    let mut chars = text.chars().peekable();
    let mut quoted = false;
    while let Some(c) = chars.next() {
        // What wgpu quotes is the script's own, such as the name of an entry point.
        quoted ^= matches!(c, '\'' | '"');
        let joins = c == '_' && !quoted && words.ends_with(|c: char| c.is_ascii_lowercase());
        let initial = chars.next_if(|next| joins && next.is_ascii_lowercase());
        words.push(initial.map_or(c, |initial| initial.to_ascii_uppercase()));
    }
    words
}

/// The format as a script spells it.
pub fn format_name(format: TextureFormat) -> String {
    respell(&format!("{format:?}"))
}

/// WebGPU's name for the format that wgpu's enum calls `variant`.
fn respell(variant: &str) -> String {
    let name = variant.to_lowercase();
    let ending = ["srgb", "stencil8"].into_iter().find(|ending| name.ends_with(ending) && name != *ending);
    ending.map_or_else(|| name.clone(), |ending| name.replace(ending, &format!("-{ending}")))
}

fn entry_kind(ty: &BindingType) -> &'static str {
    match ty {
        BindingType::Buffer { .. } => "a buffer",
        BindingType::Sampler(_) => "a sampler",
        _ => "a texture",
    }
}

/// Shortens what wgpu prints with `Debug`: sets of flags, texture formats and options.
fn without_dumps(text: &str) -> String {
    static DUMP: LazyLock<Regex> = LazyLock::new(|| {
        let flags = r"\w+ \{ \w+: \w+WebGPU\(([^)]*)\), \w+: \w+WGPU\([^)]*\) \}";
        let format = r"(?:R|Rg|Rgba?|Bgra|Depth|Stencil)\d\w*";
        let pattern = format!(r#"'[^' ]*'|"[^" ]*"|{flags}|Some\(({format})\)|\b({format})"#);
        Regex::new(&pattern).expect("the pattern is valid")
    });
    let shorten = |found: &Captures| match (found.get(1), found.get(2).or(found.get(3))) {
        (Some(flags), _) => flags.as_str().replace("0x0", "0"),
        (_, Some(format)) => format!("'{}'", respell(format.as_str())),
        // What wgpu quotes is the script's own.
        _ => found[0].to_owned(),
    };
    DUMP.replace_all(text, shorten).into_owned()
}
