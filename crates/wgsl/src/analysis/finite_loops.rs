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

/// Whether every loop counts a local integer towards a bound that it cannot step over.
pub fn all_loops_end(module: &Module) -> bool {
    let entry_points = module.entry_points.iter().map(|entry| &entry.function);
    module.functions.iter().map(|(_, function)| function).chain(entry_points).all(|function| {
        let scope = Scope { module, function };
        !any(&function.body, &mut |statement| match statement {
            Statement::Loop { body, continuing, .. } => scope.prove(body, continuing).is_none(),
            _ => false,
        })
    })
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

struct Scope<'a> {
    module: &'a Module,
    function: &'a Function,
}

impl Scope<'_> {
    /// Recognises `for (…; i < bound; i += step)`, counting up or down, where nothing else writes `i`.
    fn prove(&self, body: &Block, continuing: &Block) -> Option<()> {
        let in_loop = |test: &mut dyn FnMut(&Statement) -> bool| {
            any(body, &mut |s| test(s)) || any(continuing, &mut |s| test(s))
        };
        // A load from before the loop, as in `let`, would give the same value every time round.
        let counter_in = |value: Value| {
            let Expression::Load { pointer } = self.function.expressions[value] else { return None };
            let fresh = in_loop(
                &mut |s| matches!(s, Statement::Emit(range) if range.index_range().contains(&(value.index() as u32))),
            );
            self.local(pointer).filter(|_| fresh)
        };

        let (comparison, compared, bound) = self.binary(exit_condition(body)?)?;
        let counter = counter_in(compared)?;
        let is_counter = |pointer: &Value| self.local(*pointer) == Some(counter);

        let mut writes = 0;
        in_loop(&mut |statement| {
            writes += match statement {
                Statement::Store { pointer, .. } => usize::from(is_counter(pointer)),
                Statement::Call { arguments, .. } => arguments.iter().filter(|a| is_counter(a)).count(),
                _ => 0,
            };
            false
        });
        let update = continuing.iter().find_map(|statement| match statement {
            Statement::Store { pointer, value } if writes == 1 && is_counter(pointer) => Some(*value),
            _ => None,
        })?;
        let (direction, stepped, step) = self.binary(update)?;
        let (step, range) = self.integer(step).filter(|(step, _)| *step > 0)?;

        // How far past the bound the counter can get.
        let overshoot = match (comparison, direction) {
            (Op::Less, Op::Add) => step - 1,
            (Op::LessEqual, Op::Add) => step,
            (Op::Greater, Op::Subtract) => 1 - step,
            (Op::GreaterEqual, Op::Subtract) => -step,
            _ => return None,
        };
        let cannot_wrap = overshoot == 0 || range.contains(&(self.integer(bound)?.0 + overshoot));
        (cannot_wrap && counter_in(stepped)? == counter).then_some(())
    }

    fn local(&self, pointer: Value) -> Option<Handle<naga::LocalVariable>> {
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
        let expression = match &self.function.expressions[value] {
            Expression::Constant(constant) => {
                &self.module.global_expressions[self.module.constants[*constant].init]
            }
            other => other,
        };
        match *expression {
            Expression::Literal(Literal::U32(value)) => Some((value.into(), 0..=u32::MAX.into())),
            Expression::Literal(Literal::I32(value)) => {
                Some((value.into(), i32::MIN.into()..=i32::MAX.into()))
            }
            _ => None,
        }
    }
}

/// The condition of a loop whose body starts by breaking unless it holds.
fn exit_condition(body: &Block) -> Option<Value> {
    match body.iter().find(|statement| !matches!(statement, Statement::Emit(_)))? {
        Statement::If { condition, reject, .. } if matches!(reject[..], [Statement::Break]) => {
            Some(*condition)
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
