//! The CPU's trace of kevtris's nestest, against the log that comes with it.

use std::path::PathBuf;

#[test]
#[ignore = "needs christopherpow/nes-test-roms under $NES_CORPUS"]
fn nestest_matches_its_log() {
    let corpus = PathBuf::from(std::env::var_os("NES_CORPUS").expect("NES_CORPUS is not set"));
    let folder = corpus.join("christopherpow/nes-test-roms/other");
    let log = std::fs::read_to_string(folder.join("nestest.log")).unwrap();
    let mut console = super::console(&std::fs::read(folder.join("nestest.nes")).unwrap());
    console.bus.begin_frame(false, 0);
    console.cpu.step(&mut console.bus);
    // The entry point of its unattended mode.
    console.cpu.registers.pc = 0xC000;
    for (number, line) in log.lines().enumerate() {
        let (r, cycle) = (console.cpu.registers, console.bus.now);
        let (pc, a, x, y, p, s) = (r.pc, r.a, r.x, r.y, r.p.byte(), r.s);
        let ours = format!("{pc:04X} A:{a:02X} X:{x:02X} Y:{y:02X} P:{p:02X} SP:{s:02X} CYC:{cycle}");
        let logged = format!("{} {} {}", &line[..4], &line[48..73], &line[line.find("CYC").unwrap()..]);
        assert_eq!(ours, logged, "line {}", number + 1);
        console.cpu.step(&mut console.bus);
    }
    assert_eq!(log.lines().count(), 8991);
}
