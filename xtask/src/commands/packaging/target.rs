//! What a Rust target triple means to libretro, Debian and QEMU.

use std::fmt;

use anyhow::{Context, Result};
use clap::{Arg, ArgMatches};

use super::toolchain::Toolchain;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum System {
    Linux,
    Android,
    Windows,
    Apple,
    Other,
}

/// Debian's names for a Linux target with glibc.
pub struct Debian {
    rust: &'static str,
    pub architecture: &'static str,
    /// The folder under `/usr/lib`.
    pub multiarch: &'static str,
    /// The prefix of the cross compiler.
    pub compiler: &'static str,
    pub qemu: &'static str,
}

const DEBIAN: [[&str; 5]; 6] = [
    ["x86_64-unknown-linux-gnu", "amd64", "x86_64-linux-gnu", "x86_64-linux-gnu", "qemu-x86_64"],
    ["i686-unknown-linux-gnu", "i386", "i386-linux-gnu", "i686-linux-gnu", "qemu-i386"],
    ["aarch64-unknown-linux-gnu", "arm64", "aarch64-linux-gnu", "aarch64-linux-gnu", "qemu-aarch64"],
    ["armv7-unknown-linux-gnueabihf", "armhf", "arm-linux-gnueabihf", "arm-linux-gnueabihf", "qemu-arm"],
    ["powerpc-unknown-linux-gnu", "powerpc", "powerpc-linux-gnu", "powerpc-linux-gnu", "qemu-ppc"],
    ["riscv64gc-unknown-linux-gnu", "riscv64", "riscv64-linux-gnu", "riscv64-linux-gnu", "qemu-riscv64"],
];

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Target(pub String);

impl Target {
    pub fn host() -> Result<Self> {
        Ok(Self(Toolchain::usual().fact("host")?))
    }

    pub fn arg() -> Arg {
        Arg::new("target").long("target").value_name("TRIPLE").help("The Rust target [default: this machine]")
    }

    /// The target that `--target` names, or else this machine.
    pub fn chosen(arguments: &ArgMatches) -> Result<Self> {
        arguments.get_one::<String>("target").map_or_else(Self::host, |triple| Self::named(triple))
    }

    pub fn named(triple: &str) -> Result<Self> {
        let known = super::output(Toolchain::usual().rustc().args(["--print", "target-list"]))?;
        let found = known.lines().find(|known| *known == triple).map(|triple| Self(triple.into()));
        found.with_context(|| format!("`{triple}` is not a Rust target; `rustc --print target-list` lists them"))
    }

    pub fn system(&self) -> System {
        let words = [
            ("android", System::Android),
            ("linux", System::Linux),
            ("windows", System::Windows),
            ("apple", System::Apple),
        ];
        words.into_iter().find(|(word, _)| self.0.contains(word)).map_or(System::Other, |(_, system)| system)
    }

    pub fn debian(&self) -> Option<Debian> {
        let rows = DEBIAN.map(|[rust, architecture, multiarch, compiler, qemu]| Debian {
            rust,
            architecture,
            multiarch,
            compiler,
            qemu,
        });
        rows.into_iter().find(|row| row.rust == self.0)
    }

    /// The GNU cross compiler that links for this target.
    pub fn cross_linker(&self) -> Option<String> {
        match self.0.strip_suffix("-pc-windows-gnu") {
            Some(processor) => Some(format!("{processor}-w64-mingw32-gcc")),
            None => self.debian().map(|debian| format!("{}-gcc", debian.compiler)),
        }
    }

    /// The library's name as cargo leaves it.
    pub fn built_name(&self) -> &'static str {
        match self.system() {
            System::Windows => "ciram.dll",
            System::Apple => "libciram.dylib",
            _ => "libciram.so",
        }
    }

    /// The library's name as frontends expect it.
    pub fn installed_name(&self) -> &'static str {
        match self.system() {
            System::Windows => "ciram_libretro.dll",
            System::Apple => "ciram_libretro.dylib",
            System::Android => "ciram_libretro_android.so",
            System::Linux | System::Other => "ciram_libretro.so",
        }
    }
}

impl fmt::Display for Target {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0)
    }
}

#[test]
fn libraries_get_libretros_names() {
    for (triple, name, has_deb) in [
        ("aarch64-unknown-linux-gnu", "ciram_libretro.so", true),
        ("aarch64-linux-android", "ciram_libretro_android.so", false),
        ("x86_64-pc-windows-msvc", "ciram_libretro.dll", false),
        ("aarch64-apple-darwin", "ciram_libretro.dylib", false),
        ("x86_64-unknown-freebsd", "ciram_libretro.so", false),
    ] {
        let target = Target(triple.into());
        assert_eq!((target.installed_name(), target.debian().is_some()), (name, has_deb), "{triple}");
    }
}
