//! The units that are known. Sizes are those of the SI Brochure (9th edition) and NIST SP 811, appendix B.

use super::{Powers, Scale, Unit};
use std::f64::consts::PI;

const BASES: [&str; 7] = ["kg", "m", "s", "A", "K", "mol", "cd"];
type Dimension = [i8; 7];

const fn of(kg: i8, m: i8, s: i8, a: i8) -> Dimension {
    [kg, m, s, a, 0, 0, 0]
}

const ONE: Dimension = of(0, 0, 0, 0);
const MASS: Dimension = of(1, 0, 0, 0);
const LENGTH: Dimension = of(0, 1, 0, 0);
const TIME: Dimension = of(0, 0, 1, 0);
const RATE: Dimension = of(0, 0, -1, 0);
const FORCE: Dimension = of(1, 1, -2, 0);
const PRESSURE: Dimension = of(1, -1, -2, 0);
const ENERGY: Dimension = of(1, 2, -2, 0);
const POWER: Dimension = of(1, 2, -3, 0);
const TEMPERATURE: Dimension = [0, 0, 0, 0, 1, 0, 0];
const POUND_FORCE: f64 = 4.4482216152605;

/// (the symbol and its other spellings, factor, decade, dimension)
type Row = (&'static str, f64, i8, Dimension);

const PREFIXED: &[Row] = &[
    ("m meter metre", 1.0, 0, LENGTH),
    ("g gram", 1.0, -3, MASS),
    ("s sec second", 1.0, 0, TIME),
    ("A amp ampere", 1.0, 0, of(0, 0, 0, 1)),
    ("K kelvin", 1.0, 0, TEMPERATURE),
    ("mol mole", 1.0, 0, [0, 0, 0, 0, 0, 1, 0]),
    ("cd candela", 1.0, 0, [0, 0, 0, 0, 0, 0, 1]),
    ("lm lumen", 1.0, 0, [0, 0, 0, 0, 0, 0, 1]),
    ("lx lux", 1.0, 0, [0, -2, 0, 0, 0, 0, 1]),
    ("rad radian", 1.0, 0, ONE),
    ("sr steradian", 1.0, 0, ONE),
    ("gon", PI / 200.0, 0, ONE),
    ("Hz hertz", 1.0, 0, RATE),
    ("Bq becquerel", 1.0, 0, RATE),
    ("N newton", 1.0, 0, FORCE),
    ("Pa pascal", 1.0, 0, PRESSURE),
    ("bar", 1.0, 5, PRESSURE),
    ("Torr torr", 101325.0 / 760.0, 0, PRESSURE),
    ("J joule", 1.0, 0, ENERGY),
    ("Nm", 1.0, 0, ENERGY),
    ("eV electron_volt", 1.602176634, -19, ENERGY),
    ("Wh watt_hour", 3.6, 3, ENERGY),
    ("cal calorie", 4.184, 0, ENERGY),
    ("W watt", 1.0, 0, POWER),
    ("VA", 1.0, 0, POWER),
    ("var", 1.0, 0, POWER),
    ("C coulomb", 1.0, 0, of(0, 0, 1, 1)),
    ("Ah ampere_hour", 3.6, 3, of(0, 0, 1, 1)),
    ("V volt", 1.0, 0, of(1, 2, -3, -1)),
    ("F farad", 1.0, 0, of(-1, -2, 4, 2)),
    ("Ω \u{2126} ohm Ohm", 1.0, 0, of(1, 2, -3, -2)),
    ("S siemens", 1.0, 0, of(-1, -2, 3, 2)),
    ("Wb weber", 1.0, 0, of(1, 2, -2, -1)),
    ("T tesla", 1.0, 0, of(1, 0, -2, -1)),
    ("H henry", 1.0, 0, of(1, 2, -2, -2)),
    ("Gy gray", 1.0, 0, of(0, 2, -2, 0)),
    ("Sv sievert", 1.0, 0, of(0, 2, -2, 0)),
    ("kat katal", 1.0, 0, [0, 0, -1, 0, 0, 1, 0]),
    ("L l liter litre", 1.0, -3, of(0, 3, 0, 0)),
    ("M molar", 1.0, 3, [0, -3, 0, 0, 0, 1, 0]),
    ("Da dalton", 1.66053906892, -27, MASS),
];

const PLAIN: &[Row] = &[
    ("°C ℃ ºC ˚C oC degC deg_C celsius Celsius degree_Celsius", 1.0, 0, TEMPERATURE),
    ("°F ℉ ºF ˚F degF deg_F fahrenheit Fahrenheit degree_Fahrenheit", 5.0 / 9.0, 0, TEMPERATURE),
    ("% percent %RH %rh", 1.0, -2, ONE),
    ("‰ permille", 1.0, -3, ONE),
    ("ppm", 1.0, -6, ONE),
    ("ppb", 1.0, -9, ONE),
    ("° º deg degree", PI / 180.0, 0, ONE),
    ("′ ' arcmin arcminute", PI / 10800.0, 0, ONE),
    ("″ \" '' arcsec arcsecond", PI / 648000.0, 0, ONE),
    ("min minute", 60.0, 0, TIME),
    ("h hr hour", 3600.0, 0, TIME),
    ("d day", 86400.0, 0, TIME),
    ("yr year", 31557600.0, 0, TIME),
    ("rpm", 1.0 / 60.0, 0, RATE),
    ("Å \u{212b} angstrom", 1.0, -10, LENGTH),
    ("µm micron", 1.0, -6, LENGTH),
    ("in inch inches", 2.54, -2, LENGTH),
    ("mil thou", 2.54, -5, LENGTH),
    ("µin uin μin microinch", 2.54, -8, LENGTH),
    ("ft foot feet", 0.3048, 0, LENGTH),
    ("yd yard", 0.9144, 0, LENGTH),
    ("mi mile", 1609.344, 0, LENGTH),
    ("ha hectare", 1.0, 4, of(0, 2, 0, 0)),
    ("cc", 1.0, -6, of(0, 3, 0, 0)),
    ("t tonne", 1.0, 3, MASS),
    ("lb pound", 0.45359237, 0, MASS),
    ("oz ounce", 0.028349523125, 0, MASS),
    ("lbf pound_force force_pound", POUND_FORCE, 0, FORCE),
    ("kgf kilogram_force force_kilogram", 9.80665, 0, FORCE),
    ("psi pound_force_per_square_inch", POUND_FORCE / (0.0254 * 0.0254), 0, PRESSURE),
    ("atm atmosphere standard_atmosphere", 101325.0, 0, PRESSURE),
    ("mmHg millimeter_Hg", 133.322387415, 0, PRESSURE),
    ("inHg inch_Hg", 133.322387415 * 25.4, 0, PRESSURE),
    ("mmH2O", 9.80665, 0, PRESSURE),
    ("inH2O inch_H2O", 249.08891, 0, PRESSURE),
];

const PREFIXES: &[(&str, i8)] = &[
    ("k kilo", 3),
    ("m milli", -3),
    ("µ μ u micro", -6),
    ("n nano", -9),
    ("p pico", -12),
    ("c centi", -2),
    ("d deci", -1),
    ("da deca", 1),
    ("h hecto", 2),
    ("M mega", 6),
    ("G giga", 9),
    ("T tera", 12),
    ("P peta", 15),
    ("E exa", 18),
    ("Z zetta", 21),
    ("Y yotta", 24),
    ("R ronna", 27),
    ("Q quetta", 30),
    ("f femto", -15),
    ("a atto", -18),
    ("z zepto", -21),
    ("y yocto", -24),
    ("r ronto", -27),
    ("q quecto", -30),
];

/// Words that would otherwise read as a prefix and a unit.
const NOT_PREFIXED: [&str; 4] = ["pH", "RH", "rH", "PM"];

fn first(spellings: &str) -> &str {
    spellings.split(' ').next().unwrap_or_default()
}

fn find(rows: &'static [Row], symbol: &str) -> Option<&'static Row> {
    // A name in full may be in the plural.
    let singular = symbol.strip_suffix('s').filter(|name| name.len() > 3 || *name == "ohm" || *name == "day");
    rows.iter().find(|row| row.0.split(' ').any(|known| known == symbol || Some(known) == singular))
}

fn resolve(symbol: &str) -> Option<(&'static str, i8, &'static Row)> {
    if let Some(row) = find(PLAIN, symbol).or_else(|| find(PREFIXED, symbol)) {
        return Some(("", 0, row));
    }
    let prefixed = PREFIXES.iter().find_map(|(spellings, decade)| {
        let row = spellings.split(' ').find_map(|prefix| find(PREFIXED, symbol.strip_prefix(prefix)?))?;
        Some((first(spellings), *decade, row))
    });
    prefixed.filter(|_| !NOT_PREFIXED.contains(&symbol))
}

/// Decibels and their kin: labels on pure numbers.
pub fn is_level(symbol: &str) -> bool {
    symbol.starts_with("dB") && symbol != "dBq" || matches!(symbol, "Np" | "pH" | "decibel")
}

pub fn is_known(symbol: &str) -> bool {
    is_level(symbol) || resolve(symbol).is_some()
}

/// The unit of one symbol; one that is not listed is a dimension of its own.
pub fn look_up(symbol: &str) -> Unit {
    if let Some(degree) = ["Δ", "∆", "delta_"].iter().find_map(|mark| symbol.strip_prefix(mark)).map(look_up)
        && degree.dimension.0 == [("K".to_owned(), 1.0)]
    {
        return Unit { point: None, ..degree };
    }
    let single = |name: &str| Powers(vec![(name.to_owned(), 1.0)]);
    if is_level(symbol) {
        return Unit { symbols: single(symbol), ..Unit::default() };
    }
    let Some((prefix, decades, (spellings, factor, decade, powers))) = resolve(symbol) else {
        return Unit { symbols: single(symbol), dimension: single(symbol), ..Unit::default() };
    };
    let mut dimension = Powers::default();
    BASES
        .iter()
        .zip(powers)
        .filter(|(_, power)| **power != 0)
        .for_each(|(base, power)| dimension.add(base, f64::from(*power)));
    Unit {
        symbols: single(&format!("{prefix}{}", first(spellings))),
        dimension,
        factor: *factor,
        decade: f64::from(decade + decades),
        point: Scale::of_symbol(first(spellings)),
        per_degree: None,
    }
}
