//! From a file's bytes to an [`Image`].

mod ines;

use std::fmt;

use super::Image;

/// Why a file cannot be played.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum LoadError {
    UnknownFormat,
    Cut { expected: usize, found: usize },
    NoProgram,
    UnsupportedMapper(u16),
}

impl fmt::Display for LoadError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::UnknownFormat => write!(f, "the file has no iNES header"),
            Self::Cut { expected, found } => write!(f, "the file is cut short: {found} bytes of {expected}"),
            Self::NoProgram => write!(f, "the header declares no program ROM"),
            Self::UnsupportedMapper(number) => write!(f, "mapper {number} is not supported"),
        }
    }
}

/// What the frontend knows about a game's file.
#[derive(Clone, Copy, Default)]
pub struct Source<'a> {
    pub bytes: &'a [u8],
    /// Only its name is used, and only as a hint.
    pub path: Option<&'a std::path::Path>,
    /// The folder that holds BIOS files and databases.
    pub system_folder: Option<&'a std::path::Path>,
}

/// Reads a game. `log` is told of each thing that was corrected or guessed.
pub fn parse(source: Source, _log: &mut dyn FnMut(&str)) -> Result<Image, LoadError> {
    ines::parse(source.bytes)
}
