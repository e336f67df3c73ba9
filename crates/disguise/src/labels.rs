//! Records what a tool such as RenderDoc would be told, in the file of `labels=`: each object's name as it is given, and
//! each submission's groups and markers, with its draws and dispatches among them.

use std::collections::BTreeMap;
use std::ffi::{CStr, c_char};

use ash::vk;
use parking_lot::Mutex;

use crate::log;
use crate::next::{DEVICES, pass_on};
use crate::words::words;

/// The lines of each command buffer that has yet to be submitted.
static RECORDED: Mutex<BTreeMap<vk::CommandBuffer, String>> = Mutex::new(BTreeMap::new());

fn record(buffer: vk::CommandBuffer, line: &str) {
    *RECORDED.lock().entry(buffer).or_default() += &format!("{line}\n");
}

fn write(lines: &str) {
    words().label_log.iter().for_each(|path| log::append(path, lines));
}

/// # Safety
///
/// `name` is null or a C string.
unsafe fn text(name: *const c_char) -> String {
    // SAFETY: as the caller promises.
    if name.is_null() { String::new() } else { unsafe { CStr::from_ptr(name) }.to_string_lossy().into() }
}

pub fn begin_buffer(buffer: vk::CommandBuffer) {
    RECORDED.lock().remove(&buffer);
}

pub fn submit(buffers: &[vk::CommandBuffer]) {
    let lines: String = buffers.iter().filter_map(|buffer| RECORDED.lock().remove(buffer)).collect();
    if !lines.is_empty() {
        write(&format!("submit\n{lines}"));
    }
}

pub unsafe extern "system" fn name(handle: vk::Device, info: &vk::DebugUtilsObjectNameInfoEXT) -> vk::Result {
    // SAFETY: the structure is valid.
    write(&format!("name {:?} {}\n", info.object_type, unsafe { text(info.p_object_name) }));
    // SAFETY: the arguments are the caller's.
    unsafe { (DEVICES.of(handle).debug_utils.set_debug_utils_object_name_ext)(handle, info) }
}

pub unsafe extern "system" fn push(buffer: vk::CommandBuffer, label: &vk::DebugUtilsLabelEXT) {
    // SAFETY: the structure is valid.
    record(buffer, &format!("push {}", unsafe { text(label.p_label_name) }));
    // SAFETY: the arguments are the caller's.
    unsafe { (DEVICES.of(buffer).debug_utils.cmd_begin_debug_utils_label_ext)(buffer, label) }
}

pub unsafe extern "system" fn pop(buffer: vk::CommandBuffer) {
    record(buffer, "pop");
    // SAFETY: the argument is the caller's.
    unsafe { (DEVICES.of(buffer).debug_utils.cmd_end_debug_utils_label_ext)(buffer) }
}

pub unsafe extern "system" fn insert(buffer: vk::CommandBuffer, label: &vk::DebugUtilsLabelEXT) {
    // SAFETY: the structure is valid.
    record(buffer, &format!("marker {}", unsafe { text(label.p_label_name) }));
    // SAFETY: the arguments are the caller's.
    unsafe { (DEVICES.of(buffer).debug_utils.cmd_insert_debug_utils_label_ext)(buffer, label) }
}

pub unsafe extern "system" fn dispatch(buffer: vk::CommandBuffer, x: u32, y: u32, z: u32) {
    record(buffer, &format!("dispatch {x}"));
    let device = DEVICES.of(buffer);
    pass_on!(device.fp_v1_0.cmd_dispatch(buffer, x, y, z));
}

pub unsafe extern "system" fn draw(
    buffer: vk::CommandBuffer,
    vertices: u32,
    instances: u32,
    first_vertex: u32,
    first_instance: u32,
) {
    record(buffer, &format!("draw {vertices}"));
    let device = DEVICES.of(buffer);
    pass_on!(device.fp_v1_0.cmd_draw(buffer, vertices, instances, first_vertex, first_instance));
}
