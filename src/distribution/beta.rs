//! The beta distribution on 0 to 1.

use super::{Family, Stream, draw_gamma};
use crate::numeric::special::{beta_at_score, beta_cdf};

pub struct Beta {
    pub a: f64,
    pub b: f64,
}

impl Beta {
    /// Below, both gamma draws can underflow; above, the incomplete beta function no longer converges.
    pub const SHAPES: std::ops::RangeInclusive<f64> = 0.05..=1e4;
}

impl Family for Beta {
    fn name(&self) -> &'static str {
        "beta"
    }

    fn u(&self) -> f64 {
        (self.a * self.b / (self.a + self.b + 1.0)).sqrt() / (self.a + self.b)
    }

    fn mean(&self) -> f64 {
        self.a / (self.a + self.b)
    }

    fn is_symmetric(&self) -> bool {
        self.a == self.b
    }

    fn cdf(&self, x: f64) -> f64 {
        beta_cdf(self.a, self.b, x)
    }

    fn at_score(&self, z: f64) -> f64 {
        beta_at_score(z, self.a, self.b).0
    }

    fn fill(&self, stream: &mut Stream, origin: f64, scale: f64, out: &mut [f64]) {
        for x in out {
            let first = draw_gamma(self.a, stream);
            *x = origin + scale * (first / (first + draw_gamma(self.b, stream)));
        }
    }
}
