//! How much of an invocation's `private` and `function` memory is indexed at run time, and so cannot be kept in
//! registers. SwiftShader puts it on a stack of a fixed size, and ends the process if it does not fit.

use naga::{AddressSpace, Block, Expression, FastHashSet, Function, Handle, Module, Statement};

use super::sizes::Sizes;

/// In scalars. A function's variables count once for each call, as they do when it is inlined.
pub fn indexed_scalars(module: &Module) -> u64 {
    let (mut sizes, mut globals, mut callees) = (Sizes::default(), FastHashSet::default(), Vec::<u64>::new());
    let entry_points = module.entry_points.iter().map(|entry| &entry.function);
    let mut indexes_argument: Vec<FastHashSet<u32>> = Vec::new();
    for function in module.functions.iter().map(|(_, function)| function).chain(entry_points) {
        let accesses = function.expressions.iter().filter_map(|(_, expression)| match *expression {
            Expression::Access { base, .. } => Some(base),
            _ => None,
        });
        let (mut indexed, mut scalars) = (accesses.collect::<Vec<_>>(), 0u64);
        each_call(&function.body, &mut |callee, arguments| {
            scalars += callees[callee.index()];
            indexed.extend(indexes_argument[callee.index()].iter().map(|&at| arguments[at as usize]));
        });
        let (mut locals, mut arguments) = (FastHashSet::default(), FastHashSet::default());
        for base in indexed {
            match *root(function, base) {
                Expression::LocalVariable(local) => _ = locals.insert(local),
                Expression::GlobalVariable(global) => _ = globals.insert(global),
                Expression::FunctionArgument(at) => _ = arguments.insert(at),
                _ => {}
            }
        }
        scalars += locals.iter().map(|&it| sizes.of(module, function.local_variables[it].ty).0).sum::<u64>();
        callees.push(scalars);
        indexes_argument.push(arguments);
    }
    let globals = globals.iter().map(|&global| &module.global_variables[global]);
    let private = globals.filter(|global| global.space == AddressSpace::Private);
    private.map(|global| sizes.of(module, global.ty).0).sum::<u64>() + callees.last().copied().unwrap_or(0)
}

fn root(function: &Function, mut part: Handle<Expression>) -> &Expression {
    while let Expression::Access { base, .. } | Expression::AccessIndex { base, .. } =
        function.expressions[part]
    {
        part = base;
    }
    &function.expressions[part]
}

fn each_call(block: &Block, action: &mut impl FnMut(Handle<Function>, &[Handle<Expression>])) {
    super::finite_loops::visit(block, &mut |statement| {
        if let Statement::Call { function, arguments, .. } = statement {
            action(*function, arguments);
        }
    });
}
