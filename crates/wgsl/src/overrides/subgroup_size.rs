//! <https://www.w3.org/TR/WGSL/#subgroup-size-attr>, for one pipeline.

use super::Overrides;
use crate::diagnostic::{Result, Span, ensure, error};
use crate::eval::Value;
use crate::target::Target;
use crate::tree::EntryPoint;

pub fn power_of_two(size: &Value, span: Span) -> Result<u32> {
    let size = size.int();
    ensure!(
        size > 0 && size.count_ones() == 1,
        span,
        "a subgroup size must be a power of two, and is {size}"
    );
    Ok(size as u32)
}

impl Overrides<'_> {
    /// The size that `entry` asks for, if any.
    pub fn subgroup_size(&self, entry: &EntryPoint, target: Target) -> Result<Option<u32>> {
        let (Some(expr), [width, ..]) = (&entry.subgroup_size, &entry.workgroup_size[..]) else {
            return Ok(None);
        };
        let size =
            power_of_two(&self.evaluate(expr)?, expr.span).map_err(|error| self.blame(error, [expr]))?;
        let x = self.positive(width, "a workgroup size")?;
        if !x.is_multiple_of(size) {
            let error = error!(
                width.span,
                "the first workgroup size must be a multiple of the subgroup size of {size}, and is {x}"
            );
            return Err(self.blame(error, [width, expr]));
        }
        if let Some((least, most)) = target.subgroup_sizes
            && !(least..=most).contains(&size)
        {
            let allowed = if least == most { least.to_string() } else { format!("from {least} to {most}") };
            let error = error!(
                expr.span,
                "a subgroup size must be {allowed} on this adapter, and is {size}; adapters differ, so choose an override by 'subgroupMinSize' and 'subgroupMaxSize' of 'adapter.info'"
            );
            return Err(self.blame(error, [expr]));
        }
        Ok(Some(size))
    }
}
