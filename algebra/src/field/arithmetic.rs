//! Scalar arithmetic of GF(q) on stored words, and the tables that every handle of a field shares.
//!
//! A word is the element's symbol, except in the fields of [`PackedTables`], where each base-p
//! digit has bits of its own.

use super::{Elem, Word, direct::Direct};
use crate::kernel::{BinaryTables, Kernel, PackedTables};
use std::sync::OnceLock;

/// The largest order that gets logarithm tables.
const TABLE_LIMIT: u64 = 1 << 20;

#[derive(Clone, Copy, Debug)]
enum Addition {
    Xor,
    Prime,
    /// Packed digits with a spare top bit each: `bias` lifts the digits that reach p into `tops`.
    Lanes {
        bias: u64,
        tops: u64,
        shift: usize,
    },
    Zech,
    Direct,
}

#[derive(Debug)]
pub(super) struct Arithmetic {
    pub(super) direct: Direct,
    pub(super) kernel: Option<Kernel>,
    /// The bits of one digit, where digits have their own.
    pub(super) digit_bits: Option<usize>,
    addition: Addition,
    /// The logarithm of 0 is 2(q - 1), and `exp` is 0 from there on, so products need no branch.
    log: Vec<u32>,
    exp: Vec<u32>,
    /// The logarithm of 1 + g^i.
    zech: Vec<u32>,
    primitive: OnceLock<u64>,
}

impl Arithmetic {
    pub(super) fn new(direct: Direct) -> Self {
        let (p, m, order) = (direct.p, direct.degree(), direct.order);
        let packed = PackedTables::digit_bits(p, m);
        let tabled = order <= TABLE_LIMIT && (m > 1 || p < 256);
        let addition = match packed {
            _ if p == 2 => Addition::Xor,
            _ if m == 1 => Addition::Prime,
            Some(bits) if p <= 1 << (bits - 1) => {
                let (ones, top) = (
                    (0..m).map(|i| 1 << (bits * i)).sum::<u64>(),
                    1 << (bits - 1),
                );
                Addition::Lanes {
                    bias: ones * (top - p),
                    tops: ones * top,
                    shift: bits - 1,
                }
            }
            _ if tabled => Addition::Zech,
            _ => Addition::Direct,
        };
        let digit_bits = if p == 2 { Some(1) } else { packed };
        let mut field = Self {
            direct,
            kernel: None,
            digit_bits,
            addition,
            log: Vec::new(),
            exp: Vec::new(),
            zech: Vec::new(),
            primitive: OnceLock::new(),
        };
        if tabled {
            field.tabulate();
        }
        field.kernel = match packed {
            Some(_) => Some(Kernel::Packed(field.packed_tables())),
            None if p == 2 && m <= 16 => {
                Some(Kernel::Binary(BinaryTables::new(order | field.direct.tail)))
            }
            None => (m == 1 && p < 1 << 31).then(|| Kernel::prime(p)),
        };
        field
    }

    pub(super) fn primitive_symbol(&self) -> u64 {
        *self
            .primitive
            .get_or_init(|| self.direct.primitive_element())
    }

    fn tabulate(&mut self) {
        let (direct, units) = (&self.direct, self.direct.order as usize - 1);
        let generator = self.primitive_symbol();
        let powers: Vec<u64> = std::iter::successors(Some(1), |&x| Some(direct.mul(x, generator)))
            .take(units)
            .collect();
        let mut log = vec![2 * units as u32; self.word(units as u64) as usize + 1];
        let mut exp = vec![0; 4 * units + 1];
        for (i, &power) in powers.iter().enumerate() {
            let word = self.word(power) as u32;
            (log[word as usize], exp[i], exp[i + units]) = (i as u32, word, word);
        }
        if matches!(self.addition, Addition::Zech) {
            let successor = |x: u64| {
                if (x + 1).is_multiple_of(direct.p) {
                    x + 1 - direct.p
                } else {
                    x + 1
                }
            };
            self.zech = powers
                .iter()
                .map(|&x| log[self.word(successor(x)) as usize])
                .collect();
        }
        (self.log, self.exp) = (log, exp);
    }

    fn packed_tables(&self) -> PackedTables {
        let (p, m, generator) = (
            self.direct.p,
            self.direct.degree(),
            self.word(self.direct.generator()),
        );
        let images = |constant: u64| {
            let multiples =
                std::iter::successors(Some(constant), |&x| Some(self.mul(x, generator)));
            (
                constant,
                multiples
                    .take(m)
                    .map(|x| self.direct.digits(self.symbol(x)).collect())
                    .collect(),
            )
        };
        PackedTables::new(
            p,
            m,
            (0..self.direct.order).map(|symbol| images(self.word(symbol))),
        )
    }

    /// The bits of one digit, where words differ from symbols.
    #[inline]
    fn packing(&self) -> Option<usize> {
        self.digit_bits.filter(|bits| (2..16).contains(bits))
    }

    #[inline]
    pub(super) fn word(&self, symbol: u64) -> u64 {
        match self.packing() {
            Some(bits) => self
                .direct
                .digits(symbol)
                .enumerate()
                .map(|(i, digit)| digit << (bits * i))
                .sum(),
            None => symbol,
        }
    }

    #[inline]
    pub(super) fn symbol(&self, word: u64) -> u64 {
        match self.packing() {
            Some(bits) => self
                .direct
                .symbol((0..self.direct.degree()).map(|i| word >> (bits * i) & ((1 << bits) - 1))),
            None => word,
        }
    }

    #[inline]
    pub(super) fn has_tables(&self) -> bool {
        !self.log.is_empty()
    }

    #[inline]
    pub(super) fn add(&self, a: u64, b: u64) -> u64 {
        let (p, sum) = (self.direct.p, a.wrapping_add(b));
        match self.addition {
            Addition::Xor => a ^ b,
            Addition::Prime => sum.min(sum.wrapping_sub(p)),
            Addition::Lanes { bias, tops, shift } => sum - (((sum + bias) & tops) >> shift) * p,
            Addition::Zech if a == 0 || b == 0 => sum,
            Addition::Zech => {
                let (i, j) = (self.log[a as usize], self.log[b as usize]);
                self.exp[(i.min(j) + self.zech[i.abs_diff(j) as usize]) as usize].into()
            }
            Addition::Direct => self.direct.add(a, b),
        }
    }

    #[inline]
    pub(super) fn neg(&self, a: u64) -> u64 {
        match self.addition {
            Addition::Xor => a,
            Addition::Prime if a == 0 => 0,
            Addition::Prime => self.direct.p - a,
            Addition::Lanes { .. } | Addition::Zech => self.mul(a, self.direct.p - 1),
            Addition::Direct => self.direct.neg(a),
        }
    }

    #[inline]
    pub(super) fn mul(&self, a: u64, b: u64) -> u64 {
        if self.has_tables() {
            self.exp[(self.log[a as usize] + self.log[b as usize]) as usize].into()
        } else if matches!(self.addition, Addition::Prime) {
            self.direct.by_p.div_rem(u128::from(a) * u128::from(b)).1
        } else {
            self.direct.mul(a, b)
        }
    }

    /// Chooses the method once, outside the loop.
    pub(super) fn mul_slice<W: Word>(&self, dst: &mut [Elem<W>], src: &[Elem<W>]) {
        let (pairs, log, exp) = (dst.iter_mut().zip(src), &self.log[..], &self.exp[..]);
        if self.has_tables() {
            pairs.for_each(|(d, s)| {
                *d = Elem::new(
                    exp[(log[d.bits() as usize] + log[s.bits() as usize]) as usize].into(),
                )
            });
        } else {
            pairs.for_each(|(d, s)| *d = Elem::new(self.mul(d.bits(), s.bits())));
        }
    }

    /// The inverse of a nonzero element.
    #[inline]
    pub(super) fn inv(&self, a: u64) -> u64 {
        if !self.has_tables() {
            return self.direct.inv(a);
        }
        self.exp[self.direct.order as usize - 1 - self.log[a as usize] as usize].into()
    }

    #[inline]
    pub(super) fn pow(&self, a: u64, n: u64) -> u64 {
        if !self.has_tables() || a == 0 {
            return self.direct.pow(a, n);
        }
        let units = self.direct.order - 1;
        self.exp[(u64::from(self.log[a as usize]) * (n % units) % units) as usize].into()
    }
}
