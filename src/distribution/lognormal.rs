//! The lognormal distribution of mean 1.

use super::Family;
use crate::numeric::kernels::{Exp, Kernel};
use crate::numeric::special::normal_cdf;

pub struct Lognormal {
    /// The standard deviation of the logarithm.
    sigma: f64,
    u: f64,
}

impl Lognormal {
    pub fn new(u: f64) -> Self {
        Self { sigma: libm::log1p(u * u).sqrt(), u }
    }
}

impl Family for Lognormal {
    fn name(&self) -> &'static str {
        "lognormal"
    }

    fn u(&self) -> f64 {
        self.u
    }

    fn mean(&self) -> f64 {
        1.0
    }

    fn cdf(&self, x: f64) -> f64 {
        normal_cdf(libm::log(x.max(0.0)) / self.sigma + self.sigma / 2.0)
    }

    fn at_score(&self, z: f64) -> f64 {
        Exp::one(self.sigma * (z - self.sigma / 2.0), 0.0)
    }
}
