//! The sizes of a lowered module's types, as a driver that keeps scalars apart sees them.

use naga::{ArraySize, Handle, Module, TypeInner};

pub type Ty = Handle<naga::Type>;

/// `None` for an array whose length is not fixed.
pub fn length(size: ArraySize) -> Option<u32> {
    if let ArraySize::Constant(count) = size { Some(count.get()) } else { None }
}

/// How many scalars each type of a module has, and whether any is atomic.
#[derive(Default)]
pub struct Sizes(Vec<(u64, bool)>);

impl Sizes {
    pub fn of(&mut self, module: &Module, ty: Ty) -> (u64, bool) {
        for (_, next) in module.types.iter().skip(self.0.len()) {
            let part = |ty: Ty| self.0[ty.index()];
            let size = match next.inner {
                TypeInner::Vector { size, .. } => (size as u64, false),
                TypeInner::Matrix { columns, rows, .. } => (columns as u64 * rows as u64, false),
                TypeInner::Array { base, size, .. } => {
                    (part(base).0 * u64::from(length(size).unwrap_or(1)), part(base).1)
                }
                TypeInner::Struct { ref members, .. } => {
                    let parts = members.iter().map(|member| part(member.ty));
                    parts.fold((0, false), |all, part| (all.0 + part.0, all.1 || part.1))
                }
                ref other => (1, matches!(other, TypeInner::Atomic(_))),
            };
            self.0.push(size);
        }
        self.0[ty.index()]
    }
}
