//! Cheat codes as players write them.

use super::Patch;

const SEPARATORS: [char; 5] = ['+', ',', ';', '.', '_'];
/// Each letter stands for its position.
const GENIE_LETTERS: &[u8; 16] = b"APZLGITYEOXUKSVN";
/// Both pass-through devices see only the upper half of the address space.
const ROM_START: u16 = 0x8000;

/// Splits a cheat into its codes. One that is not understood comes back as its text.
pub fn parse(cheat: &str) -> Vec<Result<Patch, String>> {
    let cheat: String = cheat.chars().map(plain).collect();
    cheat.split(SEPARATORS).flat_map(spaced_codes).collect()
}

/// Undoes what a web page or a Japanese keyboard does to a character.
fn plain(character: char) -> char {
    const FULL_WIDTH_OFFSET: u32 = '！' as u32 - '!' as u32;
    match character {
        '！'..='～' => char::from((character as u32 - FULL_WIDTH_OFFSET) as u8),
        '\u{FEFF}' | '\u{200B}' | '"' => ' ',
        '\u{2010}'..='\u{2014}' => '-',
        _ => character,
    }
}

/// A space may separate two codes or have strayed into one, so a code is one word or several.
fn spaced_codes(text: &str) -> Vec<Result<Patch, String>> {
    /// The length of `$AAAA?$CC:$VV`, and so the most words that a code can be broken into.
    const LONGEST_CODE: usize = 13;
    let words: Vec<_> = text.split_whitespace().collect();
    let (mut codes, mut rest) = (Vec::new(), &words[..]);
    while let Some(first) = rest.first() {
        let run = |count: usize| Some((count, code(&rest[..count].concat())?));
        let mut runs = (1..=rest.len().min(LONGEST_CODE)).filter_map(run);
        // A word that is a code stands alone. Pieces are joined as far as they make sense.
        let found = run(1).or_else(|| runs.next_back());
        codes.push(found.map(|(_, patch)| patch).ok_or_else(|| first.to_string()));
        rest = &rest[found.map_or(1, |(count, _)| count)..];
    }
    codes
}

/// Eight letters that are all A or E are also hexadecimal, and are far more likely to be a Game Genie's.
fn code(text: &str) -> Option<Patch> {
    raw(text).or_else(|| game_genie(text)).or_else(|| eight_digits(text))
}

fn hexadecimal(text: &str, most_digits: usize) -> Option<u32> {
    let digits = text.strip_prefix('$').unwrap_or(text);
    let valid = digits.len() <= most_digits && digits.bytes().all(|digit| digit.is_ascii_hexdigit());
    u32::from_str_radix(digits, 16).ok().filter(|_| valid)
}

/// `AAAA:VV` or `AAAA?CC:VV`.
fn raw(text: &str) -> Option<Patch> {
    let (place, value) = text.split_once(':')?;
    let (addr, compare) = match place.split_once('?') {
        Some((addr, compare)) => (addr, Some(hexadecimal(compare, 2)? as u8)),
        None => (place, None),
    };
    Some(Patch { addr: hexadecimal(addr, 4)? as u16, value: hexadecimal(value, 2)? as u8, compare })
}

/// Each letter is four bits. A nibble of the result takes its low three from one letter, and its top bit from the
/// letter before.
fn game_genie(text: &str) -> Option<Patch> {
    let number = |letter: u8| GENIE_LETTERS.iter().position(|&known| known == letter.to_ascii_uppercase());
    let letters: Vec<_> = text.bytes().filter(|&letter| letter != b'-').map(number).collect::<Option<_>>()?;
    let count = [6, 8].into_iter().find(|&count| count == letters.len())?;
    let nibble = |at: usize| (letters[at] & 7 | letters[(at + count - 1) % count] & 8) as u8;
    let byte = |high: usize, low: usize| nibble(high) << 4 | nibble(low);
    Some(Patch {
        addr: ROM_START | u16::from_be_bytes([byte(3, 5), byte(2, 4)]),
        value: byte(1, 0),
        compare: (count == 8).then(|| byte(7, 6)),
    })
}

/// A Pro Action Replay's `00AAAAVV` if the address is in system RAM, as one Rocky code in 8,192 would seem to be.
fn eight_digits(text: &str) -> Option<Patch> {
    let code = hexadecimal(text, 8).filter(|_| text.trim_start_matches('$').len() == 8)?;
    Some(match code.to_be_bytes() {
        [0, high @ 0..8, low, value] => Patch { addr: u16::from_be_bytes([high, low]), value, compare: None },
        _ => pro_action_rocky(code),
    })
}

/// The code's top 31 bits pass through a shift register with feedback, and then go to scattered places.
fn pro_action_rocky(code: u32) -> Patch {
    const KEY: u32 = 0xFCBD_D274;
    const FEEDBACK: u32 = 0xB830_9722;
    const VALUE_PLACES: [u8; 8] = [4, 3, 6, 1, 2, 0, 7, 5];
    const COMPARE_PLACES: [u8; 8] = [2, 0, 1, 4, 6, 7, 5, 3];
    const ADDRESS_PLACES: [u8; 15] = [4, 11, 10, 8, 2, 7, 12, 0, 5, 9, 6, 1, 14, 13, 3];
    let mut register = code ^ KEY;
    let mut take = |places: &[u8]| {
        places.iter().fold(0, |bits, place| {
            let bit = register >> 31;
            register = (register ^ (FEEDBACK * bit)) << 1;
            bits | bit << place
        })
    };
    let (value, compare, addr) = (take(&VALUE_PLACES), take(&COMPARE_PLACES), take(&ADDRESS_PLACES));
    Patch { addr: ROM_START | addr as u16, value: value as u8, compare: Some(compare as u8) }
}

#[cfg(test)]
mod tests;
