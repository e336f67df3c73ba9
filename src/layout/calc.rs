//! Math functions with a percentage in them, whose basis is known only during layout.

use taffy::CalcHandle;

use super::bounded;

enum Step {
    Number(f32),
    Percent(f32),
    Apply(fn(f32, f32) -> f32),
}

/// An expression in postfix order, such as `100% 16 - 600 min`.
pub struct Calc(Vec<Step>);

impl Calc {
    pub fn parse(text: &str) -> Option<Self> {
        let step = |word: &str| {
            Some(match word {
                "+" => Step::Apply(|a, b| a + b),
                "-" => Step::Apply(|a, b| a - b),
                "*" => Step::Apply(|a, b| a * b),
                "/" => Step::Apply(|a, b| a / b),
                "min" => Step::Apply(f32::min),
                "max" => Step::Apply(f32::max),
                _ => match word.strip_suffix('%') {
                    Some(percent) => Step::Percent(percent.parse().ok()?),
                    None => Step::Number(word.parse().ok()?),
                },
            })
        };
        text.split(' ').map(step).collect::<Option<_>>().map(Self)
    }

    pub fn resolve(&self, basis: f32) -> f32 {
        let mut stack = Vec::new();
        for step in &self.0 {
            let value = match step {
                Step::Number(number) => *number,
                Step::Percent(percent) => basis * percent / 100.0,
                Step::Apply(operator) => {
                    let right = stack.pop().unwrap_or(0.0);
                    operator(stack.pop().unwrap_or(0.0), right)
                }
            };
            stack.push(value);
        }
        bounded(stack.pop().unwrap_or(0.0))
    }
}

/// Taffy needs a handle that is not zero, and keeps its lowest three bits for itself.
pub fn handle(index: u32) -> CalcHandle {
    CalcHandle::from_bits((u64::from(index) + 1) << 3)
}

pub fn index(handle: CalcHandle) -> usize {
    (handle.to_bits() >> 3) as usize - 1
}
