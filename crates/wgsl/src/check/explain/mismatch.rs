//! A value of one type where another is needed, and the code that would convert it.

use crate::check::Checker;
use crate::diagnostic::{Diagnostic, error};
use crate::tree::{Expr, Op};
use crate::types::{Scalar, Type};

/// The shortest name of a constructor: `vec3f` for `vec3<f32>`.
pub fn constructor(ty: &Type) -> String {
    let suffix = match ty.leaf().map(Scalar::concrete) {
        Some(Scalar::F32) => "f",
        Some(Scalar::F16) => "h",
        Some(Scalar::I32) => "i",
        Some(Scalar::U32) => "u",
        _ => "<bool>",
    };
    match ty {
        Type::Vector(width, _) => format!("vec{width}{suffix}"),
        Type::Matrix(columns, rows, _) => format!("mat{columns}x{rows}{suffix}"),
        _ => ty.concrete().to_string(),
    }
}

/// How unlikely it is that `to` was meant by a value of type `from`; 0 if it converts by itself.
pub fn distance(from: &Type, to: &Type) -> u32 {
    let (Some((from_width, from_leaf)), Some((to_width, to_leaf))) =
        (from.width_and_scalar(), to.width_and_scalar())
    else {
        return if from.converts_to(to) { 0 } else { 16 };
    };
    let shape = match from_width {
        _ if from_width == to_width => 0,
        1 => 2,
        _ if to_width == 1 => 10,
        _ if from_width > to_width => 4,
        _ => 6,
    };
    let leaf = match to_leaf {
        _ if from_leaf.converts_to(to_leaf) => 0,
        Scalar::F32 => 2,
        _ => 3,
    };
    shape + leaf
}

/// `code`, in parentheses unless something can be put before or after it as it is.
fn operand(code: &str) -> String {
    let mut depth = 0;
    let is_tight = code.chars().all(|c| {
        depth += i32::from("([".contains(c)) - i32::from(")]".contains(c));
        depth > 0 || ".)]…".contains(c) || unicode_ident::is_xid_continue(c)
    });
    if is_tight { code.to_owned() } else { format!("({code})") }
}

/// `code` without parentheses around all of it.
fn unwrapped(code: &str) -> &str {
    let inner = code.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    inner.filter(|inner| !inner.contains(['(', ')'])).unwrap_or(code)
}

impl Checker<'_, '_> {
    /// Code that makes a `to` of `expr`, if there is a usual way.
    pub(super) fn conversion(&self, expr: &Expr, to: &Type) -> Option<String> {
        let code = self.code(expr.span);
        let (name, tight) = (constructor(to), operand(code));
        let code = unwrapped(code);
        let ((from_width, from_leaf), (to_width, to_leaf)) = match (&expr.ty, to) {
            (Type::Pointer(_, store), _) if store.converts_to(to) => return Some(format!("*{tight}")),
            (from, Type::Pointer(_, store)) if *from == **store && matches!(expr.op, Op::Load) => {
                return Some(format!("&{tight}"));
            }
            (from @ Type::Matrix(..), _) if from.with_leaf(to.leaf()?) == *to => {
                return Some(format!("{name}({code})"));
            }
            (from, _) => (from.width_and_scalar()?, to.width_and_scalar()?),
        };
        let keeps_leaf = from_leaf.converts_to(to_leaf);
        let converted = |width, code: String| match keeps_leaf {
            true => code,
            false => format!("{}({code})", constructor(&Type::with_width(width, to_leaf))),
        };
        Some(match (from_width, to_width) {
            (1, 1) if to_leaf == Scalar::Bool => format!("{tight} != 0"),
            (_, 1) if to_leaf == Scalar::Bool => {
                return keeps_leaf.then(|| format!("all({code})' or 'any({code})"));
            }
            _ if from_width == to_width => format!("{name}({code})"),
            (1, _) => format!("{name}({})", converted(1, code.into())),
            _ if from_width > to_width => {
                converted(to_width, format!("{tight}.{}", &"xyzw"[..to_width.into()]))
            }
            (3, 4) => format!("{name}({}, 1)", converted(3, code.into())),
            _ => format!("{name}({}, …)", converted(from_width, code.into())),
        })
    }

    pub fn remedy(&self, expr: &Expr, to: &Type) -> Option<String> {
        match (self.conversion(expr, to), &expr.ty, to) {
            (Some(code), ..) => Some(format!("write '{code}'")),
            (None, Type::Pointer(from, _), Type::Pointer(to, _)) if from.space != to.space => {
                Some("a pointer's address space is part of its type".into())
            }
            (None, from, Type::Pointer(_, store)) if from.converts_to(store) => {
                Some("put the value in a 'var', and pass its address with '&'".into())
            }
            _ => None,
        }
    }

    /// `expr` is `what`, such as "the condition", and does not convert to `to`.
    #[cold]
    pub fn mismatch(&self, expr: &Expr, to: &Type, what: &str) -> Box<Diagnostic> {
        let error = error!(expr.span, "{what} must be '{to}', and is '{}'", expr.ty);
        self.explain_default_type(error.hint(self.remedy(expr, to)), expr, to.leaf())
    }
}
