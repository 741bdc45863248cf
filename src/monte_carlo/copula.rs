//! Inputs with stated correlations, whatever their shapes: a Gaussian copula, with its parameter adjusted so that
//! the draws themselves have the stated r.
//!
//! Each input has one normal score Z. Its components get the scores wₖ·Z + (noise across w), which are independent
//! of each other, so each keeps its own shape. By Mehler's formula the correlation of two inputs is then a power
//! series in that of their scores.

use crate::distribution::{Distribution, Stream, fill_normal};
use crate::model::{Group, Input, Model};
use crate::numeric::matrix::{Factor, Matrix};
use crate::numeric::special::normal_density;
use crate::numeric::{add_scaled, root, square};

/// A table covers scores within ±8.5, which no run goes beyond, in steps of 1/32.
const STEPS: usize = 544;
const STEP: f64 = 1.0 / 32.0;
const TERMS: usize = 48;

fn score(index: usize) -> f64 {
    (index as f64 - STEPS as f64 / 2.0) * STEP
}

/// A component, as a function of its normal score.
struct Marginal {
    distribution: Distribution,
    /// Its part of the input's standard uncertainty.
    weight: f64,
    /// Quantiles of the standard variable; empty for a normal one.
    table: Vec<f64>,
}

impl Marginal {
    fn standard(&self, z: f64) -> f64 {
        let place = z / STEP + STEPS as f64 / 2.0;
        if self.table.is_empty()
            || self.distribution.family.is_discrete()
            || !(1.0..STEPS as f64 - 1.0).contains(&place)
        {
            return self.distribution.family.at_score(z);
        }
        let (index, s) = (place as usize, place.fract());
        let [a, b, c, d] = [0, 1, 2, 3].map(|offset| self.table[index - 1 + offset]);
        let cubic =
            b + s * (c - b) + s * (s - 1.0) / 6.0 * ((2.0 - s) * (a - 2.0 * b + c) + (1.0 + s) * (b - 2.0 * c + d));
        cubic.max(b).min(c)
    }

    /// (its coefficients in the orthonormal Hermite polynomials, from the first; its variance), over `unit`.
    fn expansion(&self, unit: f64) -> (Vec<f64>, f64) {
        let (scale, mut coefficients, mut variance) = (self.distribution.scale / unit, vec![0.0; TERMS], 0.0);
        if self.table.is_empty() {
            return (vec![scale], square(scale));
        }
        let fine = if self.distribution.family.is_discrete() { 16 } else { 1 };
        for index in 0..STEPS * fine {
            let z = score(0) + (index as f64 + 0.5) * STEP / fine as f64;
            let (x, weight) =
                (scale * (self.standard(z) - self.distribution.family.mean()), normal_density(z) * STEP / fine as f64);
            variance += weight * x * x;
            let (mut before, mut hermite) = (1.0, z);
            for (n, coefficient) in (1..).map(f64::from).zip(&mut coefficients) {
                *coefficient += weight * x * hermite;
                (before, hermite) = (hermite, (z * hermite - n.sqrt() * before) / (n + 1.0).sqrt());
            }
        }
        (coefficients, variance)
    }
}

struct Member {
    estimate: f64,
    marginals: Vec<Marginal>,
}

impl Member {
    fn new(input: &Input) -> Self {
        let marginal = |distribution: Distribution, u: f64| {
            let table = if distribution.is_normal() {
                Vec::new()
            } else {
                (0..=STEPS).map(|i| distribution.family.at_score(score(i))).collect()
            };
            Marginal { distribution, weight: u / input.u, table }
        };
        let marginals = match input.uncertain_components().all(|component| component.distribution.is_normal()) {
            true => vec![marginal(Distribution::normal(input.u), input.u)],
            false => input
                .uncertain_components()
                .map(|component| marginal(component.distribution.clone(), component.u))
                .collect(),
        };
        Self { estimate: input.value, marginals }
    }

    /// The input's coefficients in its own score, for unit variance; None where it has no variance.
    fn expansion(&self, u: f64) -> Option<Vec<f64>> {
        let (mut sum, mut variance) = (Vec::new(), 0.0);
        for marginal in &self.marginals {
            if marginal.distribution.family.t_dof().is_some_and(|dof| dof <= 2.0) {
                return None;
            }
            let (coefficients, own_variance) = marginal.expansion(u);
            sum.resize(sum.len().max(coefficients.len()), 0.0);
            let mut power = 1.0;
            for (sum, coefficient) in sum.iter_mut().zip(coefficients) {
                power *= marginal.weight;
                *sum += power * coefficient;
            }
            variance += own_variance;
        }
        Some(sum.iter().map(|coefficient| coefficient / variance.sqrt()).collect())
    }
}

pub struct Copula {
    members: Vec<Member>,
    /// A factor of the scores' correlation matrix.
    rows: Matrix,
    /// The pair whose correlation is missed by most, if one is missed: (its places in the group, the r reached).
    pub missed: Option<([usize; 2], f64)>,
}

impl Copula {
    pub fn new(model: &Model, group: &Group) -> Self {
        let inputs = || group.members.iter().map(|&input| &model.inputs[input]);
        let members: Vec<Member> = inputs().map(Member::new).collect();
        if members.iter().flat_map(|member| &member.marginals).all(|marginal| marginal.table.is_empty()) {
            return Self { members, rows: group.factor.rows.clone(), missed: None };
        }
        let expansions: Vec<Option<Vec<f64>>> =
            members.iter().zip(inputs()).map(|(member, input)| member.expansion(input.u)).collect();
        let reached = |i: usize, j: usize, rho: f64| match (&expansions[i], &expansions[j]) {
            (Some(a), Some(b)) => a.iter().zip(b).rev().fold(0.0, |sum, (a, b)| (sum + a * b) * rho),
            _ => rho,
        };
        let (n, stated) = (members.len(), &group.correlation);
        let pairs = || (0..n).flat_map(|i| (0..i).map(move |j| (i, j))).filter(|&(i, j)| stated[i][j] != 0.0);
        let mut adjusted = stated.clone();
        for (i, j) in pairs().filter(|&(i, j)| stated[i][j].abs() < 1.0) {
            adjusted[i][j] = root(&mut |rho| reached(i, j, rho) - stated[i][j], -1.0, 1.0, 1e-10);
            adjusted[j][i] = adjusted[i][j];
        }
        // The adjusted matrix may be impossible though the stated one is not: go as far towards it as can be.
        let blend = |part: f64| -> Matrix {
            (0..n).map(|i| (0..n).map(|j| stated[i][j] + part * (adjusted[i][j] - stated[i][j])).collect()).collect()
        };
        let is_possible =
            |part: f64| Some(blend(part)).is_some_and(|matrix| Factor::new(&matrix, 1e-14).conflict(&matrix).is_none());
        let halve =
            |part: f64, bit: i32| Some(part + libm::ldexp(1.0, -bit)).filter(|next| is_possible(*next)).unwrap_or(part);
        let used = blend(if is_possible(1.0) { 1.0 } else { (1..=7).fold(0.0, halve) });
        let miss = |&(i, j): &(usize, usize)| (reached(i, j, used[i][j]) - stated[i][j]).abs();
        let worst = pairs().reduce(|a, b| if miss(&b) > miss(&a) { b } else { a }).filter(|pair| miss(pair) > 0.005);
        let missed = worst.map(|(i, j)| ([j, i], reached(i, j, used[i][j])));
        Self { members, rows: Factor::new(&used, 1e-14).rows, missed }
    }

    pub fn fill(&self, stream: &mut Stream, out: &mut [Vec<f64>], scratch: &mut Matrix) {
        correlated_scores(&self.rows, stream, out, scratch);
        for (member, out) in self.members.iter().zip(out) {
            if let [only] = &member.marginals[..] {
                let (origin, scale) = (only.distribution.origin(member.estimate), only.distribution.scale);
                match only.table.is_empty() {
                    true => out.iter_mut().for_each(|z| *z = origin + scale * *z),
                    false => out.iter_mut().for_each(|z| *z = origin + scale * only.standard(*z)),
                }
                continue;
            }
            scratch.resize(scratch.len().max(member.marginals.len()), vec![0.0; out.len()]);
            for (marginal, noise) in member.marginals.iter().zip(scratch.iter_mut()) {
                fill_normal(stream, noise);
                add_scaled(out, -marginal.weight, noise);
            }
            for (trial, out) in out.iter_mut().enumerate() {
                let deviation = |(marginal, noise): (&Marginal, &Vec<f64>)| {
                    marginal.distribution.origin(0.0)
                        + marginal.distribution.scale * marginal.standard(noise[trial] + marginal.weight * *out)
                };
                *out = member.estimate + member.marginals.iter().zip(scratch.iter()).map(deviation).sum::<f64>();
            }
        }
    }
}

/// Normal scores whose correlation matrix is `rows`·`rows`ᵀ (JCGM 101 6.4.8).
pub fn correlated_scores(rows: &Matrix, stream: &mut Stream, out: &mut [Vec<f64>], scratch: &mut Matrix) {
    let rank = rows[0].len();
    scratch.resize(scratch.len().max(rank), vec![0.0; out[0].len()]);
    scratch[..rank].iter_mut().for_each(|scores| fill_normal(stream, scores));
    for (row, out) in rows.iter().zip(out) {
        out.fill(0.0);
        row.iter()
            .zip(scratch.iter())
            .filter(|(entry, _)| **entry != 0.0)
            .for_each(|(entry, scores)| add_scaled(out, *entry, scores));
    }
}
