//! Weighted least squares of time on cycle number: the maximum likelihood estimates once the cycles
//! are known, in both signal models (Clarkson 1997, chapter 6, (3.3) and (3.4)).

/// The fit of some powers of x.
pub(super) struct Regression {
    powers: std::ops::Range<i32>,
    /// x is taken from here and in these units, which keeps the equations well conditioned.
    centre: f64,
    unit: f64,
    coefficients: Vec<f64>,
    covariance: Vec<Vec<f64>>,
    /// The standard deviation of a point of weight 1.
    pub scatter: f64,
}

impl Regression {
    /// Fits the points (x, y, weight). The scatter is taken to be at least `floor`.
    pub fn new(points: &[(f64, f64, f64)], powers: std::ops::Range<i32>, floor: f64) -> Regression {
        let total: f64 = points.iter().map(|point| point.2).sum();
        let centre = if powers.start == 0 {
            points.iter().map(|point| point.0 * point.2).sum::<f64>() / total
        } else {
            0.0
        };
        let unit = points.iter().map(|point| (point.0 - centre).abs()).fold(1.0, f64::max);
        let size = powers.len();
        let mut fit = Regression {
            powers,
            centre,
            unit,
            coefficients: vec![0.0; size],
            covariance: Vec::new(),
            scatter: 0.0,
        };
        let (mut normal, mut moments) = (vec![vec![0.0; size]; size], vec![0.0; size]);
        for &(x, y, weight) in points {
            for (i, term) in fit.terms(x, 0).enumerate() {
                moments[i] += weight * term * y;
                normal[i]
                    .iter_mut()
                    .zip(fit.terms(x, 0))
                    .for_each(|(sum, other)| *sum += weight * term * other);
            }
        }
        fit.covariance = inverse(normal);
        fit.coefficients = fit
            .covariance
            .iter()
            .map(|row| row.iter().zip(&moments).map(|(a, b)| a * b).sum())
            .collect();
        let squares: f64 =
            points.iter().map(|&(x, y, weight)| weight * (y - fit.value(x, 0)).powi(2)).sum();
        let freedom = points.len().saturating_sub(size).max(1) as f64;
        fit.scatter = (squares / freedom).sqrt().max(floor);
        // With few points, two errors must be wider to hold 95%: this follows Student's t.
        let widened = fit.scatter * (1.0 + 1.25 / freedom + 2.5 / (freedom * freedom));
        fit.covariance.iter_mut().flatten().for_each(|entry| *entry *= widened * widened);
        fit
    }

    /// The `order`-th derivatives of the powers.
    fn terms(&self, x: f64, order: i32) -> impl Iterator<Item = f64> {
        self.powers.clone().map(move |power| {
            let factor: i32 = (0..order).map(|k| power - k).product();
            f64::from(factor) * ((x - self.centre) / self.unit).powi((power - order).max(0))
                / self.unit.powi(order)
        })
    }

    /// The fit at x, or a derivative of it.
    pub fn value(&self, x: f64, order: i32) -> f64 {
        self.terms(x, order)
            .zip(&self.coefficients)
            .map(|(term, coefficient)| term * coefficient)
            .sum()
    }

    /// The standard error of that.
    pub fn error(&self, x: f64, order: i32) -> f64 {
        let row = |row: &Vec<f64>| {
            self.terms(x, order).zip(row).map(|(term, entry)| term * entry).sum::<f64>()
        };
        self.terms(x, order)
            .zip(&self.covariance)
            .map(|(term, entries)| term * row(entries))
            .sum::<f64>()
            .sqrt()
    }
}

/// Of a small positive definite matrix, by Gauss-Jordan elimination in place.
fn inverse(mut matrix: Vec<Vec<f64>>) -> Vec<Vec<f64>> {
    for k in 0..matrix.len() {
        let pivot = std::mem::replace(&mut matrix[k][k], 1.0);
        matrix[k].iter_mut().for_each(|entry| *entry /= pivot);
        let own = matrix[k].clone();
        for (_, row) in matrix.iter_mut().enumerate().filter(|(i, _)| *i != k) {
            let factor = std::mem::take(&mut row[k]);
            row.iter_mut().zip(&own).for_each(|(entry, own)| *entry -= factor * own);
        }
    }
    matrix
}
