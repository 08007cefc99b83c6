//! Which vector instructions to use.

use std::sync::OnceLock;

/// An instruction set. Holding one proves that the processor has it.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Level {
    Scalar,
    #[cfg(target_arch = "x86_64")]
    Avx2(pulp::x86::V3),
    #[cfg(target_arch = "x86_64")]
    Avx512(pulp::x86::V4),
    #[cfg(target_arch = "aarch64")]
    Neon(pulp::aarch64::Neon),
}

impl Level {
    /// The levels that this processor has, slowest first.
    pub fn available() -> Vec<Level> {
        let levels = [
            Some(Level::Scalar),
            #[cfg(target_arch = "x86_64")]
            pulp::x86::V3::try_new().map(Level::Avx2),
            #[cfg(target_arch = "x86_64")]
            pulp::x86::V4::try_new().map(Level::Avx512),
            #[cfg(target_arch = "aarch64")]
            pulp::aarch64::Neon::try_new().map(Level::Neon),
        ];
        levels.into_iter().flatten().collect()
    }

    /// The available level that `DIOPHANT_SIMD` names, or else the fastest.
    pub fn preferred() -> Level {
        static CHOICE: OnceLock<Level> = OnceLock::new();
        *CHOICE.get_or_init(|| {
            let wanted = std::env::var("DIOPHANT_SIMD").unwrap_or_default();
            let levels = Level::available();
            let named = levels.iter().find(|level| level.name() == wanted);
            *named.or(levels.last()).unwrap_or(&Level::Scalar)
        })
    }

    pub fn name(self) -> &'static str {
        match self {
            Level::Scalar => "scalar",
            #[cfg(target_arch = "x86_64")]
            Level::Avx2(_) => "avx2",
            #[cfg(target_arch = "x86_64")]
            Level::Avx512(_) => "avx512",
            #[cfg(target_arch = "aarch64")]
            Level::Neon(_) => "neon",
        }
    }
}
