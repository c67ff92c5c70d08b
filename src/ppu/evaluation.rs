//! OAM, and the scan that copies each line's sprites from it to secondary OAM.
//!
//! Dots 1-64 clear secondary OAM. On dots 65-256 odd dots read OAM and even ones decide what to do with the byte.
//! Outside reference mode the scan lags behind until someone can see it. If no one does before dot 257, its result
//! comes from buckets that list the sprites of each line.

use std::ops::Range;

use super::{FIRST_SPRITE_DOT, HEIGHT};
use crate::shortcuts::Shortcut;
use crate::state::{Fields, fields};

const FIRST_SCAN_DOT: u16 = 65;
pub const SLOTS: usize = 8;
/// Three bits of each attribute byte do not exist.
const ATTRIBUTE_BITS: u8 = 0xE3;
/// OAM is refreshed, and so corrupted, in rows of this many bytes.
const ROW: usize = 8;

/// The numbers of the sprites in a bucket, in OAM order.
#[inline(always)]
pub fn members(mut bucket: u64) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || {
        let number = (bucket != 0).then(|| bucket.trailing_zeros());
        bucket &= bucket.wrapping_sub(1);
        number
    })
}

/// For each line, the sprites that its scan finds in range.
struct Buckets {
    /// Bit n is sprite n. The spare entries take sprites that hang below the picture.
    sprites: [u64; 256],
    /// No line outside this range has eight sprites.
    crowded: Range<u16>,
    /// The sprites with an even tile number, which at 8x16 come from the first pattern table.
    even_tiles: u64,
    stale: bool,
}

pub struct Oam {
    bytes: [u8; 256],
    pub address: u8,
    pub secondary: [u8; 4 * SLOTS],
    pub secondary_address: u8,
    /// The byte last read from either memory, which `$2004` shows during rendering.
    pub buffer: u8,
    pub overflow: bool,
    /// The first sprite scanned was in range, so slot 0 can score a sprite 0 hit.
    pub found_sprite_zero: bool,
    /// Rendering stopped with secondary OAM's address here, which will overwrite that row of OAM when it resumes.
    pub corrupt_row: Option<u8>,
    /// Bytes still to read of a sprite in range.
    copying: u8,
    full: bool,
    finished: bool,

    height: u8,
    /// The next dot of this line that the scan has to run.
    pub next_dot: u16,
    buckets: Buckets,
}

impl Oam {
    pub fn new() -> Self {
        Self {
            bytes: std::array::from_fn(|i| if i % 4 == 2 { ATTRIBUTE_BITS } else { 0xFF }),
            address: 0,
            secondary: [0xFF; 4 * SLOTS],
            secondary_address: 0,
            buffer: 0,
            overflow: false,
            found_sprite_zero: false,
            corrupt_row: None,
            copying: 0,
            full: false,
            finished: false,
            height: 8,
            next_dot: 0,
            buckets: Buckets { sprites: [0; 256], crowded: 0..0, even_tiles: 0, stale: true },
        }
    }

    #[inline(always)]
    pub fn bytes(&self) -> &[u8; 256] {
        &self.bytes
    }

    /// Y, tile, attributes and X.
    #[inline(always)]
    pub fn sprite(&self, number: u32) -> [u8; 4] {
        std::array::from_fn(|i| self.bytes[number as usize % 64 * 4 + i])
    }

    #[inline]
    pub fn write(&mut self, value: u8) {
        self.bytes[usize::from(self.address)] = if self.address & 3 == 2 { value & ATTRIBUTE_BITS } else { value };
        self.address = self.address.wrapping_add(1);
        self.buckets.stale = true;
    }

    #[inline]
    pub fn write_all(&mut self, values: &[std::cell::Cell<u8>]) {
        let start = usize::from(self.address);
        let (before_wrap, after_wrap) = values.split_at(values.len().min(256 - start));
        self.bytes[start..].iter_mut().zip(before_wrap).for_each(|(byte, value)| *byte = value.get());
        self.bytes.iter_mut().zip(after_wrap).for_each(|(byte, value)| *byte = value.get());
        let existing_bits: [u8; 256] = const {
            let (mut bits, mut i) = ([0xFF; 256], 2);
            while i < 256 {
                bits[i] = ATTRIBUTE_BITS;
                i += 4;
            }
            bits
        };
        self.bytes.iter_mut().zip(existing_bits).for_each(|(byte, bits)| *byte &= bits);
        self.address = self.address.wrapping_add(values.len() as u8);
        self.buckets.stale = true;
    }

    pub fn copy_row(&mut self, from: usize, to: usize) {
        self.bytes.copy_within(from * ROW..(from + 1) * ROW, to * ROW);
        self.buckets.stale = true;
    }

    /// Rendering stops before `dot`.
    pub fn seed_corruption(&mut self, dot: u16) {
        let scanning = (FIRST_SCAN_DOT..FIRST_SPRITE_DOT).contains(&dot);
        let row = if scanning { self.secondary_address.next_multiple_of(4) % 32 } else { self.secondary_address };
        self.corrupt_row = (row != 0).then_some(row);
    }

    #[inline]
    pub fn apply_corruption(&mut self) {
        if let Some(row) = self.corrupt_row.take() {
            self.copy_row(0, row.into());
            self.secondary[usize::from(row)] = self.secondary[0];
        }
    }

    /// When rendering starts, the row that the address points into is copied over the first.
    pub fn apply_refresh_glitch(&mut self) {
        if usize::from(self.address) >= ROW {
            self.copy_row(usize::from(self.address) / ROW, 0);
        }
    }

    #[inline]
    pub fn set_tall(&mut self, tall: bool) {
        let height = if tall { 16 } else { 8 };
        self.buckets.stale |= height != self.height;
        self.height = height;
    }

    /// The comparison uses the line's low eight bits, so the pre-render line passes for a visible one.
    #[inline(always)]
    pub fn in_range(&self, line: u16, y: u8) -> bool {
        (line & 0xFF).wrapping_sub(y.into()) < self.height.into()
    }

    /// Runs the scan of visible line `line` up to, but not including, `dot`.
    #[inline]
    pub fn scan_to(&mut self, line: u16, dot: u16) {
        let (mut next, end) = (self.next_dot.max(1), dot.min(FIRST_SPRITE_DOT));
        while next < end {
            next += match if next % 2 == 1 { self.scan_pairs(line, next, (end - next) / 2) } else { 0 } {
                0 => {
                    self.scan_dot(line, next);
                    1
                }
                pairs => 2 * pairs,
            };
        }
        self.next_dot = self.next_dot.max(dot);
    }

    /// From odd dot `dot`, runs up to `limit` pairs of dots in which no sprite is found. Returns how many.
    #[inline]
    fn scan_pairs(&mut self, line: u16, dot: u16, limit: u16) -> u16 {
        let slot = usize::from(self.secondary_address % 32);
        if limit == 0 || dot == FIRST_SCAN_DOT {
            return 0;
        }
        Shortcut::ScanStretch.taken();
        if dot < FIRST_SCAN_DOT {
            let (start, end) = (dot / 2, (dot / 2 + limit).min(32));
            self.secondary[start.into()..end.into()].fill(0xFF);
            (self.buffer, self.secondary_address) = (0xFF, end as u8 % 32);
            return end - start;
        }
        if self.finished {
            (self.buffer, self.address) = (self.secondary[slot], (u16::from(self.address & !3) + 4 * limit) as u8);
            return limit;
        }
        if self.full || self.copying != 0 || !self.address.is_multiple_of(4) {
            return 0;
        }
        let ys = self.bytes[self.address.into()..].iter().step_by(4).take(limit.into());
        let misses = ys.take_while(|&&y| !self.in_range(line, y)).count();
        if misses > 0 {
            let next = usize::from(self.address) + 4 * misses;
            (self.buffer, self.secondary[slot]) = (self.bytes[next - 4], self.bytes[next - 4]);
            (self.address, self.finished) = (next as u8, next > 0xFF);
        }
        misses as u16
    }

    #[inline(always)]
    fn scan_dot(&mut self, line: u16, dot: u16) {
        if dot < FIRST_SCAN_DOT {
            self.buffer = 0xFF;
            self.secondary_address = (dot / 2 % 32) as u8;
            if dot.is_multiple_of(2) {
                self.secondary[usize::from(dot / 2 - 1)] = 0xFF;
            }
            return;
        }
        if dot == FIRST_SCAN_DOT {
            self.rewind();
        }
        if dot % 2 == 1 {
            self.buffer = self.bytes[usize::from(self.address)];
            return;
        }
        let in_range = self.in_range(line, self.buffer);
        if dot == FIRST_SCAN_DOT + 1 {
            self.found_sprite_zero = in_range;
        }
        let slot = &mut self.secondary[usize::from(self.secondary_address % 32)];
        if self.finished || self.full {
            self.buffer = *slot;
        } else {
            *slot = self.buffer;
        }
        let address = u16::from(self.address);
        let next_sprite = (address + 4) & !3;
        let next = match (self.copying, in_range) {
            _ if self.finished => next_sprite,
            // With eight sprites found, a fault steps the byte index too, so other bytes are taken for Y.
            (0, false) if self.full => next_sprite | (address + 1) & 3,
            (0, false) => next_sprite,
            _ => self.take_byte(in_range),
        };
        self.finished |= next > 0xFF;
        self.address = next as u8;
    }

    /// Counts one byte of a sprite in range, and returns the next address.
    #[inline(always)]
    fn take_byte(&mut self, in_range: bool) -> u16 {
        self.copying = self.copying.wrapping_sub(1) & 3;
        let last = self.copying == 0;
        // X goes through the same comparison as Y, and realigns the address if it fails.
        let realign = last && (self.full || !in_range);
        if self.full {
            self.overflow = true;
            self.finished = last;
        } else {
            self.secondary_address = (self.secondary_address + 1) % 32;
            self.full = self.secondary_address == 0;
        }
        (u16::from(self.address) + 1) & if realign { !3 } else { !0 }
    }

    #[inline(always)]
    pub fn rewind(&mut self) {
        (self.secondary_address, self.copying, self.full, self.finished) = (0, 0, false, false);
    }

    /// Whether this line's scan is still to come, and will start from sprite 0.
    #[inline(always)]
    pub fn scan_is_regular(&self) -> bool {
        self.next_dot <= 1 && self.address == 0
    }

    /// Completes the scan, for a dot 257 that is about to reset its addresses.
    #[inline]
    pub fn finish_scan(&mut self, line: u16) {
        if !self.scan_is_regular() {
            return self.scan_to(line, FIRST_SPRITE_DOT);
        }
        Shortcut::BucketEvaluation.taken();
        let found = self.bucket(line);
        self.found_sprite_zero = found & 1 != 0;
        self.secondary = [0xFF; 4 * SLOTS];
        let (mut rest, mut slot) = (found, 0);
        while rest != 0 && slot < SLOTS {
            let sprite = self.sprite(rest.trailing_zeros());
            self.secondary[4 * slot..4 * slot + 4].copy_from_slice(&sprite);
            (rest, slot) = (rest & (rest - 1), slot + 1);
        }
        if slot == SLOTS {
            self.overflow = self.overflow || self.overflows(line, found);
        } else if found >> 63 == 0 {
            // Every Y is copied before it is judged, so the last one stays behind.
            self.secondary[4 * slot] = self.sprite(63)[0];
        }
        self.next_dot = FIRST_SPRITE_DOT;
    }

    /// Whether a regular scan of `line`, whose bucket is `found`, sets the overflow flag.
    #[inline]
    fn overflows(&self, line: u16, found: u64) -> bool {
        let from_eighth = (1..SLOTS).fold(found, |rest, _| rest & rest.wrapping_sub(1));
        let after_eighth = from_eighth.trailing_zeros() + 1;
        (after_eighth..64).zip(0..).any(|(sprite, byte)| self.in_range(line, self.sprite(sprite)[byte % 4]))
    }

    /// The first of `lines` whose regular scan sets the overflow flag.
    #[inline]
    pub fn first_overflow(&mut self, lines: Range<u16>) -> Option<u16> {
        self.buckets();
        let crowded = &self.buckets.crowded;
        (lines.start.max(crowded.start)..lines.end.min(crowded.end))
            .find(|&line| self.overflows(line, self.buckets.sprites[usize::from(line as u8)]))
    }

    #[inline]
    pub fn even_tiles(&mut self) -> u64 {
        self.buckets();
        self.buckets.even_tiles
    }

    #[inline(always)]
    pub fn bucket(&mut self, line: u16) -> u64 {
        self.buckets()[usize::from(line as u8)]
    }

    #[inline(always)]
    fn buckets(&mut self) -> &[u64; 256] {
        if self.buckets.stale {
            self.fill_buckets();
        }
        &self.buckets.sprites
    }

    fn fill_buckets(&mut self) {
        let (sprites, mut counts) = (&mut self.buckets.sprites, [0_u8; 256]);
        sprites.fill(0);
        self.buckets.even_tiles = 0;
        for number in 0..64 {
            let y = usize::from(self.bytes[4 * number]);
            if y < HEIGHT {
                self.buckets.even_tiles |= u64::from(!self.bytes[4 * number + 1] & 1) << number;
                for top in (y..y + usize::from(self.height)).step_by(8).take(2) {
                    sprites[top..top + 8].iter_mut().for_each(|bucket| *bucket |= 1 << number);
                    counts[top..top + 8].iter_mut().for_each(|count| *count += 1);
                }
            }
        }
        let is_crowded = |count: &u8| usize::from(*count) >= SLOTS;
        self.buckets.crowded = match counts.iter().max().is_some_and(is_crowded) {
            true => {
                let end = counts.iter().rposition(is_crowded).map_or(0, |last| last + 1);
                counts.iter().position(is_crowded).unwrap_or(0) as u16..end as u16
            }
            false => 0..0,
        };
        self.buckets.stale = false;
    }

    pub fn state(&mut self, s: &mut Fields, tall: bool) {
        s.field("oam", &mut self.bytes);
        s.field("oam_address", &mut self.address);
        fields!(s, self, secondary, secondary_address <= 31, buffer, overflow, found_sprite_zero, corrupt_row);
        s.require("corrupt_row", self.corrupt_row.is_none_or(|row| row < 32));
        fields!(s, self, copying <= 3, full, finished);
        if s.is_loading() {
            self.set_tall(tall);
            (self.buckets.stale, self.next_dot) = (true, 0);
        }
    }
}
