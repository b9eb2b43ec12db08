//! The run-time choice of instruction set.

use crate::Error;
use std::{fmt, sync::OnceLock};

/// An instruction set for the slice kernels. Results never depend on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Isa {
    /// Element-by-element arithmetic, with tables where the field is small.
    Portable,
    /// 128-bit NEON.
    Neon,
    /// 256-bit AVX2, with byte shuffles in characteristic 2.
    Avx2,
    /// 256-bit AVX2 with GFNI.
    Avx2Gfni,
    /// 512-bit AVX-512 (F, BW, VBMI) with GFNI.
    Avx512Gfni,
}

const NAMES: [(Isa, &str); 5] = [
    (Isa::Portable, "portable"),
    (Isa::Neon, "neon"),
    (Isa::Avx2, "avx2"),
    (Isa::Avx2Gfni, "avx2-gfni"),
    (Isa::Avx512Gfni, "avx512-gfni"),
];

impl Isa {
    /// The environment variable that forces an instruction set.
    pub const VARIABLE: &str = "FFTOWER_KERNEL";

    /// The instruction sets of this machine, slowest first.
    pub fn available() -> &'static [Isa] {
        static AVAILABLE: OnceLock<Vec<Isa>> = OnceLock::new();
        AVAILABLE.get_or_init(|| {
            NAMES
                .iter()
                .map(|&(isa, _)| isa)
                .filter(|isa| isa.is_detected())
                .collect()
        })
    }

    /// The one that [`Self::VARIABLE`] names, or else the fastest.
    pub fn selected() -> Result<Isa, Error> {
        static SELECTED: OnceLock<Result<Isa, Error>> = OnceLock::new();
        let select = || {
            let wanted = std::env::var_os(Self::VARIABLE).unwrap_or_default();
            let wanted = wanted.to_string_lossy();
            let any = wanted.is_empty() || wanted == "auto";
            let found = Self::available()
                .iter()
                .rev()
                .find(|isa| any || isa.to_string() == wanted);
            found.copied().ok_or_else(|| Self::unavailable(&wanted))
        };
        SELECTED.get_or_init(select).clone()
    }

    pub(crate) fn unavailable(name: &str) -> Error {
        let available = itertools::join(Self::available(), ", ");
        Error::Kernel {
            name: name.to_owned(),
            available,
        }
    }

    #[inline]
    pub(crate) fn is_detected(self) -> bool {
        #[cfg(target_arch = "x86_64")]
        use std::arch::is_x86_feature_detected as has;
        match self {
            Self::Portable => true,
            #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
            Self::Neon => std::arch::is_aarch64_feature_detected!("neon"),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2 => has!("avx2"),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2Gfni => has!("avx2") && has!("gfni"),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512Gfni => {
                has!("avx512f")
                    && has!("avx512bw")
                    && has!("avx512vl")
                    && has!("avx512vbmi")
                    && has!("gfni")
            }
            _ => false,
        }
    }
}

/// Runs `work`, which must be inlined, with the instructions of `isa`.
#[inline(always)]
pub(crate) fn with_isa<T>(isa: Isa, work: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    {
        #[target_feature(enable = "avx2")]
        fn avx2<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        #[target_feature(enable = "avx512f,avx512bw,avx512vl")]
        fn avx512<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        assert!(isa.is_detected());
        match isa {
            // SAFETY: the assertion has checked for AVX-512.
            Isa::Avx512Gfni => return unsafe { avx512(work) },
            // SAFETY: the assertion has checked for AVX2.
            Isa::Avx2 | Isa::Avx2Gfni => return unsafe { avx2(work) },
            _ => {}
        }
    }
    let _ = isa;
    work()
}

impl fmt::Display for Isa {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        NAMES
            .iter()
            .filter(|(isa, _)| isa == self)
            .try_for_each(|(_, name)| f.write_str(name))
    }
}
