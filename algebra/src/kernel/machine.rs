//! The instruction set that a field runs on, together with the proof that the machine has it.

use super::Isa;
use super::bit_counts::{AnyBitCounter, Scalar};
#[cfg(target_arch = "aarch64")]
use super::neon::Neon;
use super::simd::Features;
#[cfg(target_arch = "x86_64")]
use super::x86::{Avx2, Avx512, BitCounts, Gfni};

/// An [`Isa`] that has been detected, so that no later call has to ask again.
#[derive(Clone, Copy)]
pub(crate) struct Machine(Option<VectorUnit>);

#[derive(Clone, Copy)]
pub(super) enum VectorUnit {
    #[cfg(target_arch = "aarch64")]
    Neon(Neon),
    #[cfg(target_arch = "x86_64")]
    Avx2(Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx2Gfni(Gfni<Avx2>),
    #[cfg(target_arch = "x86_64")]
    Avx512Gfni(Gfni<Avx512>),
}

impl Machine {
    /// Asks the processor whether it has `isa`.
    pub(super) fn detect(isa: Isa) -> Option<Self> {
        let unit = match isa {
            Isa::Portable => return Some(Self(None)),

            // The tasks expect a lane at the start of its word.
            #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
            Isa::Neon => VectorUnit::Neon(Features::detect()?),
            #[cfg(not(all(target_arch = "aarch64", target_endian = "little")))]
            Isa::Neon => return None,

            #[cfg(target_arch = "x86_64")]
            Isa::Avx2 => VectorUnit::Avx2(Features::detect()?),
            #[cfg(target_arch = "x86_64")]
            Isa::Avx2Gfni => VectorUnit::Avx2Gfni(Features::detect()?),
            #[cfg(target_arch = "x86_64")]
            Isa::Avx512Gfni => VectorUnit::Avx512Gfni(Features::detect()?),
            #[cfg(not(target_arch = "x86_64"))]
            Isa::Avx2 | Isa::Avx2Gfni | Isa::Avx512Gfni => return None,
        };
        Some(Self(Some(unit)))
    }

    #[inline]
    pub(crate) fn isa(self) -> Isa {
        match self.0 {
            None => Isa::Portable,
            #[cfg(target_arch = "aarch64")]
            Some(VectorUnit::Neon(_)) => Isa::Neon,
            #[cfg(target_arch = "x86_64")]
            Some(VectorUnit::Avx2(_)) => Isa::Avx2,
            #[cfg(target_arch = "x86_64")]
            Some(VectorUnit::Avx2Gfni(_)) => Isa::Avx2Gfni,
            #[cfg(target_arch = "x86_64")]
            Some(VectorUnit::Avx512Gfni(_)) => Isa::Avx512Gfni,
        }
    }

    #[inline]
    pub(super) fn vector_unit(self) -> Option<VectorUnit> {
        self.0
    }

    /// Runs plain loops that the compiler may vectorise with this machine's instructions.
    ///
    /// `work` is compiled once for each register width. As for [`Features::enable`], it and all
    /// that it calls must be inlined.
    #[inline(always)]
    pub(super) fn vectorised<T>(self, work: impl FnOnce() -> T) -> T {
        match self.0 {
            None => work(),
            #[cfg(target_arch = "aarch64")]
            Some(VectorUnit::Neon(simd)) => simd.enable(work),
            #[cfg(target_arch = "x86_64")]
            Some(VectorUnit::Avx2(simd) | VectorUnit::Avx2Gfni(Gfni { simd, .. })) => {
                simd.enable(work)
            }
            #[cfg(target_arch = "x86_64")]
            Some(VectorUnit::Avx512Gfni(Gfni { simd, .. })) => simd.enable(work),
        }
    }

    /// The widest registers whose bits this machine can count.
    #[inline]
    pub(super) fn bit_counter(self) -> AnyBitCounter {
        let vector = match self.0 {
            #[cfg(target_arch = "x86_64")]
            Some(VectorUnit::Avx2(simd) | VectorUnit::Avx2Gfni(Gfni { simd, .. })) => {
                Some(AnyBitCounter::Avx2(simd))
            }
            #[cfg(target_arch = "x86_64")]
            Some(VectorUnit::Avx512Gfni(_)) => {
                let widest = BitCounts::detect().map(AnyBitCounter::Avx512);
                widest.or_else(|| Avx2::detect().map(AnyBitCounter::Avx2))
            }
            _ => None,
        };
        vector.unwrap_or(AnyBitCounter::Scalar(Scalar))
    }
}

/// Evaluates `$body` with the best [`ByteMap`](super::lanes::ByteMap) of a [`VectorUnit`]. It is a
/// macro because each unit's map has a type of its own, which a closure could not take.
macro_rules! with_byte_map {
    ($unit:expr, |$map:ident| $body:expr) => {
        match $unit {
            #[cfg(target_arch = "aarch64")]
            VectorUnit::Neon(simd) => {
                let $map = $crate::kernel::lanes::ByShuffles(simd);
                $body
            }
            #[cfg(target_arch = "x86_64")]
            VectorUnit::Avx2(simd) => {
                let $map = $crate::kernel::lanes::ByShuffles(simd);
                $body
            }
            #[cfg(target_arch = "x86_64")]
            VectorUnit::Avx2Gfni(gfni) => {
                let $map = $crate::kernel::lanes::ByBitMatrices(gfni);
                $body
            }
            #[cfg(target_arch = "x86_64")]
            VectorUnit::Avx512Gfni(gfni) => {
                let $map = $crate::kernel::lanes::ByBitMatrices(gfni);
                $body
            }
        }
    };
}
pub(super) use with_byte_map;
