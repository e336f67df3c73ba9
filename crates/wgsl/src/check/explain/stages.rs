//! Something that an entry point reaches, and that its stage does not have.

use naga::ShaderStage;

use crate::check::{Checker, Meaning};
use crate::diagnostic::{Diagnostic, error};
use crate::syntax::ast::Word;
use crate::tree::stage_name;
use crate::types::Space;

/// The most calls that an error points at, from the innermost.
const CALLS: usize = 8;

impl Checker<'_, '_> {
    /// The current declaration is an entry point, and reaches `word` in the declaration `user`.
    #[cold]
    pub fn wrong_stage(&self, Word { text, span }: Word, user: usize, stage: ShaderStage) -> Box<Diagnostic> {
        let variable = self.graph.names.get(text).and_then(|&index| match &self.meanings[index] {
            Meaning::Expr(expr) => Some((expr.reference?.space, self.declarations[index].name.span)),
            _ => None,
        });
        let reason = match (variable, text) {
            (Some((Space::Workgroup, _)), _) => "only a compute shader has 'workgroup' memory",
            (Some(_), _) => "that stage cannot have a writable resource, so make its access mode 'read'",
            (_, "discard") => "it is only for fragment shaders",
            (_, "textureSample" | "textureSampleBias") => {
                "it is only for fragment shaders, so use 'textureSampleLevel'"
            }
            (_, "textureSampleCompare") => {
                "it is only for fragment shaders, so use 'textureSampleCompareLevel'"
            }
            _ if text.starts_with("dpd") || text.starts_with("fwidth") => {
                "only a fragment shader has derivatives"
            }
            _ if text.starts_with("subgroup") || text.starts_with("quad") => {
                "it is only for compute and fragment shaders"
            }
            _ => "it is only for compute shaders",
        };
        let name = |index: usize| self.declarations[index].name.text;
        let mut error = error!(
            span,
            "'{text}' cannot be used by the {} shader '{}'; {reason}",
            stage_name(stage),
            name(self.current)
        );
        for pair in self.graph.path(self.current, user).windows(2).rev().take(CALLS) {
            let (caller, callee) = (pair[0], name(pair[1]));
            error = error.note(
                self.declarations[caller].mention(callee),
                format!("'{}' calls '{callee}' here", name(caller)),
            );
        }
        match variable {
            Some((_, declared)) => error.note(declared, format!("'{text}' is declared here")),
            None => error,
        }
    }
}
