//! The rounded result, in words (JCGM 100 7.2; JCGM 101 5.5).

use crate::message::{Argument, Language, Message, about, message, places, say};
use crate::model::{Interval, Output, Settings};
use crate::numeric::decimal::{Decimal, Rounding, common_power, times_ten};
use crate::result::{Method, Statement};

/// What is to be stated, unrounded.
pub struct Basis {
    pub method: Method,
    pub value: f64,
    /// None where Monte Carlo has no variance.
    pub u: Option<f64>,
    pub k: Option<f64>,
    pub expanded: f64,
    /// How far the middle of the interval lies from the value.
    pub offset: f64,
    pub probability: f64,
    /// The degrees of freedom of Student's factor.
    pub dof: f64,
}

/// The value at the place of its uncertainty; an exact one to twelve digits.
fn value_for(value: f64, uncertainty: Decimal) -> Decimal {
    match uncertainty.is_zero() {
        true => Decimal::significant(value, 12, Rounding::Nearest).trimmed(),
        false => Decimal::at_place(value, uncertainty.place),
    }
}

/// A unit after a number. Only the signs of plane angle take no space (SI Brochure 5.4.3).
pub fn unit_suffix(unit: &str) -> String {
    match unit {
        "" | "1" => String::new(),
        "°" | "′" | "″" => unit.to_owned(),
        _ if unit.starts_with("1/") => format!(" {}", &unit[1..]),
        _ => format!(" {unit}"),
    }
}

/// A probability in per cent. One that was computed is rounded, but never to 100.
fn percent(probability: f64, is_computed: bool) -> Argument {
    let decimals =
        (1..=6).find(|&decimals| 100.0 * (1.0 - probability) >= crate::numeric::decimal::power_of_ten(-decimals));
    if is_computed { places(100.0 * probability, decimals.unwrap_or(0)) } else { (100.0 * probability).into() }
}

fn conditions(basis: &Basis, settings: &Settings) -> Message {
    let p = percent(basis.probability, basis.method == Method::Fixed);
    let how = match basis.method {
        Method::Student if basis.dof > 1e6 => message!("statement.by.normal"),
        Method::Student if basis.dof == 1.0 => message!("statement.by.student.one"),
        Method::Student => message!(
            "statement.by.student",
            dof = if basis.dof.fract() == 0.0 { (basis.dof as usize).into() } else { about(basis.dof) }
        ),
        Method::Mcm if settings.interval == Interval::Shortest => message!("statement.by.mcm.shortest"),
        method => message!(&format!("statement.by.{}", method.key())),
    };
    match basis.k {
        Some(k) if basis.method == Method::Fixed => message!("statement.conditions", k = k, p = p, how = how),
        Some(k) => {
            message!("statement.conditions", k = if k < 0.1 { about(k) } else { places(k, 2) }, p = p, how = how)
        }
        None => message!("statement.conditions.no_k", p = p, how = how),
    }
}

/// 4.9992(96) mA: the digits in brackets are u, in the last places of the value (JCGM 100 7.2.2).
fn concise(basis: &Basis, u: f64, settings: &Settings, language: Language) -> String {
    let u = Decimal::significant(u, settings.digits, settings.rounding);
    let value = value_for(basis.value, u);
    let power = common_power(&[value, u]);
    let bracket = if u.is_zero() { String::new() } else { format!("({})", u.over(u.place.min(power))) };
    language.digits(&value.over(power)) + &bracket + &times_ten(power)
}

pub fn state(output: &Output, basis: &Basis, guf_u: f64, settings: &Settings, language: Language) -> Statement {
    let expanded = Decimal::significant(basis.expanded, settings.digits, settings.rounding);
    let value = value_for(basis.value, expanded);
    // An offset within the last digit, or within the noise of a run, is no asymmetry worth stating.
    let is_asymmetric =
        basis.offset.abs() > (0.5 * crate::numeric::decimal::power_of_ten(expanded.place)).max(0.02 * basis.expanded);
    let interval = is_asymmetric
        .then(|| [-1.0, 1.0].map(|side| value_for(basis.value + basis.offset + side * basis.expanded, expanded)));

    let power =
        common_power(&[[value, expanded].as_slice(), interval.as_ref().map_or(&[], |ends| ends.as_slice())].concat());
    let shown = |number: Decimal| language.digits(&number.over(power));
    let (name, unit) = (&output.name, unit_suffix(&output.unit));
    let suffix = times_ten(power) + &unit;
    let result = match interval {
        Some([low, high]) => say!(
            language,
            "statement.interval",
            name = name,
            value = shown(value),
            low = shown(low),
            high = shown(high),
            unit = suffix
        ),
        None if suffix.is_empty() => format!("{name} = {} ± {}", shown(value), shown(expanded)),
        None => format!("{name} = ({} ± {}){suffix}", shown(value), shown(expanded)),
    };
    let conditions = conditions(basis, settings).render(language);
    let relative = |amount: f64| Some(amount / basis.value.abs()).filter(|ratio| ratio.is_finite());
    Statement {
        method: basis.method,
        value: value.text(),
        expanded: expanded.text(),
        interval: interval.map(|ends| ends.map(Decimal::text)),
        k: basis.k,
        probability: basis.probability,
        text: format!("{result}; {conditions}"),
        result,
        conditions,
        concise: concise(basis, basis.u.unwrap_or(guf_u), settings, language) + &unit,
        relative_u: basis.u.and_then(relative),
        relative_expanded: relative(basis.expanded),
    }
}
