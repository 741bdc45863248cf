//! Numbers as people type them: `4,95`, `1 234.5`, `−1,5e-3`, `1.5×10^-3`, `12.3(4)`.

use super::decimal::lowered;

/// The sign between the whole part and the decimals.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum DecimalSign {
    #[default]
    Point,
    Comma,
}

impl DecimalSign {
    /// (the decimal sign, the sign that may group digits beside it)
    fn signs(self) -> (char, char) {
        if self == Self::Point { ('.', ',') } else { (',', '.') }
    }
}

/// A number at the start of a text.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Typed<'a> {
    pub value: f64,
    /// The standard uncertainty of the concise form 12.3(4) (JCGM 100 7.2.2).
    pub u: Option<f64>,
    /// What follows, such as a unit.
    pub rest: &'a str,
}

impl Typed<'_> {
    /// Its value, where it has neither a unit nor an uncertainty.
    pub fn plain(self) -> Option<f64> {
        (self.rest.is_empty() && self.u.is_none()).then_some(self.value)
    }
}

pub const MINUS: [char; 5] = ['-', '−', '–', '‐', '‑'];
const GROUPING: [char; 6] = [' ', '\u{a0}', '\u{2009}', '\u{202f}', '\'', '’'];

fn signed(text: &str) -> (&'static str, &str) {
    match text.strip_prefix(MINUS) {
        Some(rest) => ("-", rest),
        None => ("", text.strip_prefix('+').unwrap_or(text)),
    }
}

fn leading_digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}

fn whole_exponent(text: &str) -> Option<(i32, &str)> {
    let (sign, rest) = signed(text);
    let (digits, rest) = leading_digits(rest);
    Some((format!("{sign}{digits}").parse::<i16>().ok()?.into(), rest))
}

fn exponent(text: &str) -> Option<(i32, &str)> {
    if let Some(rest) = text.strip_prefix(['e', 'E']) {
        return whole_exponent(rest);
    }
    let rest = text.trim_start().strip_prefix(['×', 'x', '*', '·', '⋅'])?.trim_start().strip_prefix("10")?;
    if let Some(rest) = rest.strip_prefix('^').or_else(|| rest.strip_prefix("**")) {
        return whole_exponent(rest);
    }
    let raised: String = rest.chars().map_while(lowered).collect();
    Some((raised.parse::<i16>().ok()?.into(), rest.trim_start_matches(|c| lowered(c).is_some())))
}

/// Reads the number that a text starts with, given its decimal sign.
pub fn leading(text: &str, decimal: DecimalSign) -> Option<Typed<'_>> {
    let (point, other) = decimal.signs();
    // Balances print the sign apart from the digits.
    let (sign, rest) = signed(text.trim());
    let (first, mut rest) = leading_digits(rest.trim_start());
    let mut whole = first.to_owned();
    if (1..=3).contains(&first.len()) && !first.starts_with('0') {
        let grouping = rest.chars().next().filter(|c| *c == other || GROUPING.contains(c));
        while let Some((group, after)) = grouping.and_then(|c| rest.strip_prefix(c)).map(leading_digits) {
            if group.len() != 3 {
                break;
            }
            whole += group;
            rest = after;
        }
    }
    let mut decimals = String::new();
    if let Some((mut group, after)) = rest.strip_prefix(point).map(leading_digits) {
        decimals += group;
        rest = after;
        // The SI groups decimals too: 0.123 456 7
        while let Some((next, after)) = rest.strip_prefix(&GROUPING[..4]).map(leading_digits) {
            if group.len() != 3 || !(1..=4).contains(&next.len()) || after.starts_with(['.', ',']) {
                break;
            }
            decimals += next;
            (group, rest) = (next, after);
        }
    }
    if whole.is_empty() && decimals.is_empty() {
        return None;
    }
    // "2.431," is a number and a separator, not 2431.
    if whole.len() > first.len() && decimals.is_empty() && text.trim_end().ends_with(point) {
        return None;
    }
    let bracket = rest.strip_prefix('(').and_then(|inner| inner.split_once(')'));
    let bracket =
        bracket.filter(|(inner, _)| !inner.is_empty() && inner.chars().all(|c| c.is_ascii_digit() || c == point));
    let rest = bracket.map_or(rest, |(_, after)| after);
    let (power, rest) = exponent(rest).unwrap_or((0, rest));
    let value: f64 = format!("{sign}0{whole}.{decimals}0e{power}").parse().ok()?;
    let u = match bracket {
        Some((inner, _)) if inner.contains(point) => {
            Some(format!("{}e{power}", inner.replace(point, ".")).parse().ok()?)
        }
        Some((inner, _)) => Some(format!("{inner}e{}", i64::from(power) - decimals.len() as i64).parse().ok()?),
        None => None,
    };
    let cut_short = rest.trim_start().starts_with(|c: char| c.is_ascii_digit()) && !rest.starts_with(" 1/");
    let whole_number = !cut_short && !rest.starts_with(['.', ',']);
    (whole_number && value.is_finite()).then_some(Typed { value, u, rest: rest.trim() })
}

/// Reads a lone text, where nothing else settles the decimal sign: a comma is one unless it cannot be.
/// The second value is what the text would mean if its comma grouped thousands.
pub fn alone(text: &str) -> Option<(Typed<'_>, Option<f64>)> {
    let (point, comma) = (leading(text, DecimalSign::Point), leading(text, DecimalSign::Comma));
    match (point, comma) {
        (Some(point), Some(comma)) if comma.value.abs() < point.value.abs() => Some((comma, Some(point.value))),
        _ => point.or(comma).map(|typed| (typed, None)),
    }
}

/// The decimal sign of some texts together, and whether they settle it: `5,048` fits either sign, and `19,8` only one.
#[cfg(any(feature = "files", target_arch = "wasm32"))]
pub fn settle<'a>(texts: impl Iterator<Item = &'a str>) -> (DecimalSign, bool) {
    let (mut points, mut commas, mut doubtful_commas) = (0usize, 0usize, false);
    for text in texts.filter(|text| text.trim_end_matches(['.', ',']).contains(['.', ','])) {
        match (leading(text, DecimalSign::Point), leading(text, DecimalSign::Comma)) {
            (Some(_), None) => points += 1,
            (None, Some(_)) => commas += 1,
            (Some(point), Some(comma)) => doubtful_commas |= comma.value.abs() < point.value.abs(),
            (None, None) => {}
        }
    }
    let is_comma = commas > points || (points == 0 && doubtful_commas);
    (if is_comma { DecimalSign::Comma } else { DecimalSign::Point }, (points == 0) != (commas == 0))
}

/// Reads one of several texts, by the sign that they settle. The second value is its other meaning, where it was read
/// as grouped digits or where nothing settles it.
#[cfg(any(feature = "files", target_arch = "wasm32"))]
pub fn within(text: &str, settled: Option<DecimalSign>) -> Option<(Typed<'_>, Option<f64>)> {
    let Some(sign) = settled else { return alone(text) };
    let own = leading(text, sign)?;
    let other = leading(text, if sign == DecimalSign::Point { DecimalSign::Comma } else { DecimalSign::Point });
    Some((own, other.map(|other| other.value).filter(|other| other.abs() < own.value.abs())))
}
