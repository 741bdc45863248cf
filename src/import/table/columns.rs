//! The header of a budget table, and what each of its columns holds (EA-4/02 table 4.1; UKAS M3003).

use super::grid::Row;
use super::vocabulary::{Role, folded, has, is, is_expanded, label_and_unit};

/// What a header says by itself.
#[derive(Clone, Copy, PartialEq)]
enum Meaning {
    Sure(Role),
    /// An estimate in EA-4/02, and a limit in M3003.
    Value,
    /// Standard, unless a divisor goes with it.
    Uncertainty,
}

fn meaning(header: &str) -> Meaning {
    let (label, _) = label_and_unit(header);
    let text = folded(label);
    let says = |stems: &str, words: &str| has(&text, stems) || is(&text, words);
    Meaning::Sure(match label {
        _ if label.starts_with("r(") && label.ends_with(')') => Role::Correlation,
        _ if says(" share|index|percent|procent|anteil", "type|typ|tip|vrsta") => Role::Ignored,
        _ if says("freedom|swobod|slobod|freiheit| dof | vi |veff", "df|v|nu|d o f") => Role::Dof,
        _ if says("contribut|udzial|wklad|doprinos|beitrag| ui y | udio ", "ci ui|ciui|ci u xi|c u") => {
            Role::Contribution
        }
        _ if says("sensitiv|wrazliw|czulos|osjetljiv|osetljiv|empfindlich| ci ", "c|coefficient|sens|sens coeff") => {
            Role::Sensitivity
        }
        _ if says(
            "divisor|dzielnik|djelitelj|delitelj|teiler|coverage factor|wspolczynnik rozsz|obuhvatni faktor|faktor pokr|erweiterungsfaktor",
            "k|div",
        ) =>
        {
            Role::Divisor
        }
        _ if says("distrib|rozklad|razdiob|raspod|verteilung", "pdf|dist|shape") => Role::Distribution,
        _ if says(
            "source|zrodl|izvor|quelle|descript| opis |beschreibung|component|skladow|sastavnic|komponent",
            "comment",
        ) =>
        {
            Role::Description
        }
        _ if says("standard| std ", "u x|u xi|ui|u i|ux") || label == "u" => Role::U,
        _ if is_expanded(&text) || label == "U" || label.contains('±') || label.contains("+/-") => Role::Limit,
        _ if says("limit|half|semi|granic|grenz|halb|toleran|polow|polusir", "a|mpe") => Role::Limit,
        _ if says("uncert|niepewn|nesigurn|unsicherheit", "unc") => return Meaning::Uncertainty,
        _ if says("estimat|estymat|oszacow|procjen|procen|schatz|schaetz", "mean")
            || label == "xi"
            || label == "x_i" =>
        {
            Role::Estimate
        }
        _ if says("value|wartos|vrijednos|vrednos|wert", "val") => return Meaning::Value,
        _ if says(" unit|jednostk|jedinic|einheit", "jm") => Role::Unit,
        _ if says(
            "quantit|symbol|simbol|wielkos|velicin|grose|grosse|groesse|oznak|formelzeichen| input| name |nazwa|naziv",
            "xi|variable",
        ) =>
        {
            Role::Quantity
        }
        _ => Role::Ignored,
    })
}

/// The index of a budget's header.
pub fn header(rows: &[Row]) -> Option<usize> {
    rows.iter().take(60).position(is_header)
}

pub fn is_header(row: &Row) -> bool {
    if row.cells.len() > 1100 || row.filled().any(|cell| cell.is_number()) {
        return false;
    }
    let texts = row.texts();
    let all: Vec<Meaning> = texts.iter().map(|text| meaning(text)).collect();
    // Readings may be headed U, a, c and k too.
    let named: Vec<Meaning> =
        all.iter().zip(&texts).filter(|(_, text)| label_and_unit(text).0.len() > 1).map(|(own, _)| *own).collect();
    let any = |among: &[Meaning], roles: &[Role]| roles.iter().any(|role| among.contains(&Meaning::Sure(*role)));
    let is_sure = any(&named, &[Role::Distribution, Role::Divisor, Role::Sensitivity]);
    let has_u = any(&named, &[Role::U, Role::Limit, Role::Contribution])
        || named.contains(&Meaning::Uncertainty)
        || texts.iter().any(|text| text == "u");
    (is_sure && (has_u || all.contains(&Meaning::Value) || any(&all, &[Role::U, Role::Limit])))
        || (has_u && any(&named, &[Role::Quantity, Role::Description]))
}

pub fn roles(header: &[String]) -> Vec<Role> {
    let all: Vec<Meaning> = header.iter().map(|text| meaning(text)).collect();
    let holds = |role: Role| all.contains(&Meaning::Sure(role));
    let has_stated = holds(Role::Limit) || all.contains(&Meaning::Uncertainty);
    let mut roles: Vec<Role> = Vec::new();
    for meaning in &all {
        let role = match *meaning {
            Meaning::Value if holds(Role::Estimate) => Role::Limit,
            Meaning::Value if has_stated || (holds(Role::U) && !holds(Role::Divisor)) => Role::Estimate,
            Meaning::Value => Role::Limit,
            Meaning::Uncertainty if (holds(Role::Divisor) || holds(Role::U)) && !holds(Role::Limit) => Role::Limit,
            Meaning::Uncertainty => Role::U,
            Meaning::Sure(role) => role,
        };
        // A second standard uncertainty is that of the output; a second name is in words.
        let role = match role {
            Role::U if roles.contains(&role) => Role::Contribution,
            Role::Quantity if roles.contains(&role) => Role::Description,
            _ => role,
        };
        roles.push(if role != Role::Correlation && roles.contains(&role) { Role::Ignored } else { role });
    }
    let is_labelled = roles.contains(&Role::Quantity) || roles.contains(&Role::Description);
    if let (false, Some(first @ Role::Ignored)) = (is_labelled, roles.first_mut()) {
        *first = Role::Quantity;
    }
    roles
}
