//! Lists of decimal numbers, read and written with no branch on the length of a number.
//!
//! The symbols of a word are random, so such a branch is mispredicted about once for each. That
//! would take longer than encoding the word.

/// The text is read in pieces of this many bytes, which is a multiple of [`BLOCK`].
const PIECE: usize = 256;

/// The ends of the numbers are found in blocks of this many bytes, with one bit for each.
const BLOCK: usize = 64;

/// The last bytes of a number are taken together, as an integer with the first in its lowest byte.
const TAIL: usize = size_of::<u32>();

/// A bit that is set in each digit and in no space, in every byte.
const DIGIT_BITS: u64 = 0x1010_1010_1010_1010;

/// Numbers are written in groups of three digits.
const GROUP: u64 = 1000;

/// The three digits of each group, with the first in the lowest byte.
const DIGITS: [u32; GROUP as usize] = {
    let mut digits = [0; GROUP as usize];
    let mut n = 0;
    while n < GROUP as usize {
        let bytes = [(n / 100) as u8, (n / 10 % 10) as u8, (n % 10) as u8, 0];
        digits[n] = u32::from_le_bytes(bytes) + u32::from_le_bytes(*b"000\0");
        n += 1;
    }
    digits
};

/// A number of one group, without its leading zeros.
#[derive(Clone, Copy)]
struct ShortNumber {
    digits: u32,
    length: u32,
}

static SHORT_NUMBERS: [ShortNumber; GROUP as usize] = {
    let mut numbers = [ShortNumber {
        digits: 0,
        length: 0,
    }; GROUP as usize];
    let mut n = 0;
    while n < GROUP as usize {
        let length = 1 + (n >= 10) as u32 + (n >= 100) as u32;
        let digits = DIGITS[n] >> (8 * (3 - length));
        numbers[n] = ShortNumber { digits, length };
        n += 1;
    }
    numbers
};

/// Hands the numbers of a text to `take`, some at a time. `None` unless the text has only digits
/// and spaces, each number fits 64 bits, and `take` accepts them all.
pub(super) fn read(text: &[u8], take: &mut dyn FnMut(&[u64]) -> Option<()>) -> Option<()> {
    let is_plain = |byte: &u8| byte.is_ascii_digit() | (*byte == b' ');
    if !text.iter().fold(true, |all, byte| all & is_plain(byte)) {
        return None;
    }

    // The text counts as surrounded by spaces. A piece keeps the last bytes of the one before it.
    let mut piece = [b' '; TAIL + PIECE];
    let mut tails = [0; PIECE];
    let mut numbers = [0; PIECE / 2];
    for start in (0..=text.len()).step_by(PIECE) {
        let own = &text[start..text.len().min(start + PIECE)];
        piece.copy_within(PIECE.., 0);
        piece[TAIL..][..own.len()].copy_from_slice(own);
        piece[TAIL + own.len()..].fill(b' ');

        let mut count = 0;
        for_each_end(&piece, |end| {
            let bytes = piece[end..].first_chunk().expect("the piece is longer");
            tails[count % PIECE] = u32::from_le_bytes(*bytes);
            count += 1;
        });

        let numbers = &mut numbers[..count];
        if !read_short_numbers(&tails[..count], numbers) {
            read_long_numbers(text, start, &piece, numbers)?;
        }
        take(numbers)?;
    }
    Some(())
}

/// Visits the offset of each space that follows a digit, counted from the piece's own first byte.
#[inline]
fn for_each_end(piece: &[u8; TAIL + PIECE], mut visit: impl FnMut(usize)) {
    let mut follows_digit = u64::from(piece[TAIL - 1] != b' ');
    for (number, block) in piece[TAIL..].as_chunks::<BLOCK>().0.iter().enumerate() {
        // The product gathers the bits of eight bytes in the highest one.
        let mut digits = 0;
        for word in block.as_chunks().0 {
            let bits = u64::from_le_bytes(*word) & DIGIT_BITS;
            digits = digits >> 8 | bits.wrapping_mul(0x0010_2040_8102_0408) & 0xff << 56;
        }

        let mut ends = (digits << 1 | follows_digit) & !digits;
        follows_digit = digits >> (BLOCK - 1);
        while ends != 0 {
            visit((number * BLOCK + ends.trailing_zeros() as usize) % PIECE);
            ends &= ends - 1;
        }
    }
}

/// Reads numbers of up to three digits from their last bytes, in a loop that the compiler turns
/// into vectors. Returns whether they are all that short.
fn read_short_numbers(tails: &[u32], numbers: &mut [u64]) -> bool {
    let mut is_long = false;
    for (number, &tail) in numbers.iter_mut().zip(tails) {
        // A space counts as 0, but what stands before one is another number.
        let digit = |byte: u32| (tail >> (8 * byte) & 0x0f) as u16;
        let has_tens = tail & 0x0010_0000 != 0;
        let hundreds = if has_tens { digit(1) } else { 0 };

        *number = u64::from(digit(3) + 10 * digit(2) + 100 * hundreds);
        is_long |= tail & DIGIT_BITS as u32 == DIGIT_BITS as u32;
    }
    !is_long
}

/// Reads the numbers that end in a piece of the text, if they fit 64 bits.
fn read_long_numbers(
    text: &[u8],
    start: usize,
    piece: &[u8; TAIL + PIECE],
    numbers: &mut [u64],
) -> Option<()> {
    let mut slots = numbers.iter_mut();
    let mut all_fit = true;
    for_each_end(piece, |end| {
        match (slots.next(), last_number(&text[..start + end])) {
            (Some(slot), Some(number)) => *slot = number,
            _ => all_fit = false,
        }
    });
    all_fit.then_some(())
}

/// The number with which a text ends, if it fits 64 bits.
#[inline]
fn last_number(text: &[u8]) -> Option<u64> {
    let word = text
        .last_chunk()
        .map_or(DIGIT_BITS, |&bytes| u64::from_le_bytes(bytes));
    let spaces = !word & DIGIT_BITS;
    if spaces == 0 {
        let digits = text.rsplit(|&byte| byte == b' ').next()?;
        let append =
            |value: u64, digit: &u8| value.checked_mul(10)?.checked_add(u64::from(digit - b'0'));
        return digits.iter().try_fold(0, append);
    }

    // The bytes after the last space hold the digits. Neighbours are joined, then pairs, then
    // fours.
    let digits = word & 0x0f0f_0f0f_0f0f_0f0f & !(u64::MAX >> spaces.leading_zeros());
    let pairs = (digits.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
    Some(fours.wrapping_mul(10_000 << 32 | 1) >> 32)
}

/// Replaces `text` by the numbers, each with the separator before it.
pub(super) fn write(numbers: &[u64], separator: u8, text: &mut Vec<u8>) {
    let greatest = numbers.iter().fold(1, |bits, number| bits | number);
    let longest = greatest.ilog10() as usize + 2;
    text.clear();
    text.resize(numbers.len() * longest + size_of::<u32>(), 0);

    // Short numbers go with their separator in one store.
    let mut end = 0;
    if greatest < GROUP {
        for &number in numbers {
            let short = SHORT_NUMBERS[number as usize];
            let bytes = short.digits << 8 | u32::from(separator);
            text[end..end + 4].copy_from_slice(&bytes.to_le_bytes());
            end += short.length as usize + 1;
        }
    } else {
        for &number in numbers {
            text[end] = separator;
            end = write_number(number, text, end + 1);
        }
    }
    text.truncate(end);
}

/// Writes at `start`, and returns the end. A few bytes beyond that are overwritten.
#[inline]
fn write_number(number: u64, text: &mut [u8], start: usize) -> usize {
    if number >= GROUP {
        return write_long_number(number, text, start);
    }

    let short = SHORT_NUMBERS[number as usize];
    text[start..][..4].copy_from_slice(&short.digits.to_le_bytes());
    start + short.length as usize
}

fn write_long_number(number: u64, text: &mut [u8], start: usize) -> usize {
    let last_group = write_number(number / GROUP, text, start);
    let digits = DIGITS[(number % GROUP) as usize];
    text[last_group..][..4].copy_from_slice(&digits.to_le_bytes());
    last_group + 3
}

#[cfg(test)]
mod tests {
    use super::{read, write};

    fn numbers_in(text: &[u8]) -> Option<Vec<u64>> {
        let mut numbers = Vec::new();
        read(text, &mut |some| {
            numbers.extend_from_slice(some);
            Some(())
        })?;
        Some(numbers)
    }

    #[test]
    fn numbers_of_every_length_are_written_and_read_back() {
        let powers = (0..20).map(|exponent| 10u64.pow(exponent));
        let around = powers.flat_map(|power| [power - 1, power, power + 7, u64::MAX]);
        let numbers: Vec<u64> = around.collect();

        let mut text = Vec::new();
        write(&numbers, b' ', &mut text);

        let expected: String = numbers.iter().map(|number| format!(" {number}")).collect();
        assert_eq!(text, expected.as_bytes());
        assert_eq!(numbers_in(&text), Some(numbers));
    }

    #[test]
    fn a_number_may_cross_any_boundary_of_a_block_or_a_piece() {
        let numbers: Vec<u64> = (0..700).map(|i| i * i % 512).collect();
        let mut written = Vec::new();
        write(&numbers, b' ', &mut written);

        for spaces in 0..70 {
            let text = [&vec![b' '; spaces], &written[1..]].concat();
            assert_eq!(numbers_in(&text).as_ref(), Some(&numbers));
        }
        assert_eq!(numbers_in(&b"1 ".repeat(1024)), Some(vec![1; 1024]));
    }

    #[test]
    fn anything_else_is_left_to_the_full_parser() {
        assert_eq!(numbers_in(b"007  8 "), Some(vec![7, 8]));
        assert_eq!(numbers_in(b"1 -2"), None);
        assert_eq!(numbers_in(b"18446744073709551616"), None);
    }
}
