//! Several outputs by the GUF: U_y = C·U_x·Cᵀ, and its coverage regions (JCGM 102 6.2 and 6.5).

use super::Propagation;
use crate::model::Model;
use crate::numeric::matrix::{Factor, Matrix};
use crate::numeric::special::{beta_at_score, gamma_at_score, normal_factor, normal_quantile};
use crate::numeric::{dot, square};
use crate::result::JointGuf;

/// The unexplained variance below which an output only repeats others, given its (rounding noise, u).
pub fn singular_tolerance(outputs: impl Iterator<Item = (f64, f64)>) -> f64 {
    outputs.filter(|(_, u)| *u > 0.0).map(|(noise, u)| square(2.0 * noise / u)).fold(1e-12, f64::max).min(1e-3)
}

pub fn ellipsoid_volume(k: f64, u: &[f64], factor: &Factor) -> f64 {
    let half = u.len() as f64 / 2.0;
    let ball = libm::pow(std::f64::consts::PI, half) / libm::tgamma(half + 1.0);
    u.iter().fold(ball * factor.determinant(), |volume, u| volume * k * u)
}

pub fn rectangle_volume(k: f64, u: &[f64]) -> f64 {
    u.iter().map(|u| 2.0 * k * u).product()
}

/// The number of readings, where every uncertainty that matters comes from one set of simultaneous readings.
fn lone_set(model: &Model, propagation: &Propagation) -> Option<usize> {
    let matters =
        |input: &usize| propagation.outputs.iter().any(|output| output.guf.budget[*input].contribution != 0.0);
    let holds_all = |members: &[usize]| {
        let only_readings =
            |input: usize| model.inputs[input].components.iter().skip(1).all(|component| component.u == 0.0);
        (0..model.inputs.len()).filter(matters).all(|input| members.contains(&input) && only_readings(input))
    };
    model.groups.iter().filter(|group| holds_all(&group.members)).find_map(|group| group.simultaneous)
}

pub fn joint(model: &Model, propagation: &Propagation) -> JointGuf {
    let (p, m) = (model.settings.p, propagation.outputs.len());
    let u: Vec<f64> = propagation.outputs.iter().map(|output| output.guf.u).collect();
    let scaled: Matrix = propagation
        .outputs
        .iter()
        .map(|output| output.projections.iter().map(|x| x / output.guf.u).collect())
        .collect();
    let entry = |a: usize, b: usize| {
        let added = propagation
            .second_order
            .as_ref()
            .map_or(0.0, |second| second.added[a][b] * ((second.scales[a] / u[a]) * (second.scales[b] / u[b])));
        if u[a] == 0.0 || u[b] == 0.0 {
            0.0
        } else if a == b {
            1.0
        } else {
            (dot(&scaled[a], &scaled[b]) + added).clamp(-1.0, 1.0) + 0.0
        }
    };
    let mut correlation: Matrix = (0..m).map(|a| (0..m).map(|b| entry(a, b)).collect()).collect();
    let factor = Factor::new(&correlation, 1e-12);
    (0..m).for_each(|a| correlation[a][a] = 1.0);

    let (rank, z) = (factor.rank().max(1) as f64, normal_quantile(p));
    let k_ellipsoid = match lone_set(model, propagation).map(|n| n as f64).filter(|n| *n > rank) {
        // 6.5.4: k² = m(n − 1)/(n − m)·F(m, n − m), and F is a ratio of betas.
        Some(n) => {
            let (x, rest) = beta_at_score(z, rank / 2.0, (n - rank) / 2.0);
            ((n - 1.0) * x / rest).sqrt()
        }
        None => (2.0 * gamma_at_score(z, rank / 2.0)).sqrt(),
    };
    let k_rectangle = normal_factor(1.0 - (1.0 - p) / m as f64);
    JointGuf {
        covariance: (0..m).map(|a| (0..m).map(|b| correlation[a][b] * (u[a] * u[b])).collect()).collect(),
        correlation,
        rank: factor.rank(),
        k_ellipsoid,
        k_rectangle,
        volume_ellipsoid: ellipsoid_volume(k_ellipsoid, &u, &factor),
        volume_rectangle: rectangle_volume(k_rectangle, &u),
    }
}
