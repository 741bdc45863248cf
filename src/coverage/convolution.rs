//! The exact distribution of a sum of independent terms, by inverting the product of their characteristic functions:
//!
//! F(x) = ½ − (1/π)·∫ Im(e^(−itx)·φ(t))/t dt      (Gil-Pelaez)
//!
//! The integral is taken by Gauss-Legendre panels, which shrink towards t = 0, where heavy tails put a cusp; so
//! there is no grid in x to alias. It ends under a smooth filter, so that the error at x depends only on how
//! smooth F is near x. The filter widens until the interval no longer moves.

use crate::distribution::{Characteristic, Discrete, Distribution};
use crate::numeric::kernels::{exp_within_708, sin_cos};
use crate::numeric::special::normal_factor;
use crate::numeric::{GAUSS_LEGENDRE, dot, norm, square};
use std::f64::consts::PI;

/// The interval has settled when doubling the filter's width moves it by less than this part of U.
const TOLERANCE: f64 = 2e-6;
/// Radians of the fastest oscillation in one panel.
const PANEL_ANGLE: f64 = 18.0;
const MOST_PANELS: usize = 1 << 15;
/// Bounds the time: evaluations of a characteristic function, weighted by their cost.
const MOST_WORK: usize = 40_000_000;

/// F(x) = ½ + Σ (sine[i]·sin(t[i]·x) − cosine[i]·cos(t[i]·x)), for |x| up to `reach`.
#[derive(Default)]
struct Series {
    t: Vec<f64>,
    sine: Vec<f64>,
    cosine: Vec<f64>,
    reach: f64,
}

impl Series {
    /// (F, its derivative)
    fn at(&self, x: f64) -> (f64, f64) {
        let (mut cdf, mut density) = (0.5, 0.0);
        let ([mut values, mut slopes], ones) = ([[0.0; 256]; 2], [1.0; 256]);
        for ((t, sine), cosine) in self.t.chunks(256).zip(self.sine.chunks(256)).zip(self.cosine.chunks(256)) {
            for ((value, slope), ((t, sine), cosine)) in
                values.iter_mut().zip(&mut slopes).zip(t.iter().zip(sine).zip(cosine))
            {
                let (sin, cos) = sin_cos(t * x);
                (*value, *slope) = (sine * sin - cosine * cos, sine * cos + cosine * sin);
            }
            cdf += dot(&values[..t.len()], &ones);
            density += dot(t, &slopes);
        }
        (cdf, density)
    }

    /// Newton's method, kept within a shrinking bracket.
    fn quantile(&self, q: f64, start: f64, tolerance: f64) -> f64 {
        let (mut low, mut high) = (-self.reach, self.reach);
        let mut x = start.clamp(low, high);
        for _ in 0..80 {
            let (cdf, density) = self.at(x);
            *(if cdf < q { &mut low } else { &mut high }) = x;
            let newton = x - (cdf - q) / density;
            let next = if density > 0.0 && (low..=high).contains(&newton) { newton } else { (low + high) / 2.0 };
            if (next - std::mem::replace(&mut x, next)).abs() <= tolerance {
                break;
            }
        }
        x
    }
}

/// The unfiltered integrand, at more and more nodes.
struct Integrand {
    functions: Vec<(Characteristic, f64)>,
    nodes: Series,
    panel: f64,
    panels: usize,
    /// The work that one node takes.
    cost: usize,
}

impl Integrand {
    /// `terms` are scaled so that their sum's interval is about ±1.
    fn new(terms: &[Distribution], reach: f64) -> Self {
        let widths: Vec<f64> = terms
            .iter()
            .map(|term| term.interval(0.99))
            .map(|[low, high]| low.abs().max(high.abs()).min(4.0 * reach))
            .collect();
        let frequency = reach + 1.2 * widths.iter().sum::<f64>().min(3.0 * norm(widths.iter().copied()));
        let is_simple = |term: &Distribution| term.is_normal() || !term.family.rectangles().is_empty();
        let mut integrand = Self {
            functions: terms.iter().map(|term| (term.family.characteristic(), term.scale)).collect(),
            nodes: Series { reach, ..Series::default() },
            panel: PANEL_ANGLE / frequency,
            panels: 1,
            cost: 8 + terms.iter().map(|term| term.family.characteristic_cost()).sum::<usize>(),
        };
        let mut end = integrand.panel;
        let least_dof = terms.iter().filter_map(|term| term.family.t_dof()).fold(f64::INFINITY, f64::min);
        let levels = if terms.iter().all(is_simple) { 0 } else { 4 + (14.0 / least_dof.max(0.5)) as usize };
        for _ in 0..levels {
            integrand.add_panel(end / 3.0, end);
            end /= 3.0;
        }
        integrand.add_panel(0.0, end);
        integrand
    }

    fn add_panel(&mut self, from: f64, to: f64) {
        for (x, weight) in GAUSS_LEGENDRE.iter() {
            let t = from + (to - from) * x;
            let (mut re, mut im) = (1.0, 0.0);
            for (function, scale) in &mut self.functions {
                if re * re + im * im < 1e-40 {
                    break;
                }
                let (a, b) = function(t * *scale);
                (re, im) = (re * a - im * b, re * b + im * a);
            }
            let weight = weight * (to - from) / (PI * t);
            self.nodes.t.push(t);
            self.nodes.sine.push(weight * re);
            self.nodes.cosine.push(weight * im);
        }
    }

    fn filtered(&mut self, panels: usize) -> Series {
        for panel in self.panels..panels {
            self.add_panel(panel as f64 * self.panel, (panel + 1) as f64 * self.panel);
        }
        self.panels = panels;
        let (t, end) = (&self.nodes.t, panels as f64 * self.panel);
        let filter: Vec<f64> =
            t.iter().map(|t| square(square(t / end))).map(|s| exp_within_708(-30.0 * s * s * s)).collect();
        let times = |values: &[f64]| values.iter().zip(&filter).map(|(value, filter)| value * filter).collect();
        Series {
            t: t.clone(),
            sine: times(&self.nodes.sine),
            cosine: times(&self.nodes.cosine),
            reach: self.nodes.reach,
        }
    }
}

/// The distribution of an output's deviation from its estimate, by the linearised model.
pub struct Convolution {
    /// Centred, and divided by `scale`.
    terms: Vec<Distribution>,
    scale: f64,
    shift: f64,
    /// None for a lone term, which is its own answer.
    series: Option<Series>,
    /// The probabilistically symmetric interval.
    pub interval: [f64; 2],
}

impl Convolution {
    /// None where there is nothing to convolve, or where the interval does not settle.
    pub fn new<'a>(terms: impl Iterator<Item = &'a Distribution>, p: f64) -> Option<Self> {
        let (normal, mut terms): (Vec<Distribution>, Vec<Distribution>) =
            terms.cloned().partition(Distribution::is_normal);
        let shift = terms.iter().map(|term| term.shift).sum::<f64>();
        terms.extend((!normal.is_empty()).then(|| Distribution::normal(norm(normal.iter().map(Distribution::u)))));
        let extent = |term: &Distribution| {
            term.interval(p.max(0.9)).into_iter().fold(term.u(), |most, end| most.max((end - term.shift).abs()))
        };
        let scale = Some(norm(terms.iter().map(extent).collect::<Vec<f64>>())).filter(|scale| scale.is_normal())?;
        // Largest first, so that the product vanishes early; a term this small moves no digit that is kept.
        let order = crate::numeric::falling_order(&terms.iter().map(Distribution::u).collect::<Vec<f64>>());
        let centred = order.into_iter().map(|i| Distribution { shift: 0.0, ..terms[i].times(1.0 / scale) });
        let terms: Vec<Distribution> = centred.filter(|term| extent(term) > 1e-9 * p).collect();
        let terms = Discrete::sum(&terms).map_or(terms, |sum| vec![Distribution::new(sum, 1.0)]);
        let (series, interval) = match &terms[..] {
            [only] => (None, only.interval(p)),
            _ => (0..8).find_map(|attempt| settle(&terms, p, libm::ldexp(2.0, 2 * attempt)).transpose())?.ok()?,
        };
        let interval = interval.map(|end| shift + scale * end);
        Some(Self { terms, scale, shift, series, interval }).filter(|_| (interval[1] - interval[0]).is_finite())
    }

    /// The probability of a deviation up to this one.
    pub fn cdf(&self, deviation: f64) -> f64 {
        let x = (deviation - self.shift) / self.scale;
        match &self.series {
            None => self.terms[0].cdf(x),
            Some(series) if x.abs() <= series.reach => series.at(x).0,
            Some(_) if x.abs() > 1e12 => f64::from(x > 0.0),
            // So far out, F is smooth on the scale of x itself.
            Some(_) => Integrand::new(&self.terms, x.abs()).filtered(48).at(x).0,
        }
        .clamp(0.0, 1.0)
    }

    /// The probability that ±`expanded` covers.
    pub fn probability(&self, expanded: f64) -> f64 {
        self.cdf(expanded) - self.cdf(-expanded)
    }
}

/// The interval does not settle within the bounds on work.
struct Unsettled;

type Settled = (Option<Series>, [f64; 2]);

/// None where the interval lies beyond `reach`.
fn settle(terms: &[Distribution], p: f64, reach: f64) -> Result<Option<Settled>, Unsettled> {
    let is_symmetric = terms.iter().all(|term| term.family.is_symmetric());
    // The steps of a discrete term look smooth, and settled, until the filter is as fine as what blurs them.
    let blur = norm(terms.iter().filter(|term| !term.family.is_discrete()).map(Distribution::u));
    let mut integrand = Integrand::new(terms, reach);
    let start = normal_factor(p) / normal_factor(p.max(0.9));
    let (mut interval, mut calm) = ([-start, start], 0);
    for panels in (3..).map(|doublings| 1 << doublings).take_while(|panels| *panels <= MOST_PANELS) {
        if 16 * panels * integrand.cost > MOST_WORK && panels > 64 {
            break;
        }
        let series = integrand.filtered(panels);
        let tolerance = 0.02 * TOLERANCE * (interval[1] - interval[0]).abs().min(start);
        let high = series.quantile((1.0 + p) / 2.0, interval[1], tolerance);
        let low = if is_symmetric { -high } else { series.quantile((1.0 - p) / 2.0, interval[0], tolerance) };
        if low.abs().max(high) > 0.999 * reach && panels > 8 {
            return Ok(None);
        }
        let moved = (low - interval[0]).abs().max((high - interval[1]).abs()) / ((high - low) / 2.0);
        // One small move can be chance, where the error oscillates with the filter's width.
        let is_fine = panels as f64 * integrand.panel * blur >= 8.0;
        calm = if is_fine && (0.0..=TOLERANCE).contains(&moved) { calm + 1 } else { 0 };
        interval = [low, high];
        if calm == 2 || (calm == 1 && (moved < 1e-10 || panels == MOST_PANELS)) {
            return Ok(Some((Some(series), interval)));
        }
    }
    Err(Unsettled)
}
