//! Student's t of unit scale (JCGM 101 6.4.9), and the normal distribution, which is its limit (6.4.7).

use super::{Characteristic, Family, Stream};
use crate::numeric::kernels::{exp_within_708, sin_cos};
use crate::numeric::special::{t_at_score, t_peak, t_tail};
use crate::numeric::{dot, root};
use libm::{exp, expm1, log, log1p};
use std::collections::HashMap;
use std::sync::{Arc, LazyLock, Mutex, OnceLock, PoisonError};
use wide::bytemuck::cast;

pub struct Student {
    dof: f64,
    ziggurat: OnceLock<Arc<Ziggurat>>,
}

impl Student {
    pub fn new(dof: f64) -> Self {
        Self { dof, ziggurat: OnceLock::new() }
    }
}

impl Family for Student {
    fn name(&self) -> &'static str {
        if self.dof.is_finite() { "t" } else { "normal" }
    }

    fn u(&self) -> f64 {
        1.0
    }

    fn cdf(&self, x: f64) -> f64 {
        t_tail(-x, self.dof)
    }

    fn at_score(&self, z: f64) -> f64 {
        t_at_score(z, self.dof)
    }

    fn is_symmetric(&self) -> bool {
        true
    }

    fn t_dof(&self) -> Option<f64> {
        Some(self.dof)
    }

    /// T is a normal variable of variance ν/χ², so φ is a mixture of Gaussians. The trapezoid rule over
    /// s = ln(χ²/ν) converges geometrically, at any ν.
    fn characteristic(&self) -> Characteristic {
        if self.dof > 1e9 {
            return Box::new(|t| (exp(-0.5 * t * t), 0.0));
        }
        let step = (0.8 * (2.0 / self.dof).sqrt()).min(0.35 / (1.0 + self.dof / 60.0).sqrt());
        let node = |k: i32| f64::from(k) * step;
        let log_weight = |s: f64| self.dof / 2.0 * (s - expm1(s));
        let matters = |s: &f64| log_weight(*s) > -30.0 && *s > -690.0;
        let nodes = (0..).map(node).take_while(matters).chain((1..).map(|k| node(-k)).take_while(matters));
        let (rates, weights): (Vec<f64>, Vec<f64>) = nodes.map(|s| (-0.5 * exp(-s), exp(log_weight(s)))).unzip();
        let total: f64 = weights.iter().sum();
        let mut terms = vec![0.0; rates.len()];
        Box::new(move |t| {
            for (term, rate) in terms.iter_mut().zip(&rates) {
                let exponent = rate * t * t;
                *term = exp_within_708(if exponent < -100.0 { -100.0 } else { exponent });
            }
            (dot(&terms, &weights) / total, 0.0)
        })
    }

    fn characteristic_cost(&self) -> usize {
        if self.dof.is_finite() { 12 } else { 1 }
    }

    fn fill(&self, stream: &mut Stream, origin: f64, scale: f64, out: &mut [f64]) {
        if self.dof < 1.0 {
            out.iter_mut().for_each(|x| *x = origin + scale * draw_beyond(0.0, self.dof, stream));
        } else {
            self.ziggurat.get_or_init(|| Ziggurat::shared(self.dof)).fill(stream, origin, scale, out);
        }
    }
}

static NORMAL: LazyLock<Ziggurat> = LazyLock::new(|| Ziggurat::new(f64::INFINITY));

pub fn fill_normal(stream: &mut Stream, out: &mut [f64]) {
    NORMAL.fill(stream, 0.0, 1.0, out);
}

pub(super) fn draw_normal(stream: &mut Stream) -> f64 {
    NORMAL.draw(stream.bits(), stream)
}

/// A draw of T given |T| > edge: one coordinate of a bivariate t whose radius exceeds the edge (Bailey, 1994).
fn draw_beyond(edge: f64, dof: f64, stream: &mut Stream) -> f64 {
    let mut x = edge;
    // One try in twenty or more succeeds, so this never runs out.
    for _ in 0..10_000 {
        let exponential = -2.0 * log(stream.uniform());
        let beyond = if dof.is_finite() { (dof + edge * edge) * expm1(exponential / dof) } else { exponential };
        x = (edge * edge + beyond).sqrt() * sin_cos(std::f64::consts::TAU * stream.uniform()).1;
        if x.abs() > edge {
            break;
        }
    }
    x
}

const LAYERS: usize = 512;

/// The density under a stack of rectangles of equal area (Marsaglia and Tsang, 2000). The method is exact; the
/// stack may overshoot the peak, which only wastes a few draws.
struct Ziggurat {
    dof: f64,
    /// The half-width of each layer. The lowest is widened to stand for the tail too.
    widths: [f64; LAYERS + 1],
    /// The height of each layer's floor, where the peak is 1.
    floors: [f64; LAYERS + 1],
}

fn height(x: f64, dof: f64) -> f64 {
    exp(if dof.is_finite() { -0.5 * (dof + 1.0) * log1p(x * x / dof) } else { -0.5 * x * x })
}

impl Ziggurat {
    /// Inputs of equal dof share a table, and so do the runs that follow a user's typing.
    fn shared(dof: f64) -> Arc<Self> {
        static TABLES: LazyLock<Mutex<HashMap<u64, Arc<Ziggurat>>>> = LazyLock::new(Mutex::default);
        let mut tables = TABLES.lock().unwrap_or_else(PoisonError::into_inner);
        if tables.len() > 64 {
            tables.clear();
        }
        tables.entry(dof.to_bits()).or_insert_with(|| Arc::new(Self::new(dof))).clone()
    }

    fn new(dof: f64) -> Self {
        let width_at =
            |y: f64| if dof.is_finite() { dof * expm1(-2.0 * log(y) / (dof + 1.0)) } else { -2.0 * log(y) }.sqrt();
        let (mut widths, mut floors) = ([0.0; LAYERS + 1], [0.0; LAYERS + 1]);
        let mut area = 0.5 / t_peak(dof) / LAYERS as f64;
        for _ in 0..100 {
            area *= 1.002;
            let base = |x: f64| x * height(x, dof) + t_tail(x, dof) / t_peak(dof);
            widths[1] = exp(root(&mut |s| log(area / base(exp(s))), 0.0, 8.0, 1e-15));
            floors[1] = height(widths[1], dof);
            widths[0] = area / floors[1];
            for i in 1..LAYERS {
                floors[i + 1] = if floors[i] < 1.0 { floors[i] + area / widths[i] } else { floors[i] };
                widths[i + 1] = if floors[i + 1] < 1.0 { width_at(floors[i + 1]) } else { 0.0 };
            }
            if floors[LAYERS] >= 1.0 {
                break;
            }
        }
        Self { dof, widths, floors }
    }

    /// (layer, point across it) of 64 random bits.
    #[inline(always)]
    fn point(&self, bits: u64) -> (usize, f64) {
        let layer = (bits >> 3) as usize % LAYERS;
        (layer, (f64::from_bits(bits >> 12 | 2f64.to_bits()) - 3.0) * self.widths[layer])
    }

    #[inline(never)]
    fn draw(&self, mut bits: u64, stream: &mut Stream) -> f64 {
        // Nine tries in ten or more succeed, so this never runs out.
        for _ in 0..1000 {
            let (layer, x) = self.point(bits);
            if x.abs() < self.widths[layer + 1] {
                return x;
            } else if layer == 0 {
                return draw_beyond(self.widths[1], self.dof, stream);
            }
            let [floor, ceiling] = [self.floors[layer], self.floors[layer + 1]];
            if floor + (ceiling - floor) * stream.uniform() < height(x, self.dof) {
                return x;
            }
            bits = stream.bits();
        }
        0.0
    }

    fn fill(&self, stream: &mut Stream, origin: f64, scale: f64, out: &mut [f64]) {
        for out in out.chunks_mut(1024) {
            // The slots first hold raw bits; the rare point outside a layer's core is dealt with afterwards,
            // which keeps calls out of the hot loop.
            stream.fill(out, cast);
            let (mut edge_cases, mut count) = ([0u16; 1024], 0);
            for (i, slot) in out.iter_mut().enumerate() {
                let (layer, x) = self.point(slot.to_bits());
                if x.abs() < self.widths[layer + 1] {
                    *slot = origin + scale * x;
                } else {
                    edge_cases[count % 1024] = i as u16;
                    count += 1;
                }
            }
            for i in edge_cases[..count].iter().map(|&i| usize::from(i)) {
                out[i] = origin + scale * self.draw(out[i].to_bits(), stream);
            }
        }
    }
}
