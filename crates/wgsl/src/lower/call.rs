//! Functions and calls.
//!
//! naga's back ends take only pointers to whole `function` and `private` variables as arguments. So a
//! function is lowered once for each shape of the pointers, textures and samplers that it is given: the
//! copy names module-scope roots directly, and takes the rest, local roots and dynamic indices, as arguments.

use naga::{AddressSpace, Expression, Handle, Statement, TypeInner};

use super::builder::{Body, Local};
use super::place::{Place, Root, Step, is_place};
use super::{Id, Lowerer, NOWHERE, buffer};
use crate::diagnostic::Result;
use crate::tree::Expr;
use crate::types::Type;

/// A function, and the shapes of the places among its arguments.
pub type Key = (usize, Vec<Place<()>>);

#[derive(Clone, Copy)]
pub struct Instance {
    function: Handle<naga::Function>,
    /// What a call of it adds to [`Lowerer::work`].
    work: u64,
}

/// Moves the run-time parts of `place` to `arguments`.
fn take_shape(place: Place, arguments: &mut Vec<Id>) -> Place<()> {
    let root = match place.root {
        Root::Global(index) => Root::Global(index),
        Root::Variable(table) => Root::Variable(table),
        Root::Narrowed(index, bytes) => Root::Narrowed(index, bytes),
        Root::View(view) => Root::View(view.map(|number| arguments.push(number))),
        Root::Local(pointer, ty) => {
            arguments.push(pointer);
            Root::Local((), ty)
        }
    };
    let step = |step| match step {
        Step::Fixed(index) => Step::Fixed(index),
        Step::Dynamic(index, scalar) => {
            arguments.push(index);
            Step::Dynamic((), scalar)
        }
    };
    Place { root, path: place.path.into_iter().map(step).collect() }
}

impl Lowerer<'_> {
    pub(super) fn call(&mut self, callee: usize, args: &[Expr]) -> Result<Option<Id>> {
        let (mut arguments, mut shapes) = (Vec::with_capacity(args.len()), Vec::new());
        for (at, arg) in args.iter().enumerate() {
            if is_place(&arg.ty) {
                let place =
                    buffer::narrowed(self.place(arg)?, &self.program.functions[callee].parameters[at].ty);
                shapes.push(take_shape(place, &mut arguments));
            } else if self.needs_home(callee, at, &arg.ty) {
                shapes.push(take_shape(self.argument_home(arg, callee, args)?, &mut arguments));
            } else {
                arguments.push(self.value(arg)?);
            }
        }
        self.call_instance((callee, shapes), arguments)
    }

    pub(super) fn call_instance(&mut self, key: Key, arguments: Vec<Id>) -> Result<Option<Id>> {
        let function = self.nested(|this| {
            if let Some(instance) = this.instances.get(&key) {
                this.work += instance.work;
                return Ok(instance.function);
            }
            let instance = this.instantiate(&key)?;
            this.instances.insert(key, instance);
            Ok(instance.function)
        })?;
        if self.module.functions[function].result.is_none() {
            self.push(Statement::Call { function, arguments, result: None });
            return Ok(None);
        }
        let call = |result| Statement::Call { function, arguments, result: Some(result) };
        Ok(Some(self.produce(Expression::CallResult(function), call)))
    }

    fn instantiate(&mut self, (index, shapes): &Key) -> Result<Instance> {
        let source = &self.program.functions[*index];
        let is_called_in_loop = self.called_in_loops.get(*index) == Some(&true);
        let work_before = self.work;
        let caller = std::mem::replace(
            &mut self.body,
            Body { source: *index, is_called_in_loop, locals: vec![None; source.locals], ..Body::default() },
        );
        let mut shapes = shapes.iter();
        for (at, parameter) in source.parameters.iter().enumerate() {
            let has_home = self.needs_home(*index, at, &parameter.ty);
            let shape = if has_home || is_place(&parameter.ty) { shapes.next() } else { None };
            self.body.locals[at] = Some(match shape {
                Some(shape) if has_home => Local::Home(self.place_parameter(shape)?),
                Some(shape) => Local::Place(self.place_parameter(shape)?),
                None => {
                    let ty = self.ty(&parameter.ty)?;
                    Local::Value(self.argument(ty, None))
                }
            });
        }
        self.function_body(source)?;
        let result = &source.result.ty;
        if *result != Type::Void {
            self.body.function.result = Some(naga::FunctionResult { ty: self.ty(result)?, binding: None });
        }
        // Shading languages without WGSL's behavior analysis want a `return` even where none is reached.
        if !matches!(self.body.function.body.last(), Some(Statement::Return { .. })) {
            let value = if *result == Type::Void { None } else { Some(self.zero(result)?) };
            self.push(Statement::Return { value });
        }
        let built = std::mem::replace(&mut self.body, caller).function;
        let function = naga::Function { name: Some(source.name.clone()), ..built };
        Ok(Instance {
            function: self.module.functions.append(function, NOWHERE),
            work: self.work - work_before,
        })
    }

    /// Declares the arguments that [`take_shape`] passes.
    fn place_parameter(&mut self, shape: &Place<()>) -> Result<Place> {
        let root = match shape.root {
            Root::Global(index) => Root::Global(index),
            Root::Variable(table) => Root::Variable(table),
            Root::Narrowed(index, bytes) => Root::Narrowed(index, bytes),
            Root::View(view) => {
                let word = self.ty(&Type::U32)?;
                Root::View(view.map(|()| self.argument(word, None)))
            }
            Root::Local((), base) => {
                let ty = self.intern(TypeInner::Pointer { base, space: AddressSpace::Function });
                Root::Local(self.argument(ty, None), base)
            }
        };
        let step = |step: &Step<()>| match *step {
            Step::Fixed(index) => Ok(Step::Fixed(index)),
            Step::Dynamic((), scalar) => {
                let ty = self.ty(&Type::Scalar(scalar))?;
                Ok(Step::Dynamic(self.argument(ty, None), scalar))
            }
        };
        Ok(Place { root, path: shape.path.iter().map(step).collect::<Result<_>>()? })
    }
}
