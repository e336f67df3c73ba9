//! Names for parts of deep expressions, since the compilers of MSL and HLSL refuse 256 nested brackets.
//!
//! naga writes a value that is used once inside the expression that uses it, even if the shader gave it a `let`.
//! A value that has a name gets a statement of its own.

use naga::{Expression, Function, Module, TypeInner};

/// One operation can take three brackets.
const DEEPEST: u32 = 32;

pub fn name_deep_expressions(module: &mut Module) {
    let helpers = module.functions.iter_mut().map(|(_, function)| function);
    for function in helpers.chain(module.entry_points.iter_mut().map(|entry| &mut entry.function)) {
        name_in(function, &module.types);
    }
}

fn name_in(function: &mut Function, types: &naga::UniqueArena<naga::Type>) {
    let (mut depths, mut pointers) = (Vec::<u32>::new(), Vec::<bool>::new());
    for (id, expression) in function.expressions.iter() {
        let is_pointer = match *expression {
            Expression::GlobalVariable(_) | Expression::LocalVariable(_) => true,
            Expression::FunctionArgument(at) => {
                matches!(types[function.arguments[at as usize].ty].inner, TypeInner::Pointer { .. })
            }
            Expression::Access { base, .. } | Expression::AccessIndex { base, .. } => pointers[base.index()],
            _ => false,
        };
        let deepest = |operands: &[super::Id]| operands.iter().map(|each| depths[each.index()] + 1).max();
        let depth = match *expression {
            Expression::AccessIndex { base: operand, .. }
            | Expression::Splat { value: operand, .. }
            | Expression::Swizzle { vector: operand, .. }
            | Expression::Unary { expr: operand, .. }
            | Expression::As { expr: operand, .. }
            | Expression::Bitcast { expr: operand, .. }
            | Expression::Relational { argument: operand, .. } => deepest(&[operand]),
            Expression::Access { base, index } => deepest(&[base, index]),
            Expression::Binary { left, right, .. } => deepest(&[left, right]),
            Expression::Select { condition, accept, reject } => deepest(&[condition, accept, reject]),
            Expression::Math { arg, arg1, arg2, arg3, .. } => {
                deepest(&[Some(arg), arg1, arg2, arg3].map(|each| each.unwrap_or(arg)))
            }
            Expression::Compose { ref components, .. } => deepest(components),
            // naga names what it reads from memory, and the results of statements.
            _ => None,
        };
        let depth = depth.unwrap_or(0);
        let gets_name = depth >= DEEPEST && !is_pointer;
        if gets_name {
            function.named_expressions.insert(id, "part".into());
        }
        depths.push(if gets_name { 0 } else { depth });
        pointers.push(is_pointer);
    }
}
