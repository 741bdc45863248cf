//! The Weibull distribution of mean 1.

use super::{Family, Stream};
use crate::numeric::kernels::{Exp, Kernel, Ln};
use crate::numeric::{root, special::normal_cdf};
use libm::{exp, lgamma, log, log1p};

pub struct Weibull {
    /// 1/shape
    power: f64,
    log_scale: f64,
    u: f64,
}

impl Weibull {
    pub fn new(u: f64) -> Self {
        // ln(1 + u²) = ln Γ(1 + 2s) − 2·ln Γ(1 + s), which cancels for small s: there, its series in ζ(2) and ζ(3).
        let log_moment = |s: f64| match s {
            ..1e-5 => s * s * (1.6449340668482264 - 2.4041138063191885 * s),
            _ => lgamma(1.0 + 2.0 * s) - 2.0 * lgamma(1.0 + s),
        };
        let power = exp(root(&mut |s| log(log_moment(exp(s)) / log1p(u * u)), -300.0, 6.0, 1e-15));
        Self { power, log_scale: -lgamma(1.0 + power), u }
    }

    fn at_exponential(&self, e: f64) -> f64 {
        Exp::one(self.log_scale + self.power * Ln::one(e, 0.0), 0.0)
    }
}

impl Family for Weibull {
    fn name(&self) -> &'static str {
        "weibull"
    }

    fn u(&self) -> f64 {
        self.u
    }

    fn mean(&self) -> f64 {
        1.0
    }

    fn cdf(&self, x: f64) -> f64 {
        -libm::expm1(-exp((log(x.max(0.0)) - self.log_scale) / self.power))
    }

    fn at_score(&self, z: f64) -> f64 {
        self.at_exponential(if z < 0.0 { -log1p(-normal_cdf(z)) } else { -log(normal_cdf(-z)) })
    }

    fn fill(&self, stream: &mut Stream, origin: f64, scale: f64, out: &mut [f64]) {
        stream.fill_uniform(0.5, 0.5, out);
        out.iter_mut().for_each(|x| *x = origin + scale * self.at_exponential(-Ln::one(*x, 0.0)));
    }
}
