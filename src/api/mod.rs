//! A file for each of WebGPU's interfaces: its N-API class, and the commands that the device thread runs for it.
//!
//! An interface mixin is a trait, whose empty `impl` stands for the IDL's `includes`.

/// Declares an N-API class that holds nothing but its handle. One that `weighs` also tells the garbage collector how
/// much GPU memory it keeps.
macro_rules! interface {
    ($(#[$doc:meta])* $class:ident as $name:tt wraps $object:ty) => {
        $(#[$doc])*
        #[napi_derive::napi(js_name = $name)]
        pub struct $class {
            _handle: $crate::timeline::objects::Handle,
        }

        #[napi_derive::napi]
        impl $class {
            #[napi(constructor, catch_unwind)]
            pub fn new(device: &$crate::api::device::GPUDevice, id: u32) -> Self {
                Self { _handle: $crate::timeline::objects::Handle::new(device.link(), id) }
            }
        }

        impl $crate::timeline::objects::Interface for $class {
            const NAME: &str = $name;
            type Object = $object;
        }
    };
    ($class:ident as $name:tt weighs $object:ty) => {
        #[napi_derive::napi(js_name = $name, custom_finalize)]
        pub struct $class {
            _handle: $crate::timeline::objects::Handle,
            footprint: $crate::memory::footprint::Footprint,
        }

        #[napi_derive::napi]
        impl $class {
            #[napi(constructor, catch_unwind)]
            pub fn new(
                env: napi::Env,
                device: &$crate::api::device::GPUDevice,
                id: u32,
                size: f64,
            ) -> napi::Result<Self> {
                let footprint = $crate::memory::footprint::Footprint::new(&env, size)?;
                Ok(Self { footprint, _handle: $crate::timeline::objects::Handle::new(device.link(), id) })
            }

            /// Says that its memory is being freed.
            #[napi(catch_unwind)]
            pub fn discount(&mut self, env: napi::Env) {
                self.footprint.release(&env);
            }
        }

        impl napi::bindgen_prelude::ObjectFinalize for $class {
            fn finalize(mut self, env: napi::Env) -> napi::Result<()> {
                self.footprint.release(&env);
                Ok(())
            }
        }

        impl $crate::timeline::objects::Interface for $class {
            const NAME: &str = $name;
            type Object = $object;
        }
    };
}

pub mod adapter;
pub mod bind_group;
pub mod bind_group_layout;
pub mod binding_commands_mixin;
pub mod buffer;
pub mod canvas_context;
pub mod command_buffer;
pub mod command_encoder;
pub mod compute_pass_encoder;
pub mod compute_pipeline;
pub mod debug_commands_mixin;
pub mod device;
pub mod external_texture;
pub mod pipeline_base;
pub mod pipeline_layout;
pub mod query_set;
pub mod queue;
pub mod render_bundle;
pub mod render_bundle_encoder;
pub mod render_commands_mixin;
mod render_pass_attachments;
pub mod render_pass_encoder;
pub mod render_pipeline;
pub mod sampler;
pub mod shader_module;
pub mod texture;
pub mod texture_view;
