//! Which temperatures in a sum are points on a scale, and which are corrections.
//!
//! A sum of temperatures is computed from the numbers as typed, with no offset. Its terms are kept, with their
//! constant weights, until something needs to know what the sum is: then a point gets its offset, and a
//! difference none.

use crate::tape::Id;
use crate::units::{Scale, Unit};

/// A temperature in °C, °F or K within a sum.
#[derive(Clone)]
pub struct Term {
    pub node: Id,
    /// As the user would name it.
    pub name: String,
    /// None for kelvins.
    pub scale: Option<Scale>,
    pub weight: f64,
    /// Its estimate, in its own unit.
    pub estimate: f64,
}

/// A kelvin value this large, taken from a Celsius one, is a temperature and not a correction.
pub const LEAST_ABSOLUTE: f64 = 150.0;

pub struct Reading {
    /// The scale that the sum is a point on; None for a difference, or for kelvins.
    pub point: Option<Scale>,
    /// The kelvins to add to the sum for an absolute temperature, or for a true difference.
    pub offset: f64,
    /// The terms read as points.
    pub points: Vec<String>,
    /// Whether another reading was possible.
    pub doubtful: bool,
}

/// The size of one degree, in kelvins.
pub fn degree(scale: Scale) -> f64 {
    Unit::parse(scale.symbol()).ok().and_then(|unit| unit.conversion(&Unit::kelvin())).unwrap_or(1.0)
}

pub fn merged(first: &[Term], second: &[Term], factor: f64) -> Vec<Term> {
    let mut terms = first.to_vec();
    for term in second {
        match terms.iter_mut().find(|known| (known.node, known.scale) == (term.node, term.scale)) {
            Some(known) => known.weight += factor * term.weight,
            None => terms.push(Term { weight: factor * term.weight, ..term.clone() }),
        }
    }
    terms.retain(|term| term.weight != 0.0);
    terms
}

fn weight(terms: &[&Term]) -> f64 {
    terms.iter().map(|term| term.weight).sum()
}

fn is_about(x: f64, whole: f64) -> bool {
    (x - whole).abs() < 1e-9
}

/// Whether kelvin terms, with no others, make a difference rather than an absolute temperature.
pub fn is_kelvin_difference(terms: &[Term]) -> bool {
    let large: Vec<&Term> = terms.iter().filter(|term| term.estimate >= LEAST_ABSOLUTE).collect();
    let deciding = if large.is_empty() { terms.iter().collect() } else { large };
    !terms.is_empty() && (is_about(weight(&deciding), 0.0) || deciding.iter().all(|term| term.estimate <= 0.0))
}

/// None where the terms are neither a point nor a difference, as in 2·t.
pub fn read(terms: &[Term]) -> Option<Reading> {
    let (on_scale, kelvins): (Vec<&Term>, Vec<&Term>) = terms.iter().partition(|term| term.scale.is_some());
    let absolute: Vec<&Term> = kelvins.iter().copied().filter(|term| term.estimate >= LEAST_ABSOLUTE).collect();
    let size = |term: &Term| term.estimate.abs();
    let Some(largest) = on_scale.iter().copied().reduce(|a, b| if size(b) > size(a) { b } else { a }) else {
        return Some(Reading { point: None, offset: 0.0, points: Vec::new(), doubtful: false });
    };
    // A correction typed in °C looks like a point; only its smallness tells.
    let large: Vec<&Term> =
        on_scale.iter().copied().filter(|term| term.node == largest.node || size(term) > 0.1 * size(largest)).collect();
    let plain_sum = on_scale.iter().all(|term| is_about(term.weight.abs(), 1.0));
    let lone = if on_scale.iter().all(|term| is_about(term.weight, 1.0)) { vec![largest] } else { Vec::new() };
    let candidates =
        if plain_sum && on_scale.len() > 2 { [&large, &on_scale, &lone] } else { [&on_scale, &large, &lone] };

    let reading = |points: &[&Term], point: bool, doubtful: bool| Reading {
        point: points.iter().find(|term| point && term.weight > 0.0).and_then(|term| term.scale),
        offset: points
            .iter()
            .filter_map(|term| term.scale.map(|scale| term.weight * scale.zero() * degree(scale)))
            .sum(),
        points: points.iter().map(|term| term.name.clone()).collect(),
        doubtful: doubtful || points.len() < on_scale.len() || (plain_sum && on_scale.len() > 2),
    };
    for points in candidates.into_iter().filter(|points| !points.is_empty()) {
        let total = weight(points);
        if !absolute.is_empty() && !is_about(total, 0.0) && is_about(total + weight(&absolute), 0.0) {
            return Some(reading(&[points.as_slice(), &absolute].concat(), false, true));
        } else if is_about(total, 1.0) {
            return Some(reading(points, true, !absolute.is_empty()));
        } else if is_about(total, 0.0) {
            return Some(reading(points, false, points.iter().any(|term| size(term) <= 0.1 * size(largest))));
        } else if !absolute.is_empty() && is_about(total + weight(&absolute), 1.0) {
            return Some(reading(&[points.as_slice(), &absolute].concat(), false, true));
        }
    }
    // A cold kelvin temperature less a Celsius one.
    (is_about(weight(&on_scale), -1.0) && is_about(weight(&kelvins), 1.0))
        .then(|| reading(&terms.iter().collect::<Vec<_>>(), false, true))
}
