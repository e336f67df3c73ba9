//! How much of an invocation's `private` and `function` memory is indexed at run time, and so cannot be kept in
//! registers. SwiftShader puts it on a stack of a fixed size, and ends the process if it does not fit.

use naga::{
    AddressSpace, Block, Expression, FastHashMap, FastHashSet, Function, Handle, Literal, Module, Statement,
};

use super::sizes::Sizes;

/// So many loaded values can be live at once without the stack, and at most so many more are counted.
const REGISTERS: u64 = 64;
const MOST_SPILLS: u64 = 2048;

/// In scalars. A function's variables count once for each call, as they do when it is inlined. Values that may be
/// spilled beside them count too.
pub fn indexed_scalars(module: &Module) -> u64 {
    let (mut sizes, mut globals, mut callees) = (Sizes::default(), FastHashSet::default(), Vec::<u64>::new());
    let entry_points = module.entry_points.iter().map(|entry| &entry.function);
    let mut loads = 0u64;
    let mut indexes_argument: Vec<FastHashSet<u32>> = Vec::new();
    for function in module.functions.iter().map(|(_, function)| function).chain(entry_points) {
        let accesses = function.expressions.iter().filter_map(|(_, expression)| match *expression {
            Expression::Access { base, .. } => Some(base),
            _ => None,
        });
        let (mut indexed, mut scalars) = (accesses.collect::<Vec<_>>(), 0u64);
        each_call(function, &function.body, &mut |callee, arguments| {
            scalars += callees[callee.index()];
            indexed.extend(indexes_argument[callee.index()].iter().map(|&at| arguments[at as usize]));
        });
        let (mut locals, mut arguments) = (FastHashSet::default(), FastHashSet::default());
        // naga puts a value in a variable of its own, to index it.
        let mut values = FastHashMap::default();
        for base in indexed {
            let whole = root(function, base);
            match function.expressions[whole] {
                Expression::LocalVariable(local) => _ = locals.insert(local),
                Expression::GlobalVariable(global) => _ = globals.insert(global),
                Expression::FunctionArgument(at) => _ = arguments.insert(at),
                Expression::Compose { ty, .. } => _ = values.insert(whole, ty),
                Expression::CallResult(callee) => {
                    values.extend(module.functions[callee].result.as_ref().map(|it| (whole, it.ty)))
                }
                _ => {}
            }
        }
        scalars += locals.iter().map(|&it| sizes.of(module, function.local_variables[it].ty).0).sum::<u64>();
        scalars += values.values().map(|&ty| sizes.of(module, ty).0).sum::<u64>();
        loads += function.expressions.iter().filter(|(_, it)| matches!(it, Expression::Load { .. })).count()
            as u64;
        callees.push(scalars);
        indexes_argument.push(arguments);
    }
    let globals = globals.iter().map(|&global| &module.global_variables[global]);
    let private = globals.filter(|global| global.space == AddressSpace::Private);
    let spills = loads.saturating_sub(REGISTERS).min(MOST_SPILLS);
    private.map(|global| sizes.of(module, global.ty).0).sum::<u64>()
        + callees.last().copied().unwrap_or(0)
        + spills
}

fn root(function: &Function, mut part: Handle<Expression>) -> Handle<Expression> {
    while let Expression::Access { base, .. } | Expression::AccessIndex { base, .. } =
        function.expressions[part]
    {
        part = base;
    }
    part
}

/// Leaves out those in a branch that is known not to be taken, as under an override.
fn each_call(
    caller: &Function,
    block: &Block,
    action: &mut impl FnMut(Handle<Function>, &[Handle<Expression>]),
) {
    for statement in block {
        let inner: Vec<&Block> = match statement {
            Statement::Call { function, arguments, .. } => {
                action(*function, arguments);
                continue;
            }
            Statement::If { condition, accept, reject } => match caller.expressions[*condition] {
                Expression::Literal(Literal::Bool(is_taken)) => vec![if is_taken { accept } else { reject }],
                _ => vec![accept, reject],
            },
            Statement::Block(block) => vec![block],
            Statement::Switch { cases, .. } => cases.iter().map(|case| &case.body).collect(),
            Statement::Loop { body, continuing, .. } => vec![body, continuing],
            _ => continue,
        };
        inner.into_iter().for_each(|block| each_call(caller, block, action));
    }
}
