//! Module-scope declarations, and what they share with those in a function.

use naga::{FastHashMap, ResourceBinding};

use super::attribute::{self, IO_ATTRIBUTES};
use super::expression::runtime;
use super::statement::Flow;
use super::type_name::{check_extent, check_store_type};
use super::{Checker, Meaning, entry_point};
use crate::diagnostic::{Result, Span, bail, ensure, error};
use crate::eval::Value;
use crate::limits;
use crate::syntax::ast::{self, Attribute, Declaration, DeclarationKind, Definition, Field, Name, Word};
use crate::tree::{Behavior, Block, Expr, Function, Op, Override, Phase, Port, Variable};
use crate::types::{Holds, Layout, Space, Struct, Type, View};

impl<'s> Checker<'_, 's> {
    pub(super) fn declaration(&mut self, declaration: &Declaration<'s>) -> Result<Meaning> {
        let Declaration { name, attributes, kind, .. } = declaration;
        let allowed: &[&str] = match kind {
            DeclarationKind::Var(_) => &["group", "binding"],
            DeclarationKind::Override(_) => &["id"],
            DeclarationKind::Function(_) => &[
                "vertex",
                "fragment",
                "compute",
                "workgroup_size",
                "subgroup_size",
                "must_use",
                "diagnostic",
            ],
            _ => &[],
        };
        let allowed = attribute::allow(attributes, &[allowed]);
        if !matches!(kind, DeclarationKind::Function(_)) {
            allowed.clone()?;
        }
        match kind {
            DeclarationKind::Var(definition) => self.global_variable(definition, attributes),
            DeclarationKind::Const(definition) => self.constant(definition),
            DeclarationKind::Override(definition) => self.overridable(definition, attributes),
            DeclarationKind::Alias(target) => self.ty(target).map(Meaning::Type),
            DeclarationKind::Struct(fields) => self.structure(*name, fields).map(Meaning::Type),
            DeclarationKind::Function(function) => {
                self.flow = Flow::default();
                match allowed.and_then(|()| self.heading(*name, function, attributes)) {
                    Ok(heading) => self.function(heading, &function.body, attributes),
                    Err(error) => self.body_alone(function, error).map(|()| Meaning::Failed),
                }
            }
            DeclarationKind::Assert(condition) => self.assertion(condition).map(|()| Meaning::Nothing),
        }
    }

    /// The initializer that a `let` or a `const` must have, in the declared type if there is one.
    pub(super) fn initializer(&mut self, definition: &Definition<'s>) -> Result<Expr> {
        let Word { text, span } = definition.name;
        let Some(initializer) = &definition.initializer else {
            bail!(span, "'{text}' needs an initializer; only a 'var' can get its value later")
        };
        match definition.ty.as_ref().map(|ty| self.ty(ty)).transpose()? {
            Some(ty) => self.value_of(initializer, &ty, || format!("the initializer of '{text}'")),
            None => self.value(initializer),
        }
    }

    /// The concrete type of a `var` or an `override`, and its initializer.
    pub(super) fn typed_initializer(&mut self, definition: &Definition<'s>) -> Result<(Type, Option<Expr>)> {
        match (&definition.ty, &definition.initializer) {
            (None, None) => {
                bail!(definition.name.span, "'{}' needs a type or an initializer", definition.name.text)
            }
            (Some(ty), None) => Ok((self.ty(ty)?, None)),
            (_, Some(_)) => {
                let value = self.initializer(definition)?;
                let value = self.concretize(value)?;
                Ok((value.ty.clone(), Some(value)))
            }
        }
    }

    /// The same, for an initializer that must be known before the shader runs.
    fn early_initializer(&mut self, definition: &Definition<'s>) -> Result<(Type, Option<Expr>)> {
        let (ty, initializer) = self.typed_initializer(definition)?;
        if let Some(initializer) = &initializer {
            self.require_phase(initializer, Phase::Override, "this initializer")?;
        }
        Ok((ty, initializer))
    }

    pub(super) fn variable_view(&self, definition: &Definition<'s>, default: Space) -> Result<View> {
        match &definition.template[..] {
            [] => Ok(View::of(default)),
            [space] => self.view(space, None),
            [space, access] => self.view(space, Some(access)),
            [_, _, extra, ..] => bail!(extra.span, "'var' takes an address space and an access mode at most"),
        }
    }

    pub(super) fn constant(&mut self, definition: &Definition<'s>) -> Result<Meaning> {
        let value = self.initializer(definition)?;
        self.require_phase(&value, Phase::Const, "the initializer of a 'const'").map_err(|error| {
            let keyword = match (&self.declarations[self.current].kind, value.phase) {
                (DeclarationKind::Function(_), _) => "let",
                (_, Phase::Override) => "override",
                _ => return error,
            };
            error.hint(format!("declare '{}' with '{keyword}'", definition.name.text))
        })?;
        Ok(Meaning::Expr(value))
    }

    pub(super) fn assertion(&mut self, condition: &ast::Expr<'s>) -> Result<()> {
        let value = self.condition(condition)?;
        self.require_phase(&value, Phase::Const, "an assertion")?;
        ensure!(value.value().is_some_and(Value::bool), condition.span, "this assertion is false");
        Ok(())
    }

    fn overridable(&mut self, definition: &Definition<'s>, attributes: &[Attribute<'s>]) -> Result<Meaning> {
        let Word { text, span } = definition.name;
        let (ty, initializer) = self.early_initializer(definition)?;
        ensure!(
            matches!(ty, Type::Scalar(_)),
            span,
            "an 'override' must be a scalar, and '{text}' is a '{ty}'"
        );
        let id = self.number_attribute(attributes, "id", 0..=u16::MAX.into())?;
        let key = id.map_or_else(|| text.to_owned(), |id| id.to_string());
        if let Some(other) = self.override_keys.insert(key.clone(), span) {
            return Err(
                error!(span, "another override has '@id({key})'").note(other, "this is the other one")
            );
        }
        let expr = Expr::leaf(Op::Override(self.program.overrides.len()), ty.clone(), Phase::Override, span);
        self.program.overrides.push(Override { name: text.to_owned(), key, span, ty, initializer });
        Ok(Meaning::Expr(expr))
    }

    fn global_variable(
        &mut self,
        definition: &Definition<'s>,
        attributes: &[Attribute<'s>],
    ) -> Result<Meaning> {
        let Word { text, span } = definition.name;
        let view = self.variable_view(definition, Space::Handle)?;
        ensure!(view.space != Space::Function, span, "a 'function' variable must be in a function");
        let (ty, initializer) = self.early_initializer(definition)?;
        check_store_type(view, &ty, span)?;
        let may_initialize = view.space == Space::Private;
        ensure!(
            initializer.is_none() || may_initialize,
            span,
            "a '{}' variable cannot have an initializer; at module scope only a 'private' one can",
            view.space.name()
        );
        let group = self.number_attribute(attributes, "group", 0..=u32::MAX)?;
        let binding = self.number_attribute(attributes, "binding", 0..=u32::MAX)?;
        let is_resource = matches!(view.space, Space::Uniform | Space::Storage | Space::Handle);
        let binding = match (is_resource, group, binding) {
            (true, Some(group), Some(binding)) => Some(ResourceBinding { group, binding }),
            (true, Some(_), None) => {
                bail!(span, "'{text}' is a resource, and needs '@binding' beside its '@group'")
            }
            (true, None, Some(_)) => {
                bail!(span, "'{text}' is a resource, and needs '@group' beside its '@binding'")
            }
            (true, None, None) => bail!(span, "'{text}' is a resource, and needs '@group' and '@binding'"),
            (false, None, None) => None,
            (false, ..) => {
                bail!(
                    span,
                    "'{text}' is '{}', and cannot have '@group' or '@binding'; a buffer is '<uniform>' or '<storage>'",
                    view.space.name()
                )
            }
        };
        let expr =
            runtime(Op::Global(self.program.variables.len()), Vec::new(), ty.clone(), Some(view), span);
        self.program.variables.push(Variable { name: text.to_owned(), span, ty, view, binding, initializer });
        Ok(Meaning::Expr(expr))
    }

    fn structure(&mut self, name: Word<'s>, fields: &[Field<'s>]) -> Result<Type> {
        let limit = limits::STRUCT_MEMBERS;
        ensure!(
            (1..=limit).contains(&fields.len()),
            name.span,
            "a structure must have from 1 to {limit} members"
        );
        let mut structure = Struct::new(name.text.to_owned());
        let mut names = FastHashMap::default();
        for (at, Field { attributes, name: Word { text, span }, ty }) in fields.iter().enumerate() {
            if let Some(first) = names.insert(text, *span) {
                return Err(error!(*span, "the member '{text}' is already declared")
                    .note(first, "it is first declared here"));
            }
            attribute::allow(attributes, &[IO_ATTRIBUTES, &["align", "size", "blend_src"]])?;
            let ty = self.ty(ty)?;
            ensure!(
                !ty.holds(Holds::OPAQUE | Holds::OVERRIDE_ARRAY),
                *span,
                "'{ty}' cannot be in a structure"
            );
            let is_sized = !ty.holds(Holds::RUNTIME_ARRAY);
            let is_last_array = matches!(ty, Type::Array(_)) && at + 1 == fields.len();
            ensure!(
                is_sized || is_last_array,
                *span,
                "a runtime-sized array must be the last member of the outermost structure; move '{text}', or give the array a count"
            );

            let Layout { align, size, .. } = ty.layout();
            let natural = || format!("'{ty}' has a size of {size} bytes and an alignment of {align}");
            let aligned = self
                .number_attribute(attributes, "align", align as u32..=u32::MAX)
                .map_err(|error| error.line(natural()))?;
            let aligned = aligned.map_or(align, u64::from);
            ensure!(aligned.is_power_of_two(), *span, "'@align' must be a power of two, and is {aligned}");
            let padded = self
                .number_attribute(attributes, "size", size as u32..=u32::MAX)
                .map_err(|error| error.line(natural()))?;
            ensure!(is_sized || padded.is_none(), *span, "a runtime-sized array cannot have '@size'");
            let io = self.io(attributes, &ty)?;
            structure.push(text, *span, ty, io, aligned, padded.map_or(size, u64::from));
        }
        entry_point::check_locations(&structure, name.span)?;
        let ty = structure.finish();
        check_extent(&ty, name.span)?;
        Ok(ty)
    }

    fn port(
        &mut self,
        attributes: &[Attribute<'s>],
        ty: &Name<'s>,
        span: Span,
        is_entry: bool,
    ) -> Result<Port> {
        if !is_entry
            && let Some(Attribute { name, .. }) =
                attributes.iter().find(|attribute| IO_ATTRIBUTES.contains(&attribute.name.text))
        {
            bail!(
                name.span,
                "'@{}' is valid only for an entry point, and this function has no '@vertex', '@fragment' or '@compute'",
                name.text
            );
        }
        attribute::allow(attributes, &[IO_ATTRIBUTES])?;
        let ty = self.ty(ty)?;
        Ok(Port { io: self.io(attributes, &ty)?, ty, span })
    }

    /// The function with an empty body. Its parameters become the first locals.
    fn heading(
        &mut self,
        name: Word<'s>,
        function: &ast::Function<'s>,
        attributes: &[Attribute<'s>],
    ) -> Result<Function> {
        let Word { text, span } = name;
        let stage = entry_point::stage(attributes)?;
        let limit = limits::PARAMETERS;
        ensure!(
            function.parameters.len() <= limit,
            span,
            "a function must not have more than {limit} parameters"
        );
        self.locals.clear();
        let mut parameters = Vec::with_capacity(function.parameters.len());
        for Field { attributes, name, ty } in &function.parameters {
            let port = self.port(attributes, ty, name.span, stage.is_some())?;
            ensure!(
                port.ty.can_be_passed(),
                name.span,
                "'{}' cannot be passed by value; take a pointer to it",
                port.ty
            );
            self.declare_local(port.ty.clone(), None);
            parameters.push(port);
        }
        let result = match &function.result {
            Some((attributes, ty)) => self.port(attributes, ty, ty.word.span, stage.is_some())?,
            None => Port { ty: Type::Void, io: None, span },
        };
        let returns = function.result.is_some();
        ensure!(!returns || result.ty.is_constructible(), result.span, "'{}' cannot be returned", result.ty);
        let must_use = attribute::find(attributes, "must_use").is_some();
        ensure!(returns || !must_use, span, "'@must_use' needs a return type");
        let (name, body) = (text.to_owned(), Block::of([]));
        Ok(Function { name, span, parameters, result, must_use, stage, locals: 0, body })
    }

    fn function(
        &mut self,
        heading: Function,
        body: &[ast::Statement<'s>],
        attributes: &[Attribute<'s>],
    ) -> Result<Meaning> {
        let Function { name, span, result, .. } = &heading;
        let returns = result.ty != Type::Void;
        self.flow.result = returns.then(|| result.ty.clone());
        let body = self.block(body)?;
        if self.flow.disputes_result {
            return Ok(Meaning::Failed);
        }
        if returns && body.behavior != Behavior::RETURN && !self.flow.is_unknown {
            self.findings.add(error!(
                *span,
                "'{name}' can end without returning a value; every path needs a 'return' of '{}'", result.ty
            ))?;
        }
        let index = self.program.functions.len();
        self.program.functions.push(Function { locals: self.locals.len(), body, ..heading });
        self.attempt(|this| this.entry_point(index, attributes))?;
        Ok(Meaning::Function(index))
    }
}
