//! A member, a swizzle or an index that a type does not have.

use crate::check::Checker;
use crate::diagnostic::{Diagnostic, Span, error};
use crate::syntax::ast::Word;
use crate::tree::Expr;
use crate::types::{Holds, Type};
use crate::wording::{all_of, did_you_mean};

/// WGSL's two sets of letters, and one that only GLSL has.
const LETTERS: [&str; 3] = ["xyzw", "rgba", "stpq"];

fn swizzle_advice(name: &str, width: usize) -> String {
    let component = |letter| LETTERS.iter().find_map(|set| set.find(letter));
    let components: Option<Vec<_>> = name.to_lowercase().chars().map(component).collect();
    match components {
        Some(components) if components.len() > 4 => "a swizzle has at most 4 letters".into(),
        Some(components) if components.iter().all(|&at| at < width) => {
            let set = LETTERS[usize::from(name.starts_with(['r', 'g', 'b', 'a']))];
            let respelled: String = components.into_iter().map(|at| &set[at..=at]).collect();
            format!("a swizzle's letters are all from 'xyzw' or all from 'rgba', so write '{respelled}'")
        }
        _ => format!("its components are '{}', or '{}'", &LETTERS[0][..width], &LETTERS[1][..width]),
    }
}

impl Checker<'_, '_> {
    #[cold]
    pub fn no_member(&self, base: &Expr, Word { text, span }: Word) -> Box<Diagnostic> {
        let error = error!(span, "'{}' has no member '{text}'", base.ty);
        let code = self.code(base.span);
        let is_size = matches!(text, "length" | "len" | "size" | "count");
        let advice = match &base.ty {
            Type::Struct(structure) => {
                let names = || structure.members.iter().map(|member| &member.name);
                return error
                    .hint(did_you_mean(text, names()))
                    .line(format!("its members are {}", all_of(names())));
            }
            Type::Vector(..) if text == "length" => format!("write 'length({code})'"),
            Type::Vector(width, _) => swizzle_advice(text, usize::from(*width)),
            Type::Scalar(_)
                if matches!(text.len(), 2..=4) && text.chars().all(|letter| matches!(letter, 'x' | 'r')) =>
            {
                format!("write 'vec{}({code})'", text.len())
            }
            Type::Scalar(_) => format!("'{code}' is already a single value"),
            Type::Matrix(..) => format!("a matrix is indexed by column, as in '{code}[0]'"),
            Type::Array(_) if is_size && base.ty.holds(Holds::RUNTIME_ARRAY) => {
                format!("write 'arrayLength(&{code})'")
            }
            Type::Array(_) if is_size => "its count is the one in its type".into(),
            Type::Array(_) => format!("choose an element first, as in '{code}[i].{text}'"),
            Type::Texture(_) => format!("its size is 'textureDimensions({code})'"),
            _ => return error,
        };
        error.hint(advice)
    }

    #[cold]
    pub fn not_indexable(&self, base: &Expr, span: Span) -> Box<Diagnostic> {
        let last_array = match &base.ty {
            Type::Struct(structure) => {
                structure.members.iter().rfind(|member| matches!(member.ty, Type::Array(_)))
            }
            _ => None,
        };
        let advice = match (&base.ty, last_array) {
            (Type::Texture(_), _) => "use 'textureLoad' or 'textureStore'".into(),
            (_, Some(array)) => format!("did you mean '{}.{}[…]'?", self.code(base.span), array.name),
            _ => "only an array, a vector or a matrix can".to_owned(),
        };
        error!(span, "'{}' cannot be indexed", base.ty).hint(advice)
    }
}
