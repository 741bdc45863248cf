//! Probability distributions: a family of one standard shape, then scaled and shifted.

mod beta;
mod cells;
mod discrete;
mod gamma;
mod limits;
mod lognormal;
mod stream;
mod student;
mod truncated_normal;
mod weibull;

#[cfg(test)]
mod tests;

use crate::numeric::special::normal_factor;
pub use beta::Beta;
pub use discrete::Discrete;
pub use gamma::{Gamma, draw_gamma};
pub use limits::{Arcsine, CurvilinearTrapezoid, SkewTriangle, Trapezoid};
pub use lognormal::Lognormal;
use std::sync::Arc;
pub use stream::Stream;
pub use student::{Student, fill_normal};
pub use truncated_normal::TruncatedNormal;
pub use weibull::Weibull;

/// A characteristic function: t to (Re φ, Im φ).
pub type Characteristic = Box<dyn FnMut(f64) -> (f64, f64)>;

/// The standard variable X of a family. A new family needs only the methods that have no default.
pub trait Family: Send + Sync {
    /// Its key in model files, and in the catalogue under `distribution.`.
    fn name(&self) -> &'static str;

    /// The standard uncertainty of X: its standard deviation, or the scale of a t distribution.
    fn u(&self) -> f64;

    fn cdf(&self, x: f64) -> f64;

    /// The quantile at Φ(z). A normal score, unlike a probability, keeps its digits in both tails.
    fn at_score(&self, z: f64) -> f64;

    fn mean(&self) -> f64 {
        0.0
    }

    fn is_symmetric(&self) -> bool {
        false
    }

    /// Itself, where it takes only listed values, so that `at_score` must not be interpolated.
    fn as_discrete(&self) -> Option<&Discrete> {
        None
    }

    fn is_discrete(&self) -> bool {
        self.as_discrete().is_some()
    }

    /// The degrees of freedom of a t distribution; infinite for the normal.
    fn t_dof(&self) -> Option<f64> {
        None
    }

    /// The half-widths of the rectangles that X is the sum of, if it is.
    fn rectangles(&self) -> Vec<f64> {
        Vec::new()
    }

    /// The characteristic function of X − mean.
    fn characteristic(&self) -> Characteristic {
        cells::of_density(&|z| self.at_score(z), &|x| self.cdf(x), self.mean())
    }

    /// Roughly how many sines one value of the characteristic function costs.
    fn characteristic_cost(&self) -> usize {
        200
    }

    /// Draws origin + scale·X.
    fn fill(&self, stream: &mut Stream, origin: f64, scale: f64, out: &mut [f64]) {
        fill_normal(stream, out);
        out.iter_mut().for_each(|z| *z = origin + scale * self.at_score(*z));
    }
}

/// The distribution of a deviation from an estimate: shift + scale·(X − mean).
#[derive(Clone)]
pub struct Distribution {
    pub family: Arc<dyn Family>,
    /// Negative where a negative sensitivity has mirrored it.
    pub scale: f64,
    /// Not zero only where the estimate lies off the middle of its limits (JCGM 100 4.3.8).
    pub shift: f64,
}

impl Distribution {
    pub fn new(family: impl Family + 'static, scale: f64) -> Self {
        Self { family: Arc::new(family), scale, shift: 0.0 }
    }

    pub fn normal(u: f64) -> Self {
        Self::new(Student::new(f64::INFINITY), u)
    }

    pub fn u(&self) -> f64 {
        self.scale.abs() * self.family.u()
    }

    pub fn is_normal(&self) -> bool {
        self.family.t_dof() == Some(f64::INFINITY)
    }

    pub fn times(&self, factor: f64) -> Self {
        Self { family: self.family.clone(), scale: self.scale * factor, shift: self.shift * factor }
    }

    pub fn cdf(&self, deviation: f64) -> f64 {
        let below = self.family.cdf(self.family.mean() + (deviation - self.shift) / self.scale);
        if self.scale < 0.0 { 1.0 - below } else { below }
    }

    pub fn at_score(&self, z: f64) -> f64 {
        self.shift + self.scale * (self.family.at_score(z * self.scale.signum()) - self.family.mean())
    }

    /// The probabilistically symmetric interval.
    pub fn interval(&self, p: f64) -> [f64; 2] {
        let z = normal_factor(p);
        [self.at_score(-z), self.at_score(z)]
    }

    /// Where X = 0 lies. For a positive quantity it is exactly zero, so that no draw rounds to a negative value.
    pub fn origin(&self, estimate: f64) -> f64 {
        (estimate + self.shift) - self.scale * self.family.mean()
    }

    /// Draws the estimate plus the deviation.
    pub fn fill(&self, stream: &mut Stream, estimate: f64, out: &mut [f64]) {
        self.family.fill(stream, self.origin(estimate), self.scale, out);
    }
}
