//! From the frontend's controllers to the console's ports.

use std::ffi::{CStr, c_uint};
use std::ptr;
use std::sync::atomic::{AtomicU32, Ordering};

use libretro_rs::sys::*;

use super::frontend::Frontend;
use super::options::Settings;
use crate::console::Console;

const PORTS: usize = 2;

/// In the order in which a pad shifts them out.
const BUTTONS: [(c_uint, &CStr); 8] = [
    (RETRO_DEVICE_ID_JOYPAD_A, c"A"),
    (RETRO_DEVICE_ID_JOYPAD_B, c"B"),
    (RETRO_DEVICE_ID_JOYPAD_SELECT, c"Select"),
    (RETRO_DEVICE_ID_JOYPAD_START, c"Start"),
    (RETRO_DEVICE_ID_JOYPAD_UP, c"D-Pad Up"),
    (RETRO_DEVICE_ID_JOYPAD_DOWN, c"D-Pad Down"),
    (RETRO_DEVICE_ID_JOYPAD_LEFT, c"D-Pad Left"),
    (RETRO_DEVICE_ID_JOYPAD_RIGHT, c"D-Pad Right"),
];
const UP_AND_DOWN: u8 = 0x30;
const LEFT_AND_RIGHT: u8 = 0xC0;

/// Kept outside the game, because frontends choose devices before loading one and from within callbacks.
static DEVICES: [AtomicU32; PORTS] = [const { AtomicU32::new(RETRO_DEVICE_JOYPAD) }; PORTS];

pub fn declare_devices(frontend: &Frontend) {
    let devices = [retro_controller_description { desc: c"Controller".as_ptr(), id: RETRO_DEVICE_JOYPAD }];
    let mut ports = [retro_controller_info { types: devices.as_ptr(), num_types: devices.len() as c_uint }; PORTS + 1];
    ports[PORTS] = retro_controller_info { types: ptr::null(), num_types: 0 };
    // SAFETY: the array ends with a null entry, and frontends copy it.
    unsafe { frontend.tell(RETRO_ENVIRONMENT_SET_CONTROLLER_INFO, ports) };
}

pub fn set_device(_frontend: &Frontend, port: c_uint, device: c_uint) {
    if let Some(chosen) = DEVICES.get(port as usize) {
        chosen.store(device, Ordering::Relaxed);
    }
}

pub fn forget_devices() {
    DEVICES.iter().for_each(|chosen| chosen.store(RETRO_DEVICE_JOYPAD, Ordering::Relaxed));
}

pub struct Input {
    /// Whether one call returns all of a pad's buttons.
    bitmasks: bool,
}

impl Input {
    pub fn new(frontend: &Frontend) -> Self {
        // SAFETY: the command takes a bool or null.
        Self { bitmasks: unsafe { frontend.tell(RETRO_ENVIRONMENT_GET_INPUT_BITMASKS, false) } }
    }

    /// Names the buttons for the frontend's menus.
    pub fn describe(&self, frontend: &Frontend) {
        let describe = |port, id, description| retro_input_descriptor {
            port,
            device: RETRO_DEVICE_JOYPAD,
            index: 0,
            id,
            description,
        };
        let pad = |port| BUTTONS.map(|(id, name)| describe(port, id, name.as_ptr()));
        let mut list: Vec<_> = (0..PORTS as c_uint).flat_map(pad).chain([describe(0, 0, ptr::null())]).collect();
        // SAFETY: the array ends with a null description, and its strings are static.
        unsafe { frontend.call(RETRO_ENVIRONMENT_SET_INPUT_DESCRIPTORS, list.as_mut_ptr()) };
    }

    /// Once a frame, after the poll.
    pub fn read(&mut self, frontend: &Frontend, settings: &Settings, console: &mut Console) {
        for (port, device) in DEVICES.iter().enumerate() {
            let plugged = device.load(Ordering::Relaxed) != RETRO_DEVICE_NONE;
            let mut held = if plugged { self.pad(frontend, port as c_uint) } else { 0 };
            for pair in [UP_AND_DOWN, LEFT_AND_RIGHT] {
                if held & pair == pair && !settings.input.opposite_directions {
                    held &= !pair;
                }
            }
            console.ports_mut().held[port] = held;
        }
    }

    fn pad(&self, frontend: &Frontend, port: c_uint) -> u8 {
        let read = |id| frontend.input(port, RETRO_DEVICE_JOYPAD, 0, id);
        let mask = self.bitmasks.then(|| read(RETRO_DEVICE_ID_JOYPAD_MASK));
        let pressed = |id| mask.map_or_else(|| read(id), |mask| mask >> id & 1) != 0;
        BUTTONS.iter().rev().fold(0, |held, &(id, _)| held << 1 | u8::from(pressed(id)))
    }
}
