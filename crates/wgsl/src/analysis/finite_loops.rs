//! Proves that a shader's loops end.
//!
//! A driver may assume that every loop ends, and drop bounds checks around one that does not. So wgpu adds a
//! counter to each loop, which slows a tight one. A module whose loops provably end needs none.
//!
//! The proof knows one pattern: the loop starts by comparing a local integer with a bound, and the only write to
//! that integer moves it towards the bound by a constant step that cannot wrap around. It reads the lowered
//! module, in which overrides have become constants. Any other loop is taken not to end, which is always safe.

use naga::{BinaryOperator as Op, Block, Expression, Function, Handle, Literal, Module, Statement};

type Value = Handle<Expression>;
type Local = Handle<naga::LocalVariable>;

/// Whether every loop counts a local integer towards a bound that it cannot step over.
pub fn all_loops_end(module: &Module) -> bool {
    let entry_points = module.entry_points.iter().map(|entry| &entry.function);
    module.functions.iter().map(|(_, function)| function).chain(entry_points).all(|function| {
        let scope = Scope { function };
        !any(&function.body, &mut |statement| match statement {
            Statement::Loop { body, continuing, .. } => scope.prove(body, continuing).is_none(),
            _ => false,
        })
    })
}

/// The most turns of the loop that ends `statements`, if it counts from one constant to another.
pub fn turns(function: &Function, statements: &[Statement]) -> Option<u32> {
    let [.., Statement::Store { pointer, value }, Statement::Loop { body, continuing, .. }] = statements
    else {
        return None;
    };
    let scope = Scope { function };
    let count = scope.prove(body, continuing).filter(|count| scope.local(*pointer) == Some(count.counter))?;
    let distance = scope.integer(count.bound)?.0 + count.overshoot - scope.integer(*value)?.0;
    u32::try_from((distance / count.step).max(0)).ok()
}

/// Whether `test` holds for a statement of `block`, at any depth.
fn any(block: &Block, test: &mut impl FnMut(&Statement) -> bool) -> bool {
    block.iter().any(|statement| {
        test(statement)
            || match statement {
                Statement::Block(inner) => any(inner, test),
                Statement::If { accept, reject, .. } => any(accept, test) || any(reject, test),
                Statement::Switch { cases, .. } => cases.iter().any(|case| any(&case.body, test)),
                Statement::Loop { body, continuing, .. } => any(body, test) || any(continuing, test),
                _ => false,
            }
    })
}

pub fn visit(block: &Block, action: &mut impl FnMut(&Statement)) {
    any(block, &mut |statement| {
        action(statement);
        false
    });
}

struct Count {
    counter: Local,
    bound: Value,
    /// Negative for a count downwards.
    step: i64,
    /// How far past the bound the counter can get.
    overshoot: i64,
}

struct Scope<'a> {
    function: &'a Function,
}

impl Scope<'_> {
    /// Recognises `for (…; i < bound; i += step)`, counting up or down, where nothing else writes `i`.
    fn prove(&self, body: &Block, continuing: &Block) -> Option<Count> {
        let blocks = [body, continuing];
        let (comparison, compared, bound) = self.binary(first_exit(body)?.1)?;
        let counter = self.loaded_within(blocks, compared)?;
        if self.count_writes(blocks, counter) != 1 {
            return None;
        }
        let update = continuing.iter().find_map(|statement| match *statement {
            Statement::Store { pointer, value } if self.local(pointer) == Some(counter) => Some(value),
            _ => None,
        })?;
        let (direction, stepped, step) = self.binary(update)?;
        let (step, range) = self.integer(step).filter(|(step, _)| *step > 0)?;

        let overshoot = match (comparison, direction) {
            (Op::Less, Op::Add) => step - 1,
            (Op::LessEqual, Op::Add) => step,
            (Op::Greater, Op::Subtract) => 1 - step,
            (Op::GreaterEqual, Op::Subtract) => -step,
            _ => return None,
        };
        let cannot_wrap = overshoot == 0 || range.contains(&(self.integer(bound)?.0 + overshoot));
        let steps_from_counter = self.loaded_within(blocks, stepped) == Some(counter);
        let step = if direction == Op::Add { step } else { -step };
        (cannot_wrap && steps_from_counter).then_some(Count { counter, bound, step, overshoot })
    }

    /// The variable that `value` is read from each time round. A load from before the loop, as in `let`,
    /// would always give the same value.
    fn loaded_within(&self, blocks: [&Block; 2], value: Value) -> Option<Local> {
        let Expression::Load { pointer } = self.function.expressions[value] else { return None };
        let mut emits_value = |statement: &Statement| match statement {
            Statement::Emit(range) => range.index_range().contains(&(value.index() as u32)),
            _ => false,
        };
        let is_fresh = blocks.iter().any(|block| any(block, &mut emits_value));
        self.local(pointer).filter(|_| is_fresh)
    }

    /// Passing a pointer to `variable` counts as a write.
    fn count_writes(&self, blocks: [&Block; 2], variable: Local) -> usize {
        let is_variable = |pointer: Value| self.local(pointer) == Some(variable);
        let mut writes = 0;
        for block in blocks {
            visit(block, &mut |statement| match statement {
                Statement::Store { pointer, .. } => writes += usize::from(is_variable(*pointer)),
                Statement::Call { arguments, .. } => {
                    writes += arguments.iter().filter(|&&argument| is_variable(argument)).count()
                }
                _ => {}
            });
        }
        writes
    }

    fn local(&self, pointer: Value) -> Option<Local> {
        match self.function.expressions[pointer] {
            Expression::LocalVariable(local) => Some(local),
            _ => None,
        }
    }

    fn binary(&self, value: Value) -> Option<(Op, Value, Value)> {
        match self.function.expressions[value] {
            Expression::Binary { op, left, right } => Some((op, left, right)),
            _ => None,
        }
    }

    /// A constant integer, and the range of its type.
    fn integer(&self, value: Value) -> Option<(i64, std::ops::RangeInclusive<i64>)> {
        match self.function.expressions[value] {
            Expression::Literal(Literal::U32(value)) => Some((value.into(), 0..=u32::MAX.into())),
            Expression::Literal(Literal::I32(value)) => {
                Some((value.into(), i32::MIN.into()..=i32::MAX.into()))
            }
            _ => None,
        }
    }
}

/// Where a loop's body starts by breaking unless a condition holds, and that condition.
pub fn first_exit(body: &Block) -> Option<(usize, Value)> {
    match body.iter().enumerate().find(|(_, statement)| !matches!(statement, Statement::Emit(_)))? {
        (at, Statement::If { condition, reject, .. }) if matches!(reject[..], [Statement::Break]) => {
            Some((at, *condition))
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    fn ends(body: &str) -> bool {
        let source = format!(
            "const N = 512u; var<private> n: u32; fn reset(p: ptr<function, u32>) {{ *p = 0; }}
            @compute @workgroup_size(1) fn main() {{ {body} }}"
        );
        let options = crate::Options { capabilities: Default::default() };
        let compilation = crate::compile(&source, &options);
        let shader = compilation.shader.expect("the shader compiles");
        super::all_loops_end(
            &shader.specialize(naga::ShaderStage::Compute, None, &[]).expect("it has an entry point").module,
        )
    }

    #[test]
    fn counted_loops_end() {
        for body in [
            "for (var i = 0u; i < n; i++) { n += 1; }",
            "for (var i = 0u; i <= N; i += 4) { if n == 3 { continue; } }",
            "for (var i = 9; i >= 0; i--) { for (var j = n; j > 0; j--) {} }",
            "for (var i = 0u; i < N; i++) { var other = i; reset(&other); }",
        ] {
            assert!(ends(body), "{body}");
        }
    }

    #[test]
    fn loops_that_may_not_end_keep_their_counter() {
        for body in [
            "for (var i = 0u; i <= n; i++) {}",
            "for (var i = 0u; i < n; i += 2) {}",
            "for (var i = 0u; i < 0xffffffffu; i += 2) {}",
            "for (var i = 9u; i >= 0; i--) {}",
            "for (var i = 0u; i < N; i += 0) {}",
            "for (var i = 0u; i < N; i--) {}",
            "for (var i = 0u; i != N; i++) {}",
            "for (var i = 0u; i < N; i += n) {}",
            "for (n = 0; n < N; n++) {}",
            "var i = 0u; while i < N { if n == 0 { continue; } i++; }",
            "var i = 0u; loop { n++; if i >= N { break; } continuing { i++; } }",
            "for (var i = 0u; i < N; i++) { switch n { default { i = 0; } } }",
            "for (var i = 0u; i < N; i++) { if n == 1 { i = 0; } }",
            "for (var i = 0u; i < N; i++) { reset(&i); }",
            "for (var i = 0u; i < N; i++) { while n == 0 {} }",
            "for (var i = 0.0; i < 1e9; i += 1.0) {}",
            "var j = 0u; for (var i = 0u; i < N; i = j + 1) {}",
            "var i = 0u; let first = i; for (; first < N; i++) {}",
            "var i = 0u; let first = i; for (; i < N; i = first + 1) {}",
        ] {
            assert!(!ends(body), "{body}");
        }
    }
}
