//! The message of a device that wgpu has lost.

use wgpu::hal::DeviceError;
use wgpu::wgt::AdapterInfo;

use crate::process::wgpu_log;

/// `reason` is wgpu's. Call it on the thread that met the fault, whose log may have the cause.
pub fn loss_message(reason: &str, adapter: &AdapterInfo) -> String {
    let is = |error: DeviceError| reason == error.to_string();
    let problem = if is(DeviceError::Lost) {
        "the driver has lost the device, as it does after a GPU fault, a reset or a shader that runs too long"
    } else if is(DeviceError::OutOfMemory) {
        "the device is lost, because there is no memory for something that it needs"
    } else if is(DeviceError::Unexpected) {
        "the device is lost, because a call to the driver failed"
    } else {
        &format!("the device is lost: {reason}")
    };
    let AdapterInfo { name, driver, driver_info, .. } = adapter;
    let adapter = format!("adapter: {name}, {driver} {driver_info}").trim_end_matches([' ', ',']).to_owned();
    [vec![problem.to_owned()], wgpu_log::take(), vec![adapter]].concat().join("\n  ")
}
