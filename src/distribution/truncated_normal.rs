//! The standard normal distribution, cut off at `low` and `high`, either of which may be infinite.

use super::Family;
use crate::numeric::special::{normal_cdf, normal_density, normal_quantile};
use crate::numeric::{average, square};

pub struct TruncatedNormal {
    low: f64,
    high: f64,
    mass: f64,
    mean: f64,
    u: f64,
}

/// The normal probability between two scores, taken in the nearer tail.
fn between(low: f64, high: f64) -> f64 {
    if low > 0.0 { normal_cdf(-low) - normal_cdf(-high) } else { normal_cdf(high) - normal_cdf(low) }
}

impl TruncatedNormal {
    /// None where the limits leave too little of the distribution to compute with.
    pub fn new(low: f64, high: f64) -> Option<Self> {
        let mass = between(low, high);
        // The closed forms of the moments cancel for close or distant limits; quadrature does not.
        let reach = (square(0f64.max(low).min(high)) + 80.0).sqrt();
        let (start, step) = (low.max(-reach), (high.min(reach) - low.max(-reach)) / 8.0);
        let integral = |f: &dyn Fn(f64) -> f64| -> f64 {
            let panel = |k: f64| average(|x| f(x) * normal_density(x), start + k * step, start + (k + 1.0) * step);
            (0..8).map(f64::from).map(panel).sum()
        };
        let total = integral(&|_| 1.0);
        let mean = if low == -high { 0.0 } else { integral(&|x| x) / total };
        let u = (integral(&|x| square(x - mean)) / total).sqrt();
        (mass > 1e-200 && high - low > 1e-6).then_some(Self { low, high, mass, mean, u })
    }
}

impl Family for TruncatedNormal {
    fn name(&self) -> &'static str {
        "truncated_normal"
    }

    fn u(&self) -> f64 {
        self.u
    }

    fn mean(&self) -> f64 {
        self.mean
    }

    fn is_symmetric(&self) -> bool {
        self.low == -self.high
    }

    fn cdf(&self, x: f64) -> f64 {
        between(self.low, x.clamp(self.low, self.high)) / self.mass
    }

    fn at_score(&self, z: f64) -> f64 {
        let x = match normal_cdf(self.low) + self.mass * normal_cdf(z) {
            below if below < 0.5 => normal_quantile(below),
            _ => -normal_quantile(normal_cdf(-self.high) + self.mass * normal_cdf(-z)),
        };
        x.clamp(self.low, self.high)
    }
}
