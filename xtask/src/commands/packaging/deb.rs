//! The Debian package.

use std::env;

use anyhow::Result;

use super::archive::{self, Files};
use super::linkage::Linkage;
use super::target::Debian;
use super::{INFO_NAME, VERSION, read};

const PACKAGE: &str = "libretro-ciram";

pub fn file_name(debian: &Debian) -> String {
    format!("{PACKAGE}_{VERSION}_{}.deb", debian.architecture)
}

pub fn build(debian: &Debian, library: &[u8], linkage: &Linkage, licences: &[(&str, Vec<u8>)]) -> Result<Vec<u8>> {
    let mut data = Files::from([
        (format!("usr/lib/{}/libretro/ciram_libretro.so", debian.multiarch), library.into()),
        (format!("usr/share/libretro/info/{INFO_NAME}"), read(&format!("info/{INFO_NAME}"))?),
        (format!("usr/share/doc/{PACKAGE}/copyright"), read("info/debian-copyright.txt")?),
    ]);
    data.extend(licences.iter().map(|(name, text)| (format!("usr/share/doc/{PACKAGE}/{name}"), text.clone())));

    let mut runtime =
        vec![linkage.glibc.map_or("libc6".into(), |(major, minor)| format!("libc6 (>= {major}.{minor})"))];
    runtime.extend(linkage.libraries.contains("libgcc_s.so.1").then(|| "libgcc-s1".into()));
    let name = env::var("DEBFULLNAME").unwrap_or("The Ciram project".into());
    let maintainer = env::var("DEBEMAIL").map_or(name.clone(), |address| format!("{name} <{address}>"));
    let kib: usize = data.values().map(|bytes| bytes.len().div_ceil(1024)).sum();
    let control = format!(
        "Package: {PACKAGE}\nVersion: {VERSION}\nArchitecture: {}\nMaintainer: {maintainer}\nInstalled-Size: {kib}\n\
         Depends: {}\n{}",
        debian.architecture,
        runtime.join(", "),
        String::from_utf8(read("info/debian-control.txt")?)?,
    );
    let sums: String = data.iter().map(|(path, bytes)| format!("{:x}  {path}\n", md5::compute(bytes))).collect();
    let control = Files::from([("control".into(), control.into()), ("md5sums".into(), sums.into())]);
    archive::ar(&[
        ("debian-binary", "2.0\n".into()),
        ("control.tar.gz", archive::tar_gz(&control)?),
        ("data.tar.gz", archive::tar_gz(&data)?),
    ])
}
