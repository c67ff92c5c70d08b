//! The functions that a core calls. They carry no user pointer, so a thread-local says which instance is running.

use std::cell::Cell;
use std::collections::BTreeSet;
use std::ffi::{CString, c_char, c_uint, c_void};
use std::ptr;

use libretro_rs::sys;

use super::{Frontend, Record, abi};

/// The parts of an instance that callbacks reach.
pub struct Session<'a> {
    pub frontend: &'a mut Frontend,
    pub record: &'a mut Record,
    /// Strings lent to the core, kept for as long as it is loaded.
    pub strings: &'a mut BTreeSet<CString>,
}

thread_local! {
    static CURRENT: Cell<*mut c_void> = const { Cell::new(ptr::null_mut()) };
}

impl Session<'_> {
    /// Routes this thread's callbacks here for the length of `call`.
    pub fn enter<T>(mut self, call: impl FnOnce() -> T) -> T {
        struct Leave;
        impl Drop for Leave {
            fn drop(&mut self) {
                CURRENT.set(ptr::null_mut());
            }
        }
        CURRENT.set((&raw mut self).cast());
        let _leave = Leave;
        call()
    }
}

fn with_session<T: Default>(action: impl FnOnce(&mut Session) -> T) -> T {
    // SAFETY: the pointer is non-null only inside `enter`, which owns the session and does not touch it meanwhile.
    // Callbacks never call the core, so they do not nest.
    unsafe { CURRENT.get().cast::<Session>().as_mut() }.map(action).unwrap_or_default()
}

pub unsafe extern "C" fn environment(command: c_uint, data: *mut c_void) -> bool {
    // SAFETY: the core passes the data that `libretro.h` prescribes for the command.
    with_session(|session| unsafe { session.environment(command, data) })
}

pub unsafe extern "C" fn video(data: *const c_void, width: c_uint, height: c_uint, pitch: usize) {
    with_session(|Session { frontend, record, .. }| {
        record.video_calls += 1;
        if data.is_null() {
            record.duplicated_frames += 1;
        } else if frontend.capture_video {
            let frame = &mut record.frame;
            (frame.width, frame.height, frame.format) = (width as usize, height as usize, record.pixel_format);
            frame.bytes.clear();
            let length = frame.width * frame.format.bytes_per_pixel();
            for row in 0..frame.height {
                // SAFETY: the core passes `height` rows of `width` pixels, `pitch` bytes apart.
                frame.bytes.extend_from_slice(unsafe { abi::counted(data.cast::<u8>().add(row * pitch), length) });
            }
        }
    });
}

fn deliver(samples: &[i16]) {
    with_session(|Session { frontend, record, .. }| {
        record.audio_frames += samples.len() / 2;
        if frontend.capture_audio {
            record.audio.extend_from_slice(samples);
        }
    });
}

pub extern "C" fn audio_sample(left: i16, right: i16) {
    deliver(&[left, right]);
}

pub unsafe extern "C" fn audio_batch(data: *const i16, frames: usize) -> usize {
    // SAFETY: the core passes `frames` stereo pairs.
    deliver(unsafe { abi::counted(data, frames * 2) });
    frames
}

pub extern "C" fn input_poll() {
    with_session(|session| session.record.input_polls += 1);
}

pub extern "C" fn input_state(port: c_uint, device: c_uint, index: c_uint, id: c_uint) -> i16 {
    with_session(|Session { frontend, record, .. }| {
        record.input_reads += 1;
        let buttons = frontend.buttons.get(port as usize).copied().unwrap_or(0);
        match (device & sys::RETRO_DEVICE_MASK, id) {
            (sys::RETRO_DEVICE_JOYPAD, sys::RETRO_DEVICE_ID_JOYPAD_MASK)
                if frontend.input_bitmasks && !frontend.refuse_optional =>
            {
                buttons as i16
            }
            (sys::RETRO_DEVICE_JOYPAD, _) => (buttons.checked_shr(id).unwrap_or(0) & 1) as i16,
            (class, _) => frontend.inputs.get(&(port, class, index, id)).copied().unwrap_or(0),
        }
    })
}

/// Stable Rust cannot define a C-variadic function, so this one names the first variadic argument and reads it
/// only when the format is a lone `%s`. Other formats are recorded unexpanded.
pub unsafe extern "C" fn log(
    level: c_uint,
    format: *const c_char,
    // Apple's ARM ABI puts variadic arguments on the stack, after the eight registers.
    #[cfg(all(target_vendor = "apple", target_arch = "aarch64"))] _: u128,
    #[cfg(all(target_vendor = "apple", target_arch = "aarch64"))] _: u128,
    #[cfg(all(target_vendor = "apple", target_arch = "aarch64"))] _: u128,
    argument: *const c_char,
) {
    // SAFETY: the format is a C string, and so is the argument of a `%s`.
    let line = unsafe {
        let format = abi::text(format);
        if format.trim_end() == "%s" { abi::text(argument) } else { format }
    };
    with_session(|session| session.record.log.push((level, line.trim_end().into())));
}
