//! <https://gpuweb.github.io/gpuweb/#gpurenderbundle>

use std::rc::Rc;

use crate::encoding::RenderBundle;

interface!(GPURenderBundle as "GPURenderBundle" wraps Rc<RenderBundle>);
