//! Shapes between two limits, here −1 and 1 (JCGM 101 6.4.2 to 6.4.6).

use super::stream::symmetric;
use super::{Characteristic, Family, Stream};
use crate::numeric::kernels::sin_of_acute;
use crate::numeric::special::{normal_cdf, sinc, sine_integral};
use crate::numeric::{average, root, square};
use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2, PI};

/// The distribution function of a symmetric shape, from its upper tail.
fn mirrored(x: f64, tail: impl Fn(f64) -> f64) -> f64 {
    if x < 0.0 { tail(-x) } else { 1.0 - tail(x) }
}

/// 2Φ(z) − 1: the uniform variable on (−1, 1) at a normal score.
fn uniform_at(z: f64) -> f64 {
    libm::erf(z * FRAC_1_SQRT_2)
}

/// Replaces each x of `out` by `combine`(x, a fresh uniform on (−1, 1)).
#[inline(always)]
fn with_uniform(stream: &mut Stream, out: &mut [f64], combine: impl Fn(f64, f64) -> f64) {
    let mut second = [0.0; 256];
    for out in out.chunks_mut(second.len()) {
        stream.fill(&mut second[..out.len()], symmetric);
        out.iter_mut().zip(&second).for_each(|(x, u)| *x = combine(*x, *u));
    }
}

/// A top of half-width β on a base of half-width 1: a rectangle at β = 1, and a triangle at β = 0.
pub struct Trapezoid {
    pub beta: f64,
}

impl Trapezoid {
    pub const RECTANGLE: Self = Self { beta: 1.0 };

    fn halves(&self) -> [f64; 2] {
        [(1.0 + self.beta) / 2.0, (1.0 - self.beta) / 2.0]
    }
}

impl Family for Trapezoid {
    fn name(&self) -> &'static str {
        match self.beta {
            1.0 => "rectangular",
            0.0 => "triangular",
            _ => "trapezoidal",
        }
    }

    fn u(&self) -> f64 {
        ((1.0 + square(self.beta)) / 6.0).sqrt()
    }

    fn cdf(&self, x: f64) -> f64 {
        mirrored(x, |x| match x {
            1.0.. => 0.0,
            _ if x <= self.beta => 0.5 - x / (1.0 + self.beta),
            _ => square(1.0 - x) / (2.0 * (1.0 - square(self.beta))),
        })
    }

    fn at_score(&self, z: f64) -> f64 {
        let on_top = uniform_at(z) * self.halves()[0];
        let on_slope = 1.0 - (2.0 * normal_cdf(-z.abs()) * (1.0 - square(self.beta))).sqrt();
        if on_top.abs() <= self.beta { on_top } else { on_slope.copysign(z) }
    }

    fn is_symmetric(&self) -> bool {
        true
    }

    fn rectangles(&self) -> Vec<f64> {
        self.halves().into_iter().filter(|half| *half > 0.0).collect()
    }

    fn characteristic(&self) -> Characteristic {
        let [wide, narrow] = self.halves();
        Box::new(move |t| (sinc(wide * t) * sinc(narrow * t), 0.0))
    }

    fn characteristic_cost(&self) -> usize {
        2
    }

    fn fill(&self, stream: &mut Stream, origin: f64, scale: f64, out: &mut [f64]) {
        let [wide, narrow] = self.halves().map(|half| half * scale);
        stream.fill_uniform(origin, wide, out);
        if narrow != 0.0 {
            with_uniform(stream, out, |x, u| x + narrow * u);
        }
    }
}

/// A rectangle whose half-width is itself uniform on 1 ± d, for 0 < d ≤ 1.
pub struct CurvilinearTrapezoid {
    pub d: f64,
}

impl CurvilinearTrapezoid {
    fn tail(&self, x: f64) -> f64 {
        let (start, end) = (x.max(1.0 - self.d).max(1e-300), 1.0 + self.d);
        // The span is not end − start throughout, which would lose a small d.
        let span = (end - x).clamp(0.0, 2.0 * self.d);
        ((span - x * libm::log1p(span / start)) / (4.0 * self.d)).max(0.0)
    }
}

impl Family for CurvilinearTrapezoid {
    fn name(&self) -> &'static str {
        "curvilinear_trapezoid"
    }

    fn u(&self) -> f64 {
        (1.0 / 3.0 + square(self.d) / 9.0).sqrt()
    }

    fn cdf(&self, x: f64) -> f64 {
        mirrored(x, |x| self.tail(x.min(2.0)))
    }

    fn at_score(&self, z: f64) -> f64 {
        let tail = normal_cdf(-z.abs());
        root(&mut |x| tail - self.tail(x), 0.0, 1.0 + self.d, 1e-15).copysign(z)
    }

    fn is_symmetric(&self) -> bool {
        true
    }

    fn characteristic(&self) -> Characteristic {
        let (low, high) = (1.0 - self.d, 1.0 + self.d);
        Box::new(move |t| match t.abs() {
            t if t * (high - low) < 16.0 => (average(sinc, low * t, high * t), 0.0),
            t => ((sine_integral(high * t) - sine_integral(low * t)) / (t * (high - low)), 0.0),
        })
    }

    fn characteristic_cost(&self) -> usize {
        8
    }

    fn fill(&self, stream: &mut Stream, origin: f64, scale: f64, out: &mut [f64]) {
        stream.fill_uniform(scale, scale * self.d, out);
        with_uniform(stream, out, |half_width, u| origin + half_width * u);
    }
}

/// The sine of a uniform phase: U-shaped.
pub struct Arcsine;

impl Family for Arcsine {
    fn name(&self) -> &'static str {
        "arcsine"
    }

    fn u(&self) -> f64 {
        FRAC_1_SQRT_2
    }

    fn cdf(&self, x: f64) -> f64 {
        libm::acos(-x.clamp(-1.0, 1.0)) / PI
    }

    fn at_score(&self, z: f64) -> f64 {
        libm::sin(FRAC_PI_2 * uniform_at(z))
    }

    fn is_symmetric(&self) -> bool {
        true
    }

    fn characteristic(&self) -> Characteristic {
        Box::new(|t| (libm::j0(t), 0.0))
    }

    fn characteristic_cost(&self) -> usize {
        2
    }

    fn fill(&self, stream: &mut Stream, origin: f64, scale: f64, out: &mut [f64]) {
        stream.fill_uniform(0.0, FRAC_PI_2, out);
        for x in out {
            // Rounding must not carry a draw past its limits.
            *x = origin + scale * sin_of_acute(*x).clamp(-1.0, 1.0);
        }
    }
}

/// A triangle on 0 to 1 that peaks at `mode`.
pub struct SkewTriangle {
    pub mode: f64,
}

impl Family for SkewTriangle {
    fn name(&self) -> &'static str {
        "asymmetric_triangle"
    }

    fn u(&self) -> f64 {
        ((1.0 - self.mode + square(self.mode)) / 18.0).sqrt()
    }

    fn mean(&self) -> f64 {
        (1.0 + self.mode) / 3.0
    }

    fn cdf(&self, x: f64) -> f64 {
        match x {
            ..=0.0 => 0.0,
            1.0.. => 1.0,
            _ if x < self.mode => x * x / self.mode,
            _ => 1.0 - square(1.0 - x) / (1.0 - self.mode),
        }
    }

    fn at_score(&self, z: f64) -> f64 {
        match normal_cdf(z) {
            q if q < self.mode => (q * self.mode).sqrt(),
            _ => 1.0 - (normal_cdf(-z) * (1.0 - self.mode)).sqrt(),
        }
    }

    fn characteristic(&self) -> Characteristic {
        use super::cells::{Cell, characteristic};
        let side = |from: f64, to: f64, lean: f64| {
            let mass = to - from;
            Cell { centre: (from + to) / 2.0 - self.mean(), half_width: mass / 2.0, mass, tilt: lean * mass }
        };
        characteristic(vec![side(0.0, self.mode, 1.0), side(self.mode, 1.0, -1.0)])
    }

    fn characteristic_cost(&self) -> usize {
        2
    }

    /// A weighted mean of the lesser and the greater of two uniform draws (Stein and Keblis, 2009).
    fn fill(&self, stream: &mut Stream, origin: f64, scale: f64, out: &mut [f64]) {
        stream.fill_uniform(0.0, 1.0, out);
        let lean = self.mode - 0.5;
        with_uniform(stream, out, |a, b| origin + scale * (0.5 + 0.25 * (a + b) + 0.5 * lean * (a - b).abs()));
    }
}
