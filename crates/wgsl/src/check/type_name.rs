//! Names of types, with their template arguments.

use std::sync::Arc;

use naga::valid::Capabilities;
use naga::{ImageClass, ImageDimension, ScalarKind, StorageAccess};

use super::explain::{Wanted, cannot_hold};
use super::{Checker, Meaning, buffer};
use crate::diagnostic::{Result, Span, bail, ensure, error};
use crate::limits;
use crate::overrides::ARRAY_COUNT;
use crate::syntax::ast::{self, ExprKind, Name, Word};
use crate::tree::Phase;
use crate::types::{Count, Holds, Scalar, Space, TEXEL_FORMATS, TEXTURES, Texture, Type, View};
use crate::wording::{any_of, counted, unknown};

/// `vecN` or `matCxR`, as a type of abstract integers, and the rest of the name.
pub fn shape(name: &str) -> Option<(Type, &str)> {
    match *name.as_bytes() {
        [b'v', b'e', b'c', width @ b'2'..=b'4', ..] => {
            Some((Type::Vector(width - b'0', Scalar::AbstractInt), &name[4..]))
        }
        [b'm', b'a', b't', columns @ b'2'..=b'4', b'x', rows @ b'2'..=b'4', ..] => {
            Some((Type::Matrix(columns - b'0', rows - b'0', Scalar::AbstractInt), &name[6..]))
        }
        _ => None,
    }
}

fn arguments<'n, 's, const N: usize>(name: &'n Name<'s>) -> Result<&'n [ast::Expr<'s>; N]> {
    let Word { text, span } = name.word;
    match name.template[..].try_into() {
        Ok(arguments) => Ok(arguments),
        Err(_) => {
            let example = match (N, text) {
                (0, _) => String::new(),
                (1, "atomic") => ", as in 'atomic<u32>'".into(),
                (1, _) => format!(", as in '{text}<f32>'"),
                _ => format!(", as in '{text}<rgba8unorm, write>'"),
            };
            bail!(span, "'{text}' takes {}{example}", counted(N, "template argument"))
        }
    }
}

/// Whether a composite type is within the limits.
pub fn check_extent(ty: &Type, span: Span) -> Result<()> {
    let limit = limits::TYPE_DEPTH;
    ensure!(ty.layout().depth <= limit, span, "this type is nested too deeply: the limit is {limit} levels");
    ensure!(ty.layout().size <= u32::MAX.into(), span, "this type is larger than {} bytes", u32::MAX);
    Ok(())
}

/// Whether a variable with this view can have the store type `ty`.
pub fn check_store_type(view: View, ty: &Type, span: Span) -> Result<()> {
    match ty {
        Type::Buffer(size) => buffer::check_variable(view.space, size, span),
        _ => check_contents(view, ty, Holds::empty(), span),
    }
}

/// The same for a pointer, which can also point to a runtime-sized array in a view of a buffer.
fn check_pointee(view: View, ty: &Type, span: Span) -> Result<()> {
    match (ty, view.space) {
        (Type::Buffer(size), _) => buffer::check_pointee(view.space, size, span),
        (_, Space::Uniform | Space::Workgroup) if !ty.holds(Holds::BOOL | Holds::ATOMIC) => {
            check_contents(view, ty, Holds::RUNTIME_ARRAY, span)
        }
        _ => check_store_type(view, ty, span),
    }
}

fn check_contents(view: View, ty: &Type, excused: Holds, span: Span) -> Result<()> {
    let unconstructible = Holds::ATOMIC | Holds::RUNTIME_ARRAY | Holds::OVERRIDE_ARRAY;
    let forbidden = match view.space {
        Space::Handle if ty.is_handle() => return Ok(()),
        Space::Handle => bail!(
            span,
            "a module-scope variable of type '{ty}' needs an address space; write 'var<private>' or 'var<workgroup>', or for a buffer 'var<uniform>' or 'var<storage>'"
        ),
        Space::Function | Space::Private => unconstructible,
        Space::Workgroup => Holds::RUNTIME_ARRAY | Holds::WIDE_ATOMIC,
        Space::Uniform => unconstructible | Holds::BOOL,
        Space::Immediate => unconstructible | Holds::BOOL | Holds::ARRAY,
        Space::Storage if view.writable => Holds::OVERRIDE_ARRAY | Holds::BOOL,
        Space::Storage => Holds::OVERRIDE_ARRAY | Holds::BOOL | Holds::ATOMIC,
    };
    let offending = ty.layout().holds & ((forbidden - excused) | Holds::OPAQUE);
    offending.iter().next().map_or(Ok(()), |offending| Err(cannot_hold(view.space, ty, offending, span)))
}

impl<'s> Checker<'_, 's> {
    pub(super) fn ty(&mut self, name: &Name<'s>) -> Result<Type> {
        match self.meaning(name)? {
            Some(Meaning::Type(ty)) => Ok(ty.clone()),
            Some(_) => Err(self.misused_name(name, Wanted::Type)),
            None => match self.predeclared_type(name)? {
                Some(ty) => Ok(ty),
                None => Err(self.unknown_name(name.word, Wanted::Type)),
            },
        }
    }

    pub(super) fn type_argument(&mut self, argument: &ast::Expr<'s>) -> Result<Type> {
        let ExprKind::Name(name) = &argument.kind else {
            bail!(argument.span, "expected a type, found '{}'", self.code(argument.span))
        };
        self.ty(name)
    }

    fn scalar_argument(&mut self, name: &Name<'s>, allowed: impl Fn(Scalar) -> bool) -> Result<Scalar> {
        let [argument] = arguments(name)?;
        match self.type_argument(argument)? {
            Type::Scalar(scalar) if allowed(scalar) => Ok(scalar),
            other => {
                let choices = [Scalar::F32, Scalar::F16, Scalar::I32, Scalar::U32, Scalar::Bool]
                    .into_iter()
                    .filter(|&scalar| allowed(scalar));
                bail!(
                    argument.span,
                    "'{}' cannot be made of '{other}'; use {}",
                    name.word.text,
                    any_of(choices)
                )
            }
        }
    }

    /// One of `choices`, unless a declaration hides it.
    fn enumerant<T: Copy>(&self, argument: &ast::Expr, what: &str, choices: &[(&str, T)]) -> Result<T> {
        if let ExprKind::Name(name) = &argument.kind
            && name.template.is_empty()
            && self.meaning(name)?.is_none()
            && let Some(&(_, choice)) = choices.iter().find(|&&(spelling, _)| spelling == name.word.text)
        {
            return Ok(choice);
        }
        let names: Vec<_> = choices.iter().map(|&(spelling, _)| spelling).collect();
        let code = self.code(argument.span);
        Err(match names.contains(&code) {
            true => error!(argument.span, "a declaration named '{code}' hides the {what}; rename it"),
            false => unknown(what, code, argument.span, &names),
        })
    }

    pub(super) fn view(&self, space: &ast::Expr, access: Option<&ast::Expr>) -> Result<View> {
        use Space::{Function, Immediate, Private, Storage, Uniform, Workgroup};
        let spaces =
            [Function, Private, Workgroup, Uniform, Storage, Immediate].map(|space| (space.name(), space));
        let space = self.enumerant(space, "address space", &spaces)?;
        let Some(access) = access else { return Ok(View::of(space)) };
        ensure!(space == Storage, access.span, "only the 'storage' address space takes an access mode");
        ensure!(
            !matches!(&access.kind, ExprKind::Name(name) if name.word.text == "write"),
            access.span,
            "a buffer cannot be write-only; use 'read_write'"
        );
        Ok(View {
            space,
            writable: self.enumerant(access, "access mode", &[("read", false), ("read_write", true)])?,
        })
    }

    pub(super) fn predeclared_type(&mut self, name: &Name<'s>) -> Result<Option<Type>> {
        let Word { text, span } = name.word;
        let plain = match (text, shape(text)) {
            (_, Some((shape, ""))) => {
                let is_vector = matches!(shape, Type::Vector(..));
                let component = self.scalar_argument(name, |scalar| is_vector || scalar.is_float())?;
                return Ok(Some(shape.with_leaf(component)));
            }
            (_, Some((shape, "f"))) => shape.with_leaf(Scalar::F32),
            (_, Some((shape, "h"))) => shape.with_leaf(Scalar::F16),
            (_, Some((Type::Vector(width, _), "i"))) => Type::Vector(width, Scalar::I32),
            (_, Some((Type::Vector(width, _), "u"))) => Type::Vector(width, Scalar::U32),
            ("bool", _) => Type::BOOL,
            ("i32", _) => Type::Scalar(Scalar::I32),
            ("u32", _) => Type::U32,
            ("f32", _) => Type::F32,
            ("f16", _) => Type::Scalar(Scalar::F16),
            ("sampler", _) => Type::Sampler { comparison: false },
            ("sampler_comparison", _) => Type::Sampler { comparison: true },
            ("atomic", _) => return self.atomic_type(name).map(Some),
            ("array", _) => return self.array_type(name).map(Some),
            ("buffer", _) => return self.buffer_type(name).map(Some),
            ("ptr", _) => return self.pointer_type(name).map(Some),
            _ => return Ok(self.texture_type(name)?.map(Type::Texture)),
        };
        arguments::<0>(name)?;
        if plain.leaf() == Some(Scalar::F16) {
            self.require_extension(Capabilities::SHADER_FLOAT16, span)?;
        }
        Ok(Some(plain))
    }

    fn atomic_type(&mut self, name: &Name<'s>) -> Result<Type> {
        let [argument] = arguments(name)?;
        match self.type_argument(argument)? {
            Type::Scalar(scalar) if scalar.is_integer() => Ok(Type::Atomic(scalar)),
            Type::Vector(2, Scalar::U32) => {
                let needed = Capabilities::SHADER_INT64_ATOMIC_MIN_MAX;
                self.require_extension_for(needed, argument.span, || format!("'{}'", Type::WideAtomic))?;
                Ok(Type::WideAtomic)
            }
            other => bail!(argument.span, "'atomic' cannot be made of '{other}'; use 'i32' or 'u32'"),
        }
    }

    fn array_type(&mut self, name: &Name<'s>) -> Result<Type> {
        let (element, count) = match &name.template[..] {
            [element] => (element, Count::Runtime),
            [element, count] => (element, self.count(count, ARRAY_COUNT)?),
            _ => bail!(name.word.span, "'array' takes an element type and, optionally, a count"),
        };
        let ty = self.type_argument(element)?;
        let is_fixed = !ty.holds(Holds::OPAQUE | Holds::RUNTIME_ARRAY | Holds::OVERRIDE_ARRAY);
        ensure!(is_fixed, element.span, "'{ty}' cannot be the element of an array");
        let array = Type::array(ty, count);
        check_extent(&array, name.word.span)?;
        Ok(array)
    }

    /// The count of an array or the size of a buffer, which an error is to call `what`.
    pub(super) fn count(&mut self, count: &ast::Expr<'s>, what: &str) -> Result<Count> {
        let unevaluated = std::mem::take(&mut self.unevaluated);
        let count = self.integer(count, what)?;
        self.unevaluated = unevaluated;
        self.require_phase(&count, Phase::Override, what)?;
        match count.value().map(|value| value.int()) {
            Some(value @ 1..) => Ok(Count::Fixed(value as u32)),
            Some(value) => bail!(count.span, "{what} must be positive, and is {value}"),
            None => Ok(Count::Override(Arc::new(count))),
        }
    }

    fn pointer_type(&mut self, name: &Name<'s>) -> Result<Type> {
        let ([space, store] | [space, store, _]) = &name.template[..] else {
            bail!(name.word.span, "'ptr' takes an address space, a type and, optionally, an access mode");
        };
        let access = name.template.get(2);
        let (view, ty) = (self.view(space, access)?, self.type_argument(store)?);
        check_pointee(view, &ty, store.span)?;
        Ok(Type::Pointer(view, Arc::new(ty)))
    }

    fn texture_type(&mut self, name: &Name<'s>) -> Result<Option<Texture>> {
        let Some(rest) = name.word.text.strip_prefix("texture_") else { return Ok(None) };
        let (family, shape) = match rest.split_once('_') {
            Some((family @ ("depth" | "storage"), shape)) => (family, shape),
            _ if rest == "external" => (rest, "2d"),
            _ => ("sampled", rest),
        };
        let (multi, shape) = if shape == "multisampled_2d" { (true, "2d") } else { (false, shape) };
        let Some(&(_, dim, arrayed)) = TEXTURES.iter().find(|&&(ending, ..)| ending == shape) else {
            return Ok(None);
        };
        let class = match (family, dim) {
            ("sampled", _) => {
                let is_channel = |scalar| !matches!(scalar, Scalar::Bool | Scalar::F16);
                let kind = match self.scalar_argument(name, is_channel)? {
                    Scalar::I32 => ScalarKind::Sint,
                    Scalar::U32 => ScalarKind::Uint,
                    _ => ScalarKind::Float,
                };
                ImageClass::Sampled { kind, multi }
            }
            ("external", _) => arguments::<0>(name).map(|_| ImageClass::External)?,
            ("depth", ImageDimension::D2 | ImageDimension::Cube) => {
                arguments::<0>(name).map(|_| ImageClass::Depth { multi })?
            }
            ("storage", _) if !multi && dim != ImageDimension::Cube => {
                let [format, access] = arguments(name)?;
                let (load, store) = (StorageAccess::LOAD, StorageAccess::STORE);
                let modes = [("read", load), ("write", store), ("read_write", load | store)];
                ImageClass::Storage {
                    format: self.enumerant(format, "texel format", TEXEL_FORMATS)?,
                    access: self.enumerant(access, "access mode", &modes)?,
                }
            }
            _ => return Ok(None),
        };
        Ok(Some(Texture { dim, arrayed, class }))
    }
}
