//! One thing that the user knows, such as a certificate or some readings, made into a distribution.
//! A key that nothing here reads is an error, so that no typed figure is silently left out.

mod shapes;

use crate::diagnostic::{Fault, error, note, warning};
use crate::distribution::{self as shape, Distribution, Student, Trapezoid};
use crate::document::Table;
use crate::message::message;
use crate::numeric::{self, special::t_factor, square, typed};
use crate::units::Unit;
use shapes::{SHAPES, Shape};

#[rustfmt::skip]
pub const ROW_KEYS: &[&str] = &[
    "value", "u", "expanded", "k", "p", "dof", "reliability", "distribution", "half_width", "lower", "upper", "beta",
    "d", "sd", "nu", "readings", "sigma", "resolution", "class", "range", "percent_of_reading", "percent_of_range",
    "counts", "a", "b", "mode", "n", "probability", "sample",
];

/// How a standard uncertainty was evaluated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Basis {
    Standard,
    Certificate,
    Limits,
    Readings,
    KnownSigma,
    Resolution,
    AnalogMeter,
    DigitalMeter,
    Distribution,
}

impl Basis {
    pub fn key(self) -> &'static str {
        match self {
            Self::Standard => "standard",
            Self::Certificate => "certificate",
            Self::Limits => "limits",
            Self::Readings => "readings",
            Self::KnownSigma => "known_sigma",
            Self::Resolution => "resolution",
            Self::AnalogMeter => "analog_meter",
            Self::DigitalMeter => "digital_meter",
            Self::Distribution => "distribution",
        }
    }
}

#[derive(Clone)]
pub struct Component {
    /// Empty for the input's own keys.
    pub name: String,
    pub basis: Basis,
    pub distribution: Distribution,
    /// What the stated amount (U, a half-width, a step, s) is divided by to give u.
    pub divisor: f64,
    pub u: f64,
    pub dof: f64,
}

impl Component {
    fn new(basis: Basis, distribution: Distribution, divisor: f64, dof: f64) -> Self {
        Self { name: String::new(), basis, u: distribution.u(), distribution, divisor, dof }
    }
}

/// The keys of an input, or of one of its components.
pub struct Row<'a> {
    table: &'a Table<'a>,
    unit_text: &'a str,
    unit: Option<&'a Unit>,
    /// The input's estimate, once it is known. Relative amounts refer to it.
    estimate: Option<f64>,
    /// Whether the row lies about an estimate that something else gives.
    centred: bool,
    read: Vec<&'static str>,
    remarks: &'a mut Vec<Fault>,
}

impl<'a> Row<'a> {
    pub fn new(
        table: &'a Table<'a>,
        unit_text: &'a str,
        unit: Option<&'a Unit>,
        estimate: Option<f64>,
        remarks: &'a mut Vec<Fault>,
    ) -> Self {
        Self { table, unit_text, unit, estimate, centred: estimate.is_some(), read: Vec::new(), remarks }
    }

    /// Marks a key as read.
    fn take(&mut self, key: &'static str) -> &'a Table<'a> {
        self.read.push(key);
        self.table
    }

    fn unread(&self, keys: &[&str]) -> bool {
        keys.iter().any(|key| self.table.has(key) && !self.read.contains(key))
    }

    fn missing(&self, key: &str) -> Fault {
        self.table.at(key, error!("missing_key", key = key, place = self.table.place()))
    }

    fn need(
        &mut self,
        key: &'static str,
        read: fn(&Table<'a>, &str) -> Result<Option<f64>, Fault>,
    ) -> Result<f64, Fault> {
        read(self.take(key), key)?.ok_or_else(|| self.missing(key))
    }

    fn need_amount(&mut self, key: &'static str) -> Result<f64, Fault> {
        self.amount(key)?.ok_or_else(|| self.missing(key))
    }

    fn non_negative(&mut self, key: &'static str) -> Result<Option<f64>, Fault> {
        self.take(key).number_that(key, "wanted.non_negative", |x| x >= 0.0 && x.is_finite())
    }

    /// A number in the input's unit, or text with a unit, or a relative amount.
    fn amount(&mut self, key: &'static str) -> Result<Option<f64>, Fault> {
        let table = self.take(key);
        let Some(text) = table.get(key).and_then(|value| value.as_str()) else { return self.non_negative(key) };
        let read = typed::alone(text.trim().trim_start_matches('±')).filter(|(typed, _)| typed.u.is_none());
        let (typed, otherwise) = read.ok_or_else(|| table.bad(key, message!("wanted.amount")))?;
        if typed.value < 0.0 {
            return Err(table.bad(key, message!("wanted.non_negative")));
        }
        if let Some(other) = otherwise {
            self.remarks
                .push(table.at(key, warning!("ambiguous_number", text = text, value = typed.value, other = other)));
        }
        if typed.rest.is_empty() || typed.rest == self.unit_text {
            return Ok(Some(typed.value));
        }
        let unit = Unit::parse(typed.rest).map_err(|fault| table.at(key, fault))?;
        let is_own = self.unit.is_some_and(|own| own.same_as(&unit));
        let target = if ["%", "‰", "ppm", "ppb"].iter().any(|symbol| unit.is(symbol)) && !is_own {
            let size = self.estimate.ok_or_else(|| self.missing("value"))?.abs();
            if size == 0.0 && typed.value > 0.0 {
                self.remarks.push(table.at(key, warning!("relative_to_zero", text = text, place = table.place())));
            }
            unit.conversion(&Unit::default()).map(|factor| factor * size)
        } else {
            self.unit.and_then(|own| unit.conversion(own))
        };
        let fault = || match self.unit_text {
            "" => error!("dimension.amount_no_unit", key = key, place = table.place(), unit = typed.rest),
            own => error!("dimension.amount", key = key, place = table.place(), unit = typed.rest, own = own),
        };
        target.map(|factor| Some(typed.value * factor)).ok_or_else(|| table.at(key, fault()))
    }

    fn dof(&mut self) -> Result<f64, Fault> {
        if self.table.has("reliability") && !self.table.has("dof") {
            // JCGM 100 G.4.2
            let relative = self
                .take("reliability")
                .number_that("reliability", "wanted.reliability", |x| (0.0..=3.0).contains(&x))?;
            return Ok(0.5 / square(relative.unwrap_or(0.0)));
        }
        Ok(self.take("dof").number_that("dof", "wanted.dof", |dof| dof >= 0.05)?.unwrap_or(f64::INFINITY))
    }

    /// (the input's estimate, the components, the readings)
    pub fn read(&mut self) -> Result<(f64, Vec<Component>, Vec<f64>), Fault> {
        let shape = self.take("distribution").choice("distribution", SHAPES)?;
        let readings = self.take("readings").numbers("readings")?;
        let mut components = Vec::new();
        if let Some(readings) = &readings {
            components.push(self.type_a(readings, shape)?);
            self.estimate = self.estimate.or(Some(numeric::mean(readings)));
            self.centred = true;
        } else if !self.centred {
            self.estimate = self.table.number("value")?;
        } else if self.table.number("value")? == Some(0.0) {
            self.take("value");
        }
        let shape = shape.filter(|shape| readings.is_none() || !matches!(shape, Shape::Normal | Shape::T));
        components.extend(self.type_b(shape)?);
        if components.is_empty() && self.centred {
            return Err(self.missing("u"));
        }
        let estimate =
            self.estimate.ok_or_else(|| self.table.at("value", error!("no_value", place = self.table.place())))?;
        if let Some(key) = ROW_KEYS.iter().find(|key| self.unread(&[key])) {
            let (place, basis) = (self.table.place(), components.last().map(|component| component.basis.key()));
            let fault = match basis {
                Some(_) if *key == "value" => error!("unused_key.value", place = place),
                Some(basis) => {
                    error!("unused_key", key = *key, place = place, basis = message!(&format!("term.basis.{basis}")))
                }
                None => error!("unused_key.alone", key = *key, place = place),
            };
            return Err(self.table.at(key, fault));
        }
        Ok((estimate, components, readings.unwrap_or_default()))
    }

    /// JCGM 100 4.2.3 and 4.2.4; JCGM 101 6.4.9.
    fn type_a(&mut self, readings: &[f64], shape: Option<Shape>) -> Result<Component, Fault> {
        let n = readings.len() as f64;
        if readings.len() < if self.table.has("sigma") { 1 } else { 2 } {
            return Err(self
                .table
                .at("readings", error!("too_few_readings", place = self.table.place(), n = readings.len())));
        }
        self.estimate = self.estimate.or(Some(numeric::mean(readings)));
        let (basis, s, dof) = match self.amount("sigma")? {
            Some(sigma) => (Basis::KnownSigma, sigma, self.dof()?),
            None => (Basis::Readings, numeric::standard_deviation(readings), n - 1.0),
        };
        if shape == Some(Shape::Normal) && basis == Basis::Readings {
            self.remarks.push(self.table.at("distribution", note!("readings_are_t", place = self.table.place())));
        }
        Ok(Component::new(basis, Distribution::new(Student::new(dof), s / n.sqrt()), n.sqrt(), dof))
    }

    /// The estimate is the key `value`, unless the row is centred on another.
    fn about_value(&mut self) {
        if !self.centred {
            self.take("value");
        }
    }

    fn type_b(&mut self, shape: Option<Shape>) -> Result<Option<Component>, Fault> {
        let is_meter = self.unread(&["class", "percent_of_reading", "percent_of_range", "counts", "resolution"]);
        let has_limits = self.unread(&["half_width", "lower", "upper"]);
        let (basis, distribution, divisor) = match shape {
            None | Some(Shape::Rectangular) if is_meter && !has_limits && !self.unread(&["u", "expanded"]) => {
                self.meter()?
            }
            None | Some(Shape::Sample) if self.unread(&["sample"]) => self.by_parameters(Shape::Sample)?,
            None if has_limits => {
                return Err(self.table.at("distribution", error!("no_distribution", place = self.table.place())));
            }
            None if !self.unread(&["u", "expanded"]) => {
                self.about_value();
                return Ok(None);
            }
            Some(Shape::T) if self.unread(&["sd", "nu"]) => {
                self.about_value();
                let nu = self.need("nu", |table, key| table.number_that(key, "wanted.nu", |nu| nu > 2.0))?;
                let (sd, dof) = (self.need_amount("sd")?, self.dof()?);
                let distribution = Distribution::new(Student::new(nu), sd * (1.0 - 2.0 / nu).sqrt());
                return Ok(Some(Component { u: sd, ..Component::new(Basis::Distribution, distribution, 1.0, dof) }));
            }
            None | Some(Shape::Normal | Shape::T) => return self.stated(shape == Some(Shape::T)).map(Some),
            Some(Shape::Rectangular) => self.limits(Trapezoid::RECTANGLE)?,
            Some(Shape::Triangular) => self.limits(Trapezoid { beta: 0.0 })?,
            Some(Shape::Arcsine) => self.limits(shape::Arcsine)?,
            Some(Shape::Trapezoidal) => {
                let beta = self.need("beta", |table, key| {
                    table.number_that(key, "wanted.fraction", |x| (0.0..=1.0).contains(&x))
                })?;
                self.limits(Trapezoid { beta })?
            }
            Some(Shape::Curvilinear) => self.curvilinear()?,
            Some(shape @ (Shape::Exponential | Shape::Gamma | Shape::Lognormal | Shape::Weibull | Shape::Poisson)) => {
                self.by_mean(shape)?
            }
            Some(shape) => self.by_parameters(shape)?,
        };
        Ok(Some(Component::new(basis, distribution, divisor, self.dof()?)))
    }

    /// A standard uncertainty, or a certificate (JCGM 100 4.3.3 and 4.3.4).
    fn stated(&mut self, needs_dof: bool) -> Result<Component, Fault> {
        self.about_value();
        if needs_dof && !self.unread(&["dof", "reliability"]) {
            return Err(self.missing("dof"));
        }
        let dof = self.dof()?;
        let (basis, amount, k) = if self.table.has("expanded") {
            let expanded = self.need_amount("expanded")?;
            // A certificate may give both; its k is then what was multiplied by.
            let (k, p) = (self.take("k").positive("k")?, self.take("p").probability("p")?);
            let k = k.or(p.map(|p| t_factor(p, dof)));
            (
                Basis::Certificate,
                expanded,
                k.ok_or_else(|| self.table.at("k", error!("no_coverage_factor", place = self.table.place())))?,
            )
        } else {
            (Basis::Standard, self.need_amount("u")?, 1.0)
        };
        Ok(Component::new(basis, Distribution::new(Student::new(dof), amount / k), k, dof))
    }

    fn meter(&mut self) -> Result<Described, Fault> {
        self.about_value();
        let rectangle = |basis, half_width| (basis, Distribution::new(Trapezoid::RECTANGLE, half_width), 3f64.sqrt());
        if let Some(class) = self.non_negative("class")? {
            return Ok(rectangle(Basis::AnalogMeter, class / 100.0 * self.need_amount("range")?));
        }
        if !self.unread(&["percent_of_reading", "percent_of_range", "counts"]) {
            // JCGM 100 F.2.2.1
            let (basis, distribution, _) = rectangle(Basis::Resolution, self.need_amount("resolution")? / 2.0);
            return Ok((basis, distribution, 12f64.sqrt()));
        }
        let mut half_width =
            self.non_negative("percent_of_reading")?.unwrap_or(0.0) / 100.0 * self.estimate.unwrap_or(0.0).abs();
        if let Some(percent) = self.non_negative("percent_of_range")? {
            half_width += percent / 100.0 * self.need_amount("range")?;
        }
        if let Some(counts) = self.non_negative("counts")? {
            half_width += counts * self.need_amount("resolution")?;
        }
        Ok(rectangle(Basis::DigitalMeter, half_width))
    }
}

/// (basis, distribution, divisor)
type Described = (Basis, Distribution, f64);
