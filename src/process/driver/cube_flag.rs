//! Lets every image that WebGPU can view as a cube be one.
//!
//! wgpu says so to Vulkan only if its layers are a multiple of 6, though a cube can be any six of them.

use ash::vk;

pub fn with_cube_flag(mut image: vk::ImageCreateInfo) -> vk::ImageCreateInfo {
    let could_be_cube = image.image_type == vk::ImageType::TYPE_2D
        && image.extent.width == image.extent.height
        && image.array_layers >= 6
        && image.samples == vk::SampleCountFlags::TYPE_1;
    if could_be_cube && image.usage.contains(vk::ImageUsageFlags::SAMPLED) {
        image.flags |= vk::ImageCreateFlags::CUBE_COMPATIBLE;
    }
    image
}
