//! The statistics of repeated readings, and hints at what a Type A evaluation assumes away. Nothing here ever
//! changes a result.

use crate::diagnostic::{Fault, note, warning};
use crate::message::{about, places};
use crate::numeric::{self, special::t_tail, square};
use crate::result::Readings;

/// How often clean, independent, normal readings set off each hint.
const FALSE_ALARMS: f64 = 0.01;

pub fn statistics(readings: &[f64]) -> Option<Readings> {
    let n = readings.len();
    (n > 1).then(|| {
        // JCGM 100 table E.1, exactly: E[s] = c₄σ. For large n that cancels, and (E.7) is as good.
        let dof = n as f64 - 1.0;
        let c4 = || (2.0 / dof).sqrt() * libm::exp(libm::lgamma((dof + 1.0) / 2.0) - libm::lgamma(dof / 2.0));
        let relative_u_of_u = if n > 10_000 { (0.5 / dof).sqrt() } else { (1.0 / square(c4()) - 1.0).sqrt() };
        Readings { n, mean: numeric::mean(readings), s: numeric::standard_deviation(readings), relative_u_of_u }
    })
}

pub fn hints(name: &str, readings: &[f64], has_type_b: bool) -> Vec<Fault> {
    let Some(Readings { n: count, mean, s, .. }) = statistics(readings) else { return Vec::new() };
    if s == 0.0 {
        return if has_type_b { Vec::new() } else { vec![warning!("equal_readings", name = name)] };
    } else if count < 5 {
        return Vec::new();
    }
    let n = count as f64;
    let scores: Vec<f64> = readings.iter().map(|x| (x - mean) / s).collect();
    // The two-sided chance of a correlation coefficient as large as r.
    let chance = |r: f64| 2.0 * t_tail(r.abs() * ((n - 2.0) / (1.0 - r * r).max(1e-300)).sqrt(), n - 2.0);
    let mut hints = Vec::new();

    // Grubbs's test. On a coarse display, one reading a step from equal others is no outlier.
    let farthest = (0..count).fold(0, |far, i| if scores[i].abs() > scores[far].abs() { i } else { far });
    let others_vary = readings.iter().any(|x| *x != readings[farthest] && *x != readings[usize::from(farthest == 0)]);
    let is_outlier = n * chance(scores[farthest] * n.sqrt() / (n - 1.0)) < FALSE_ALARMS
        && (others_vary || (readings[farthest] - mean).abs() > 0.1 * mean.abs());
    if is_outlier {
        hints.push(note!(
            "outlier",
            name = name,
            number = farthest + 1,
            value = readings[farthest],
            score = about(scores[farthest].abs())
        ));
    }

    let order = scores.iter().enumerate().map(|(i, score)| (i as f64 - (n - 1.0) / 2.0) * score).sum::<f64>();
    let lag_one = numeric::dot(&scores[1..], &scores) / (n - 1.0);
    if chance(order / (n - 1.0) / (n * (n + 1.0) / 12.0).sqrt()) < FALSE_ALARMS {
        hints.push(note!("trend", name = name));
    } else if count >= 10 && (lag_one + 1.0 / n).abs() * n.sqrt() > 2.58 && lag_one.abs() > 0.1 {
        hints.push(note!("autocorrelation", name = name, r = places(lag_one, 2)));
    }

    // Jarque and Bera's statistic, far past its 1 % point, and a departure large enough to matter.
    let moment = |power: fn(f64) -> f64| scores.iter().map(|z| power(z * (n / (n - 1.0)).sqrt())).sum::<f64>() / n;
    let (skewness, excess) = (moment(|z| z * z * z), moment(|z| square(z * z)) - 3.0);
    let departure = square(skewness) + square(excess) / 4.0;
    if count >= 20 && !is_outlier && n / 6.0 * departure > 14.0 && departure > 0.2 {
        hints.push(note!("not_normal", name = name, skewness = places(skewness, 1), excess = places(excess, 1)));
    }
    hints
}
