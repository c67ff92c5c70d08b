//! The frontend's callbacks, as safe calls. Any of them may be missing, and any request may be refused.

use std::ffi::{CStr, CString, c_char, c_uint, c_void};
use std::path::PathBuf;
use std::ptr;
use std::sync::Mutex;

use libretro_rs::sys::*;

use super::session::lock;

const MESSAGE_SECONDS: c_uint = 6;

#[derive(Clone, Copy)]
pub struct Frontend {
    pub environment: retro_environment_t,
    pub video: retro_video_refresh_t,
    pub audio_sample: retro_audio_sample_t,
    pub audio_batch: retro_audio_sample_batch_t,
    pub input_poll: retro_input_poll_t,
    pub input_state: retro_input_state_t,
    pub logger: retro_log_printf_t,
}

static CALLBACKS: Mutex<Frontend> = Mutex::new(Frontend {
    environment: None,
    video: None,
    audio_sample: None,
    audio_batch: None,
    input_poll: None,
    input_state: None,
    logger: None,
});

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    Info = retro_log_level_RETRO_LOG_INFO as isize,
    Warning = retro_log_level_RETRO_LOG_WARN as isize,
    Error = retro_log_level_RETRO_LOG_ERROR as isize,
}

/// Which of a frame's outputs the frontend will use. Run-ahead and netplay replay frames with neither.
#[derive(Clone, Copy)]
pub struct Wanted {
    pub video: bool,
    pub audio: bool,
}

impl Frontend {
    /// The callbacks of the moment. A frontend may replace them between any two calls, so never keep the result.
    pub fn get() -> Self {
        *lock(&CALLBACKS)
    }

    pub fn change(change: impl FnOnce(&mut Self)) {
        change(&mut lock(&CALLBACKS));
    }

    /// An environment call. Returns whether the frontend accepted it.
    ///
    /// # Safety
    /// `data` is what `libretro.h` prescribes for `command`.
    pub unsafe fn call<T>(&self, command: c_uint, data: *mut T) -> bool {
        // SAFETY: the caller's promise.
        self.environment.is_some_and(|environment| unsafe { environment(command, data.cast()) })
    }

    /// An environment call that fills in a value.
    ///
    /// # Safety
    /// `command` takes a pointer to a `T`.
    pub unsafe fn ask<T>(&self, command: c_uint, mut value: T) -> Option<T> {
        // SAFETY: the caller's promise.
        unsafe { self.call(command, &raw mut value) }.then_some(value)
    }

    /// An environment call that hands over a value.
    ///
    /// # Safety
    /// `command` takes a pointer to a `T`, and the pointers in `value` are valid.
    pub unsafe fn tell<T>(&self, command: c_uint, mut value: T) -> bool {
        // SAFETY: the caller's promise.
        unsafe { self.call(command, &raw mut value) }
    }

    pub fn find_logger() {
        // SAFETY: the command fills in this struct.
        let found = unsafe { Self::get().ask(RETRO_ENVIRONMENT_GET_LOG_INTERFACE, retro_log_callback { log: None }) };
        Self::change(|frontend| frontend.logger = found.and_then(|interface| interface.log));
    }

    /// Without a logger, warnings and errors go to standard error.
    pub fn log(&self, level: Level, text: &str) {
        match self.logger {
            // SAFETY: the format takes one C string.
            Some(logger) => unsafe { logger(level as c_uint, c"%s\n".as_ptr(), c_string(text).as_ptr()) },
            None if level == Level::Info => {}
            None => _ = std::io::Write::write_fmt(&mut std::io::stderr(), format_args!("Ciram: {text}\n")),
        }
    }

    /// Puts `text` on the screen and in the log.
    pub fn show(&self, level: Level, text: &str) {
        self.log(level, text);
        let text = c_string(text);
        let extended = retro_message_ext {
            msg: text.as_ptr(),
            duration: MESSAGE_SECONDS * 1000,
            priority: level as c_uint,
            level: level as c_uint,
            target: retro_message_target_RETRO_MESSAGE_TARGET_OSD,
            type_: retro_message_type_RETRO_MESSAGE_TYPE_NOTIFICATION,
            progress: -1,
        };
        let plain = retro_message { msg: text.as_ptr(), frames: MESSAGE_SECONDS * 60 };
        // SAFETY: each command gets its own type, and `text` outlives the calls.
        unsafe {
            let version = self.ask::<c_uint>(RETRO_ENVIRONMENT_GET_MESSAGE_INTERFACE_VERSION, 0);
            if version < Some(1) || !self.tell(RETRO_ENVIRONMENT_SET_MESSAGE_EXT, extended) {
                self.tell(RETRO_ENVIRONMENT_SET_MESSAGE, plain);
            }
        }
    }

    /// The folder that holds BIOS files, databases and palettes.
    pub fn system_folder(&self) -> Option<PathBuf> {
        // SAFETY: the command gives null or a C string.
        unsafe { path(self.ask(RETRO_ENVIRONMENT_GET_SYSTEM_DIRECTORY, ptr::null())?) }
    }

    pub fn wanted(&self) -> Wanted {
        // SAFETY: the command fills in an int.
        let bits = unsafe { self.ask::<c_uint>(RETRO_ENVIRONMENT_GET_AUDIO_VIDEO_ENABLE, !0) }.unwrap_or(!0);
        Wanted { video: bits & 1 != 0, audio: bits & 2 != 0 }
    }

    pub fn poll_input(&self) {
        if let Some(poll) = self.input_poll {
            // SAFETY: the callback takes no pointers.
            unsafe { poll() }
        }
    }

    pub fn input(&self, port: c_uint, device: c_uint, index: c_uint, id: c_uint) -> i16 {
        // SAFETY: the callback takes no pointers.
        self.input_state.map_or(0, |state| unsafe { state(port, device, index, id) })
    }

    /// Hands over `height` rows of `width` pixels, whose starts are `stride` pixels apart.
    pub fn draw<Pixel>(&self, pixels: &[Pixel], width: usize, height: usize, stride: usize) {
        assert!(pixels.len() + stride >= height * stride + width, "the picture lies within its buffer");
        self.refresh(pixels.as_ptr().cast(), width, height, stride * size_of::<Pixel>());
    }

    /// Ends a frame with no picture. Only for frontends that [`can_repeat`](Self::can_repeat).
    pub fn repeat_picture(&self, width: usize, height: usize) {
        self.refresh(ptr::null(), width, height, 0);
    }

    pub fn can_repeat(&self) -> bool {
        // SAFETY: the command fills in a bool.
        unsafe { self.ask(RETRO_ENVIRONMENT_GET_CAN_DUPE, false) == Some(true) }
    }

    fn refresh(&self, pixels: *const c_void, width: usize, height: usize, pitch: usize) {
        if let Some(video) = self.video {
            // SAFETY: `pixels` is null, or `draw` has checked its extent.
            unsafe { video(pixels, width as c_uint, height as c_uint, pitch) }
        }
    }

    pub fn play(&self, mut samples: &[[i16; 2]]) {
        if let Some(batch) = self.audio_batch {
            // A frontend may take a part at a time. One that takes nothing is not waited for.
            while !samples.is_empty() {
                // SAFETY: the slice holds this many stereo pairs.
                let taken = unsafe { batch(samples.as_ptr().cast(), samples.len()) };
                samples = samples.get(taken..).filter(|_| taken > 0).unwrap_or_default();
            }
        } else if let Some(single) = self.audio_sample {
            // SAFETY: the callback takes no pointers.
            samples.iter().for_each(|&[left, right]| unsafe { single(left, right) });
        }
    }
}

pub fn c_string(text: &str) -> CString {
    CString::new(text.replace('\0', " ")).unwrap_or_default()
}

/// # Safety
/// `text` is null, or a C string that outlives the result.
pub unsafe fn c_bytes<'a>(text: *const c_char) -> Option<&'a [u8]> {
    // SAFETY: the caller's promise.
    (!text.is_null()).then(|| unsafe { CStr::from_ptr(text) }.to_bytes())
}

/// A path is any bytes on Unix, and UTF-8 elsewhere. An empty one is none.
///
/// # Safety
/// `text` is null or a C string.
pub unsafe fn path(text: *const c_char) -> Option<PathBuf> {
    // SAFETY: the caller's promise.
    let bytes = unsafe { c_bytes(text) }.filter(|bytes| !bytes.is_empty())?;
    #[cfg(unix)]
    let name = <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes);
    #[cfg(not(unix))]
    let name = String::from_utf8_lossy(bytes).into_owned();
    Some(name.into())
}
