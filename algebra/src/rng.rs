//! Seeded randomness.
//!
//! Stored simulations depend on every number that a seed gives. So the generator is written out
//! here, where no upgrade of a dependency can change it.

/// The SplitMix64 generator. Its output for a seed is fixed for good. It is not for cryptography.
///
/// ```
/// use fftower_algebra::Rng;
///
/// let mut rng = Rng::new(7);
/// let die = 1 + rng.below(6);
/// assert_eq!(die, 1 + Rng::new(7).below(6));
/// assert_eq!(rng.choose(3, 10).len(), 3);
/// ```
#[derive(Clone, Debug)]
pub struct Rng(u64);

/// 2^64 divided by the golden ratio. It is odd, so the state visits every word.
const INCREMENT: u64 = 0x9e37_79b9_7f4a_7c15;

impl Rng {
    /// A generator for a seed.
    pub fn new(seed: u64) -> Self {
        Self(seed)
    }

    /// An independent generator for each `index`, so that work can be shared out in any way.
    #[must_use]
    pub fn fork(&self, index: u64) -> Self {
        let family = self.clone().next_u64();
        let seed = Self::new(family ^ index).next_u64();
        Self::new(seed)
    }

    /// 64 uniform bits.
    pub fn next_u64(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(INCREMENT);

        // The state is only a counter, so it is scrambled on its way out.
        let mut bits = self.0;
        bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        bits ^ (bits >> 31)
    }

    /// A uniform integer below `bound`, or 0 if `bound` is 0.
    pub fn below(&mut self, bound: u64) -> u64 {
        // Lemire's method: scale a fraction of 64 bits by the bound, and keep the integer part.
        loop {
            let scaled = u128::from(self.next_u64()) * u128::from(bound);
            let fraction = scaled as u64;

            // The least 2^64 mod `bound` fractions would make some results likelier than others.
            // The first comparison nearly always saves the division.
            if fraction >= bound || fraction >= bound.wrapping_neg() % bound {
                return (scaled >> 64) as u64;
            }
        }
    }

    /// `count` distinct uniform indices below `bound`, or all of them if there are fewer.
    pub fn choose(&mut self, count: usize, bound: usize) -> Vec<usize> {
        // The first steps of Fisher and Yates's shuffle.
        let mut indices: Vec<usize> = (0..bound).collect();
        for i in 0..count.min(bound) {
            let chosen = i + self.below((bound - i) as u64) as usize;
            indices.swap(i, chosen);
        }
        indices.truncate(count);
        indices
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A change in any of these numbers breaks stored simulations.
    #[test]
    fn the_stream_is_fixed() {
        let mut rng = Rng::new(0);
        assert_eq!(rng.next_u64(), 0xe220_a839_7b1d_cdaf);
        assert_eq!(rng.fork(5).next_u64(), 0xa734_969c_64fa_a3d6);
        assert_eq!(rng.below(1000), 431);
        assert_eq!(rng.below(0), 0);
        assert_eq!(rng.choose(4, 10), [9, 1, 4, 2]);

        // This bound rejects about half of the draws.
        let draws = [(); 4].map(|()| rng.below((1 << 63) + 1) % 1000);
        assert_eq!(draws, [470, 649, 195, 100]);
    }
}
