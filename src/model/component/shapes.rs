//! The named distributions, each from its own keys.

use super::{Basis, Described, Row};
use crate::diagnostic::{Fault, error, note, warning};
use crate::distribution::{self as shape, Distribution, Family, Trapezoid};
use crate::document::Table;
use crate::message::message;
use crate::numeric::square;

#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    Normal,
    T,
    Rectangular,
    Triangular,
    Arcsine,
    Trapezoidal,
    Curvilinear,
    Exponential,
    Gamma,
    Lognormal,
    Weibull,
    Poisson,
    Beta,
    TruncatedNormal,
    AsymmetricTriangle,
    Binomial,
    Sample,
}

pub const SHAPES: &[(&str, Shape)] = &[
    ("normal", Shape::Normal),
    ("t", Shape::T),
    ("rectangular", Shape::Rectangular),
    ("triangular", Shape::Triangular),
    ("arcsine", Shape::Arcsine),
    ("trapezoidal", Shape::Trapezoidal),
    ("curvilinear_trapezoid", Shape::Curvilinear),
    ("exponential", Shape::Exponential),
    ("gamma", Shape::Gamma),
    ("lognormal", Shape::Lognormal),
    ("weibull", Shape::Weibull),
    ("poisson", Shape::Poisson),
    ("beta", Shape::Beta),
    ("truncated_normal", Shape::TruncatedNormal),
    ("asymmetric_triangle", Shape::AsymmetricTriangle),
    ("binomial", Shape::Binomial),
    ("sample", Shape::Sample),
    ("gaussian", Shape::Normal),
    ("student", Shape::T),
    ("uniform", Shape::Rectangular),
    ("u_shaped", Shape::Arcsine),
];

impl Row<'_> {
    fn ends(&mut self) -> Result<(f64, f64), Fault> {
        let (lower, upper) = (self.need("lower", Table::number)?, self.need("upper", Table::number)?);
        if lower <= upper { Ok((lower, upper)) } else { Err(self.table.bad("upper", message!("wanted.above_lower"))) }
    }

    /// (half-width, shift) where the limits are given; None where u is given instead.
    fn half_width(&mut self) -> Result<Option<(f64, f64)>, Fault> {
        self.about_value();
        if self.table.has("half_width") || !self.unread(&["lower", "upper", "u"]) {
            return Ok(Some((self.need_amount("half_width")?, 0.0)));
        } else if !self.unread(&["lower", "upper"]) {
            return Ok(None);
        }
        let (lower, upper) = self.ends()?;
        let (middle, half_width) = (lower / 2.0 + upper / 2.0, upper / 2.0 - lower / 2.0);
        let estimate = if self.centred { 0.0 } else { *self.estimate.get_or_insert(middle) };
        if (middle - estimate).abs() <= 4.0 * f64::EPSILON * lower.abs().max(upper.abs()) {
            return Ok(Some((half_width, 0.0)));
        } else if self.centred {
            self.remarks.push(
                self.table.at("lower", warning!("off_centre.component", place = self.table.place(), middle = middle)),
            );
            return Ok(Some((half_width, 0.0)));
        } else if !(lower..=upper).contains(&estimate) {
            return Err(self.table.bad("value", message!("wanted.within_limits")));
        }
        self.remarks.push(self.table.at("value", note!("off_centre", place = self.table.place(), middle = middle)));
        Ok(Some((half_width, middle - estimate)))
    }

    pub(super) fn limits(&mut self, family: impl Family + 'static) -> Result<Described, Fault> {
        Ok(match self.half_width()? {
            Some((half_width, shift)) => between(family, half_width, shift),
            None => {
                let scale = self.need_amount("u")? / family.u();
                (Basis::Standard, Distribution::new(family, scale), 1.0)
            }
        })
    }

    /// JCGM 101 6.4.3
    pub(super) fn curvilinear(&mut self) -> Result<Described, Fault> {
        let (given, d) = (self.half_width()?, self.need_amount("d")?);
        let (half_width, shift) = match given {
            Some(given) => given,
            None => self.need_amount("u").map(|u| (u * (3.0 - square(d / u) / 3.0).sqrt(), 0.0))?,
        };
        match d / half_width {
            _ if d == 0.0 => Ok(between(Trapezoid::RECTANGLE, half_width, shift)),
            d @ ..=1.0 => Ok(between(shape::CurvilinearTrapezoid { d }, half_width, shift)),
            _ => Err(self.table.bad("d", message!("wanted.within_half_width"))),
        }
    }

    /// A positive quantity, whose mean is `value`.
    pub(super) fn by_mean(&mut self, shape: Shape) -> Result<Described, Fault> {
        let mean = match self.estimate {
            Some(_) if shape == Shape::Poisson && self.table.number("value")? == Some(0.0) => {
                let table = self.take("value");
                self.remarks.push(table.at("value", warning!("zero_count", place = table.place())));
                return Ok((Basis::Distribution, Distribution::normal(0.0), 1.0));
            }
            Some(estimate) if estimate > 0.0 && !self.table.has("value") => estimate,
            _ => self.need("value", Table::positive)?,
        };
        let distribution = match shape {
            Shape::Exponential => Distribution::new(shape::Gamma { shape: 1.0 }, mean),
            Shape::Poisson if mean <= shape::Discrete::LARGEST_RATE => {
                Distribution::new(shape::Discrete::poisson(mean), 1.0)
            }
            // The gamma distribution that has the count's variance and skewness.
            Shape::Poisson => Distribution::new(shape::Gamma { shape: 4.0 * mean }, 2.0 * mean),
            _ => match self.need_amount("u")? / mean {
                // Any skewness is then far below the rounding of the draws.
                relative @ ..1e-9 => Distribution::normal(relative * mean),
                30.0.. => return Err(self.table.bad("u", message!("wanted.moderate_u"))),
                relative if shape == Shape::Gamma => {
                    Distribution::new(shape::Gamma { shape: 1.0 / square(relative) }, mean)
                }
                relative if shape == Shape::Lognormal => Distribution::new(shape::Lognormal::new(relative), mean),
                relative => Distribution::new(shape::Weibull::new(relative), mean),
            },
        };
        Ok((Basis::Distribution, distribution, 1.0))
    }

    /// A distribution whose parameters give the estimate too.
    pub(super) fn by_parameters(&mut self, kind: Shape) -> Result<Described, Fault> {
        let (origin, distribution) = match kind {
            Shape::Beta => {
                let read = |table: &Table, key: &str| {
                    table.number_that(key, "wanted.beta_shape", |x| shape::Beta::SHAPES.contains(&x))
                };
                let (a, b) = (self.need("a", read)?, self.need("b", read)?);
                let (lower, upper) = if self.unread(&["lower", "upper"]) { self.ends()? } else { (0.0, 1.0) };
                (lower, Distribution::new(shape::Beta { a, b }, upper - lower))
            }
            Shape::TruncatedNormal => {
                let (mode, sigma) = (self.need("mode", Table::number)?, self.need_amount("sigma")?);
                let mut end = |key, open: f64| -> Result<f64, Fault> {
                    Ok((self.take(key).number_that(key, "wanted.number", |_| true)?.unwrap_or(open) - mode) / sigma)
                };
                let family =
                    shape::TruncatedNormal::new(end("lower", f64::NEG_INFINITY)?, end("upper", f64::INFINITY)?);
                let family = family
                    .filter(|_| sigma > 0.0)
                    .ok_or_else(|| self.table.at("sigma", error!("empty_truncation", place = self.table.place())))?;
                (mode, Distribution::new(family, sigma))
            }
            Shape::AsymmetricTriangle => {
                let ((lower, upper), mode) = (self.ends()?, self.need("mode", Table::number)?);
                let mode = Some((mode - lower) / (upper - lower)).filter(|mode| (0.0..=1.0).contains(mode));
                let mode = mode.ok_or_else(|| self.table.bad("mode", message!("wanted.within_limits")))?;
                (lower, Distribution::new(shape::SkewTriangle { mode }, upper - lower))
            }
            Shape::Binomial => {
                let is_count = |n: f64| (1.0..=shape::Discrete::MOST_TRIALS).contains(&n) && n.fract() == 0.0;
                let n =
                    self.take("n").number_that("n", "wanted.binomial_n", is_count)?.ok_or_else(|| self.missing("n"))?;
                (
                    0.0,
                    Distribution::new(shape::Discrete::binomial(n, self.need("probability", Table::probability)?), 1.0),
                )
            }
            _ => match self.take("sample").numbers("sample")? {
                Some(values) if values.len() > 1 => (0.0, Distribution::new(shape::Discrete::sample(values), 1.0)),
                Some(_) => return Err(self.table.bad("sample", message!("wanted.sample"))),
                None => return Err(self.missing("sample")),
            },
        };
        if !self.centred {
            self.estimate = Some(origin + distribution.scale * distribution.family.mean());
        }
        Ok((Basis::Distribution, distribution, 1.0))
    }
}

fn between(family: impl Family + 'static, half_width: f64, shift: f64) -> Described {
    let divisor = 1.0 / family.u();
    (Basis::Limits, Distribution { shift, ..Distribution::new(family, half_width) }, divisor)
}
