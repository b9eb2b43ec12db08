//! Arithmetic modulo a prime below 2^31, with no division and no branch, so that loops over it
//! vectorise.
//!
//! Results are often left in [0, 2p), since the next step can take them as they are.

/// From [0, 2m) to [0, m). Below m, the difference wraps around and is the greater one.
#[inline(always)]
pub(super) fn reduce_once(x: u32, m: u32) -> u32 {
    x.min(x.wrapping_sub(m))
}

/// A constant c, prepared for multiplication modulo p by Shoup's method.
///
/// With c' = ⌊c·2^32 / p⌋ at hand, ⌊x·c' / 2^32⌋ is the quotient of x·c by p, or one less. The rest
/// is then below 2p, so it can be computed modulo 2^32.
#[derive(Clone, Copy)]
pub(super) struct Shoup {
    pub(super) value: u32,
    pub(super) quotient: u32,
}

impl Shoup {
    pub(super) fn new(constant: u64, p: u32) -> Self {
        let value = constant % u64::from(p);
        Self {
            value: value as u32,
            quotient: ((value << 32) / u64::from(p)) as u32,
        }
    }

    /// c·x modulo p, in [0, 2p).
    #[inline(always)]
    pub(super) fn times_lazily(self, x: u32, p: u32) -> u32 {
        let quotient = high_product(x, self.quotient);
        let product = x.wrapping_mul(self.value);
        product.wrapping_sub(quotient.wrapping_mul(p))
    }

    /// c·x modulo p, in [0, p).
    #[inline(always)]
    pub(super) fn times(self, x: u32, p: u32) -> u32 {
        reduce_once(self.times_lazily(x, p), p)
    }
}

/// Montgomery's product modulo an odd p < 2^30, for two factors that both vary.
///
/// It subtracts from a·b the multiple of p with the same low 32 bits. What is left is divisible by
/// 2^32, and only the high halves have to be computed.
#[derive(Clone, Copy)]
pub(super) struct Montgomery {
    p: u32,
    /// 1/p modulo 2^32.
    inverse: u32,
}

impl Montgomery {
    pub(super) fn new(p: u32) -> Self {
        // Newton's iteration doubles the number of right bits, from 1 to 32.
        let mut inverse = 1u32;
        for _ in 0..5 {
            let correction = 2u32.wrapping_sub(p.wrapping_mul(inverse));
            inverse = inverse.wrapping_mul(correction);
        }
        Self { p, inverse }
    }

    /// a·b / 2^32 modulo p. The factors and the result are in [0, 2p).
    #[inline(always)]
    pub(super) fn product(self, a: u32, b: u32) -> u32 {
        let product = u64::from(a) * u64::from(b);
        let multiplier = (product as u32).wrapping_mul(self.inverse);

        let high = (product >> 32) as u32;
        let difference = high.wrapping_sub(high_product(multiplier, self.p));
        difference.wrapping_add(self.p)
    }
}

#[inline(always)]
fn high_product(a: u32, b: u32) -> u32 {
    ((u64::from(a) * u64::from(b)) >> 32) as u32
}

#[cfg(test)]
mod tests {
    use super::*;

    const P: u32 = 998_244_353;

    #[test]
    fn shoups_product_takes_any_word() {
        for x in [0, 1, P - 1, P, u32::MAX] {
            let expected = u64::from(x) * 123_456_789 % u64::from(P);
            assert_eq!(u64::from(Shoup::new(123_456_789, P).times(x, P)), expected);
        }
    }

    #[test]
    fn montgomerys_product_divides_by_two_to_the_32() {
        let product = Montgomery::new(P).product(3 << 16, 5 << 16);
        assert_eq!(reduce_once(product, P), 15);
    }
}
