//! Reads and rewrites the outputs of a lowered module's one entry point.

use wgpu::naga::{
    Arena, Binding, Expression, Function, FunctionResult, Handle, Module, Range, Span, Statement,
    StructMember, Type, TypeInner,
};

pub type Output = (Binding, Handle<Type>);

pub fn of(module: &Module) -> Vec<Output> {
    let Some(result) = module.entry_points.first().and_then(|entry| entry.function.result.as_ref()) else {
        return Vec::new();
    };
    match (&result.binding, &module.types[result.ty].inner) {
        (Some(binding), _) => vec![(binding.clone(), result.ty)],
        (None, TypeInner::Struct { members, .. }) => {
            members.iter().filter_map(|member| Some((member.binding.clone()?, member.ty))).collect()
        }
        _ => Vec::new(),
    }
}

pub fn intern(module: &mut Module, inner: TypeInner) -> Handle<Type> {
    module.types.insert(Type { name: None, inner }, Span::UNDEFINED)
}

/// Replaces the entry point with one that calls it, and has `outputs`. `edit` is given the values of the old
/// outputs, and turns them into those of the new.
pub fn rewrite(
    module: &mut Module,
    outputs: Vec<Output>,
    edit: impl FnOnce(&mut Vec<Handle<Expression>>, &mut dyn FnMut(Expression) -> Handle<Expression>),
) {
    // No output takes more than 16 bytes.
    let (old_count, span) = (of(module).len() as u32, outputs.len() as u32 * 16);
    let members = outputs.into_iter().zip(0..).map(|((binding, ty), index)| StructMember {
        name: None,
        ty,
        binding: Some(binding),
        offset: index * 16,
    });
    let ty = intern(module, TypeInner::Struct { members: members.collect(), span });

    let mut inner = std::mem::take(&mut module.entry_points[0].function);
    let (name, parameters) = (inner.name.take(), inner.arguments.clone());
    inner.arguments.iter_mut().for_each(|argument| argument.binding = None);
    let is_bare = inner.result.as_mut().and_then(|result| result.binding.take()).is_some();
    let has_result = inner.result.is_some();
    let function = module.functions.append(inner, Span::UNDEFINED);

    let mut expressions = Arena::new();
    let mut declare = |expression| expressions.append(expression, Span::UNDEFINED);
    let arguments = (0..parameters.len() as u32).map(|index| declare(Expression::FunctionArgument(index)));
    let arguments = arguments.collect();
    let result = has_result.then(|| declare(Expression::CallResult(function)));
    let mut body = vec![Statement::Call { function, arguments, result }];
    let mut add = |expression: Expression| {
        let is_emitted = !expression.needs_pre_emit();
        let handle = expressions.append(expression, Span::UNDEFINED);
        body.extend(is_emitted.then(|| Statement::Emit(Range::new_from_bounds(handle, handle))));
        handle
    };
    let mut components = match result {
        Some(base) if !is_bare => {
            (0..old_count).map(|index| add(Expression::AccessIndex { base, index })).collect()
        }
        _ => Vec::from_iter(result),
    };
    edit(&mut components, &mut add);
    let value = add(Expression::Compose { ty, components });
    body.push(Statement::Return { value: Some(value) });
    module.entry_points[0].function = Function {
        name,
        arguments: parameters,
        result: Some(FunctionResult { ty, binding: None }),
        expressions,
        body: body.into(),
        ..Function::default()
    };
}
