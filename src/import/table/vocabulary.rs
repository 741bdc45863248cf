//! What headers and labels mean, in English, Polish, Croatian and German.

use super::grid::plain_unit;
use crate::units::Unit;
use serde::{Deserialize, Serialize};

/// What a column holds.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Role {
    Ignored,
    Readings,
    Quantity,
    Description,
    Estimate,
    Unit,
    /// A standard uncertainty.
    U,
    /// What a divisor makes into one: a limit, or an expanded uncertainty.
    Limit,
    Distribution,
    Divisor,
    Sensitivity,
    Contribution,
    Dof,
    Correlation,
}

impl Role {
    pub fn is_numeric(self) -> bool {
        !matches!(self, Self::Ignored | Self::Quantity | Self::Description | Self::Unit | Self::Distribution)
    }
}

/// Lower case without accents, with single spaces for all punctuation, and one at each end.
pub fn folded(text: &str) -> String {
    const ACCENTED: &str = "ąćęłńóśźżčđšžäöüßνᵢ";
    const PLAIN: &[u8] = b"acelnoszzcdszaousvi";
    let plain = |c: char| match ACCENTED.chars().position(|own| own == c) {
        Some(index) => Some(char::from(PLAIN[index])),
        None if matches!(c, '_' | '\u{300}'..='\u{36f}') => None,
        None => Some(if c.is_alphanumeric() { c } else { ' ' }),
    };
    let text: String = text.chars().take(200).flat_map(char::to_lowercase).filter_map(plain).collect();
    format!(" {} ", text.split_whitespace().collect::<Vec<_>>().join(" "))
}

/// Whether folded text holds one of some stems, parted by `|`. A space in a stem marks the edge of a word.
pub fn has(folded: &str, stems: &str) -> bool {
    stems.split('|').any(|stem| folded.contains(stem))
}

/// Whether folded text is wholly one of some words, parted by `|`.
pub fn is(folded: &str, words: &str) -> bool {
    words.split('|').any(|word| folded.trim() == word)
}

/// `U [V]`, `m (g)`, `t / s`, `U, V` or `U in V`, as (label, unit).
pub fn label_and_unit(header: &str) -> (&str, &str) {
    let header = header.trim();
    if let Some((label, unit)) = header.strip_suffix(']').and_then(|rest| rest.rsplit_once('[')) {
        return (label.trim().trim_end_matches('/').trim(), plain_unit(unit.trim().trim_start_matches('-')));
    }
    let slashed = header.split_once(" / ").map(|(label, unit)| (label, unit, true));
    let bracketed = header.strip_suffix(')').into_iter().flat_map(|rest| {
        // u(m) is a symbol, and m(g) a mass in grams.
        let splits = rest.match_indices('(').take(4).map(move |(at, _)| (&rest[..at], &rest[at + 1..], false));
        splits.filter(|(label, ..)| {
            !["u", "ui", "u_i", "uc", "u_c", "r"].contains(&label.rsplit(' ').next().unwrap_or_default())
        })
    });
    let others = ["/", ", ", " in ", " w "]
        .into_iter()
        .filter_map(|sign| header.split_once(sign))
        .map(|(label, unit)| (label, unit, false));
    for (label, unit, is_sure) in slashed.into_iter().chain(bracketed).chain(others) {
        let unit = unit.trim();
        let unit = plain_unit(unit.strip_prefix('(').and_then(|inner| inner.strip_suffix(')')).unwrap_or(unit));
        let is_confidence = unit.ends_with('%') && unit.starts_with(|c: char| c.is_ascii_digit());
        if is_sure || (Unit::is_known(unit) && !is_confidence) {
            return (label.trim().trim_end_matches('/').trim(), unit);
        }
    }
    (header, "")
}

/// The key of the distribution that a cell names.
pub fn distribution(text: &str) -> Option<&'static str> {
    let text = folded(text);
    let shapes = [
        ("trapezoidal", "trapez", ""),
        (
            "rectangular",
            "rect|uniform|prostok|jednostaj|rownomier|pravokut|pravoug|jednolik|rechteck|gleichvert",
            "r|p",
        ),
        ("triangular", "triang|trojk|trokut|troug|dreieck|simpson", "tri|d"),
        (
            "arcsine",
            "arcs|arkus| u shape| u form|uformig| u oblik| u ksztalt|ksztalcie u| u dist| u razd| u vert|typu u",
            "u",
        ),
        ("lognormal", "log", ""),
        ("normal", "norm|gaus|student| t dist| t vert| t razd|type a|typ a|tip a", "n|t|a"),
        ("constant", "const|konst|exact|stala|stalna", "none"),
    ];
    shapes
        .into_iter()
        .find(|(_, stems, words)| has(&text, stems) || (!words.is_empty() && is(&text, words)))
        .map(|(key, ..)| key)
}

pub fn is_expanded(folded: &str) -> bool {
    has(folded, "expanded|rozszerzon|prosiren|povecan|erweitert")
}

/// Whether a row's label is that of a budget's result.
pub fn is_total(folded: &str) -> bool {
    let stems =
        "combined| total|overall|zlozon| razem |calkowit|laczna|slozen|sastavljen|kombinir|ukupn|kombiniert|gesamt";
    let is_of_uncertainty =
        has(folded, "unc|niepewn|nesigurn|unsicherh|standard| u |error") || folded.split_whitespace().count() == 1;
    (has(folded, stems) && is_of_uncertainty)
        || is_only_total(folded)
        || is(folded, "uc|uc y|u y|rss|result|wynik|rezultat|ergebnis")
}

/// Whether it says that and nothing else, so that no input would be called so.
pub fn is_only_total(folded: &str) -> bool {
    is(
        folded,
        "total|subtotal|zwischensumme|sum|suma|summe|razem|ukupno|gesamt|combined uncertainty|combined standard uncertainty",
    )
}

/// Whether a label beside readings marks a figure that was computed from them.
pub fn is_summary(label: &str) -> bool {
    let stems = " mean | average | avg |stdev| std | median|deviation|uncertainty|sredni|odchylen|niepewn|srednj|prosje|odstupan|devijac|nesigurn|mittelwert|durchschnitt|abweichung|unsicherheit";
    let (is_barred, label) = (label.contains('\u{304}'), folded(label));
    is_barred
        || has(&label, stems)
        || is(
            &label,
            "s|sd|mw|ø|σ|sr|xsr|razem|ukupno|result|wynik|sum|suma|summe|zbroj|total|min|max|minimum|maximum|count",
        )
}

/// Whether a cell stands for a reading that is missing.
pub fn is_missing(text: &str) -> bool {
    let words = "|n a|na|nan|null|none|inf|infinity|ol|ovl|ovld|overload|overflow|error|err|missing|brak";
    is(&folded(text), words) && !["#", "%", "°", "NA"].contains(&text)
        || text.starts_with('#') && text.ends_with(['!', '?', '0'])
}

pub fn is_index(folded: &str) -> bool {
    is(folded, "|i|n|id|lp|l p|rb|r b|r br|br|run|trial|sample|reading|point|pomiar|mjerenje|messung")
        || has(folded, " no | nr |index| idx |number|numer|nummer|redni| broj ")
}

pub fn is_clock(folded: &str) -> bool {
    has(folded, "time|elapsed|epoch|czas|vrijeme|zeit")
}

pub fn is_time_stamp(folded: &str) -> bool {
    has(folded, "stamp|stempel|epoch|unix| date |datetime| datum |uhrzeit|godzina")
}
