//! The gamma distribution of mean 1 (JCGM 101 6.4.11); shape 1 is the exponential (6.4.10).

use super::student::draw_normal;
use super::{Characteristic, Family, Stream};
use crate::numeric::special::{LARGE_SHAPE, gamma_at_score, gamma_tails};
use libm::{exp, log};

pub struct Gamma {
    pub shape: f64,
}

impl Family for Gamma {
    fn name(&self) -> &'static str {
        if self.shape == 1.0 { "exponential" } else { "gamma" }
    }

    fn u(&self) -> f64 {
        1.0 / self.shape.sqrt()
    }

    fn mean(&self) -> f64 {
        1.0
    }

    fn cdf(&self, x: f64) -> f64 {
        gamma_tails(self.shape, x * self.shape).0
    }

    fn at_score(&self, z: f64) -> f64 {
        gamma_at_score(z, self.shape) / self.shape
    }

    fn characteristic(&self) -> Characteristic {
        let shape = self.shape;
        Box::new(move |t| {
            let s = t / shape;
            let angle = if s.abs() < 1e-3 { s * s * s * (s * s / 5.0 - 1.0 / 3.0) } else { libm::atan(s) - s };
            let (size, (sin, cos)) = (exp(-0.5 * shape * libm::log1p(s * s)), libm::sincos(shape * angle));
            (size * cos, size * sin)
        })
    }

    fn characteristic_cost(&self) -> usize {
        4
    }

    fn fill(&self, stream: &mut Stream, origin: f64, scale: f64, out: &mut [f64]) {
        out.iter_mut().for_each(|x| *x = origin + scale * (draw_gamma(self.shape, stream) / self.shape));
    }
}

/// A gamma variable of unit scale (Marsaglia and Tsang, 2000).
pub fn draw_gamma(shape: f64, stream: &mut Stream) -> f64 {
    if shape > LARGE_SHAPE {
        return gamma_at_score(draw_normal(stream), shape);
    } else if shape < 1.0 {
        return draw_gamma(shape + 1.0, stream) * exp(log(stream.uniform()) / shape);
    }
    let d = shape - 1.0 / 3.0;
    let c = 1.0 / (9.0 * d).sqrt();
    // Over 95 % of tries succeed, so this never runs out.
    for _ in 0..1000 {
        let (z, u) = (draw_normal(stream), stream.uniform());
        let (root, square) = (1.0 + c * z, z * z);
        let v = root * root * root;
        if v > 0.0 && (u < 1.0 - 0.0331 * square * square || log(u) < 0.5 * square + d * (1.0 - v + log(v))) {
            return d * v;
        }
    }
    d
}
