//! One expression onto the tape: dimensions are checked, and units and complex numbers become real operations.

mod functions;

use super::temperature::{self, Reading, Term};
use crate::diagnostic::{Fault, error, note, warning};
use crate::message::{Message, about, excerpt, list, message};
use crate::syntax::{Expression, Form, complex_part};
use crate::tape::{Algebra, Id, Node, Operator, Tape};
use crate::units::{Scale, Unit};
use std::collections::HashMap;

/// A value on the tape, in the unit that it happens to be in: nothing is converted before it must be.
#[derive(Clone)]
pub struct Quantity {
    pub re: Id,
    pub im: Option<Id>,
    pub unit: Unit,
    /// The temperatures that it is a weighted sum of.
    terms: Vec<Term>,
    /// A Celsius or Fahrenheit value that is a factor of it, until a coefficient per degree says that it may be.
    unexplained: Option<(String, Scale)>,
    /// Known to be an absolute temperature.
    absolute: bool,
}

impl Quantity {
    fn new(re: Id, unit: Unit) -> Self {
        Self { re, im: None, unit, terms: Vec::new(), unexplained: None, absolute: false }
    }

    fn with_parts(self, [re, im]: [Id; 2]) -> Self {
        Self { re, im: Some(im), ..self }
    }
}

pub struct Lowerer<'a> {
    pub tape: Tape,
    pub names: HashMap<String, Quantity>,
    pub check_units: bool,
    /// The units of names, where they are only labels: `kelvin` still needs them.
    pub labels: HashMap<String, Unit>,
    pub remarks: &'a mut Vec<Fault>,
}

type Lowered = Result<Quantity, Fault>;

pub fn unit_words(unit: &Unit) -> Message {
    if unit.is_one() { message!("place.no_unit") } else { message!("place.named", name = unit.to_string()) }
}

/// The operation `id` gives no finite number at the estimates.
pub fn no_value(tape: &Tape, id: Id, name: &str) -> Fault {
    let fault = match tape.nodes[id] {
        Node::Apply(Operator::Div, _, b) if tape.values[b] == 0.0 => error!("no_estimate.pole", name = name),
        Node::Apply(operator, a, _) if operator.arity() == 1 => {
            error!("no_estimate.function", name = name, function = operator.name(), argument = about(tape.values[a]))
        }
        Node::Apply(operator, a, b) => {
            error!(
                "no_estimate",
                name = name,
                a = about(tape.values[a]),
                operator = operator.name(),
                b = about(tape.values[b])
            )
        }
        _ => error!("overflow", name = name),
    };
    fault.at(tape.spans[id])
}

impl Lowerer<'_> {
    pub fn remark(&mut self, remark: Fault) {
        let said = self.remarks.iter().rev().take(50).filter(|earlier| earlier.code == remark.code);
        if said.clone().count() < 10 && said.clone().all(|earlier| !earlier.says_the_same(&remark)) {
            self.remarks.push(remark);
        }
    }

    /// An input, an unknown or a number.
    pub fn leaf(&mut self, node: Id, name: &str, unit: &Unit) -> Quantity {
        if !self.check_units {
            self.labels.insert(name.to_owned(), unit.clone());
            return Quantity::new(node, Unit::default());
        }
        let term =
            Term { node, name: name.to_owned(), scale: unit.point, weight: 1.0, estimate: self.tape.values[node] };
        Quantity {
            terms: Vec::from_iter((unit.point.is_some() || unit.is("K")).then_some(term)),
            ..Quantity::new(node, unit.clone())
        }
    }

    fn parts(&mut self, quantity: &Quantity) -> [Id; 2] {
        quantity.im.map_or_else(|| self.tape.real(quantity.re), |im| [quantity.re, im])
    }

    fn scaled(&mut self, quantity: Quantity, factor: f64, unit: &Unit) -> Quantity {
        let mut scale = |part| self.tape.with(factor, Operator::Mul, part);
        Quantity { re: scale(quantity.re), im: quantity.im.map(scale), unit: unit.clone(), ..quantity }
    }

    /// Adds so many kelvins. Offsets that cancel leave rounding, which is dropped.
    fn shifted(&mut self, quantity: Quantity, kelvins: f64) -> Quantity {
        let offset = kelvins * Unit::kelvin().conversion(&quantity.unit).unwrap_or(1.0);
        let re = if kelvins.abs() < 1e-9 { quantity.re } else { self.tape.with(offset, Operator::Add, quantity.re) };
        Quantity { re, terms: Vec::new(), ..quantity }
    }

    fn ambiguous(&self, name: &str) -> Fault {
        error!("celsius_product", name = name).at(self.tape.span)
    }

    fn first_point(quantity: &Quantity) -> Option<(String, Scale)> {
        quantity.terms.iter().find_map(|term| Some((term.name.clone(), term.scale?)))
    }

    fn tell(&mut self, reading: &Reading) {
        let remark = match reading.point {
            Some(_) => note!("temperature_reading", points = list(&reading.points)),
            None => note!("temperature_reading.difference", points = list(&reading.points)),
        };
        self.remark(remark.at(self.tape.span));
    }

    /// A quantity about to be multiplied: a difference is plain, and a point is its value on its own scale.
    fn factor(&mut self, quantity: Quantity) -> Quantity {
        let Some(first) = Self::first_point(&quantity) else { return Quantity { terms: Vec::new(), ..quantity } };
        match temperature::read(&quantity.terms) {
            Some(reading) => {
                if reading.doubtful && (reading.point.is_none() || reading.offset == 0.0 || quantity.terms.len() > 1) {
                    self.tell(&reading);
                }
                let zero = reading.point.map_or(0.0, |scale| scale.zero() * temperature::degree(scale));
                let unexplained = reading.point.map(|scale| (first.0, scale));
                Quantity { unexplained, ..self.shifted(quantity, reading.offset - zero) }
            }
            None => Quantity { unexplained: Some(first), terms: Vec::new(), ..quantity },
        }
    }

    /// Refuses a product with a Celsius value that nothing explains.
    fn explained(&self, quantity: Quantity) -> Lowered {
        match &quantity.unexplained {
            Some((name, _)) => Err(self.ambiguous(name)),
            None => Ok(quantity),
        }
    }

    fn plain(&mut self, quantity: Quantity) -> Lowered {
        let quantity = self.factor(quantity);
        self.explained(quantity)
    }

    /// A pure number, with any %, ppm or degrees of angle taken out.
    fn pure(&mut self, quantity: Quantity, function: &str) -> Lowered {
        let (quantity, one) = (self.plain(quantity)?, Unit::default());
        let fault =
            || error!("dimension.argument", function = function, unit = unit_words(&quantity.unit)).at(self.tape.span);
        let factor = quantity.unit.conversion(&one).ok_or_else(fault)?;
        Ok(self.scaled(quantity, factor, &one))
    }

    /// Two quantities in one unit: the first one's, unless the other is a bare number or a point.
    fn aligned(&mut self, a: Quantity, b: Quantity) -> Result<(Quantity, Quantity), Fault> {
        let (a, b) = (self.explained(a)?, self.explained(b)?);
        let is_zero = |x: &Quantity| x.unit.is_one() && x.im.is_none() && self.tape.is_zero(x.re);
        let is_point = |x: &Quantity| Self::first_point(x).is_some();
        let second = is_zero(&a)
            || (!is_zero(&b) && ((b.unit.is_one() && !a.unit.is_level()) || (is_point(&b) && !is_point(&a))));
        let unit = if second { b.unit.clone() } else { a.unit.clone() };
        let factor = |x: &Quantity| if is_zero(x) { Some(1.0) } else { x.unit.conversion(&unit) };
        let (Some(for_a), Some(for_b)) = (factor(&a), factor(&b)) else {
            let fault = match (a.unit.is_one(), b.unit.is_one()) {
                (false, false) => error!("dimension", left = a.unit.to_string(), right = b.unit.to_string()),
                (first, _) => error!("dimension.bare", unit = if first { &b.unit } else { &a.unit }.to_string()),
            };
            return Err(fault.at(self.tape.span));
        };
        Ok((self.scaled(a, for_a, &unit), self.scaled(b, for_b, &unit)))
    }

    fn combined(&mut self, operator: Operator, a: &Quantity, b: &Quantity, unit: Unit) -> Quantity {
        if a.im.or(b.im).is_none() {
            return Quantity::new(self.tape.apply(operator, a.re, b.re), unit);
        }
        let (z, w) = (self.parts(a), self.parts(b));
        Quantity::new(a.re, unit).with_parts(self.tape.complex_binary(operator, z, w))
    }

    fn sum(&mut self, a: Quantity, subtract: bool, b: Quantity) -> Lowered {
        let (a, b) = self.aligned(a, b)?;
        let terms = temperature::merged(&a.terms, &b.terms, if subtract { -1.0 } else { 1.0 });
        let sum = self.combined(if subtract { Operator::Sub } else { Operator::Add }, &a, &b, a.unit.clone());
        Ok(Quantity { terms, absolute: a.absolute != b.absolute, ..sum })
    }

    /// left − right, which an implicit equation sets to zero: one real residual, or two.
    pub fn residuals(&mut self, left: Quantity, right: Quantity) -> Result<Vec<Id>, Fault> {
        let (left, right) = self.aligned(left, right)?;
        // Each side is a temperature in its own right, so its kelvins are absolute beside the other's degrees.
        let points =
            [&left, &right].map(|side| temperature::read(&side.terms).filter(|reading| reading.point.is_some()));
        let is_kelvin = |side: &Quantity| side.absolute || side.terms.iter().any(|term| term.scale.is_none());
        let offset = match &points {
            [Some(a), Some(b)] => a.offset - b.offset,
            [Some(a), None] if is_kelvin(&right) && Self::first_point(&right).is_none() => a.offset,
            [None, Some(b)] if is_kelvin(&left) && Self::first_point(&left).is_none() => -b.offset,
            _ => 0.0,
        };
        let difference = self.sum(left, true, right)?;
        let difference = self.shifted(difference, offset);
        Ok([difference.re].into_iter().chain(difference.im).collect())
    }

    fn product(&mut self, a: Quantity, divide: bool, b: Quantity) -> Quantity {
        let (operator, power) = if divide { (Operator::Div, -1.0) } else { (Operator::Mul, 1.0) };
        let weight = |x: &Quantity| {
            (self.tape.exact[x.re] && x.im.is_none() && x.unit.is_one() && x.unexplained.is_none())
                .then(|| self.tape.values[x.re])
        };
        let weighted = match (weight(&a), weight(&b)) {
            (_, Some(weight)) => Some((&a, if divide { 1.0 / weight } else { weight })),
            (Some(weight), _) if !divide => Some((&b, weight)),
            _ => None,
        };
        if let Some((quantity, weight)) = weighted {
            let (terms, unexplained) =
                (temperature::merged(&[], &quantity.terms, weight), quantity.unexplained.clone());
            return Quantity { terms, unexplained, ..self.combined(operator, &a, &b, quantity.unit.clone()) };
        }
        let (a, b) = (self.factor(a), self.factor(b));
        let mut unit = a.unit.times(&b.unit, power);
        let coefficient = a.unit.per_degree.or(b.unit.per_degree.filter(|_| !divide));
        let unexplained = a.unexplained.clone().filter(|(_, scale)| divide || Some(*scale) != coefficient);
        let unexplained =
            unexplained.or(b.unexplained.clone().filter(|(_, scale)| divide || Some(*scale) != coefficient));
        // In B·t·t the coefficient still explains the second t.
        unit.per_degree = unit.per_degree.or(coefficient.filter(|_| unit.has_degrees()));
        Quantity { unexplained, ..self.combined(operator, &a, &b, unit) }
    }

    /// The unit's power: the exponent must be exact unless the base is a pure number.
    fn raised(&mut self, base: Quantity, exponent: Option<f64>) -> Result<(Quantity, Unit), Fault> {
        let base = self.factor(base);
        match exponent {
            Some(power) if !base.unit.is_dimensionless() => Ok((base.clone(), base.unit.power(power))),
            None if !base.unit.is_dimensionless() => {
                Err(error!("dimension.power", unit = base.unit.to_string()).at(self.tape.span))
            }
            _ => Ok((self.pure(base, "^")?, Unit::default())),
        }
    }

    fn power(&mut self, base: Quantity, exponent: Quantity) -> Lowered {
        let exponent = self.pure(exponent, "^")?;
        let exact = (self.tape.exact[exponent.re] && exponent.im.is_none()).then(|| self.tape.values[exponent.re]);
        let (base, unit) = self.raised(base, exact)?;
        Ok(Quantity { unexplained: base.unexplained.clone(), ..self.combined(Operator::Pow, &base, &exponent, unit) })
    }

    fn joined(&mut self, re: Quantity, im: Quantity) -> Lowered {
        let (re, im) = (self.plain(re)?, self.plain(im)?);
        let (re, im) = self.aligned(re, im)?;
        Ok(Quantity { im: Some(im.re), ..re })
    }

    /// A name as it stands; or `G` from `G.re` and `G.im`; or `Z.re` from `Z`; or π.
    pub fn named(&mut self, name: &str) -> Result<Option<Quantity>, Fault> {
        let get = |name: &str| self.names.get(name).cloned();
        if let Some(quantity) = get(name) {
            Ok(Some(quantity))
        } else if let (Some(re), Some(im)) = (get(&format!("{name}.re")), get(&format!("{name}.im"))) {
            self.joined(re, im).map(Some)
        } else if let Some((whole, imaginary)) =
            complex_part(name).and_then(|(whole, imaginary)| Some((get(whole)?, imaginary)))
        {
            Ok(Some(Quantity::new(self.parts(&whole)[usize::from(imaginary)], whole.unit)))
        } else {
            Ok(matches!(name, "pi" | "π")
                .then(|| Quantity::new(self.tape.constant(std::f64::consts::PI), Unit::default())))
        }
    }

    pub fn lower(&mut self, expression: &Expression) -> Lowered {
        let span = expression.span;
        self.tape.span = span;
        match &expression.form {
            Form::Number { value, unit } => self.number(*value, unit.as_deref()),
            Form::Name(name) => self.named(name)?.ok_or_else(|| error!("unknown_name", name = excerpt(name)).at(span)),
            Form::Negative(inner) => {
                let x = self.lower(inner)?;
                let (terms, unit) = (temperature::merged(&[], &x.terms, -1.0), x.unit.clone());
                // −5[°C] is a point below zero, not the opposite of a point.
                match &inner.form {
                    Form::Number { value, unit } => self.number(-value, unit.as_deref()),
                    _ => self.unary(Operator::Neg, Quantity { terms, absolute: false, ..x }, unit),
                }
            }
            Form::Sum(parts) | Form::Product(parts) => {
                let mut total = self.lower(&parts[0].1)?;
                for (inverse, part) in &parts[1..] {
                    let next = self.lower(part)?;
                    self.tape.span = part.span;
                    total = match expression.form {
                        Form::Sum(_) => self.sum(total, *inverse, next)?,
                        _ => self.product(total, *inverse, next),
                    };
                }
                Ok(total)
            }
            Form::Power(base, exponent) => {
                let (base, exponent) = (self.lower(base)?, self.lower(exponent)?);
                self.tape.span = span;
                self.power(base, exponent)
            }
            Form::Call(name, arguments) => self.call(name, arguments, span),
        }
    }

    fn number(&mut self, value: f64, unit: Option<&str>) -> Lowered {
        let node = self.tape.constant(value);
        let Some(text) = unit.filter(|_| self.check_units) else { return Ok(Quantity::new(node, Unit::default())) };
        let unit = Unit::parse(text).map_err(|fault| fault.at(self.tape.span))?;
        for symbol in unit.unknown_symbols() {
            self.remark(note!("unknown_unit", unit = symbol).at(self.tape.span));
        }
        Ok(self.leaf(node, &format!("{value}[{text}]"), &unit))
    }

    /// The unit that an output takes where none is given, if it is a temperature.
    pub fn temperature_unit(&self, quantity: &Quantity) -> Option<Unit> {
        let point = temperature::read(&quantity.terms).and_then(|reading| reading.point);
        let natural = || Some(quantity.unit.clone()).filter(|unit| !unit.to_string().contains(['·', '/']));
        let unit =
            point.and_then(|scale| Unit::parse(scale.symbol()).ok()).or_else(natural).unwrap_or_else(Unit::kelvin);
        quantity.unit.is_temperature().then_some(unit)
    }

    /// An output in its own unit. The offset of a scale is applied to points only.
    pub fn output(&mut self, name: &str, quantity: Quantity, target: &Unit) -> Lowered {
        let quantity = self.explained(quantity)?;
        let fault =
            || error!("dimension.output", name = name, found = unit_words(&quantity.unit), wanted = unit_words(target));
        let factor = quantity.unit.conversion(target).ok_or_else(fault)?;
        if !target.is_temperature() {
            return Ok(self.scaled(quantity, factor, target));
        }
        let first = Self::first_point(&quantity);
        let reading = temperature::read(&quantity.terms)
            .ok_or_else(|| self.ambiguous(first.as_ref().map_or(name, |first| &first.0)))?;
        let zero = target.point.map_or(0.0, |scale| scale.zero() * temperature::degree(scale));
        let changes_scale =
            quantity.terms.iter().any(|term| term.scale.is_some_and(|scale| target.point != Some(scale)));
        let kelvins = self.tape.values[quantity.re] * quantity.unit.conversion(&Unit::kelvin()).unwrap_or(1.0);
        let is_difference = target.has_degrees() && target.point.is_none();
        let offset = if reading.point.is_some() && is_difference {
            return Err(error!("dimension.point_as_difference", name = name, points = list(&reading.points)));
        } else if first.is_some() {
            // A lone value near zero may well be a correction too.
            let is_small = reading.point.is_some() && kelvins.abs() < 2.0;
            if (reading.doubtful || is_small)
                && (changes_scale
                    || reading.points.len() > quantity.terms.iter().filter(|term| term.scale.is_some()).count())
            {
                self.tell(&reading);
            }
            reading.offset - if reading.point.is_some() { zero } else { 0.0 }
        } else if quantity.unit.has_degrees() {
            if !quantity.unit.same_as(target) {
                self.remark(note!("temperature_reading.no_offset", name = name).at(self.tape.span));
            }
            0.0
        } else if zero == 0.0 || (!quantity.absolute && temperature::is_kelvin_difference(&quantity.terms)) {
            0.0
        } else if quantity.terms.is_empty()
            && !quantity.absolute
            && !quantity.unit.same_as(&Unit::kelvin())
            && kelvins < temperature::LEAST_ABSOLUTE
        {
            self.remark(note!("temperature_reading.no_offset", name = name).at(self.tape.span));
            0.0
        } else {
            if kelvins < temperature::LEAST_ABSOLUTE && !quantity.absolute {
                self.remark(
                    warning!("temperature_reading.absolute", name = name, kelvins = about(kelvins)).at(self.tape.span),
                );
            }
            -zero
        };
        let quantity = self.scaled(quantity, factor, target);
        Ok(self.shifted(quantity, offset))
    }
}
