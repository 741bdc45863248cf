//! Distribution functions and quantiles. statrs gives the special functions; this is the one place that keeps
//! them to the ranges where they hold. Its `inverse_cdf` is not used: it is wrong, or hangs, at very small and
//! very large degrees of freedom.

use super::{root, square};
use libm::{erfc, exp, expm1, lgamma, log, log1p};
use statrs::function::{beta::checked_beta_reg, erf::erfc_inv, gamma};
use std::f64::consts::{FRAC_PI_2, PI, SQRT_2};

pub fn normal_density(z: f64) -> f64 {
    exp(-0.5 * z * z) / (2.0 * PI).sqrt()
}

pub fn normal_cdf(z: f64) -> f64 {
    0.5 * erfc(-z / SQRT_2)
}

/// Φ⁻¹(q). For the upper tail, use −Φ⁻¹(1 − q).
pub fn normal_quantile(q: f64) -> f64 {
    if q > 0.5 {
        return -normal_quantile(1.0 - q);
    }
    let z = -SQRT_2 * erfc_inv(2.0 * q.max(1e-300));
    z - (normal_cdf(z) - q.max(1e-300)) / normal_density(z)
}

/// The z for which ±z holds probability p.
pub fn normal_factor(p: f64) -> f64 {
    if p < 1e-6 { p * FRAC_PI_2.sqrt() } else { -normal_quantile((1.0 - p) / 2.0) }
}

/// The regularised incomplete beta function I_x(a, b).
pub fn beta_cdf(a: f64, b: f64, x: f64) -> f64 {
    checked_beta_reg(a, b, x.clamp(0.0, 1.0)).unwrap_or(f64::NAN)
}

/// Above this, the expansion in 1/ν is exact to rounding, and the incomplete beta function is not.
const LARGE_DOF: f64 = 1e4;

/// The t value whose tail equals the normal tail at z (Abramowitz and Stegun 26.7.5).
fn t_expansion(z: f64, dof: f64) -> f64 {
    let s = z * z;
    let g1 = (s + 1.0) / 4.0;
    let g2 = ((5.0 * s + 16.0) * s + 3.0) / 96.0;
    let g3 = (((3.0 * s + 19.0) * s + 17.0) * s - 15.0) / 384.0;
    let g4 = ((((79.0 * s + 776.0) * s + 1482.0) * s - 1920.0) * s - 945.0) / 92160.0;
    z * (1.0 + (g1 + (g2 + (g3 + g4 / dof) / dof) / dof) / dof)
}

/// The density of Student's t at zero.
pub fn t_peak(dof: f64) -> f64 {
    if dof > LARGE_DOF {
        normal_density(0.0) * (1.0 - (0.25 - 1.0 / (32.0 * dof)) / dof)
    } else {
        exp(lgamma((dof + 1.0) / 2.0) - lgamma(dof / 2.0)) / (PI * dof).sqrt()
    }
}

/// P(T > t), at any degrees of freedom, infinite included.
pub fn t_tail(t: f64, dof: f64) -> f64 {
    if t < 0.0 {
        1.0 - t_tail(-t, dof)
    } else if dof == f64::INFINITY {
        normal_cdf(-t)
    } else if dof > LARGE_DOF {
        normal_cdf(-root(&mut |z| t_expansion(z, dof) - t, 0.0, t.min(40.0), 0.0))
    } else if t > 1e100 {
        t_peak(dof) / dof.sqrt() * exp(dof * log(dof.sqrt() / t))
    } else if t * t < dof.min(1.0) {
        0.5 - 0.5 * beta_cdf(0.5, dof / 2.0, t * t / (dof + t * t))
    } else {
        0.5 * beta_cdf(dof / 2.0, 0.5, dof / (dof + t * t))
    }
}

/// The t value that has the same probability below it as the normal score z.
pub fn t_at_score(z: f64, dof: f64) -> f64 {
    if dof > LARGE_DOF {
        return t_expansion(z, dof);
    }
    if z.abs() < 1e-6 {
        return z * normal_density(0.0) / t_peak(dof);
    }
    let log_tail = log(normal_cdf(-z.abs()));
    // The tail lies above the normal one, and below its own power law.
    let high = (log(t_peak(dof) / dof.sqrt()) - log_tail) / dof + 0.5 * log(dof) + 0.1;
    let s = root(&mut |s| log_tail - log(t_tail(exp(s), dof)), log(z.abs()), high.min(710.0), 1e-15);
    exp(s).copysign(z)
}

/// Student's t_p(ν) (JCGM 100 G.3.2).
pub fn t_factor(p: f64, dof: f64) -> f64 {
    t_at_score(normal_factor(p), dof)
}

/// Above this shape, the cube root of a gamma variable is normal to 1e-7 (Wilson and Hilferty).
pub const LARGE_SHAPE: f64 = 1e5;

/// (P, Q): the lower and upper regularised incomplete gamma functions.
pub fn gamma_tails(shape: f64, x: f64) -> (f64, f64) {
    if x <= 0.0 {
        (0.0, 1.0)
    } else if shape > LARGE_SHAPE {
        let z = (expm1(log1p((x - shape) / shape) / 3.0) + 1.0 / (9.0 * shape)) * 3.0 * shape.sqrt();
        (normal_cdf(z), normal_cdf(-z))
    } else if x < 1e-10 {
        // statrs takes such an x for zero, but a small shape has much of its mass there.
        let lower = exp(shape * log(x) - lgamma(shape + 1.0));
        (lower, 1.0 - lower)
    } else if x < shape.max(1.5) {
        let lower = gamma::checked_gamma_lr(shape, x).unwrap_or(0.0);
        (lower, 1.0 - lower)
    } else {
        let upper = gamma::checked_gamma_ur(shape, x).unwrap_or(0.0);
        (1.0 - upper, upper)
    }
}

/// The value of a gamma variable of unit scale that has the same probability below it as the normal score z.
pub fn gamma_at_score(z: f64, shape: f64) -> f64 {
    let cube_root = 1.0 - 1.0 / (9.0 * shape) + z / (3.0 * shape.sqrt());
    if shape > LARGE_SHAPE {
        return shape * cube_root * square(cube_root);
    }
    let log_tail = log(normal_cdf(-z.abs()));
    let miss = &mut |s| {
        let (lower, upper) = gamma_tails(shape, exp(s));
        if z < 0.0 { log(lower) - log_tail } else { log_tail - log(upper) }
    };
    // P(x) < x^shape / Γ(shape + 1) gives the lower end.
    let low = (log(normal_cdf(z.min(0.0))) + lgamma(shape + 1.0)) / shape - 0.1;
    exp(root(miss, low.max(-745.0), log(square(shape.sqrt() + z.max(0.0) + 3.0)), 1e-15))
}

/// (x, 1 − x) for the x of a beta variable that has the same probability below it as the normal score z.
pub fn beta_at_score(z: f64, a: f64, b: f64) -> (f64, f64) {
    // Solve on the side of ½ where the answer lies, so that a value close to either end keeps its digits.
    let solve = |z: f64, a: f64, b: f64| {
        let log_mass = log(normal_cdf(z));
        exp(root(&mut |s| log(beta_cdf(a, b, exp(s))) - log_mass, -745.0, log(0.5), 1e-15))
    };
    if normal_cdf(z) <= beta_cdf(a, b, 0.5) {
        let x = solve(z, a, b);
        (x, 1.0 - x)
    } else {
        let rest = solve(-z, b, a);
        (1.0 - rest, rest)
    }
}

/// The sine integral Si(x), for x ≥ 0.
pub fn sine_integral(x: f64) -> f64 {
    if x < 16.0 {
        return x * super::average(sinc, 0.0, x);
    }
    // Si = π/2 + Im E₁(ix), by the continued fraction of Abramowitz and Stegun 5.1.22, from its far end.
    let (mut re, mut im) = (0.0, 0.0);
    for n in (0..20).rev().map(f64::from) {
        let (a, b) = (2.0 * n + 1.0 - re, x - im);
        let factor = square(n).max(1.0) / (a * a + b * b);
        (re, im) = (a * factor, -b * factor);
    }
    let (sin, cos) = super::kernels::sin_cos(x);
    FRAC_PI_2 + im * cos - re * sin
}

pub fn sinc(x: f64) -> f64 {
    if x == 0.0 { 1.0 } else { super::kernels::sin_cos(x).0 / x }
}
