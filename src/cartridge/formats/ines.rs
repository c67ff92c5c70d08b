//! iNES and NES 2.0: a 16-byte header, an optional trainer, program ROM and CHR ROM.

use super::LoadError;
use crate::cartridge::{Header, Image, K8, K16, Mirroring};
use crate::region::Region;

pub fn parse(file: &[u8]) -> Result<Image, LoadError> {
    let h: &[u8; 16] = file.first_chunk().filter(|h| h.starts_with(b"NES\x1a")).ok_or(LoadError::UnknownFormat)?;
    let battery = h[6] & 2 != 0;
    let mut header = Header {
        mapper: u16::from(h[6] >> 4 | h[7] & 0xF0),
        battery,
        work_ram: if battery { 0 } else { K8 },
        save_ram: if battery { K8 } else { 0 },
        mirroring: if h[6] & 1 != 0 { Mirroring::Vertical } else { Mirroring::Horizontal },
        four_screen: h[6] & 8 != 0,
        ..Header::default()
    };
    let (mut prg, mut chr) = (usize::from(h[4]) * K16, usize::from(h[5]) * K8);
    if h[7] & 0x0C == 0x08 {
        let ram = |shift: u8| if shift == 0 { 0 } else { 64 << shift };
        header.stated = true;
        header.mapper |= u16::from(h[8] & 15) << 8;
        header.submapper = h[8] >> 4;
        prg += usize::from(h[9] & 15) * 256 * K16;
        chr += usize::from(h[9] >> 4) * 256 * K8;
        (header.work_ram, header.save_ram) = (ram(h[10] & 15), ram(h[10] >> 4));
        header.chr_ram = ram(h[11] & 15) + ram(h[11] >> 4);
        header.region = [Some(Region::Ntsc), Some(Region::Pal), None, Some(Region::Dendy)][usize::from(h[12] & 3)];
        header.expansion_device = h[15] & 0x7F;
    }
    let trainer = if h[6] & 4 != 0 { 512 } else { 0 };
    let expected = 16 + trainer + prg + chr;
    let body = file.get(16..expected).ok_or(LoadError::Cut { expected, found: file.len() })?;
    if prg == 0 {
        return Err(LoadError::NoProgram);
    }
    let (trainer, roms) = body.split_at(trainer);
    Ok(Image { header, prg_rom: roms[..prg].to_vec(), chr_rom: roms[prg..].to_vec(), trainer: trainer.to_vec() })
}
