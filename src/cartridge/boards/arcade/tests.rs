use crate::cartridge::boards::rig::{Rig, header};
use crate::cartridge::{Chip, Header, K8, VsProtection};

fn arcade(mapper: u16, vs_protection: VsProtection, prg_kib: usize, chr_kib: usize) -> Rig {
    Rig::with_header(Header { vs_system: true, vs_protection, work_ram: 0, ..header(mapper, 0) }, prg_kib, chr_kib)
}

#[test]
fn out2_switches_chr_and_a_fifth_program_rom() {
    for (prg_kib, first) in [(32, 0), (40, 4), (48, 4)] {
        let mut rig = arcade(99, VsProtection::None, prg_kib, 16);
        assert_eq!((rig.prg_banks(K8), rig.chr_banks(K8)), (vec![0, 1, 2, 3], vec![0]));
        rig.writes(&[(0x4016, 0x04), (0x4017, 0x00), (0x8000, 0x00)]);
        assert_eq!((rig.prg_banks(K8), rig.chr_banks(K8)), (vec![first, 1, 2, 3], vec![1]));
        assert_eq!(rig.write(0x4016, 0x03).chr_banks(K8), [0]);
    }
}

#[test]
fn empty_sockets_are_open_bus() {
    let mut rig = arcade(99, VsProtection::None, 24, 8);
    assert_eq!((rig.read(0x8000), rig.cpu_bank(0xA000, K8)), (0x80, Some((Chip::PrgRom, 0))));
    assert_eq!(rig.write(0x4016, 0x04).ppu_bank(0x0000, K8), None);
}

#[test]
fn every_game_has_four_nametables_and_2_kib_of_ram() {
    for mapper in [1, 2, 99] {
        let mut rig = arcade(mapper, VsProtection::None, 32, 16);
        rig.writes(&[(0x8000, 0x80), (0x6001, 0x5A)]);
        assert_eq!(rig.nametables(), [0, 1, 2, 3].map(|bank| (Chip::NametableRam, bank)));
        assert_eq!([0x6801, 0x7801, 0x6401].map(|addr| rig.read(addr)), [0x5A, 0x5A, 0], "mapper {mapper}");
    }
}

#[test]
fn protection_chips_give_their_sequences_on_any_board() {
    let mut rig = arcade(2, VsProtection::TkoBoxing, 64, 0);
    assert_eq!([0x5E01, 0x5E01, 0x5E00, 0x5E01].map(|addr| rig.read(addr)), [0xFF, 0xBF, 0x00, 0xFF]);
    let mut rig = arcade(2, VsProtection::RbiBaseball, 64, 0);
    let answers = [0x5E01; 15].map(|addr| rig.read(addr));
    assert_eq!([answers[4], answers[9], answers[14]], [0xB4, 0x6F, 0x94]);
    let mut rig = arcade(2, VsProtection::SuperXevious, 64, 0);
    for expected in [[0x05, 0x01, 0x89, 0x37], [0x05, 0x00, 0xD1, 0x3E]] {
        assert_eq!([0x54FF, 0x5678, 0x578F, 0x5567].map(|addr| rig.read(addr)), expected);
    }
    assert_eq!(arcade(2, VsProtection::None, 64, 0).read(0x5E01), 0x5E);
}
