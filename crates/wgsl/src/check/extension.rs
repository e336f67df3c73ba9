//! The `enable` and `requires` directives.

use naga::valid::Capabilities;

use super::Checker;
use crate::diagnostic::{Diagnostic, Kinship, Result, Span, error};
use crate::syntax::ast::{self, Word};
use crate::wording::{all_of, did_you_mean, excerpt};
use crate::{LANGUAGE_FEATURES, Options, SUBGROUP_SIZE_CONTROL};

/// A name that `enable` takes.
struct Extension {
    name: &'static str,
    /// The device feature that it needs.
    feature: &'static str,
    /// That feature, as naga knows it.
    capability: Capabilities,
}

const EXTENSIONS: &[Extension] = &[
    Extension { name: "f16", feature: "shader-f16", capability: Capabilities::SHADER_FLOAT16 },
    Extension { name: "clip_distances", feature: "clip-distances", capability: Capabilities::CLIP_DISTANCES },
    Extension {
        name: "dual_source_blending",
        feature: "dual-source-blending",
        capability: Capabilities::DUAL_SOURCE_BLENDING,
    },
    Extension {
        name: "primitive_index",
        feature: "primitive-index",
        capability: Capabilities::PRIMITIVE_INDEX,
    },
    Extension { name: "subgroups", feature: "subgroups", capability: Capabilities::SUBGROUP },
    Extension {
        name: "subgroup_size_control",
        feature: "subgroup-size-control",
        capability: SUBGROUP_SIZE_CONTROL,
    },
    Extension {
        name: "atomic_vec2u_min_max",
        feature: "atomic-vec2u-min-max",
        capability: Capabilities::SHADER_INT64_ATOMIC_MIN_MAX,
    },
];

impl Extension {
    /// The error for a device without the feature.
    fn refusal(&self) -> String {
        let Self { name, feature, .. } = self;
        format!(
            "'{name}' needs a device with the '{feature}' feature; add it to 'requiredFeatures' in requestDevice()"
        )
    }
}

pub fn feature_refused_by(text: &str) -> Option<&'static str> {
    EXTENSIONS.iter().find(|extension| extension.refusal() == text).map(|extension| extension.feature)
}

/// What the module's directives enable.
pub fn enabled(module: &ast::Module, options: &Options) -> Result<Capabilities> {
    if let Some(&word) = module.requires.iter().find(|word| !LANGUAGE_FEATURES.contains(&word.text)) {
        return Err(unsupported("language extension", word, LANGUAGE_FEATURES));
    }
    let mut enabled = Capabilities::empty();
    for &word in &module.enables {
        let Some(extension) = EXTENSIONS.iter().find(|extension| extension.name == word.text) else {
            let names: Vec<_> = EXTENSIONS.iter().map(|extension| extension.name).collect();
            return Err(unsupported("extension", word, &names));
        };
        if !options.capabilities.contains(extension.capability) {
            return Err(Diagnostic::error(word.span, extension.refusal()));
        }
        enabled |= extension.capability;
    }
    if enabled.contains(SUBGROUP_SIZE_CONTROL) {
        enabled |= Capabilities::SUBGROUP;
    }
    Ok(enabled)
}

#[cold]
fn unsupported(what: &str, Word { text, span }: Word, supported: &[&str]) -> Box<Diagnostic> {
    let is_meant =
        |extension: &&Extension| extension.name == text || extension.feature.replace('-', "_") == text;
    let advice = match EXTENSIONS.iter().find(is_meant) {
        Some(Extension { name, .. }) => Some(format!("write 'enable {name};'")),
        None if LANGUAGE_FEATURES.contains(&text) => Some(format!("write 'requires {text};'")),
        None => did_you_mean(text, supported),
    };
    let error = error!(span, "the {what} '{text}' is not supported");
    error.hint(advice).line(format!("the supported ones are {}", all_of(supported)))
}

impl Checker<'_, '_> {
    pub(super) fn require_extension(&self, needed: Capabilities, span: Span) -> Result<()> {
        self.require_extension_for(needed, span, || format!("'{}'", excerpt(self.source, span)))
    }

    /// For when the code at `span` does not say by itself what needs the extension.
    pub(super) fn require_extension_for(
        &self,
        needed: Capabilities,
        span: Span,
        what: impl FnOnce() -> String,
    ) -> Result<()> {
        let missing = needed - self.enabled;
        match EXTENSIONS.iter().find(|extension| missing.contains(extension.capability)) {
            Some(Extension { name, feature, .. }) => Err(error!(
                span,
                "{} needs 'enable {name};' at the top of the shader, and a device with the '{feature}' feature",
                what()
            ).with_kinship(Kinship::Cause(format!("enable {name}")))),
            None => Ok(()),
        }
    }
}
