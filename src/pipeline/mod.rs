//! What compute and render pipelines share: <https://gpuweb.github.io/gpuweb/#gpupipelinebase>

use std::sync::Arc;

use navigator_gpu_wgsl::Stage;
use wgpu::wgc::binding_model;
use wgpu::wgc::device::Device;

use crate::capabilities::features::Enabled;
use crate::error::{Fault, Outcome, call_site, try_checked};
use crate::generated::idl::{ErrorFilter, PipelineLayoutOrAutoLayoutMode};
use crate::process::driver::DeviceHold;
use crate::process::panics;
use crate::process::pool;
use crate::rules::bindings::{LayoutRules, StageBindings};
use crate::timeline::Timeline;
use crate::timeline::objects::Interface;
use crate::wire::batch::Id;

/// A descriptor whose objects have been looked up, so that any thread can compile it. It is given the label.
pub type Recipe<T> = Box<dyn FnOnce(&Arc<Device>, &str) -> Result<<T as Interface>::Object, Fault> + Send>;

/// A shader compiler that panics leaves the device as it was, so that fails only the pipeline.
fn compile<T: Interface>(recipe: Recipe<T>, device: &Arc<Device>, label: &str) -> Result<T::Object, Fault> {
    panics::catch(|| try_checked(|| recipe(device, label)))
        .map_err(|message| Fault::new(ErrorFilter::Internal, message))?
}

pub fn create<T: Interface>(
    t: &mut Timeline,
    id: Id<T>,
    label: &str,
    recipe: Result<Recipe<T>, Fault>,
) -> Outcome {
    t.reporter().deliver();
    t.create(id, label, |t, label| compile::<T>(recipe?, t.device(), label))
}

/// Compiles on the pool. A failure rejects the promise, and raises no error on the device.
pub fn create_async<T: Interface<Object: Send> + Send + 'static>(
    t: &mut Timeline,
    id: Id<T>,
    label: &str,
    recipe: Result<Recipe<T>, Fault>,
    request: u32,
) -> Outcome {
    let label = t.reporter().labels().mark(id.0, label);
    let (device, continuation) = (t.device().clone(), t.continuation());
    let (hold, site) = (DeviceHold::new(&device), call_site::current());
    let spawned = pool::spawn(move || {
        // Locals drop in reverse order, which leaves the hold for last.
        let (_hold, device, recipe) = (hold, device, recipe);
        if continuation.is_abandoned() {
            return;
        }
        let made = recipe.and_then(|recipe| compile::<T>(recipe, &device, &label));
        continuation.resume(move |t| {
            let outcome = t.objects.fill(id, &label, made.map_err(|fault| fault.called_at(site)));
            t.reporter().answer(request, &outcome);
            Ok(())
        });
    });
    if let Err(message) = spawned {
        t.reporter().answer(request, &Err(Fault::new(ErrorFilter::Internal, message)));
    }
    Ok(())
}

/// The layout of a pipeline that is being made.
pub struct Layout {
    /// Nothing for `'auto'`.
    pub raw: Option<Arc<binding_model::PipelineLayout>>,
    pub rules: LayoutRules,
    enabled: Enabled,
}

impl Layout {
    pub fn new(t: &Timeline, layout: PipelineLayoutOrAutoLayoutMode) -> Result<Self, Fault> {
        let (raw, rules) = match layout {
            PipelineLayoutOrAutoLayoutMode::PipelineLayout(id) => {
                t.objects.share(id).map(|layout| (Some(layout.raw), layout.rules))?
            }
            PipelineLayoutOrAutoLayoutMode::AutoLayoutMode(_) => Default::default(),
        };
        Ok(Self { raw, rules, enabled: t.enabled() })
    }

    /// Checks a stage against the layout, or adds to the automatic one.
    pub fn admit(&mut self, device: &Device, stage: &Stage) -> Outcome {
        let bindings = StageBindings::of(stage, self.enabled)?;
        match self.raw {
            Some(_) => self.rules.check(&bindings)?,
            None => self.rules.derive(&bindings, device.limits().max_bind_groups),
        }
        Ok(())
    }
}
