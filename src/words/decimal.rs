//! Lists of decimal numbers, read and written with no branch on the length of a number.
//!
//! The symbols of a word are random, so such a branch is mispredicted about once for each. That
//! would take longer than encoding the word.

use std::hint::select_unpredictable;

/// The text is read in pieces of this many bytes.
const PIECE: usize = 512;

/// Ten times a number below this, and a digit, still fit 64 bits.
const SAFE_BELOW: u64 = 1 << 60;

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

/// Hands the numbers of a text to `take`, some at a time. `None` unless the text has only digits
/// and spaces, each number fits 64 bits, and `take` accepts them all.
pub(super) fn read(text: &[u8], take: &mut dyn FnMut(&[u64]) -> Option<()>) -> Option<()> {
    let mut numbers = [0; PIECE];
    let mut value = 0u64;
    let mut is_in_number = false;

    for piece in text.chunks(PIECE) {
        let is_plain = |byte: &u8| byte.is_ascii_digit() | (*byte == b' ');
        if !piece.iter().fold(true, |all, byte| all & is_plain(byte)) {
            return None;
        }

        // Each byte writes the number so far, and a space after a digit moves on to the next.
        let mut count = 0;
        for &byte in piece {
            let is_digit = byte != b' ';
            numbers[count % PIECE] = value;
            count += usize::from(is_in_number & !is_digit);

            let digit = u64::from(byte & 0x0f);
            if value >= SAFE_BELOW && is_digit {
                value.checked_mul(10)?.checked_add(digit)?;
            }
            value = select_unpredictable(is_digit, value.wrapping_mul(10).wrapping_add(digit), 0);
            is_in_number = is_digit;
        }
        take(&numbers[..count])?;
    }

    if is_in_number {
        take(&[value])
    } else {
        Some(())
    }
}

/// Replaces `text` by the numbers, each with the separator before it.
pub(super) fn write(numbers: &[u64], separator: u8, text: &mut Vec<u8>) {
    let greatest = numbers.iter().fold(1, |bits, number| bits | number);
    let longest = greatest.ilog10() as usize + 2;
    text.clear();
    text.resize(numbers.len() * longest + size_of::<u32>(), 0);

    let mut end = 0;
    for &number in numbers {
        text[end] = separator;
        end = write_number(number, text, end + 1);
    }
    text.truncate(end);
}

/// Writes at `start`, and returns the end. A few bytes beyond that are overwritten.
#[inline]
fn write_number(number: u64, text: &mut [u8], start: usize) -> usize {
    if number >= GROUP {
        return write_long_number(number, text, start);
    }

    let leading_zeros = usize::from(number < 10) + usize::from(number < 100);
    let digits = DIGITS[number as usize] >> (8 * leading_zeros);
    text[start..][..4].copy_from_slice(&digits.to_le_bytes());
    start + 3 - leading_zeros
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
    fn anything_else_is_left_to_the_full_parser() {
        assert_eq!(numbers_in(b"007  8 "), Some(vec![7, 8]));
        assert_eq!(numbers_in(b"1 -2"), None);
        assert_eq!(numbers_in(b"18446744073709551616"), None);
    }
}
