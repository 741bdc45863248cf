//! Calls of functions: what each asks of its arguments' units, and what unit it gives.

use super::{Lowered, Lowerer, Quantity, unit_words};
use crate::diagnostic::{Span, error, note};
use crate::message::excerpt;
use crate::model::temperature;
use crate::syntax::Expression;
use crate::tape::{Algebra, Operator};
use crate::units::{Scale, Unit};

const OWN_FUNCTIONS: [(&str, usize); 7] =
    [("kelvin", 1), ("complex", 2), ("polar", 2), ("re", 1), ("im", 1), ("arg", 1), ("conj", 1)];

impl Lowerer<'_> {
    pub(super) fn unary(&mut self, operator: Operator, x: Quantity, unit: Unit) -> Lowered {
        let Some(im) = x.im else { return Ok(Quantity { re: self.tape.unary(operator, x.re), unit, ..x }) };
        let parts = self.tape.complex_function(operator, [x.re, im]);
        let parts = parts.ok_or_else(|| error!("real_only", function = operator.name()).at(self.tape.span))?;
        Ok(Quantity { unit, ..x }.with_parts(parts))
    }

    fn kelvin(&mut self, x: Quantity, argument: &Expression) -> Lowered {
        if !self.check_units {
            let label = argument
                .names()
                .iter()
                .find_map(|(name, _)| self.labels.get(*name).filter(|unit| unit.is_temperature()));
            let Some(scale) = label.map_or(Some(Scale::Celsius), |unit| unit.point) else { return Ok(x) };
            let absolute = self.tape.with(scale.zero(), Operator::Add, x.re);
            return Ok(Quantity::new(self.tape.with(temperature::degree(scale), Operator::Mul, absolute), x.unit));
        }
        let (x, kelvin) = (self.explained(x)?, Unit::kelvin());
        let fault = || error!("dimension.kelvin", unit = unit_words(&x.unit)).at(self.tape.span);
        let factor = x.unit.conversion(&kelvin).ok_or_else(fault)?;
        let offset = match temperature::read(&x.terms) {
            Some(reading) if reading.point.is_some() => {
                if reading.doubtful {
                    self.tell(&reading);
                }
                reading.offset
            }
            // A value computed in degrees, as from a resistance ratio, is a Celsius temperature if the user says so.
            _ if Self::first_point(&x).is_none() => [Scale::Celsius, Scale::Fahrenheit]
                .into_iter()
                .find(|scale| x.unit.is(scale.symbol()))
                .map_or(0.0, |scale| scale.zero() * temperature::degree(scale)),
            _ => return Err(error!("dimension.kelvin_of_difference").at(self.tape.span)),
        };
        let x = self.scaled(x, factor, &kelvin);
        Ok(Quantity { absolute: true, ..self.shifted(x, offset) })
    }

    /// min, max, hypot and atan2.
    fn of_two(&mut self, operator: Operator, a: Quantity, b: Quantity) -> Lowered {
        let readings = [&a, &b].map(|x| temperature::read(&x.terms).filter(|reading| reading.point.is_some()));
        if let ([Some(first), Some(second)], Operator::Min | Operator::Max) = (readings, operator) {
            let (a, b) = self.aligned(a, b)?;
            let b = self.shifted(b, second.offset - first.offset);
            return Ok(Quantity { re: self.tape.apply(operator, a.re, b.re), ..a });
        }
        let (a, b) = (self.plain(a)?, self.plain(b)?);
        let (a, b) = self.aligned(a, b)?;
        Ok(Quantity::new(
            self.tape.apply(operator, a.re, b.re),
            if operator == Operator::Atan2 { Unit::default() } else { a.unit },
        ))
    }

    pub(super) fn call(&mut self, name: &str, arguments: &[Expression], span: Span) -> Lowered {
        let (operator, own) = (Operator::named(name), OWN_FUNCTIONS.iter().find(|(known, _)| *known == name));
        let name_span = Span { length: name.chars().count(), ..span };
        let Some(arity) = operator.map(Operator::arity).or(own.map(|(_, arity)| *arity)) else {
            let known =
                Operator::functions().map(Operator::name).chain(OWN_FUNCTIONS.map(|(name, _)| name)).chain(["log"]);
            let fault = match self.names.contains_key(name) {
                true => error!("syntax.no_operator", before = name, text = "("),
                false => error!("unknown_function", name = excerpt(name)).suggest(&name.replace("arc", "a"), known),
            };
            return Err(fault.at(name_span));
        };
        if arguments.len() != arity && !(arguments.len() > 2 && matches!(name, "min" | "max" | "hypot")) {
            return Err(error!("arguments", function = name, wanted = arity, found = arguments.len()).at(span));
        }
        let mut values = arguments.iter().map(|argument| self.lower(argument)).collect::<Result<Vec<_>, _>>()?;
        self.tape.span = span;
        if (arity == 2 || name == "kelvin") && values.iter().any(|value| value.im.is_some()) {
            return Err(error!("real_only", function = name).at(span));
        }
        let x = values.remove(0);
        match (operator, name) {
            (Some(operator), _) if arity == 2 => values.into_iter().try_fold(x, |a, b| self.of_two(operator, a, b)),
            (Some(operator @ (Operator::Sqrt | Operator::Cbrt)), _) => {
                let (x, unit) = self.raised(x, Some(if operator == Operator::Sqrt { 0.5 } else { 1.0 / 3.0 }))?;
                self.unary(operator, x, unit)
            }
            (Some(Operator::Abs), _) => {
                let x = self.factor(x);
                let re = match x.im {
                    Some(im) => self.tape.modulus([x.re, im]),
                    None => self.tape.unary(Operator::Abs, x.re),
                };
                Ok(Quantity { re, im: None, ..x })
            }
            (Some(operator), _) => {
                if name == "log" {
                    self.remark(note!("natural_log").at(name_span));
                }
                let x = self.pure(x, name)?;
                self.unary(operator, x, Unit::default())
            }
            (None, "kelvin") => self.kelvin(x, &arguments[0]),
            (None, "complex") => self.joined(x, values.remove(0)),
            (None, "polar") => {
                let (modulus, phase) = (self.plain(x)?, self.pure(values.remove(0), name)?);
                let parts = self.tape.polar(modulus.re, phase.re);
                Ok(modulus.with_parts(parts))
            }
            (None, _) => {
                let x = self.plain(x)?;
                let parts = self.parts(&x);
                Ok(match name {
                    "conj" => x.with_parts(self.tape.conjugate(parts)),
                    "arg" => Quantity::new(self.tape.phase(parts), Unit::default()),
                    _ => Quantity::new(parts[usize::from(name == "im")], x.unit),
                })
            }
        }
    }
}
