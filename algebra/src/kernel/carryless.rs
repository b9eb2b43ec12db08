//! Products of polynomials over GF(2) that fit a word, modulo a polynomial f of degree m < 64.
//!
//! The product of two words is one instruction on most machines. Barrett's method reduces it with
//! two more, and over GF(2) its quotient is exact. One factor is first multiplied by x^(64-m), so
//! that the high word h of the product is the part of degree m and above. The quotient by f is then
//! the high word of h · ⌊x^(64+m) / f⌋.

/// A modulus over GF(2), prepared for many reductions.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BinaryModulus {
    /// 64 - m.
    pub(super) shift: u32,
    /// f·x^(64-m), without its leading term x^64.
    pub(super) shifted: u64,
    /// ⌊x^(64+m) / f⌋, without its leading term x^64.
    pub(super) reciprocal: u64,
}

impl BinaryModulus {
    /// The bits of `modulus` are its coefficients. It must not be constant.
    pub(crate) fn new(modulus: u64) -> Self {
        let shift = u64::BITS - modulus.ilog2();
        let shifted = modulus << shift;

        // Long division, after the step that gives the leading term.
        let mut rest = shifted;
        let mut reciprocal = 0;
        for _ in 0..u64::BITS {
            let lead = rest >> 63;
            reciprocal = (reciprocal << 1) | lead;
            rest = (rest << 1) ^ (lead * shifted);
        }

        Self {
            shift,
            shifted,
            reciprocal,
        }
    }

    /// a·b modulo f, if the machine has a carry-less product. The factors must be reduced.
    #[inline]
    pub(crate) fn mul(&self, a: u64, b: u64) -> Option<u64> {
        // SAFETY: the instruction has just been detected.
        instruction::is_present().then(|| unsafe { instruction::mul(self, a, b) })
    }

    #[inline(always)]
    fn mul_with(&self, a: u64, b: u64, product: impl Fn(u64, u64) -> u128) -> u64 {
        let whole = product(a << self.shift, b);
        let high = (whole >> 64) as u64;

        let quotient = high ^ (product(high, self.reciprocal) >> 64) as u64;
        (whole ^ product(quotient, self.shifted)) as u64 >> self.shift
    }
}

/// The product of two words on AArch64, where some machines lack the instruction.
#[cfg(target_arch = "aarch64")]
#[inline(always)]
pub(super) fn product(a: u64, b: u64) -> u128 {
    if instruction::is_present() {
        // SAFETY: the instruction has just been detected.
        unsafe { std::arch::aarch64::vmull_p64(a, b) }
    } else {
        product_by_shifts(a, b)
    }
}

#[cfg(any(test, not(target_arch = "x86_64")))]
fn product_by_shifts(a: u64, b: u64) -> u128 {
    let mut product = 0;
    for i in 0..u64::BITS - b.leading_zeros() {
        product ^= u128::from(a * ((b >> i) & 1)) << i;
    }
    product
}

#[cfg(target_arch = "x86_64")]
mod instruction {
    use super::BinaryModulus;
    use std::arch::x86_64::*;

    #[inline]
    pub(super) fn is_present() -> bool {
        is_x86_feature_detected!("pclmulqdq")
    }

    #[target_feature(enable = "pclmulqdq")]
    pub(super) fn mul(modulus: &BinaryModulus, a: u64, b: u64) -> u64 {
        modulus.mul_with(a, b, |x, y| {
            let x = _mm_cvtsi64_si128(x as i64);
            let y = _mm_cvtsi64_si128(y as i64);
            // SAFETY: any 128 bits are an integer.
            unsafe { std::mem::transmute::<__m128i, u128>(_mm_clmulepi64_si128::<0>(x, y)) }
        })
    }
}

#[cfg(target_arch = "aarch64")]
mod instruction {
    use super::BinaryModulus;

    #[inline]
    pub(super) fn is_present() -> bool {
        std::arch::is_aarch64_feature_detected!("aes")
    }

    #[target_feature(enable = "neon,aes")]
    pub(super) fn mul(modulus: &BinaryModulus, a: u64, b: u64) -> u64 {
        modulus.mul_with(a, b, |x, y| std::arch::aarch64::vmull_p64(x, y))
    }
}

#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
mod instruction {
    use super::BinaryModulus;

    pub(super) fn is_present() -> bool {
        false
    }

    /// # Safety
    /// Nothing is required; the signature is that of the other machines.
    pub(super) unsafe fn mul(modulus: &BinaryModulus, a: u64, b: u64) -> u64 {
        modulus.mul_with(a, b, super::product_by_shifts)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_product_in_gf16() {
        // With a⁴ = a + 1, (a³ + a)(a² + 1) = a⁵ + a = a².
        let modulus = BinaryModulus::new(0b10011);
        assert_eq!(modulus.mul_with(0b1010, 0b0101, product_by_shifts), 0b0100);
        assert!(modulus.mul(0b1010, 0b0101).is_none_or(|x| x == 0b0100));
    }
}
