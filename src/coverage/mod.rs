//! Coverage factors for the linearised model: each method, whether its conditions hold, and how it compares with
//! the exact convolution.

mod convolution;
pub mod pn;

use crate::diagnostic::{Fault, note};
use crate::guf::{Linearised, Term};
use crate::numeric::special::{normal_factor, t_factor, t_tail};
use crate::numeric::{falling_order, norm, square};
use crate::result::{Coverage, Method};
pub use convolution::Convolution;
use std::collections::BTreeMap;

/// A term dominates where the rest is at most this part of it (EA-4/02 S9.14 and S10.13).
const DOMINANCE: f64 = 0.3;
/// From here on Student's factor is within about 2.5 % of the normal one, at 95 %.
const LARGE_DOF: f64 = 50.0;

pub struct Methods {
    pub r_u: Option<f64>,
    pub coverage: BTreeMap<Method, Coverage>,
    pub convolution: Option<Convolution>,
}

/// A budget's rectangles, largest first, and all its other terms; as standard uncertainties.
struct Rectangles {
    sizes: Vec<f64>,
    others: f64,
}

impl Rectangles {
    /// A triangle or a straight-sided trapezoid counts as its two rectangles.
    fn of(terms: &[Term]) -> Self {
        let own = |term: &Term| -> Vec<f64> {
            term.distribution
                .family
                .rectangles()
                .iter()
                .map(|half_width| (half_width * term.distribution.scale).abs() / 3f64.sqrt())
                .collect()
        };
        let sizes: Vec<f64> = terms.iter().flat_map(own).collect();
        let others =
            norm(terms.iter().filter(|term| term.distribution.family.rectangles().is_empty()).map(|term| term.u));
        Self { sizes: falling_order(&sizes).into_iter().map(|i| sizes[i]).collect(), others }
    }

    /// The `count` largest against all the rest, which is summed rather than found by subtraction.
    fn ratio(&self, count: usize) -> Option<f64> {
        let (largest, rest) = self.sizes.split_at_checked(count)?;
        Some(norm(largest.iter().copied()) / norm(rest.iter().copied().chain([self.others])))
    }
}

/// The factor of a trapezoid whose top is β of its base (EA-4/02 S10.13).
fn trapezoid_factor(beta: f64, p: f64) -> f64 {
    let half_length =
        if beta <= p / (2.0 - p) { 1.0 - ((1.0 - p) * (1.0 - square(beta))).sqrt() } else { p * (1.0 + beta) / 2.0 };
    half_length / ((1.0 + square(beta)) / 6.0).sqrt()
}

/// Fotowicz (2004), formulas 11 to 13.
pub fn three_distributions(r: f64, p: f64) -> f64 {
    match r {
        ..1.0 => normal_factor(p),
        ..=10.0 => (3.0 / (r * r + 1.0)).sqrt() * (1.0 + r - 2.0 * (r * (1.0 - p)).sqrt()),
        _ => 3f64.sqrt() * p,
    }
}

/// (method, k, whether its conditions hold) for the methods that look at the terms.
fn shortcuts(terms: &[Term], rectangles: &Rectangles, u: f64, p: f64) -> Vec<(Method, f64, bool)> {
    let (z, r) = (normal_factor(p), rectangles.ratio(1).unwrap_or(0.0));
    let t_dof = |term: &Term| term.distribution.family.t_dof();
    let is_rectangular = |term: &Term| !term.distribution.family.rectangles().is_empty();
    // Terms of another shape are let pass while together they give under a twentieth of the variance.
    let only = |allowed: &dyn Fn(&Term) -> bool| {
        square(norm(terms.iter().filter(|term| !allowed(term)).map(|term| term.u)) / u) < 0.05
    };
    let has_no_variance = terms.iter().any(|term| t_dof(term).is_some_and(|dof| dof <= 2.0) && term.u > 0.05 * u);
    let pn_holds =
        !has_no_variance && only(&|term| is_rectangular(term) || t_dof(term).is_some_and(|dof| dof >= LARGE_DOF));
    // Fotowicz and Czubla, formula 10. A t given by its standard deviation is enlarged from its scale.
    let enlarged = |term: &Term| t_dof(term).map_or(term.u, |dof| term.distribution.u() * (t_factor(p, dof) / z));
    let k_pn = pn::factor(r, p);
    let analytic = k_pn * if u > 0.0 { norm(terms.iter().map(enlarged).collect::<Vec<f64>>()) / u } else { 1.0 };
    let mut methods = vec![
        (Method::ThreeDistributions, three_distributions(r, p), pn_holds),
        (Method::PnTable, pn::table_factor(r, p), pn_holds),
        (Method::Pn, k_pn, pn_holds),
        (Method::Analytic, analytic, only(&|term| is_rectangular(term) || t_dof(term).is_some())),
    ];
    if let Some(ratio) = rectangles.ratio(1) {
        methods.push((Method::DominantRectangular, 3f64.sqrt() * p, ratio * DOMINANCE >= 1.0));
    }
    if let Some(ratio) = rectangles.ratio(2) {
        let [a, b] = [rectangles.sizes[0], rectangles.sizes[1]];
        methods.push((Method::DominantTrapezoid, trapezoid_factor((a - b) / (a + b), p), ratio * DOMINANCE >= 1.0));
    }
    methods
}

/// The probability that y ± k·u really covers: from the convolution, else from the t distribution.
pub fn probability(convolution: Option<&Convolution>, k: f64, u: f64, dof: f64) -> f64 {
    convolution.map_or_else(|| 1.0 - 2.0 * t_tail(k, dof), |sum| sum.probability(k * u))
}

/// `dof` is ν_eff, rounded as the settings say.
pub fn methods(name: &str, output: &Linearised, p: f64, dof: f64, remarks: &mut Vec<Fault>) -> Methods {
    let (value, u, terms) = (output.guf.value, output.guf.u, output.terms.as_deref());
    let rectangles = terms.map(Rectangles::of);
    let convolution = terms.and_then(|terms| Convolution::new(terms.iter().map(|term| &term.distribution), p));
    remarks.extend(match (&rectangles, &convolution) {
        (None, _) => Some(note!("methods_absent.correlation", name = name)),
        (_, None) if u == 0.0 => Some(note!("methods_absent.no_uncertainty", name = name)),
        (_, None) => Some(note!("methods_absent.convolution", name = name)),
        (Some(rectangles), _) if rectangles.sizes.len() < 2 => {
            Some(note!("methods_absent", name = name, count = rectangles.sizes.len()))
        }
        _ => None,
    });

    // JCGM 100 G.2.3: no term of another shape may outweigh all the rest.
    let is_central = terms.is_none_or(|terms| {
        terms.iter().all(|term| term.distribution.family.t_dof().is_some() || square(term.u / u) <= 0.5 + 1e-9)
    });
    let mut factors = vec![
        (Method::Normal, normal_factor(p), is_central && dof >= LARGE_DOF),
        (Method::Student, output.guf.k, is_central),
    ];
    factors.extend(
        terms.zip(rectangles.as_ref()).into_iter().flat_map(|(terms, rectangles)| shortcuts(terms, rectangles, u, p)),
    );

    let exact = convolution.as_ref().map(|sum| (sum.interval[1] - sum.interval[0]) / 2.0);
    let entry = |(method, k, holds): (Method, f64, bool)| {
        let (expanded, probability) = (k * u, probability(convolution.as_ref(), k, u, dof));
        let error = exact.filter(|exact| *exact > 0.0).map(|exact| expanded / exact - 1.0);
        (
            method,
            Coverage {
                k,
                expanded,
                low: value - expanded,
                high: value + expanded,
                holds: holds && !output.nonlinear,
                error,
                probability,
            },
        )
    };
    let mut coverage: BTreeMap<Method, Coverage> = BTreeMap::new();
    coverage.extend(factors.into_iter().filter(|(_, k, _)| (k * u).is_finite()).map(entry));
    if let Some((sum, expanded)) = convolution.as_ref().zip(exact) {
        let [low, high] = sum.interval.map(|end| value + end);
        let exact = Coverage {
            k: expanded / u,
            expanded,
            low,
            high,
            holds: !output.nonlinear,
            error: Some(0.0),
            probability: p,
        };
        coverage.insert(Method::Convolution, exact);
    }
    Methods { r_u: rectangles.map(|rectangles| rectangles.ratio(1).unwrap_or(0.0)), coverage, convolution }
}
