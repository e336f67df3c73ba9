//! A call whose arguments do not fit: the overload that comes nearest, and then all of them.

use super::mismatch::distance;
use crate::check::Checker;
use crate::check::builtin::instantiate;
use crate::check::signature::{Pattern, Signature, signature};
use crate::diagnostic::{Diagnostic, Span, error};
use crate::syntax::ast::Word;
use crate::tree::{Expr, Function, Op, Phase};
use crate::types::{Scalar, Type};
use crate::wording::{counted, list};

/// The most arguments whose types a message gives.
const SHOWN: usize = 16;

pub fn cannot_call(name: &str, args: &[Expr], span: Span) -> Box<Diagnostic> {
    let mut types: Vec<_> = args.iter().take(SHOWN).map(|arg| arg.ty.to_string()).collect();
    if args.len() > SHOWN {
        types.push(format!("and {} more", args.len() - SHOWN));
    }
    error!(span, "'{name}' cannot be called with ({})", types.join(", "))
}

/// Where their order is not obvious.
fn parameter_names(function: &str) -> &'static [&'static str] {
    match function {
        "select" => &["if_false", "if_true", "condition"],
        "clamp" => &["value", "low", "high"],
        "mix" => &["from", "to", "weight"],
        "step" => &["edge", "x"],
        "smoothstep" => &["edge0", "edge1", "x"],
        "atan2" => &["y", "x"],
        "pow" => &["base", "exponent"],
        "ldexp" => &["fraction", "exponent"],
        "reflect" | "refract" => &["incident", "normal", "ratio"],
        "extractBits" => &["value", "offset", "count"],
        "insertBits" => &["value", "bits", "offset", "count"],
        "atomicCompareExchangeWeak" => &["atomic", "expected", "value"],
        _ => &[],
    }
}

/// `shape` is what [`Pattern::T`] is in this overload.
fn spell(pattern: Pattern, shape: &str) -> String {
    let of = |scalar: &str| shape.replace('T', scalar);
    let or_scalar =
        |scalar: &str| if shape == "T" { scalar.into() } else { format!("{} or {scalar}", of(scalar)) };
    match pattern {
        Pattern::T | Pattern::Vector | Pattern::Vector3 => shape.into(),
        Pattern::Element => "T".into(),
        Pattern::TOrElement => or_scalar("T"),
        Pattern::Condition => or_scalar("bool"),
        Pattern::Exponent => of("i32"),
        Pattern::Matrix => "matCxR<T>".into(),
        Pattern::Transposed => "matRxC<T>".into(),
        Pattern::Square => "matNxN<T>".into(),
        Pattern::Is(width, scalar) => Type::with_width(width, scalar).to_string(),
        Pattern::Lane | Pattern::ConstLane => "i32 or u32".into(),
        Pattern::Atomic => "ptr<storage or workgroup, atomic<T>, read_write>".into(),
        Pattern::WideAtomic => format!("ptr<storage, {}, read_write>", Type::WideAtomic),
        Pattern::RuntimeArray => "ptr<storage, array<E>>".into(),
        Pattern::Shared => "ptr<workgroup, E>".into(),
        Pattern::Frexp => format!("{{ fract: {shape}, exp: {} }}", of("i32")),
        Pattern::Modf => format!("{{ fract: {shape}, whole: {shape} }}"),
        Pattern::Exchanged => "{ old_value: T, exchanged: bool }".into(),
        Pattern::Nothing => String::new(),
    }
}

fn overloads(name: &str, Signature { scalars, parameters, result, .. }: Signature) -> String {
    let shapes: &[_] = match parameters.first() {
        Some(Pattern::T) => &["T", "vecN<T>"],
        Some(Pattern::Vector) => &["vecN<T>"],
        Some(Pattern::Vector3) => &["vec3<T>"],
        _ => &["T"],
    };
    let mut text = String::from(if shapes.len() == 1 { "it takes:" } else { "its overloads are:" });
    for shape in shapes {
        let parameter = |(at, &pattern)| match parameter_names(name).get::<usize>(at) {
            Some(name) => format!("{name}: {}", spell(pattern, shape)),
            None => spell(pattern, shape),
        };
        let parameters: Vec<_> = parameters.iter().enumerate().map(parameter).collect();
        text += &format!("\n  {name}({})", parameters.join(", "));
        match result {
            Pattern::Nothing => {}
            Pattern::Shared => text += " -> E",
            _ => text += &format!(" -> {}", spell(result, shape)),
        }
    }
    if parameters.iter().any(|&pattern| spell(pattern, "T").contains('T')) {
        text +=
            &format!("\n  where T is {}", list(scalars.iter().filter(|scalar| !scalar.is_abstract()), "or"));
    }
    text
}

/// The parameters of the overload that `args` are nearest to.
fn nearest(Signature { scalars, parameters, .. }: Signature, args: &[Expr]) -> Option<Vec<Type>> {
    let first = args.first()?;
    let choices = scalars.iter().filter(|scalar| !scalar.is_abstract());
    let overloads = choices.flat_map(|&scalar| (1..=4).map(move |width| (width, scalar))).filter_map(
        |(width, scalar)| {
            let model = match (parameters[0], &first.ty) {
                (Pattern::T | Pattern::Vector | Pattern::Vector3, _) => Type::with_width(width, scalar),
                (Pattern::Atomic, Type::Pointer(_, store)) if **store == Type::Atomic(scalar) => {
                    first.ty.clone()
                }
                (Pattern::Atomic, _) => return None,
                _ => first.ty.clone(),
            };
            let model = [Expr::leaf(Op::Target, model, Phase::Runtime, first.span)];
            parameters
                .iter()
                .zip(args)
                .map(|(&pattern, arg)| instantiate(pattern, scalar, &model, &arg.ty))
                .collect::<Option<Vec<_>>>()
        },
    );
    overloads.min_by_key(|types| args.iter().zip(types).map(|(arg, ty)| distance(&arg.ty, ty)).sum::<u32>())
}

impl Checker<'_, '_> {
    #[cold]
    pub fn no_overload(
        &self,
        name: &str,
        signature: Signature,
        args: &[Expr],
        span: Span,
    ) -> Box<Diagnostic> {
        let count = signature.parameters.len();
        let advice = match (name, signature.parameters.first(), args) {
            ("atan", _, [_, _]) => Some("WGSL calls that 'atan2'".into()),
            _ if args.len() != count => Some(format!("it takes {}", counted(count, "argument"))),
            ("select", _, [first, _, last])
                if first.ty.leaf() == Some(Scalar::Bool) && last.ty.leaf() != Some(Scalar::Bool) =>
            {
                Some("the condition comes last".into())
            }
            (_, Some(Pattern::RuntimeArray), _) => {
                Some("it is only for an array without a count, in a storage buffer".into())
            }
            (_, Some(Pattern::Atomic), [Expr { ty: Type::Pointer(_, store), .. }, ..]) if **store == Type::WideAtomic => {
                Some("an atomic of 64 bits has only 'atomicStoreMin' and 'atomicStoreMax'".into())
            }
            (_, first, _) => match (nearest(signature, args), first) {
                (Some(types), _) => self.argument_advice(args, &types),
                (None, Some(Pattern::Atomic)) => {
                    Some("what it points to must be declared as 'atomic<u32>' or 'atomic<i32>'".into())
                }
                (None, Some(Pattern::WideAtomic)) => Some(
                    "what it points to must be declared as 'atomic<vec2u>'; one of 32 bits has 'atomicMin' and 'atomicMax'".into(),
                ),
                (None, _) => None,
            },
        };
        cannot_call(name, args, span).hint(advice).line(overloads(name, signature))
    }

    /// For the first argument of `function`, which cannot be read, if the function wants a pointer there.
    #[cold]
    pub fn lacks_address(&self, function: Word, argument: Span) -> Option<Box<Diagnostic>> {
        let first = signature(function.text)?.parameters.first()?;
        let wants_pointer =
            matches!(first, Pattern::Atomic | Pattern::WideAtomic | Pattern::RuntimeArray | Pattern::Shared);
        wants_pointer.then(|| {
            error!(argument, "'{}' takes a pointer; write '&{}'", function.text, self.code(argument))
        })
    }

    /// What to change in `args` for them to be `types`.
    fn argument_advice(&self, args: &[Expr], types: &[Type]) -> Option<String> {
        let wrong = args.iter().zip(types).enumerate().filter(|(_, (arg, ty))| !arg.ty.converts_to(ty));
        let changes = wrong
            .map(|(at, (arg, ty))| Some(format!("'{}' for argument {}", self.conversion(arg, ty)?, at + 1)));
        let changes = changes.collect::<Option<Vec<_>>>().filter(|changes| !changes.is_empty())?;
        Some(format!("write {}", list(changes, "and")))
    }

    /// Adds the signature of one of the shader's own functions.
    #[cold]
    pub fn with_signature(&self, error: Box<Diagnostic>, function: &Function) -> Box<Diagnostic> {
        let parameters: Vec<_> =
            function.parameters.iter().map(|port| format!("{}: {}", self.code(port.span), port.ty)).collect();
        error.note(function.span, format!("'{}' takes ({})", function.name, parameters.join(", ")))
    }
}
