//! Zero values spelled out as literals, for a driver that folds null constants wrongly.
//!
//! naga writes a zero value, and the start of a variable with no initializer, as SPIR-V's `OpConstantNull`. In
//! `var v: vec2u; v.x = 3;` an optimizer then finds a vector of one number and one null. SwiftShader's gives 0 for
//! that component of a bitwise operation or a comparison, whatever the other operand is.

use naga::{
    AddressSpace, Arena, ArraySize, Constant, Expression, FastHashMap, Function, Handle, Literal, Module,
    Span, Type, TypeInner, UniqueArena,
};

/// A global expression, and the number of scalars in it.
type Spelled = (Handle<Expression>, usize);

struct Speller<'m> {
    most_scalars: usize,
    types: &'m mut UniqueArena<Type>,
    constants: &'m mut Arena<Constant>,
    /// The module's new global expressions.
    expressions: Arena<Expression>,
    spelled: FastHashMap<Handle<Type>, Option<Spelled>>,
    declared: FastHashMap<Handle<Type>, Handle<Constant>>,
}

/// Leaves no zero value of up to `most_scalars`, and no such `private` or `function` variable without an
/// initializer.
pub fn spell_out_zeros(module: &mut Module, most_scalars: usize) {
    let mut speller = Speller {
        most_scalars,
        types: &mut module.types,
        constants: &mut module.constants,
        expressions: Arena::new(),
        spelled: FastHashMap::default(),
        declared: FastHashMap::default(),
    };
    let moved = speller.take_over(&module.global_expressions);
    for (_, constant) in speller.constants.iter_mut() {
        constant.init = moved[constant.init.index()];
    }
    for (_, global) in module.global_variables.iter_mut() {
        global.init = match global.init {
            Some(init) => Some(moved[init.index()]),
            None if global.space == AddressSpace::Private => speller.zero(global.ty).map(|(zero, _)| zero),
            None => None,
        };
    }
    let helpers = module.functions.iter_mut().map(|(_, function)| function);
    for function in helpers.chain(module.entry_points.iter_mut().map(|entry| &mut entry.function)) {
        speller.function(function);
    }
    module.global_expressions = speller.expressions;
}

impl Speller<'_> {
    /// Copies `old`, and gives the new handle of each expression. A value's parts have to come before it, so a
    /// zero cannot be spelled where it stands.
    fn take_over(&mut self, old: &Arena<Expression>) -> Vec<Handle<Expression>> {
        let mut moved: Vec<Handle<Expression>> = Vec::with_capacity(old.len());
        for (_, expression) in old.iter() {
            let handle = match *expression {
                Expression::ZeroValue(ty) => match self.zero(ty) {
                    Some((zero, _)) => zero,
                    None => self.append(Expression::ZeroValue(ty)),
                },
                Expression::Compose { ty, ref components } => {
                    let components = components.iter().map(|part| moved[part.index()]).collect();
                    self.append(Expression::Compose { ty, components })
                }
                // Lowering puts nothing else here that refers to an expression.
                ref leaf => self.append(leaf.clone()),
            };
            moved.push(handle);
        }
        moved
    }

    fn function(&mut self, function: &mut Function) {
        for (_, expression) in function.expressions.iter_mut() {
            if let Expression::ZeroValue(ty) = *expression
                && let Some(zero) = self.constant(ty)
            {
                *expression = zero;
            }
        }
        for (_, variable) in function.local_variables.iter_mut().filter(|(_, local)| local.init.is_none()) {
            let zero = self.constant(variable.ty);
            variable.init = zero.map(|zero| function.expressions.append(zero, Span::UNDEFINED));
        }
    }

    /// A zero as a function names it.
    fn constant(&mut self, ty: Handle<Type>) -> Option<Expression> {
        let (init, _) = self.zero(ty)?;
        let declare = || self.constants.append(Constant { name: None, ty, init }, Span::UNDEFINED);
        Some(Expression::Constant(*self.declared.entry(ty).or_insert_with(declare)))
    }

    /// `None` for a type that is too large.
    fn zero(&mut self, ty: Handle<Type>) -> Option<Spelled> {
        if let Some(&known) = self.spelled.get(&ty) {
            return known;
        }
        let zero = self.spell(ty);
        self.spelled.insert(ty, zero);
        zero
    }

    fn spell(&mut self, ty: Handle<Type>) -> Option<Spelled> {
        let part_types = match self.types[ty].inner {
            TypeInner::Scalar(scalar) => {
                return Some((self.append(Expression::Literal(Literal::zero(scalar)?)), 1));
            }
            TypeInner::Vector { size, scalar } => vec![self.intern(TypeInner::Scalar(scalar)); size as usize],
            TypeInner::Matrix { columns, rows, scalar } => {
                vec![self.intern(TypeInner::Vector { size: rows, scalar }); columns as usize]
            }
            TypeInner::Array { base, size: ArraySize::Constant(count), .. }
                if count.get() as usize <= self.most_scalars =>
            {
                vec![base; count.get() as usize]
            }
            TypeInner::Struct { ref members, .. } => members.iter().map(|member| member.ty).collect(),
            _ => return None,
        };
        let parts = part_types.into_iter().map(|part| self.zero(part)).collect::<Option<Vec<_>>>()?;
        let scalars = parts.iter().map(|&(_, scalars)| scalars).sum();
        let components = parts.into_iter().map(|(part, _)| part).collect();
        (scalars <= self.most_scalars).then(|| (self.append(Expression::Compose { ty, components }), scalars))
    }

    fn intern(&mut self, inner: TypeInner) -> Handle<Type> {
        self.types.insert(Type { name: None, inner }, Span::UNDEFINED)
    }

    fn append(&mut self, expression: Expression) -> Handle<Expression> {
        self.expressions.append(expression, Span::UNDEFINED)
    }
}
