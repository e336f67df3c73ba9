//! Value constructors and `bitcast`: <https://www.w3.org/TR/WGSL/#constructor-builtin-function>.

use naga::valid::Capabilities;

use super::Checker;
use super::type_name::{check_extent, shape};
use crate::diagnostic::{Result, Span, ensure};
use crate::eval::Value;
use crate::limits;
use crate::tree::{Expr, Op};
use crate::types::{Count, Scalar, Type};

/// The scalar type that those of all `args` convert to.
pub fn common_leaf<'e>(args: impl IntoIterator<Item = &'e Expr>) -> Option<Scalar> {
    args.into_iter().map(|arg| arg.ty.leaf()).reduce(|a, b| a?.common(b?))?
}

impl Checker<'_, '_> {
    /// The type that `array`, `vecN` or `matCxR` constructs when it has no template list.
    pub(super) fn infer(&self, name: &str, args: &[Expr], span: Span) -> Result<Option<Type>> {
        let leaf = common_leaf(args);
        let inferred = match shape(name) {
            Some((vector @ Type::Vector(..), "")) if args.is_empty() => Some(vector),
            Some((vector @ Type::Vector(..), "")) => leaf.map(|leaf| vector.with_leaf(leaf)),
            Some((matrix, "")) => {
                leaf.and_then(|leaf| leaf.common(Scalar::AbstractFloat)).map(|leaf| matrix.with_leaf(leaf))
            }
            _ if name == "array" => args.first().map(|first| {
                let element = leaf.map_or_else(|| first.ty.clone(), |leaf| first.ty.with_leaf(leaf));
                Type::array(element, Count::Fixed(args.len() as u32))
            }),
            _ => return Ok(None),
        };
        let ty = inferred.ok_or_else(|| self.no_common_type(name, args, span))?;
        check_extent(&ty, span)?;
        Ok(Some(ty))
    }

    pub(super) fn construct(&self, ty: Type, mut args: Vec<Expr>, span: Span) -> Result<Expr> {
        ensure!(
            ty.is_constructible(),
            span,
            "'{ty}' has no constructor, since a value of it cannot be copied"
        );
        if args.is_empty() {
            return Ok(Expr::constant(Value::zero(&ty), ty, span));
        }
        let limit = limits::CONSTRUCTOR_ARGUMENTS;
        ensure!(args.len() <= limit, span, "a constructor must not have more than {limit} arguments");
        let limit = limits::CONSTRUCTED_BYTES;
        ensure!(
            ty.layout().size <= limit,
            span,
            "a constructor's result must not be larger than {limit} bytes"
        );
        if let (Type::Scalar(leaf) | Type::Vector(_, leaf) | Type::Matrix(_, _, leaf), [only]) =
            (&ty, &args[..])
            && only.ty.with_leaf(*leaf) == ty
        {
            return match only.ty == ty {
                true => Ok(Expr { span, ..args.remove(0) }),
                false => self.apply(Op::Convert, args, ty, span),
            };
        }
        let width_of = |arg: &Expr| arg.ty.width_and_scalar().map(|(width, _)| usize::from(width));
        let total_width = || args.iter().map(width_of).sum::<Option<usize>>();
        let parts: Result<_> = match ty {
            Type::Vector(width, leaf)
                if total_width().is_some_and(|total| total == 1 || total == width.into()) =>
            {
                let part = |(at, arg): (usize, Expr)| {
                    let part = arg.ty.with_leaf(leaf);
                    self.convert_as(arg, &part, || format!("argument {} of '{ty}'", at + 1))
                };
                args.into_iter().enumerate().map(part).collect()
            }
            Type::Matrix(columns, rows, _) if args.len() == usize::from(columns * rows) => {
                let mut scalars = args.into_iter();
                let column =
                    |_| self.construct(ty.part(0), scalars.by_ref().take(rows.into()).collect(), span);
                (0..columns).map(column).collect()
            }
            Type::Matrix(..) | Type::Array(_) | Type::Struct(_)
                if ty.part_count() == Some(args.len() as u32) =>
            {
                let what = |at: usize| match &ty {
                    Type::Struct(structure) => {
                        format!("the member '{}' of '{ty}'", structure.members[at].name)
                    }
                    _ => format!("argument {} of '{ty}'", at + 1),
                };
                args.into_iter()
                    .enumerate()
                    .map(|(at, arg)| self.convert_as(arg, &ty.part(at), || what(at)))
                    .collect()
            }
            _ => Err(self.no_constructor(&ty, &args, span)),
        };
        self.apply(Op::Construct, parts?, ty, span)
    }

    pub(super) fn bitcast(&self, ty: Type, mut args: Vec<Expr>, span: Span) -> Result<Expr> {
        let bytes = |ty: &Type| {
            ty.width_and_scalar().filter(|&(_, scalar)| scalar != Scalar::Bool).map(|_| ty.layout().size)
        };
        let fits = |source: &Type| bytes(&ty).is_some() && bytes(&ty) == bytes(source);
        // An abstract value becomes `f16` where only that gives it the right number of bits.
        if let [arg] = &args[..]
            && self.enabled.contains(Capabilities::SHADER_FLOAT16)
            && let halves = arg.ty.with_leaf(Scalar::F16)
            && arg.ty.converts_to(&halves)
            && fits(&halves)
        {
            args = vec![self.convert(args.remove(0), &halves)?];
        }
        if args.len() != 1 || !fits(&args[0].ty) {
            return Err(self.no_bitcast(&ty, &args, span));
        }
        let arg = args.remove(0);
        let arg = match (arg.ty.leaf(), ty.leaf()) {
            (Some(Scalar::AbstractInt), Some(Scalar::U32)) => self.convert(arg, &ty)?,
            _ => self.concretize(arg)?,
        };
        if arg.ty == ty { Ok(arg) } else { self.apply(Op::Bitcast, vec![arg], ty, span) }
    }
}
