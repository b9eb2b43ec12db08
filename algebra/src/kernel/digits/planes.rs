//! From symbols to digits and back.
//!
//! *Plane* j of some elements has a 16-bit lane for each, with its digit 2j in the low byte and its
//! digit 2j + 1 in the high byte.

use super::Layout;
use crate::element::{Elem, Word};
use crate::kernel::simd::Simd;

/// So many elements are converted at a time: four of the widest registers.
pub(super) const PANEL: usize = 128;

/// One window of each element of a panel.
pub(super) type Windows = [u16; PANEL];

/// Planes that lie one after another.
pub(super) struct Planes<'a> {
    pub(super) lanes: &'a mut [u16],
    /// The distance from one plane to the next.
    pub(super) stride: usize,
}

impl Layout {
    /// Writes the digits of `elements` to the planes from lane `start` on, in whole registers.
    #[inline(always)]
    pub(super) fn split<S: Simd, W: Word>(
        self,
        simd: S,
        elements: &[Elem<W>],
        windows: &mut [Windows],
        planes: &mut Planes,
        start: usize,
    ) {
        for (i, panel) in elements.chunks(PANEL).enumerate() {
            self.cut_into_windows(panel, windows);

            for (w, window) in windows.iter().enumerate() {
                let first_pair = w * self.pairs_per_window;
                let last_pair = self.pairs.min(first_pair + self.pairs_per_window) - 1;

                for lane in (0..panel.len()).step_by(S::BYTES / 2) {
                    let mut position = first_pair * planes.stride + start + i * PANEL + lane;
                    let mut rest = simd.read16(&window[lane..]);
                    for _ in first_pair..last_pair {
                        let quotient = self.p_squared.quotient(simd, rest);
                        let pair = simd.sub16(rest, self.p_squared.times(simd, quotient));
                        simd.write16(&mut planes.lanes[position..], self.as_bytes(simd, pair));
                        position += planes.stride;
                        rest = quotient;
                    }
                    simd.write16(&mut planes.lanes[position..], self.as_bytes(simd, rest));
                }
            }
        }
    }

    /// From x + p·y to x + 256·y.
    #[inline(always)]
    fn as_bytes<S: Simd>(self, simd: S, pair: S::Register) -> S::Register {
        let high_digit = self.p.quotient(simd, pair);
        let gap = simd.splat16(256 - self.p.value);
        simd.add16(pair, simd.mul16(high_digit, gap))
    }

    #[inline(always)]
    fn cut_into_windows<W: Word>(self, panel: &[Elem<W>], windows: &mut [Windows]) {
        let (highest, lower) = windows.split_last_mut().expect("a symbol has a window");
        if const { size_of::<W>() <= 2 } || lower.is_empty() {
            for (lane, element) in highest.iter_mut().zip(panel) {
                *lane = element.bits() as u16;
            }
            return;
        }

        let mut rests = [0; PANEL];
        let rests = &mut rests[..panel.len()];
        for (rest, element) in rests.iter_mut().zip(panel) {
            *rest = element.bits();
        }
        for (i, window) in lower.iter_mut().enumerate() {
            if i >= self.long_rests {
                self.window.take_short_remainders(rests, window);
                continue;
            }
            for (lane, rest) in window.iter_mut().zip(rests.iter_mut()) {
                *lane = self.window.take_remainder(rest) as u16;
            }
        }
        for (lane, &rest) in highest.iter_mut().zip(rests.iter()) {
            *lane = rest as u16;
        }
    }

    /// Puts the symbols of a panel together, by Horner's rule.
    #[inline(always)]
    pub(super) fn join_windows<W: Word>(self, windows: &[Windows], panel: &mut [Elem<W>]) {
        let (highest, lower) = windows.split_last().expect("a symbol has a window");
        for (element, &lane) in panel.iter_mut().zip(highest) {
            *element = Elem::new(lane.into());
        }

        // A window has 16 bits, and the compiler multiplies more quickly if it knows that.
        let base = u64::from(self.window.value as u16);
        for window in lower.iter().rev() {
            for (element, &lane) in panel.iter_mut().zip(window) {
                let shifted = element.bits().wrapping_mul(base);
                *element = Elem::new(shifted.wrapping_add(lane.into()));
            }
        }
    }
}
