//! Follows a function's counters from block to block.
//!
//! A pass goes through the blocks in order. A block starts with what holds on all the branches to it from above.
//! If a branch back to it breaks that, the block assumes less and the pass is repeated: first only that the counter
//! is not negative, and then nothing. So the last pass assumed only what holds on every branch.

use rustc_hash::{FxHashMap, FxHashSet};
use spirv::Op;

use super::Instruction;
use super::values::{ANY, Values};

const NOT_NEGATIVE: u32 = i32::MAX as u32;
const MOST_PASSES: u32 = 8;
/// Of those that are bounded at one place. Forgetting a bound is always safe.
const MOST_COUNTERS: usize = 32;

/// The most that each counter can be. One that is missing may be anything.
#[derive(Clone, Default)]
struct Bounds(Vec<(u32, u32)>);

impl Bounds {
    fn get(&self, counter: u32) -> u32 {
        self.0.iter().find(|(other, _)| *other == counter).map_or(ANY, |(_, most)| *most)
    }

    fn set(&mut self, counter: u32, most: u32) {
        self.0.retain(|(other, _)| *other != counter);
        if most != ANY && self.0.len() < MOST_COUNTERS {
            self.0.push((counter, most));
        }
    }

    /// Raises each bound to at least what `other` gives for its counter.
    fn loosen(&mut self, other: impl Fn(u32) -> u32) {
        self.0.retain_mut(|(counter, most)| {
            *most = other(*counter).max(*most);
            *most != ANY
        });
    }
}

/// A condition that bounds a counter when it is `holds_if`.
struct Test {
    condition: u32,
    counter: u32,
    most: u32,
    holds_if: bool,
}

/// Gives `values` the results of `function`. Nothing if they do not settle, and then they are not to be trusted.
pub fn follow(function: &[Instruction], values: &mut Values) -> Option<()> {
    values.enter(function);
    let mut flow = Flow { counters: counters(function, values), ..Flow::default() };
    (0..MOST_PASSES).find(|_| flow.pass(function, values)).map(drop)
}

/// Whether the comparison is signed, whether it bounds its left side when true, and whether it then allows equality.
fn comparison(op: Op) -> Option<(bool, bool, bool)> {
    Some(match op {
        Op::ULessThan | Op::SLessThan => (op == Op::SLessThan, true, false),
        Op::ULessThanEqual | Op::SLessThanEqual => (op == Op::SLessThanEqual, true, true),
        Op::UGreaterThanEqual | Op::SGreaterThanEqual => (op == Op::SGreaterThanEqual, false, false),
        Op::UGreaterThan | Op::SGreaterThan => (op == Op::SGreaterThan, false, true),
        _ => return None,
    })
}

/// The function's own integer variables that it compares, and otherwise only loads and stores.
fn counters(function: &[Instruction], values: &Values) -> FxHashSet<u32> {
    let (mut variables, mut loads, mut compared) = (FxHashSet::default(), FxHashMap::default(), Vec::new());
    for &(op, operands) in function {
        match (op, operands) {
            (Op::Variable, &[_, id, ..]) => _ = variables.insert(id),
            (Op::Load, &[ty, id, variable]) if values.is_scalar(ty) => _ = loads.insert(id, variable),
            (Op::Store, [_, _]) => {}
            (_, [_, _, left, _]) if comparison(op).is_some() => compared.extend(loads.get(left).copied()),
            _ => operands.iter().for_each(|operand| _ = variables.remove(operand)),
        }
    }
    compared.into_iter().filter(|variable| variables.contains(variable)).collect()
}

#[derive(Default)]
struct Flow {
    counters: FxHashSet<u32>,
    /// By block and counter, the least bound that may be assumed there.
    loosened: FxHashMap<(u32, u32), u32>,
    /// By block, what holds on the branches to it so far.
    ahead: FxHashMap<u32, Bounds>,
    /// By block, what this pass assumed at its start.
    behind: FxHashMap<u32, Bounds>,
    is_settled: bool,
}

impl Flow {
    /// Gives whether all that it assumed was so.
    fn pass(&mut self, function: &[Instruction], values: &mut Values) -> bool {
        self.behind.clear();
        self.is_settled = true;
        let mut bounds = Bounds::default();
        // These two speak of a counter as it is now, so they last only until a store or the end of the block.
        let (mut latest_load, mut test) = (None, None::<Test>);
        for &(op, operands) in function {
            match (op, operands) {
                (Op::Label, &[block]) => {
                    (latest_load, test) = (None, None);
                    bounds = self.ahead.remove(&block).unwrap_or_default();
                    bounds.loosen(|counter| self.loosened.get(&(block, counter)).copied().unwrap_or(0));
                    self.behind.insert(block, bounds.clone());
                }
                (Op::Load, &[ty, id, counter]) if self.counters.contains(&counter) => {
                    values.set_scalar(ty, id, bounds.get(counter));
                    latest_load = Some((id, counter));
                }
                (Op::Store, &[counter, value]) if self.counters.contains(&counter) => {
                    (latest_load, test) = (None, None);
                    bounds.set(counter, values.most(value));
                }
                (Op::Branch, &[block]) => self.branch(block, &bounds),
                (Op::Switch, [_, targets @ ..]) => {
                    targets.iter().step_by(2).for_each(|&block| self.branch(block, &bounds))
                }
                (Op::BranchConditional, &[condition, accept, reject, ..]) => {
                    let test = test.take().filter(|test| test.condition == condition);
                    for (block, outcome) in [(accept, true), (reject, false)] {
                        if let Some(test) = &test {
                            // Past its loop a counter would only take up room.
                            bounds.set(test.counter, if outcome == test.holds_if { test.most } else { ANY });
                        }
                        self.branch(block, &bounds);
                    }
                }
                (_, &[_, condition, left, right]) if comparison(op).is_some() => {
                    let counter = latest_load.filter(|(load, _)| *load == left).map(|(_, counter)| counter);
                    test = counter.and_then(|counter| {
                        let (is_signed, holds_if, allows_equal) = comparison(op)?;
                        let (before, widest) =
                            (bounds.get(counter), if is_signed { NOT_NEGATIVE } else { ANY });
                        let most = values.most(right).min(widest).saturating_sub(u32::from(!allows_equal));
                        (before <= widest).then_some(Test {
                            condition,
                            counter,
                            most: most.min(before),
                            holds_if,
                        })
                    });
                }
                _ => values.evaluate((op, operands)),
            }
        }
        self.is_settled
    }

    fn branch(&mut self, block: u32, bounds: &Bounds) {
        let Some(assumed) = self.behind.get(&block) else {
            let all = self.ahead.entry(block).or_insert_with(|| bounds.clone());
            return all.loosen(|counter| bounds.get(counter));
        };
        for &(counter, most) in &assumed.0 {
            let actual = bounds.get(counter);
            if actual > most {
                let loosened = self.loosened.entry((block, counter)).or_default();
                *loosened = (*loosened).max(if actual <= NOT_NEGATIVE { NOT_NEGATIVE } else { ANY });
                self.is_settled = false;
            }
        }
    }
}
