//! Types, constants and module-scope variables.

use std::num::NonZeroU32;

use naga::valid::MAX_TYPE_SIZE;
use naga::{
    AddressSpace, ArraySize, Expression, FastHashMap, Handle, ImageClass, Literal, StorageAccess, TypeInner,
    VectorSize,
};

use super::{Id, Lowerer, NOWHERE, immediates, packed_uniform};
use crate::diagnostic::{Result, Span, bail, ensure};
use crate::eval::Value;
use crate::limits;
use crate::overrides::ARRAY_COUNT;
use crate::tree::Io;
use crate::types::{Array, Count, Scalar, Space, Struct, Texture, Type};

pub fn scalar(scalar: Scalar) -> naga::Scalar {
    match scalar {
        Scalar::Bool => naga::Scalar::BOOL,
        Scalar::I32 | Scalar::AbstractInt => naga::Scalar::I32,
        Scalar::U32 => naga::Scalar::U32,
        Scalar::F32 | Scalar::AbstractFloat => naga::Scalar::F32,
        Scalar::F16 => naga::Scalar::F16,
    }
}

pub fn size(width: u8) -> VectorSize {
    match width {
        2 => VectorSize::Bi,
        3 => VectorSize::Tri,
        _ => VectorSize::Quad,
    }
}

pub fn binding(io: Option<&Io>) -> Option<naga::Binding> {
    if let Some(Io::Bound(binding)) = io { Some(binding.clone()) } else { None }
}

fn literal(value: &Value, scalar: Scalar) -> Literal {
    match scalar.concrete() {
        Scalar::Bool => Literal::Bool(value.bool()),
        Scalar::I32 => Literal::I32(value.int() as i32),
        Scalar::U32 => Literal::U32(value.int() as u32),
        Scalar::F16 => Literal::F16(half::f16::from_f64(value.float())),
        _ => Literal::F32(value.float() as f32),
    }
}

fn check_size(ty: &dyn std::fmt::Display, bytes: u64) -> Result<u32> {
    ensure!(
        bytes <= MAX_TYPE_SIZE.into(),
        None,
        "'{ty}' takes {bytes} bytes, and the limit is {MAX_TYPE_SIZE}"
    );
    Ok(bytes as u32)
}

/// A type, and a number from [`Contents`].
pub type ConstantKey = (Handle<naga::Type>, usize);

/// Numbers values by their content, since each use of an abstract table converts it to a new value.
#[derive(Default)]
pub struct Contents {
    /// By the address of a value's parts, which the value is kept to reserve.
    seen: FastHashMap<*const Value, (Value, usize)>,
    numbers: FastHashMap<Vec<Option<u64>>, usize>,
}

impl Contents {
    /// Two values of one type with the same number are equal.
    fn number(&mut self, value: &Value) -> usize {
        let Value::List(parts) = value else { return 0 };
        if let Some(&(_, known)) = self.seen.get(&parts.as_ptr()) {
            return known;
        }
        let word = |part: &Value| match part {
            Value::Zero => None,
            Value::List(_) => Some(self.number(part) as u64),
            scalar => Some(scalar.float().to_bits()),
        };
        let words = parts.iter().map(word).collect();
        let next = self.numbers.len() + 1;
        let number = *self.numbers.entry(words).or_insert(next);
        self.seen.insert(parts.as_ptr(), (value.clone(), number));
        number
    }
}

impl Lowerer<'_> {
    pub(super) fn intern(&mut self, inner: TypeInner) -> Handle<naga::Type> {
        self.module.types.insert(naga::Type { name: None, inner }, NOWHERE)
    }

    pub(super) fn ty(&mut self, ty: &Type) -> Result<Handle<naga::Type>> {
        let inner = match *ty {
            Type::Scalar(leaf) => TypeInner::Scalar(scalar(leaf)),
            Type::Vector(width, leaf) => TypeInner::Vector { size: size(width), scalar: scalar(leaf) },
            Type::Matrix(columns, rows, leaf) => {
                TypeInner::Matrix { columns: size(columns), rows: size(rows), scalar: scalar(leaf) }
            }
            Type::Atomic(leaf) => TypeInner::Atomic(scalar(leaf)),
            Type::WideAtomic => TypeInner::Atomic(naga::Scalar::U64),
            Type::Array(ref array) => self.array(ty, array)?,
            Type::Struct(ref structure) => return self.structure(structure),
            // An external texture is bound as one plane of color.
            Type::Texture(Texture { dim, arrayed, class: ImageClass::External }) => {
                let class = ImageClass::Sampled { kind: naga::ScalarKind::Float, multi: false };
                TypeInner::Image { dim, arrayed, class }
            }
            Type::Texture(Texture { dim, arrayed, class }) => TypeInner::Image { dim, arrayed, class },
            Type::Sampler { comparison } => TypeInner::Sampler { comparison },
            Type::Void | Type::Pointer(..) | Type::Buffer(_) => {
                bail!(None, "internal error: '{ty}' cannot be stored")
            }
        };
        Ok(self.intern(inner))
    }

    fn array(&mut self, ty: &Type, array: &Array) -> Result<TypeInner> {
        let count = match &array.count {
            Count::Fixed(count) => *count,
            Count::Override(count) => self.overrides.positive(count, ARRAY_COUNT)?,
            Count::Runtime => 0,
        };
        let stride = array.element.stride();
        check_size(ty, stride * u64::from(count.max(1)))?;
        let size = NonZeroU32::new(count).map_or(ArraySize::Dynamic, ArraySize::Constant);
        Ok(TypeInner::Array { base: self.ty(&array.element)?, size, stride: stride as u32 })
    }

    fn structure(&mut self, structure: &Struct) -> Result<Handle<naga::Type>> {
        if let Some(&known) = self.structs.get(&structure.name) {
            return Ok(known);
        }
        let span = check_size(&structure.name, structure.layout.size)?;
        let members = structure.members.iter().map(|member| {
            let (name, offset) = (Some(member.name.clone()), member.offset as u32);
            Ok(naga::StructMember {
                name,
                ty: self.ty(&member.ty)?,
                binding: binding(member.io.as_ref()),
                offset,
            })
        });
        let inner = TypeInner::Struct { members: members.collect::<Result<_>>()?, span };
        let handle =
            self.module.types.insert(naga::Type { name: Some(structure.name.clone()), inner }, NOWHERE);
        self.structs.insert(structure.name.clone(), handle);
        Ok(handle)
    }

    /// `value` as literals and constructors, in the arena that `append` adds to.
    fn spell(&mut self, value: &Value, ty: &Type, append: fn(&mut Self, Expression) -> Id) -> Result<Id> {
        let expression = match (value, ty) {
            (_, Type::Scalar(scalar)) => Expression::Literal(literal(value, *scalar)),
            (Value::List(parts), _) => {
                let parts = parts.iter().enumerate().map(|(at, part)| self.spell(part, &ty.part(at), append));
                let components = parts.collect::<Result<_>>()?;
                Expression::Compose { ty: self.ty(ty)?, components }
            }
            _ => Expression::ZeroValue(self.ty(ty)?),
        };
        Ok(append(self, expression))
    }

    pub(super) fn global_value(&mut self, value: &Value, ty: &Type) -> Result<Id> {
        self.spell(value, ty, |this, expression| {
            this.work += 1;
            this.module.global_expressions.append(expression, NOWHERE)
        })
    }

    pub(super) fn check_constant_size(ty: &Type) -> Result<()> {
        let limit = limits::CONSTRUCTED_BYTES;
        ensure!(ty.layout().size <= limit, None, "a value of type '{ty}' is larger than {limit} bytes");
        Ok(())
    }

    pub(super) fn constant_key(&mut self, value: &Value, ty: &Type) -> Result<ConstantKey> {
        Self::check_constant_size(ty)?;
        Ok((self.ty(ty)?, self.contents.number(value)))
    }

    /// A table that is used many times is spelled once. It has a name, or MSL and HLSL would repeat it.
    pub(super) fn constant(&mut self, value: &Value, ty: &Type) -> Result<Id> {
        let (Value::List(_), Type::Array(_) | Type::Struct(_)) = (value, ty) else {
            Self::check_constant_size(ty)?;
            return self.spell(value, ty, Self::add);
        };
        let key = self.constant_key(value, ty)?;
        let constant = match self.constants.get(&key) {
            Some(&known) => known,
            None => {
                let (name, init) = (Some("known".to_owned()), self.global_value(value, ty)?);
                let constant =
                    self.module.constants.append(naga::Constant { name, ty: key.0, init }, NOWHERE);
                self.constants.insert(key, constant);
                constant
            }
        };
        Ok(self.add(Expression::Constant(constant)))
    }

    pub(super) fn zero(&mut self, ty: &Type) -> Result<Id> {
        self.constant(&Value::zero(ty), ty)
    }

    /// Counts a `private` or `function` variable against the limit.
    pub(super) fn allocate(&mut self, ty: &Type, span: Option<Span>) -> Result<()> {
        self.invocation_bytes += ty.layout().size;
        let limit = limits::INVOCATION_BYTES;
        ensure!(
            self.invocation_bytes <= limit,
            span,
            "the 'private' and 'function' variables take more than {limit} bytes; keep large arrays in a buffer"
        );
        Ok(())
    }

    pub(super) fn global(&mut self, index: usize) -> Result<Id> {
        let global = match self.globals.get(&index) {
            Some(&known) => known,
            None => {
                self.declare_global(index).map_err(|error| error.or_at(self.program.variables[index].span))?
            }
        };
        Ok(self.add(Expression::GlobalVariable(global)))
    }

    fn declare_global(&mut self, index: usize) -> Result<Handle<naga::GlobalVariable>> {
        let variable = &self.program.variables[index];
        let space = match variable.view.space {
            Space::Function | Space::Private => {
                self.allocate(&variable.ty, Some(variable.span))?;
                AddressSpace::Private
            }
            Space::Workgroup => AddressSpace::WorkGroup,
            Space::Uniform => AddressSpace::Uniform,
            Space::Storage if variable.view.writable => {
                AddressSpace::Storage { access: StorageAccess::LOAD | StorageAccess::STORE }
            }
            Space::Storage => AddressSpace::Storage { access: StorageAccess::LOAD },
            Space::Immediate => AddressSpace::Immediate,
            Space::Handle => AddressSpace::Handle,
        };
        let ty = match packed_uniform::is_packed(variable) {
            true => {
                let container = packed_uniform::container(variable);
                check_size(&variable.ty, container.layout().size)?;
                self.ty(&container)?
            }
            false if matches!(variable.ty, Type::Buffer(_)) => self.ty(&self.buffer_container(index)?)?,
            false if immediates::is_in_words(variable) => self.ty(&immediates::container(variable))?,
            false if space == AddressSpace::Private => {
                self.ty(&variable.ty).map(|ty| self.stored_type(ty))?
            }
            false => self.ty(&variable.ty)?,
        };
        let value = variable.initializer.as_ref().map(|value| self.overrides.evaluate(value)).transpose()?;
        let global = self.add_global(&variable.name, space, ty);
        self.module.global_variables[global].binding = variable.binding;
        if space == AddressSpace::Private {
            self.set_initial_value(global, value, &variable.ty)?;
        }
        if let Type::Texture(Texture { class: ImageClass::External, .. }) = variable.ty {
            self.external_textures.extend(variable.binding);
        }
        self.globals.insert(index, global);
        Ok(global)
    }

    pub(super) fn add_global(
        &mut self,
        name: &str,
        space: AddressSpace,
        ty: Handle<naga::Type>,
    ) -> Handle<naga::GlobalVariable> {
        let (name, memory_decorations) = (Some(name.to_owned()), naga::MemoryDecorations::empty());
        let global = naga::GlobalVariable { name, space, binding: None, ty, init: None, memory_decorations };
        self.module.global_variables.append(global, NOWHERE)
    }
}
