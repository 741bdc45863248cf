//! Reading a unit.
//!
//! ```text
//! unit   = group (("/" | "*") group)*
//! group  = factor (("·" | "." | space) factor)*      J/kg·K is J/(kg·K), as laboratories mean it
//! factor = (symbol | number | "(" unit ")") power?
//! power  = ("^" | "**")? signed number | "^(" number "/" number ")" | superscripts
//! ```

use super::{Powers, Unit, table};
use crate::diagnostic::{Fault, error};
use crate::message::excerpt;
use crate::numeric::decimal::lowered;

struct Reader<'a> {
    rest: &'a str,
}

impl Reader<'_> {
    fn eat(&mut self, token: &str) -> bool {
        self.rest.trim_start().strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }

    fn take(&mut self, wanted: impl Fn(char) -> bool) -> &str {
        let (taken, rest) = self.rest.split_at(self.rest.find(|c| !wanted(c)).unwrap_or(self.rest.len()));
        self.rest = rest;
        taken
    }

    fn number(&mut self) -> Option<f64> {
        self.rest = self.rest.trim_start();
        let end = (1..=self.rest.len().min(24)).rev().find(|&end| {
            self.rest
                .get(..end)
                .is_some_and(|text| text.ends_with(|c: char| c.is_ascii_digit()) && text.parse::<f64>().is_ok())
        })?;
        let (number, rest) = self.rest.split_at(end);
        self.rest = rest;
        number.parse().ok()
    }

    fn unit(&mut self) -> Option<Unit> {
        let mut unit = self.group()?;
        while let Some(power) = [("/", -1.0), ("*", 1.0)].iter().find(|(sign, _)| self.eat(sign)).map(|pair| pair.1) {
            unit = product(&unit, &self.group()?, power);
        }
        Some(unit)
    }

    fn group(&mut self) -> Option<Unit> {
        let mut unit = self.factor()?;
        while ["·", "⋅", "×", "."].iter().any(|sign| self.eat(sign))
            || self.rest.trim_start().starts_with(|c| !"/*)".contains(c))
        {
            unit = product(&unit, &self.factor()?, 1.0);
        }
        Some(unit)
    }

    fn factor(&mut self) -> Option<Unit> {
        self.rest = self.rest.trim_start();
        let base = if self.eat("(") {
            self.unit().filter(|_| self.eat(")"))?
        } else if self.rest.starts_with(|c: char| c.is_ascii_digit()) {
            match self.number().filter(|size| size.is_normal())? {
                1.0 => Unit::default(),
                size => Unit { factor: size, symbols: Powers(vec![(size.to_string(), 1.0)]), ..Unit::default() },
            }
        } else {
            let all = self.rest;
            let word = self.take(|c| !(c.is_whitespace() || "/*·⋅×.()^-+,;".contains(c) || lowered(c).is_some()));
            // The digits of m3 are a power; those of mmH2O and CO2 are not.
            let stem = word.trim_end_matches(|c: char| c.is_ascii_digit());
            let symbol = if table::is_known(stem) { stem } else { word };
            let (unit, length) = (table::look_up(symbol), symbol.len());
            self.rest = &all[length..];
            (length > 0).then_some(unit)?
        };
        let power = if self.eat("^") || self.eat("**") {
            if self.eat("(") {
                let (top, bottom) = (self.number()?, if self.eat("/") { self.number()? } else { 1.0 });
                self.eat(")").then_some(top / bottom)?
            } else {
                self.number()?
            }
        } else if self.rest.starts_with(|c| lowered(c).is_some()) {
            self.take(|c| lowered(c).is_some()).chars().filter_map(lowered).collect::<String>().parse().ok()?
        } else if self.rest.starts_with(|c: char| c == '-' || c.is_ascii_digit()) {
            self.take(|c| c == '-' || c.is_ascii_digit()).parse().ok()?
        } else {
            return Some(base);
        };
        (power.abs() <= 100.0).then(|| base.power(power))
    }
}

/// °C/°C cancels, and is still a coefficient per degree.
fn product(left: &Unit, right: &Unit, power: f64) -> Unit {
    let unit = left.times(right, power);
    Unit { per_degree: unit.per_degree.or(right.point.filter(|_| power < 0.0)), ..unit }
}

impl Unit {
    pub fn parse(text: &str) -> Result<Self, Fault> {
        let mut tidy = text.trim().replace(['−', '–'], "-");
        for (spaced, joined) in
            [("° C", "°C"), ("° F", "°F"), ("deg C", "°C"), ("deg F", "°F"), ("Δ ", "Δ"), ("% RH", "%")]
        {
            tidy = tidy.replace(spaced, joined);
        }
        match tidy.as_str() {
            "" | "-" | "dimensionless" => return Ok(Self::default()),
            level if table::is_level(level) && !level.contains('/') => return Ok(table::look_up(level)),
            _ if tidy.starts_with('/') => tidy.insert(0, '1'),
            _ => {}
        }
        let mut reader = Reader { rest: &tidy };
        let unit = (tidy.len() <= 200).then(|| reader.unit()).flatten();
        unit.filter(|unit| reader.rest.trim().is_empty() && unit.factor.is_normal())
            .ok_or_else(|| error!("unit_syntax", unit = excerpt(text)))
    }
}
