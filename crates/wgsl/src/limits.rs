//! Bounds on a shader, which keep the stack, memory and time of the compiler and the driver finite.
//! Each is at or above the minimum of <https://www.w3.org/TR/WGSL/#limits>.

use std::cell::Cell;

use crate::diagnostic::{Kinship, Result, Span, error};

pub const SOURCE_BYTES: usize = 16 << 20;
pub const NAME_BYTES: usize = 1 << 16;
/// The height of an expression, and the length of an `else if` chain.
pub const SYNTAX_DEPTH: u32 = 1024;
pub const BRACE_DEPTH: u32 = 127;
pub const TYPE_DEPTH: u32 = 255;
pub const STRUCT_MEMBERS: usize = 16383;
pub const PARAMETERS: usize = 255;
pub const CASE_SELECTORS: usize = 16383;
/// The size of a value that a constructor spells out.
pub const CONSTRUCTED_BYTES: u64 = 1 << 20;
pub const CONSTRUCTOR_ARGUMENTS: usize = 32767;
/// Messages for one shader module.
pub const MESSAGES: usize = 100;
pub const ERRORS: usize = 20;
/// The errors that are worded for one module, times the length of its source.
pub const SEARCHED_BYTES: usize = 1 << 25;

/// Blocks and expressions open at once, counted through calls.
pub const CALL_DEPTH: u32 = 4096;
/// Expressions of an entry point once every call is inlined, which is what drivers do.
pub const INLINED_EXPRESSIONS: u64 = 1 << 22;
/// The `private` and `function` variables of an entry point, together.
pub const INVOCATION_BYTES: u64 = 1 << 18;
/// The module-scope variables that an entry point uses.
pub const VARIABLES: usize = 16383;
/// Far above any device's limit; naga allocates in proportion to the number.
pub const LOCATION: u32 = 1 << 10;
/// The most that naga's validator allows along one axis, which is far above any device's limit.
pub const WORKGROUP_SIZE: u32 = 1 << 14;
/// The most parts that one SPIR-V instruction can put together.
pub const COMPOSITE_PARTS: u32 = 65532;

/// The work that can grow faster than the source: variables × branches, entry points × declarations,
/// uses of an abstract table × its size, and the like. A step takes a few bytes and nanoseconds.
#[derive(Default)]
pub struct Budget(Cell<u64>);

impl Budget {
    const STEPS: u64 = 1 << 27;
    /// What it costs to keep a node, a value or an entry of a map.
    pub const KEPT: usize = 16;

    pub fn spend(&self, steps: usize, span: Span) -> Result<()> {
        self.0.update(|spent| spent + steps as u64);
        if self.0.get() > Self::STEPS {
            return Err(error!(span, "the shader is too complex to analyze").with_kinship(Kinship::Last));
        }
        Ok(())
    }
}
