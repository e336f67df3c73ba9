//! A constructor or a `bitcast` whose arguments do not make its type.

use super::calls::cannot_call;
use super::mismatch::constructor;
use crate::check::Checker;
use crate::diagnostic::{Diagnostic, Span};
use crate::tree::Expr;
use crate::types::{Scalar, Type};
use crate::wording::{counted, list};

impl Checker<'_, '_> {
    #[cold]
    pub fn no_constructor(&self, ty: &Type, args: &[Expr], span: Span) -> Box<Diagnostic> {
        let is_inferred = ty.leaf().is_some_and(Scalar::is_abstract);
        let spelled = ty.to_string();
        let name = spelled.split('<').next().filter(|_| is_inferred).unwrap_or(&spelled);
        let error = cannot_call(name, args, span);
        let widths = args.iter().map(|arg| arg.ty.width_and_scalar().map(|(width, _)| usize::from(width)));
        let given = args.len();
        match (ty, widths.sum::<Option<usize>>(), args) {
            (Type::Vector(width, _), Some(total), _) => {
                let error = error
                    .hint(format!("it needs {width} components, or 1 to repeat, and these have {total}"));
                error.hint(if let [only] = args { self.remedy(only, ty) } else { None })
            }
            (Type::Vector(width, _), None, _) => {
                error.hint(format!("it takes scalars and vectors with {width} components in all"))
            }
            (&Type::Matrix(columns, rows, _), ..) => {
                let error = error.hint(format!(
                    "it takes {columns} columns of '{}', or {} scalars",
                    ty.part(0).concrete(),
                    columns * rows
                ));
                match args {
                    [Expr { ty: Type::Matrix(more_columns, more_rows, _), span, .. }]
                        if *more_columns >= columns && *more_rows >= rows =>
                    {
                        let column = |at| format!("{}[{at}].{}", self.code(*span), &"xyzw"[..rows.into()]);
                        let columns: Vec<_> = (0..columns).map(column).collect();
                        error.line(format!(
                            "for the upper left part, write '{}({})'",
                            constructor(ty),
                            columns.join(", ")
                        ))
                    }
                    _ => error,
                }
            }
            (Type::Struct(structure), ..) => {
                let members =
                    structure.members.iter().map(|member| format!("'{}: {}'", member.name, member.ty));
                let error = error.hint(format!(
                    "it has {}, and is given {given}",
                    counted(structure.members.len(), "member")
                ));
                error.line(format!("they are {}", list(members, "and")))
            }
            (Type::Array(_), ..) => {
                let count = ty.part_count().unwrap_or_default() as usize;
                error.hint(format!("it has {}, and is given {given}", counted(count, "element")))
            }
            (_, Some(_), [only]) => {
                error.hint("it converts one scalar".to_owned()).hint(self.remedy(only, ty))
            }
            _ => error.hint("it converts one scalar".to_owned()),
        }
    }

    /// For `array`, `vecN` or `matCxR` without a template list.
    #[cold]
    pub fn no_common_type(&self, name: &str, args: &[Expr], span: Span) -> Box<Diagnostic> {
        let advice = match args {
            [] => "with no arguments it needs a template list to say its type",
            _ if name.starts_with("mat") => "its arguments must have one floating-point type",
            _ => "its arguments must have one scalar type, so convert them, as with 'f32(…)'",
        };
        cannot_call(name, args, span).hint(advice.to_owned())
    }

    #[cold]
    pub fn no_bitcast(&self, ty: &Type, args: &[Expr], span: Span) -> Box<Diagnostic> {
        let is_numeric = |ty: &Type| ty.width_and_scalar().is_some_and(|(_, scalar)| scalar != Scalar::Bool);
        let advice = match args {
            [arg] if is_numeric(ty) && is_numeric(&arg.ty) => {
                format!(
                    "the result has {} bits, and the argument {}",
                    ty.layout().size * 8,
                    arg.ty.layout().size * 8
                )
            }
            [_] => "both types must be numbers, or vectors of them".into(),
            _ => "it takes 1 argument".into(),
        };
        cannot_call(&format!("bitcast<{ty}>"), args, span).hint(advice)
    }
}
