//! The adaptive procedure (JCGM 101 7.9.4; JCGM 102 7.8.3): run batches until their results agree.

use super::UNIT;
use super::moments::Moments;
use super::order::{Axis, quantile};
use super::region::{Workspace, metric_of};
use crate::numeric::matrix::{Matrix, largest_eigenvalue};
use crate::numeric::standard_deviation;

pub const LEAST_BATCHES: usize = 10;

/// max(10⁴, 100/(1 − p)), in whole units; smaller only where ten would pass the limit.
pub fn batch_size(p: f64, limit: usize) -> usize {
    let units = (100.0 / (1.0 - p) / UNIT as f64 - 1e-9).ceil() as usize;
    units.min(limit / LEAST_BATCHES / UNIT).max(1) * UNIT
}

/// The mean and the standard deviation of each output, in its own unit.
pub fn standardising(moments: &Moments, axes: &[Axis]) -> Vec<Axis> {
    axes.iter()
        .enumerate()
        .map(|(j, axis)| Axis { centre: axis.value(moments.mean(j)), scale: axis.scale * moments.deviation(j) })
        .collect()
}

/// For each output y, u and both ends of the symmetric interval; then, for several, λ_max and k_ellipsoid.
/// Empty where too few trials were valid.
pub fn batch_results(mut columns: Matrix, moments: &Moments, axes: &[Axis], p: f64) -> Vec<f64> {
    if moments.count < 2 {
        return Vec::new();
    }
    let (standard, mut joint) = (standardising(moments, axes), Vec::new());
    if axes.len() > 1 {
        let (correlation, mut work) = (moments.correlation(), Workspace::default());
        metric_of((0..axes.len()).collect(), &standard, &correlation, 1e-10).0.distances(
            &columns,
            0..moments.count,
            &mut work,
        );
        joint = vec![largest_eigenvalue(&correlation), quantile(&mut work.results[0], p)];
    }
    let own = |(values, axis): (&mut Vec<f64>, Axis)| {
        [axis.centre, axis.scale, quantile(values, (1.0 - p) / 2.0), quantile(values, (1.0 + p) / 2.0)]
    };
    columns.iter_mut().zip(standard).flat_map(own).chain(joint).collect()
}

/// How many batches would bring twice the standard deviation of every mean within δ/5 (JCGM 101 8.2), as far as
/// those so far can tell. A result that has no tolerance is not waited for.
pub fn batches_needed(batches: &[&[f64]], tolerances: &[Option<f64>]) -> f64 {
    let needed = |(index, tolerance): (usize, &Option<f64>)| {
        let deviation = standard_deviation(&batches.iter().map(|results| results[index]).collect::<Vec<f64>>());
        match tolerance.map(|delta| 2.0 * deviation / (delta / 5.0)) {
            Some(ratio) if deviation != 0.0 => {
                if ratio.is_nan() {
                    f64::INFINITY
                } else {
                    ratio * ratio
                }
            }
            _ => 0.0,
        }
    };
    tolerances.iter().enumerate().map(needed).fold(LEAST_BATCHES as f64, f64::max)
}
