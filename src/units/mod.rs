//! Units at run time: a product of symbols, with its size in SI and its dimension.

mod parse;
mod table;

use crate::numeric::decimal;
use table::is_known;

/// Powers of named things: the SI's base units, or any unit that no table lists.
#[derive(Clone, Debug, Default)]
struct Powers(Vec<(String, f64)>);

impl Powers {
    fn add(&mut self, name: &str, power: f64) {
        match self.0.iter_mut().find(|(known, _)| known == name) {
            Some(entry) => entry.1 += power,
            None => self.0.push((name.to_owned(), power)),
        }
        self.0.retain(|(_, power)| power.abs() > 1e-9);
    }

    fn times(&self, other: &Self, power: f64) -> Self {
        let mut product = self.clone();
        other.0.iter().for_each(|(name, own)| product.add(name, own * power));
        product
    }

    fn equals(&self, other: &Self) -> bool {
        self.times(other, -1.0).0.is_empty()
    }
}

/// A temperature scale whose zero is not absolute zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scale {
    Celsius,
    Fahrenheit,
}

impl Scale {
    /// How far its zero lies above absolute zero, in its own degrees.
    pub fn zero(self) -> f64 {
        if self == Self::Celsius { 273.15 } else { 459.67 }
    }

    pub fn symbol(self) -> &'static str {
        if self == Self::Celsius { "°C" } else { "°F" }
    }

    fn of_symbol(symbol: &str) -> Option<Self> {
        [Self::Celsius, Self::Fahrenheit].into_iter().find(|scale| scale.symbol() == symbol)
    }
}

#[derive(Clone, Debug)]
pub struct Unit {
    symbols: Powers,
    dimension: Powers,
    /// The size in SI is factor·10^decade: prefixes then convert without rounding.
    factor: f64,
    decade: f64,
    /// Set for a bare °C or °F, which may be a point on that scale; not for Δ°C, or within a product.
    pub point: Option<Scale>,
    /// Set where it is written per °C or per °F.
    pub per_degree: Option<Scale>,
}

impl Default for Unit {
    fn default() -> Self {
        let (symbols, dimension) = Default::default();
        Self { symbols, dimension, factor: 1.0, decade: 0.0, point: None, per_degree: None }
    }
}

impl Unit {
    pub fn kelvin() -> Self {
        table::look_up("K")
    }

    /// self·other^power
    pub fn times(&self, other: &Self, power: f64) -> Self {
        let symbols = self.symbols.times(&other.symbols, power);
        let divisor = symbols.0.iter().filter(|(_, power)| *power < 0.0).find_map(|(name, _)| Scale::of_symbol(name));
        Self {
            factor: match power {
                _ if symbols.0.is_empty() => 1.0,
                -1.0 => self.factor / other.factor,
                _ => self.factor * libm::pow(other.factor, power),
            },
            symbols,
            dimension: self.dimension.times(&other.dimension, power),
            decade: self.decade + other.decade * power,
            point: None,
            per_degree: divisor,
        }
    }

    pub fn power(&self, power: f64) -> Self {
        Self::default().times(self, power)
    }

    pub fn is_dimensionless(&self) -> bool {
        self.dimension.0.is_empty()
    }

    pub fn is_temperature(&self) -> bool {
        self.dimension.equals(&Self::kelvin().dimension)
    }

    /// No unit at all.
    pub fn is_one(&self) -> bool {
        self.symbols.0.is_empty()
    }

    pub fn is(&self, symbol: &str) -> bool {
        matches!(&self.symbols.0[..], [(only, 1.0)] if only == symbol)
    }

    pub fn same_as(&self, other: &Self) -> bool {
        self.symbols.equals(&other.symbols)
    }

    /// Whether it is made with °C or °F, rather than with kelvins.
    pub fn has_degrees(&self) -> bool {
        self.symbols.0.iter().any(|(name, power)| *power > 0.0 && Scale::of_symbol(name).is_some())
    }

    /// The symbols that no table lists; each is a dimension of its own.
    pub fn unknown_symbols(&self) -> impl Iterator<Item = &str> {
        self.symbols
            .0
            .iter()
            .map(|(name, _)| name.as_str())
            .filter(|name| !is_known(name) && name.parse::<f64>().is_err())
    }

    /// Whether a text is a unit, all of whose symbols are listed.
    #[cfg(any(feature = "files", target_arch = "wasm32"))]
    pub fn is_known(text: &str) -> bool {
        text != "-" && Self::parse(text).is_ok_and(|unit| unit.unknown_symbols().next().is_none())
    }

    fn level(&self) -> Option<&str> {
        self.symbols.0.iter().map(|(name, _)| name.as_str()).find(|name| table::is_level(name))
    }

    /// Whether it holds a decibel or another logarithmic label.
    pub fn is_level(&self) -> bool {
        self.level().is_some()
    }

    /// What a number in this unit is multiplied by to be in `target`, if their dimensions agree.
    pub fn conversion(&self, target: &Self) -> Option<f64> {
        let decades = self.decade - target.decade;
        let ten = if decades.fract() == 0.0 { decimal::power_of_ten(decades as i32) } else { libm::exp10(decades) };
        let factor = self.factor / target.factor * ten;
        // A decibel is a label on a pure number, but not so many per cent, nor so many nepers.
        let mixed = match (self.level(), target.level()) {
            (Some(a), Some(b)) => (a == "Np") != (b == "Np"),
            (a, b) => a.or(b).is_some() && factor != 1.0 && self.is_dimensionless(),
        };
        (self.dimension.equals(&target.dimension) && !mixed).then_some(factor)
    }
}

impl std::fmt::Display for Unit {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let side = |sign: f64| -> Vec<String> {
            let factors =
                self.symbols.0.iter().map(|(name, power)| (name, power * sign)).filter(|(_, power)| *power > 0.0);
            factors
                .map(|(name, power)| match power {
                    1.0 => name.clone(),
                    _ if power.fract() == 0.0 => format!("{name}{}", decimal::superscript(power as i32)),
                    _ => format!("{name}^{power}"),
                })
                .collect()
        };
        let (above, below) = (side(1.0), side(-1.0));
        let top = if above.is_empty() { "1".to_owned() } else { above.join("·") };
        match below.len() {
            0 => f.write_str(&top),
            1 => write!(f, "{top}/{}", below[0]),
            _ => write!(f, "{top}/({})", below.join("·")),
        }
    }
}
