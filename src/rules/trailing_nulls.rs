//! <https://gpuweb.github.io/gpuweb/#dictdef-gpurenderpasslayout>
//!
//! The color formats of a pass, a pipeline and a bundle are compared without their trailing `null`s. wgpu
//! compares the whole lists, so it is given none that ends in one.

use wgpu::wgc::device::Device;

/// A list that is too long stays so, for wgpu to refuse.
pub fn trim<T>(device: &Device, mut slots: Vec<Option<T>>) -> Vec<Option<T>> {
    if slots.len() <= device.limits().max_color_attachments as usize {
        slots.truncate(slots.iter().rposition(Option::is_some).map_or(0, |last| last + 1));
    }
    slots
}
