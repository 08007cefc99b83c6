//! The `f64` inner loops of lattice reduction: the only code that knows about SIMD.
//!
//! Each loop is written once, generic over [`pulp::Simd`], and [`dispatch!`] picks the
//! instruction set at run time.

#![allow(unsafe_code)]

/// Calls `function(simd, arguments…)`, compiled for the instruction set `level`.
///
/// Everything that `function` calls must be `#[inline(always)]` to be compiled likewise.
macro_rules! dispatch {
    ($level:expr, $function:ident($($argument:expr),* $(,)?)) => {
        match $level {
            $crate::kernel::Level::Scalar => $function(pulp::Scalar, $($argument),*),
            #[cfg(target_arch = "x86_64")]
            $crate::kernel::Level::Avx2(simd) => {
                $crate::kernel::vectorize(simd, #[inline(always)] || $function(simd, $($argument),*))
            }
            #[cfg(target_arch = "x86_64")]
            $crate::kernel::Level::Avx512(simd) => {
                $crate::kernel::vectorize(simd, #[inline(always)] || $function(simd, $($argument),*))
            }
            #[cfg(target_arch = "aarch64")]
            $crate::kernel::Level::Neon(simd) => {
                $crate::kernel::vectorize(simd, #[inline(always)] || $function(simd, $($argument),*))
            }
        }
    };
}

mod fold;
mod helper;
mod lanes;
mod ledger;
mod level;
mod limbs;
mod matrix;
mod product;
mod qr;
mod seysen;
mod sweep;
mod triangle;

pub(crate) use fold::add_agreements;
pub(crate) use helper::{Helper, HelperThread};
pub(crate) use lanes::round;
pub(crate) use level::Level;
pub(crate) use limbs::{LimbMatrix, Transform};
pub(crate) use matrix::FloatMatrix;
pub(crate) use product::multiply;
pub(crate) use qr::householder;
pub(crate) use triangle::{Ending, Plan, Triangle, USUAL_GROWTH};

/// 2^`exponent`, flushed to zero below the normal range and infinite above it.
#[inline(always)]
pub(crate) fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((exponent + 1023).clamp(0, 2047) as u64) << 52)
}

/// The bound makes the closure a true `FnOnce`. Any other is called through a shim that is not
/// inlined, which leaves the kernel compiled without the instruction set and twenty times slower.
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
#[inline(always)]
fn vectorize<R>(simd: impl pulp::Simd, kernel: impl FnOnce() -> R) -> R {
    simd.vectorize(kernel)
}
