//! For the benchmark: the floating-point rates of the kernels, beside the peak of the core.
//!
//! Prints a line for each instruction set: its name, and the operations a second of a loop that
//! touches no memory, of the matrix product and of the QR.

#[path = "../src/kernel/mod.rs"]
#[allow(dead_code, unused_imports)]
mod kernel;

use std::hint::black_box;
use std::time::Instant;

use kernel::{FloatMatrix, Level, householder, multiply};
use pulp::{Simd, WithSimd};

const SIZE: usize = 144;

/// Enough independent sums to hide the latency of every floating-point unit.
struct Peak;

impl WithSimd for Peak {
    type Output = f64;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> f64 {
        let (factor, steps) = (simd.splat_f64s(black_box(1e-9)), black_box(100_000));
        let mut sums = black_box([factor; 12]);
        for _ in 0..steps {
            for sum in &mut sums {
                *sum = simd.mul_add_e_f64s(factor, factor, *sum);
            }
        }
        black_box(sums.map(|sum| simd.reduce_sum_f64s(sum)));
        (2 * S::F64_LANES * sums.len() * steps) as f64
    }
}

fn peak(level: Level) -> f64 {
    match level {
        Level::Scalar => Peak.with_simd(pulp::Scalar),
        #[cfg(target_arch = "x86_64")]
        Level::Avx2(simd) => Simd::vectorize(simd, Peak),
        #[cfg(target_arch = "x86_64")]
        Level::Avx512(simd) => Simd::vectorize(simd, Peak),
        #[cfg(target_arch = "aarch64")]
        Level::Neon(simd) => Simd::vectorize(simd, Peak),
    }
}

/// The best rate of many runs of `work`, which returns how many operations it did.
fn rate(mut work: impl FnMut() -> f64) -> f64 {
    let once = |_| {
        let start = Instant::now();
        work() / start.elapsed().as_secs_f64()
    };
    (0..1000).map(once).fold(0.0, f64::max)
}

fn main() {
    let mut matrix = FloatMatrix::zeros(SIZE, SIZE);
    for index in 0..SIZE * SIZE {
        matrix[(index / SIZE, index % SIZE)] = (index as f64).powf(1.5).sin();
    }
    let (mut result, cube) = (FloatMatrix::default(), SIZE.pow(3) as f64);
    for level in Level::available().into_iter().filter(|level| !matches!(level, Level::Scalar)) {
        let product = rate(|| {
            multiply(level, &mut result, &matrix, black_box(&matrix));
            2.0 * cube
        });
        let qr = rate(|| {
            result.clone_from(&matrix);
            householder(level, black_box(&mut result));
            4.0 / 3.0 * cube
        });
        println!("{} {} {product} {qr}", level.name(), rate(|| peak(level)));
    }
}
