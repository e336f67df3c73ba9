//! Tells the garbage collector how much GPU memory hangs on a small object, so that it collects in time.

use napi::{Env, Result};

/// V8 aborts on absurd amounts, and any this large brings a collection on just as well.
const MOST: f64 = (1u64 << 32) as f64;

pub struct Footprint(i64);

impl Footprint {
    pub fn new(env: &Env, bytes: f64) -> Result<Self> {
        let bytes = bytes.clamp(0.0, MOST) as i64;
        env.adjust_external_memory(bytes)?;
        Ok(Self(bytes))
    }

    pub fn release(&mut self, env: &Env) {
        if self.0 > 0 {
            // This fails only in an environment that is ending.
            _ = env.adjust_external_memory(-std::mem::take(&mut self.0));
        }
    }
}
