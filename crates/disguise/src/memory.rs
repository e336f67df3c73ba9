//! A discrete card's heaps and memory types, all of them served from lavapipe's one type. Devices share the heaps.

use std::collections::BTreeMap;

use ash::vk::{self, MemoryPropertyFlags as Flags};
use parking_lot::Mutex;

use crate::log::{self, MIB};
use crate::next::{DEVICES, Device, INSTANCES, amend, pass_on};
use crate::words::words;

const VRAM: usize = 0;
const SYSTEM: usize = 1;
/// The window through which the processor reaches VRAM.
const BAR: usize = 2;
pub const HEAPS: usize = 3;

fn heap_sizes() -> [u64; HEAPS] {
    let words = words();
    [words.vram_mib.unwrap_or(8192), words.system_mib.unwrap_or(16384), words.bar_mib.unwrap_or(256)]
        .map(|mib| mib * MIB)
}

struct MemoryType {
    name: &'static str,
    heap: usize,
    flags: &'static [Flags],
}

const TYPES: [MemoryType; 4] = [
    MemoryType { name: "vram", heap: VRAM, flags: &[Flags::DEVICE_LOCAL] },
    MemoryType {
        name: "system (write-combined)",
        heap: SYSTEM,
        flags: &[Flags::HOST_VISIBLE, Flags::HOST_COHERENT],
    },
    MemoryType {
        name: "system (cached)",
        heap: SYSTEM,
        flags: &[Flags::HOST_VISIBLE, Flags::HOST_COHERENT, Flags::HOST_CACHED],
    },
    MemoryType {
        name: "BAR (write-combined, over PCIe)",
        heap: BAR,
        flags: &[Flags::DEVICE_LOCAL, Flags::HOST_VISIBLE, Flags::HOST_COHERENT],
    },
];

/// What `dirty` fills new memory with, as recycled VRAM is full of something.
const DIRT: u8 = 0xA5;

/// `zeroed` leaves larger blocks alone, whose untouched pages take no memory.
const LARGEST_ZEROED: u64 = 1 << 20;

struct Block {
    heap: usize,
    size: u64,
}

struct Blocks(BTreeMap<(vk::Device, vk::DeviceMemory), Block>);

static BLOCKS: Mutex<Blocks> = Mutex::new(Blocks(BTreeMap::new()));

impl Blocks {
    fn used(&self, heap: usize) -> u64 {
        self.0.values().filter(|block| block.heap == heap).map(|block| block.size).sum()
    }
}

pub fn forget_device(device: vk::Device) {
    BLOCKS.lock().0.retain(|(owner, _), _| *owner != device);
}

fn disguise(properties: &mut vk::PhysicalDeviceMemoryProperties) {
    let types = TYPES.map(|MemoryType { heap, flags, .. }| vk::MemoryType {
        property_flags: flags.iter().fold(Flags::empty(), |all, &flag| all | flag),
        heap_index: heap as u32,
    });
    let mut heaps =
        heap_sizes().map(|size| vk::MemoryHeap { size, flags: vk::MemoryHeapFlags::DEVICE_LOCAL });
    heaps[SYSTEM].flags = vk::MemoryHeapFlags::empty();
    *properties = properties.memory_types(&types).memory_heaps(&heaps);
}

pub unsafe extern "system" fn properties(
    card: vk::PhysicalDevice,
    out: &mut vk::PhysicalDeviceMemoryProperties,
) {
    let instance = INSTANCES.of(card);
    pass_on!(instance.fp_v1_0.get_physical_device_memory_properties(card, out));
    if words().discrete {
        disguise(out);
    }
}

pub unsafe extern "system" fn properties2(
    card: vk::PhysicalDevice,
    out: &mut vk::PhysicalDeviceMemoryProperties2,
) {
    let instance = INSTANCES.of(card);
    pass_on!(instance.fp_v1_1.get_physical_device_memory_properties2(card, out));
    if words().discrete {
        disguise(&mut out.memory_properties);
        amend(&mut out.p_next, |budget: &mut vk::PhysicalDeviceMemoryBudgetPropertiesEXT| {
            let blocks = BLOCKS.lock();
            for (heap, size) in heap_sizes().into_iter().enumerate() {
                budget.heap_budget[heap] = size;
                budget.heap_usage[heap] = blocks.used(heap);
            }
            if let Some(mib) = words().budget_mib {
                budget.heap_budget[0] = mib << 20;
            }
        });
    }
}

pub unsafe extern "system" fn allocate(
    handle: vk::Device,
    info: &vk::MemoryAllocateInfo,
    allocator: *const vk::AllocationCallbacks,
    memory: &mut vk::DeviceMemory,
) -> vk::Result {
    let device = DEVICES.of(handle);
    let size = info.allocation_size;
    let result = if words().discrete {
        let MemoryType { name, heap, .. } = TYPES[info.memory_type_index as usize];
        let mut blocks = BLOCKS.lock();
        let used = blocks.used(heap) + size;
        let result = if used > heap_sizes()[heap] {
            vk::Result::ERROR_OUT_OF_DEVICE_MEMORY
        } else {
            pass_on!(device.fp_v1_0.allocate_memory(handle, &info.memory_type_index(0), allocator, memory))
        };
        if result == vk::Result::SUCCESS {
            blocks.0.insert((handle, *memory), Block { heap, size });
            log::count_allocation(heap, size, used);
        }
        log::print_allocation(name, size, result);
        result
    } else {
        pass_on!(device.fp_v1_0.allocate_memory(handle, info, allocator, memory))
    };
    let zeros = (words().zeroed && size <= LARGEST_ZEROED).then_some(0);
    if let (vk::Result::SUCCESS, Some(byte)) = (result, words().dirty.then_some(DIRT).or(zeros)) {
        // SAFETY: it is new, and all of lavapipe's memory can be mapped.
        unsafe { fill(&device, *memory, size, byte) };
    }
    result
}

/// # Safety
///
/// `memory` has `size` bytes, can be mapped, and is not in use.
unsafe fn fill(device: &Device, memory: vk::DeviceMemory, size: u64, byte: u8) {
    // SAFETY: as the caller promises.
    let mapped = unsafe { device.next.map_memory(memory, 0, size, vk::MemoryMapFlags::empty()) };
    // SAFETY: that many bytes were just mapped.
    unsafe { mapped.expect("lavapipe maps any memory").cast::<u8>().write_bytes(byte, size as usize) };
    // SAFETY: it is mapped.
    unsafe { device.next.unmap_memory(memory) };
}

pub unsafe extern "system" fn free(
    handle: vk::Device,
    memory: vk::DeviceMemory,
    allocator: *const vk::AllocationCallbacks,
) {
    BLOCKS.lock().0.remove(&(handle, memory));
    let device = DEVICES.of(handle);
    pass_on!(device.fp_v1_0.free_memory(handle, memory, allocator));
}

fn allow_every_type(requirements: &mut vk::MemoryRequirements) {
    if words().discrete {
        requirements.memory_type_bits = (1 << TYPES.len()) - 1;
    }
}

pub unsafe extern "system" fn buffer_requirements(
    handle: vk::Device,
    buffer: vk::Buffer,
    out: &mut vk::MemoryRequirements,
) {
    let device = DEVICES.of(handle);
    pass_on!(device.fp_v1_0.get_buffer_memory_requirements(handle, buffer, out));
    allow_every_type(out);
}

pub unsafe extern "system" fn buffer_requirements2(
    handle: vk::Device,
    info: &vk::BufferMemoryRequirementsInfo2,
    out: &mut vk::MemoryRequirements2,
) {
    let device = DEVICES.of(handle);
    pass_on!(device.fp_v1_1.get_buffer_memory_requirements2(handle, info, out));
    allow_every_type(&mut out.memory_requirements);
}

pub unsafe extern "system" fn image_requirements(
    handle: vk::Device,
    image: vk::Image,
    out: &mut vk::MemoryRequirements,
) {
    let device = DEVICES.of(handle);
    pass_on!(device.fp_v1_0.get_image_memory_requirements(handle, image, out));
    allow_every_type(out);
}

pub unsafe extern "system" fn image_requirements2(
    handle: vk::Device,
    info: &vk::ImageMemoryRequirementsInfo2,
    out: &mut vk::MemoryRequirements2,
) {
    let device = DEVICES.of(handle);
    pass_on!(device.fp_v1_1.get_image_memory_requirements2(handle, info, out));
    allow_every_type(&mut out.memory_requirements);
}
