//! <https://gpuweb.github.io/gpuweb/#gpubuffer>

use std::rc::Rc;
use std::sync::Arc;

use napi::bindgen_prelude::{ObjectFinalize, Uint8ArraySlice, Unknown};
use napi::{Env, Error};
use napi_derive::napi;
use wgpu::wgt::{BufferUsages, BufferUsagesWGPU, BufferUsagesWebGPU, MapMode};

use crate::api::device::GPUDevice;
use crate::error::terms::buffer_usage;
use crate::error::{Fault, Named, Outcome, ensure, invalid};
use crate::generated::idl::BufferDescriptor;
use crate::memory::array_buffer;
use crate::memory::footprint::Footprint;
use crate::memory::lease::Lease;
use crate::memory::mapping::{MappingCell, Memory};
use crate::memory::staging::StagingPool;
use crate::resources::{Buffer, Recorded, explain};
use crate::rules::{linear_index, map_only};
use crate::timeline::objects::{Handle, Interface, Objects};
use crate::timeline::queue::{Contents, MapRequest, NewBuffer};
use crate::timeline::{Timeline, pipelines};
use crate::wire::batch::{Data, Id};

/// The flags of GPUBufferUsage. wgpu gives further bits a meaning of its own.
const USAGES: u32 = 0x3ff;

const MAPPABLE: BufferUsages = BufferUsages::MAP_READ.union(BufferUsages::MAP_WRITE);

#[napi(js_name = "GPUBuffer", custom_finalize)]
pub struct GPUBuffer {
    handle: Handle,
    pool: Arc<StagingPool>,
    mapping: MappingCell,
    /// One for each ArrayBuffer that `lend` gave.
    leases: Vec<Lease>,
    footprint: Footprint,
}

impl Interface for GPUBuffer {
    const NAME: &str = "GPUBuffer";
    type Object = Rc<Buffer>;
}

impl ObjectFinalize for GPUBuffer {
    fn finalize(mut self, env: Env) -> napi::Result<()> {
        self.footprint.release(&env);
        Ok(())
    }
}

fn not_mapped() -> Error {
    Error::from_reason("the range is not mapped")
}

#[napi]
impl GPUBuffer {
    #[napi(constructor, catch_unwind)]
    pub fn new(env: Env, device: &GPUDevice, id: u32, size: f64) -> napi::Result<Self> {
        let footprint = Footprint::new(&env, size)?;
        Ok(Self {
            handle: Handle::new(device.link(), id),
            pool: device.pool().clone(),
            mapping: MappingCell::default(),
            leases: Vec::new(),
            footprint,
        })
    }

    /// Takes the memory of a buffer that is mapped at creation, and says whether there was any to be had.
    #[napi(catch_unwind)]
    pub fn allocate(&self, size: f64) -> bool {
        let mut mapping = self.mapping.lock();
        *mapping = self.pool.take_mapping(size as u64).map(Arc::new);
        mapping.is_some()
    }

    /// The ticket for the `create` command of a buffer that can be mapped.
    #[napi(catch_unwind)]
    pub fn share_mapping(&self) -> u32 {
        self.handle.link().attach(self.mapping.clone(), 0)
    }

    /// An ArrayBuffer over the mapped memory itself, or nothing where the runtime forbids that.
    #[napi(catch_unwind)]
    pub fn lend<'env>(
        &mut self,
        env: &'env Env,
        offset: f64,
        size: f64,
    ) -> napi::Result<Option<Unknown<'env>>> {
        let granted = Lease::grant(env, self.memory()?, offset as u64, size as usize)?;
        Ok(granted.map(|(lease, array_buffer)| {
            self.leases.push(lease);
            array_buffer
        }))
    }

    /// Detaches every ArrayBuffer that `lend` gave.
    #[napi(catch_unwind)]
    pub fn recall(&mut self, env: Env) {
        self.leases.drain(..).for_each(|lease| lease.recall(&env));
    }

    /// The ticket with which `fill` gets what the script wrote into a buffer mapped at creation.
    #[napi(catch_unwind)]
    pub fn hand_over(&self) -> u32 {
        let contents = self.mapping.lock().take();
        let size = contents.as_ref().map_or(0, |memory| memory.size());
        self.handle.link().attach(contents, size as usize)
    }

    /// Lets go of mapped memory that the device thread will not.
    #[napi(catch_unwind)]
    pub fn abandon(&self) {
        self.mapping.lock().take();
    }

    #[napi(catch_unwind)]
    pub fn read(&self, offset: f64, mut into: Uint8ArraySlice) -> napi::Result<()> {
        // SAFETY: no script runs during the call, so nothing else uses the array.
        self.memory()?.read(offset as u64, unsafe { into.as_mut() }).ok_or_else(not_mapped)
    }

    #[napi(catch_unwind)]
    pub fn write(&self, offset: f64, bytes: &[u8]) -> napi::Result<()> {
        self.memory()?.write(offset as u64, bytes).ok_or_else(not_mapped)
    }

    /// Says that the buffer's memory is being freed.
    #[napi(catch_unwind)]
    pub fn discount(&mut self, env: Env) {
        self.footprint.release(&env);
    }
}

/// Detaches a range that is a copy.
#[napi(catch_unwind)]
pub fn detach(env: Env, copy: Unknown) {
    array_buffer::detach(&env, copy);
}

impl Objects {
    /// The buffer, for a command that needs `usage` of it.
    #[inline]
    pub fn buffer(&self, id: Id<GPUBuffer>, usage: BufferUsages) -> Result<Recorded, Fault> {
        let buffer = self.get(id)?;
        buffer.check_usage(usage)?;
        Ok(Recorded::new(buffer))
    }
}

impl GPUBuffer {
    fn memory(&self) -> napi::Result<Arc<Memory>> {
        self.mapping.lock().clone().ok_or_else(not_mapped)
    }

    pub fn create(
        t: &mut Timeline,
        id: Id<Self>,
        descriptor: BufferDescriptor,
        mapping: Option<u32>,
    ) -> Outcome {
        let on_gpu =
            |buffer: &Rc<Buffer>| if buffer.usage.intersects(MAPPABLE) { 0 } else { descriptor.size };
        t.create_within_budget(id, &descriptor.label, "a buffer", on_gpu, |t, label| {
            let mapping = mapping.map(|ticket| t.link().redeem(ticket)).transpose()?;
            let BufferDescriptor { mapped_at_creation, size, .. } = descriptor;
            checked_usage(descriptor.usage)
                .and_then(|usage| {
                    pipelines::ready_for(t.device(), usage)?;
                    let raw_usage = linear_index::usage(map_only::usage(usage));
                    t.queue
                        .make_buffer(label, NewBuffer { size, usage, raw_usage, mapped_at_creation, mapping })
                })
                .map_err(|fault| explain::buffer::creation(fault, size))
        })?;
        t.queue.turn_over(descriptor.size)
    }

    pub fn map_async(
        t: &mut Timeline,
        id: Id<Self>,
        mode: u32,
        offset: u64,
        size: u64,
        request: u32,
    ) -> Outcome {
        let ready = t.objects.share(id).and_then(|buffer| {
            let mode = map_mode(&buffer, mode)?;
            // An earlier `unmap()` was refused, and the range that it waited for may be gone by now.
            buffer.unmap()?;
            Ok((buffer, mode))
        });
        let (buffer, mode) = ready.inspect_err(|fault| t.reporter().answer(request, &Err(fault.clone())))?;
        t.queue.map_for_script(buffer, MapRequest { mode, offset, size, request })
    }

    pub fn unmap(t: &mut Timeline, id: Id<Self>) -> Outcome {
        t.objects.get(id).map_or(Ok(()), |buffer| buffer.unmap())
    }

    /// Unmaps a buffer that was mapped at creation.
    pub fn fill(t: &mut Timeline, id: Id<Self>, contents: Data) -> Outcome {
        let contents = match contents {
            Data::Inline(bytes) => Contents::Small(bytes),
            Data::Attached(ticket) => {
                let Some(memory) = t.link().redeem::<Option<Arc<Memory>>>(ticket)? else { return Ok(()) };
                Contents::Large(memory)
            }
        };
        let Some(buffer) = t.objects.find::<Self>(id.0).cloned() else { return Ok(()) };
        let size = buffer.size();
        t.queue.fill(buffer, contents).map_err(|fault| explain::out_of_memory(fault, "an upload", size))
    }

    pub fn destroy(t: &mut Timeline, id: Id<Self>) -> Outcome {
        let Some(buffer) = t.objects.find::<Self>(id.0).cloned() else { return Ok(()) };
        t.queue.destroy(buffer)
    }
}

/// The usage that GPUBufferUsage's `flags` stand for.
fn checked_usage(flags: u32) -> Result<BufferUsages, Fault> {
    let unknown = flags & !USAGES;
    ensure!(unknown == 0, "usage is {flags:#x}, of which {unknown:#x} is not a GPUBufferUsage flag");
    let usage = BufferUsages::from_internal_flags(
        BufferUsagesWebGPU::from_bits_retain(flags),
        BufferUsagesWGPU::empty(),
    );
    check_map_usage(usage)?;
    Ok(usage)
}

/// The mode that GPUMapMode's `flags` stand for, if the buffer allows it.
fn map_mode(buffer: &Buffer, flags: u32) -> Result<MapMode, Fault> {
    let (mode, needed, other) = match flags {
        1 => (MapMode::Read, BufferUsages::MAP_READ, "WRITE"),
        2 => (MapMode::Write, BufferUsages::MAP_WRITE, "READ"),
        _ => {
            let fault =
                invalid!("mode is {flags}, and must be either GPUMapMode.READ (1) or GPUMapMode.WRITE (2)");
            return Err(fault.note(format!("buffer: {}", buffer.name())));
        }
    };
    buffer.check_usage(needed).map_err(|fault| {
        if !buffer.usage.intersects(MAPPABLE) {
            return fault;
        }
        Fault::new(fault.kind(), fault.text())
            .fix(format!("map it with GPUMapMode.{other}, or use a second buffer, since none has both modes"))
    })?;
    Ok(mode)
}

/// wgpu leaves this check out on a device that is written to directly.
fn check_map_usage(usage: BufferUsages) -> Outcome {
    let check = |map, copy, remedy: &str| {
        if !usage.contains(map) || usage.difference(map).difference(copy).is_empty() {
            return Ok(());
        }
        let [usage, map, copy] = [usage, map, copy].map(buffer_usage);
        Err(invalid!("usage is {usage}, and {map} can be combined only with {copy}").fix(remedy))
    };
    check(
        BufferUsages::MAP_READ,
        BufferUsages::COPY_DST,
        "work in a buffer with COPY_SRC, and to read it copyBufferToBuffer() to a second with MAP_READ | COPY_DST",
    )?;
    check(
        BufferUsages::MAP_WRITE,
        BufferUsages::COPY_SRC,
        "leave out MAP_WRITE, and fill the buffer by mappedAtCreation, or by COPY_DST and queue.writeBuffer()",
    )
}
