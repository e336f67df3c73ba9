//! <https://gpuweb.github.io/gpuweb/#gpupipelinebase>, and how either kind of pipeline is made.

use std::sync::Arc;

use wgpu::wgc::device::Device;

use crate::api::bind_group_layout::GPUBindGroupLayout;
use crate::error::{Fault, Named, Outcome, call_site, try_checked};
use crate::generated::idl::ErrorFilter;
use crate::pipeline::Program;
use crate::process::driver::DeviceHold;
use crate::process::panics;
use crate::timeline::Timeline;
use crate::timeline::objects::Interface;
use crate::wire::batch::Id;

/// A descriptor whose objects have been looked up, so that any thread can compile it. It is given the label.
pub type Recipe<P> = Box<dyn FnOnce(&Arc<Device>, &str) -> Result<P, Fault> + Send>;

/// What a GPUComputePipeline or a GPURenderPipeline wraps.
pub trait Pipeline: Sized + Send + Sync + 'static {
    type Descriptor;

    fn label(descriptor: &Self::Descriptor) -> &str;
    fn recipe(t: &Timeline, descriptor: Self::Descriptor) -> Result<Recipe<Self>, Fault>;
    fn program(&self) -> &Program;
}

pub trait GPUPipelineBase<P: Pipeline>: Interface<Object = Arc<P>> + Sized + Send + 'static {
    fn create(t: &mut Timeline, id: Id<Self>, descriptor: P::Descriptor) -> Outcome {
        let label = P::label(&descriptor).to_owned();
        let recipe = P::recipe(t, descriptor);
        t.reporter().deliver();
        t.create(id, &label, |t, label| compile(recipe?, t.device(), label))
    }

    /// Compiles on the pool. A failure rejects the promise, and raises no error on the device.
    fn create_async(t: &mut Timeline, id: Id<Self>, descriptor: P::Descriptor, request: u32) -> Outcome {
        let label = t.reporter().labels().mark(id.0, P::label(&descriptor));
        let recipe = P::recipe(t, descriptor);
        let (device, continuation) = (t.device().clone(), t.continuation());
        let (hold, site) = (DeviceHold::new(&device), call_site::current());
        let spawned = t.compilers().spawn(move || {
            // Locals drop in reverse order, which leaves the hold for last.
            let (_hold, device, recipe) = (hold, device, recipe);
            if continuation.is_abandoned() {
                return;
            }
            let made = recipe.and_then(|recipe| compile(recipe, &device, &label));
            continuation.resume(move |t| {
                let outcome = t.fill(id, &label, made.map_err(|fault| fault.called_at(site)));
                t.reporter().answer(request, &outcome);
                Ok(())
            });
        });
        if let Err(message) = spawned {
            t.reporter().answer(request, &Err(Fault::new(ErrorFilter::Internal, message)));
        }
        Ok(())
    }

    fn get_bind_group_layout(
        t: &mut Timeline,
        created: Id<GPUBindGroupLayout>,
        id: Id<Self>,
        index: u32,
    ) -> Outcome {
        t.create(created, "", |t, _| {
            let program =
                t.objects.get(id).map_err(|fault| fault.describing(format!("group {index}")))?.program();
            let group = program.layout.group(t.device(), t.enabled(), index);
            group.map_err(|fault| fault.describing(format!("group {index} of {}", program.name())))
        })
    }
}

/// A shader compiler that panics leaves the device as it was, so that fails only the pipeline.
fn compile<P>(recipe: Recipe<P>, device: &Arc<Device>, label: &str) -> Result<Arc<P>, Fault> {
    panics::catch(|| try_checked(|| recipe(device, label).map(Arc::new)))
        .map_err(|message| Fault::new(ErrorFilter::Internal, message))?
}
