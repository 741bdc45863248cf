//! Distributions on a list of values: counts (Poisson, binomial) and an empirical sample.

use super::cells::{Cell, characteristic};
use super::{Characteristic, Distribution, Family, Stream};
use crate::numeric::{self, special::normal_cdf};

pub struct Discrete {
    name: &'static str,
    /// Ascending.
    values: Vec<f64>,
    /// The probability of each value and of those before it.
    cumulative: Vec<f64>,
    mean: f64,
    u: f64,
}

impl Discrete {
    /// Beyond these the table grows long, and a smooth distribution serves.
    pub const LARGEST_RATE: f64 = 1e6;
    pub const MOST_TRIALS: f64 = 1e7;

    /// Whole numbers from 0 to `most`, out to where no draw can reach, given ln of their weights.
    fn counts(name: &'static str, mean: f64, u: f64, most: f64, log_weight: impl Fn(f64) -> f64) -> Self {
        let (first, last) = ((mean - 9.0 * u - 20.0).max(0.0) as u32, (mean + 9.0 * u + 20.0).min(most) as u32);
        let values: Vec<f64> = (first..=last).map(f64::from).collect();
        let (peak, mut total) = (log_weight(mean.round()), 0.0);
        let mut cumulative: Vec<f64> = values.iter().map(|&k| libm::exp(log_weight(k) - peak)).collect();
        cumulative.iter_mut().for_each(|weight| (total, *weight) = (total + *weight, total + *weight));
        cumulative.iter_mut().for_each(|sum| *sum /= total);
        Self { name, values, cumulative, mean, u }
    }

    pub fn poisson(rate: f64) -> Self {
        Self::counts("poisson", rate, rate.sqrt(), f64::INFINITY, |k| k * libm::log(rate) - libm::lgamma(k + 1.0))
    }

    /// For 0 < probability < 1.
    pub fn binomial(n: f64, probability: f64) -> Self {
        let (mean, log_odds) = (n * probability, libm::log(probability / (1.0 - probability)));
        let log_weight = |k: f64| k * log_odds - libm::lgamma(k + 1.0) - libm::lgamma(n - k + 1.0);
        Self::counts("binomial", mean, (mean * (1.0 - probability)).sqrt(), n, log_weight)
    }

    /// Drawn with replacement. Its u is the sample's s, not that of its mean.
    pub fn sample(mut values: Vec<f64>) -> Self {
        numeric::sort(&mut values);
        let cumulative = (1..=values.len()).map(|rank| rank as f64 / values.len() as f64).collect();
        Self {
            name: "sample",
            mean: numeric::mean(&values),
            u: numeric::standard_deviation(&values),
            values,
            cumulative,
        }
    }

    /// The exact sum of some deviations, if all are discrete and their combinations are few enough to list.
    pub fn sum(terms: &[Distribution]) -> Option<Self> {
        let u = numeric::norm(terms.iter().map(Distribution::u));
        let mut atoms = vec![(0.0, 1.0)];
        for term in terms {
            let own = term.family.as_discrete().filter(|own| own.values.len() * atoms.len() <= 4_000_000)?;
            let steps = own
                .values
                .iter()
                .enumerate()
                .map(|(i, value)| (term.scale * (value - own.mean), own.cumulative[i] - own.below(i)));
            let sums = steps.flat_map(|(step, chance)| atoms.iter().map(move |(x, mass)| (x + step, mass * chance)));
            let (values, masses): (Vec<f64>, Vec<f64>) = sums.filter(|(_, mass)| *mass > 1e-18).unzip();
            atoms = numeric::falling_order(&values).into_iter().rev().map(|i| (values[i], masses[i])).collect();
            atoms.dedup_by(|next, kept| {
                let is_same = next.0 - kept.0 < 1e-10 * u;
                kept.1 += if is_same { next.1 } else { 0.0 };
                is_same
            });
        }
        let cumulative =
            atoms.iter().scan(0.0, |total, (_, mass)| Some(std::mem::replace(total, *total + mass) + mass)).collect();
        Some(Self { name: "sample", values: atoms.iter().map(|(x, _)| *x).collect(), cumulative, mean: 0.0, u })
    }

    fn quantile(&self, q: f64) -> f64 {
        self.values[self.cumulative.partition_point(|&below| below < q).min(self.values.len() - 1)]
    }

    fn below(&self, index: usize) -> f64 {
        index.checked_sub(1).map_or(0.0, |before| self.cumulative[before])
    }
}

impl Family for Discrete {
    fn name(&self) -> &'static str {
        self.name
    }

    fn u(&self) -> f64 {
        self.u
    }

    fn mean(&self) -> f64 {
        self.mean
    }

    fn as_discrete(&self) -> Option<&Discrete> {
        Some(self)
    }

    fn cdf(&self, x: f64) -> f64 {
        self.below(self.values.partition_point(|&value| value <= x))
    }

    fn at_score(&self, z: f64) -> f64 {
        self.quantile(normal_cdf(z))
    }

    /// Of a long list, values within u/200 of each other share a cell that has their mass, mean and variance.
    fn characteristic(&self) -> Characteristic {
        let width = if self.values.len() > 2000 { self.u / 200.0 } else { 0.0 };
        let (mut cells, mut start) = (Vec::new(), 0);
        while start < self.values.len() {
            let end = self.values.partition_point(|&value| value <= self.values[start] + width);
            let mass = self.below(end) - self.below(start);
            let moment = |f: &dyn Fn(f64) -> f64| -> f64 {
                (start..end).map(|i| f(self.values[i] - self.mean) * (self.cumulative[i] - self.below(i)) / mass).sum()
            };
            if mass > 1e-14 {
                let centre = moment(&|x| x);
                cells.push(Cell {
                    centre,
                    half_width: (3.0 * moment(&|x| numeric::square(x - centre))).sqrt(),
                    mass,
                    tilt: 0.0,
                });
            }
            start = end;
        }
        characteristic(cells)
    }

    fn characteristic_cost(&self) -> usize {
        1 + self.values.len().min(2000) / 2
    }

    fn fill(&self, stream: &mut Stream, origin: f64, scale: f64, out: &mut [f64]) {
        stream.fill_uniform(0.5, 0.5, out);
        out.iter_mut().for_each(|x| *x = origin + scale * self.quantile(*x));
    }
}
