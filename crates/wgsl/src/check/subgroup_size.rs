//! <https://www.w3.org/TR/WGSL/#subgroup-size-attr>, as far as it is known without a pipeline.

use super::{Checker, attribute};
use crate::SUBGROUP_SIZE_CONTROL;
use crate::diagnostic::{Result, ensure};
use crate::overrides::subgroup_size::power_of_two;
use crate::syntax::ast::Attribute;
use crate::tree::{Expr, Phase};

impl<'s> Checker<'_, 's> {
    /// The argument of a function's `@subgroup_size`, if it has one.
    pub(super) fn subgroup_size(
        &mut self,
        attributes: &[Attribute<'s>],
        is_compute: bool,
    ) -> Result<Option<Expr>> {
        let Some(attribute) = attribute::find(attributes, "subgroup_size") else { return Ok(None) };
        self.require_extension_for(SUBGROUP_SIZE_CONTROL, attribute.name.span, || "'@subgroup_size'".into())?;
        ensure!(is_compute, attribute.name.span, "'@subgroup_size' needs '@compute'");
        let what = "a subgroup size";
        let size = self.integer(&attribute.arguments[0], what)?;
        self.require_phase(&size, Phase::Override, what)?;
        if let Some(value) = size.value() {
            power_of_two(value, size.span)?;
        }
        Ok(Some(size))
    }
}
