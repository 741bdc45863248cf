//! The header of a budget table, and what each of its columns holds (EA-4/02 table 4.1; UKAS M3003).

use super::grid::Row;
use super::vocabulary::{Role, distribution, folded, has, is, is_expanded, is_index, label_and_unit};
use crate::numeric::typed;

/// What a header says by itself.
#[derive(Clone, Copy, PartialEq)]
enum Meaning {
    Sure(Role),
    /// An estimate in EA-4/02, and a limit in M3003.
    Value,
    /// Standard, unless a divisor goes with it.
    Uncertainty,
    /// A level of confidence, which implies a divisor.
    Confidence,
    Unknown,
}

fn meaning(header: &str) -> Meaning {
    let (label, _) = label_and_unit(header);
    let text = folded(label);
    let says = |stems: &str, words: &str| has(&text, stems) || is(&text, words);
    Meaning::Sure(match label {
        _ if label.starts_with("r(") && label.ends_with(')') => Role::Correlation,
        _ if says(" share|index|percent|procent|anteil", "type|typ|tip|vrsta") => Role::Ignored,
        _ if text.ends_with(" unit ")
            || [" unit ", " units ", " jednostka ", " jedinica ", " einheit "]
                .iter()
                .any(|word| text.starts_with(word)) =>
        {
            Role::Unit
        }
        _ if says("confidence level", "confidence|level of confidence|poziom ufnosci|vertrauensniveau") => {
            return Meaning::Confidence;
        }
        _ if says("freedom|swobod|slobod|freiheit| dof | vi |veff", "df|v|nu|d o f") => Role::Dof,
        _ if says("contributi|udzial|wklad|doprinos|beitrag| ui y | udio ", "ci ui|ciui|ci u xi|c u") => {
            Role::Contribution
        }
        _ if says(
            "sensitiv|wrazliw|czulos|osjetljiv|osetljiv|empfindlich| ci |derivat|derivac|pochodn|ableitung|einflussfak|utjecaj|conversion",
            "c|coefficient|sens|sens coeff|s c|dy dx|multiplier|weight|waga|gewicht",
        ) =>
        {
            Role::Sensitivity
        }
        _ if says(
            "divisor|dzielnik|djelitelj|delitelj|teiler|coverage factor|wspolczynnik rozsz|obuhvatni faktor|faktor pokr|faktor prosir|erweiterungsfaktor",
            "k|div|k factor|wspolczynnik rozkladu",
        ) =>
        {
            Role::Divisor
        }
        _ if says("distrib|rozklad|razdiob|raspod|verteilung", "pdf|dist|shape") => Role::Distribution,
        _ if says(
            "source|contributor|zrodl|izvor|quelle|descript| opis |beschreibung|component|skladow|sastavnic|komponent",
            "comment",
        ) =>
        {
            Role::Description
        }
        _ if says("standard| std ", "u x|u xi|ui|u i|ux") || label == "u" => Role::U,
        _ if is_expanded(&text)
            || (has(&text, "uncert|niepewn|nesigurn|unsicherheit") && has(&text, " k 2| k 3| 95| 99"))
            || label == "U"
            || label.contains('±')
            || label.contains("+/-") =>
        {
            Role::Limit
        }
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
        _ => return Meaning::Unknown,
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
        || ((has_u || is_sure) && any(&named, &[Role::Quantity, Role::Description]))
}

/// Whether a header says only "uncertainty", and not of which kind.
pub fn is_vague(header: &str) -> bool {
    meaning(header) == Meaning::Uncertainty
}

pub fn is_relative(header: &str) -> bool {
    has(&folded(header), "relativ|wzgledn| rel ")
}

/// Whether a column's header is of no known kind, or repeats one, though it holds numbers that may matter.
pub fn is_puzzling(header: &str, body: &[Row], column: usize) -> bool {
    let text = folded(header);
    let is_harmless = meaning(header) == Meaning::Sure(Role::Ignored)
        || is_index(&text) && column == 0
        || is_relative(header)
        || header.contains(['²', '^', '%'])
        || has(&text, "varian|warian|varijan|squar");
    !is_harmless && body.iter().any(|row| row.cell(column).is_number())
}

/// Whether "value" is a limit, as it is where each rectangular row has √3 times its standard uncertainty there.
fn holds_limits(all: &[Meaning], body: &[Row]) -> bool {
    let cell = |row: &Row, own: Meaning| {
        all.iter().position(|other| *other == own).map(|column| row.cell(column).text().into_owned())
    };
    let number = |row: &Row, own: Meaning| Some(typed::alone(&cell(row, own)?)?.0.value);
    let rectangular = body.iter().filter(|row| {
        cell(row, Meaning::Sure(Role::Distribution)).is_some_and(|own| distribution(&own) == Some("rectangular"))
    });
    let mut ratios = rectangular
        .filter_map(|row| Some(number(row, Meaning::Value)? / number(row, Meaning::Sure(Role::U))?))
        .peekable();
    ratios.peek().is_some() && ratios.all(|ratio| (ratio / 3f64.sqrt() - 1.0).abs() < 0.05)
}

pub fn roles(header: &[String], body: &[Row]) -> Vec<Role> {
    let has_numbers = |column: usize| {
        body.iter()
            .any(|row| row.cell(column).text().contains(|c: char| c.is_ascii_digit()) && row.cell(column).is_number())
    };
    let own = |(column, text): (usize, &String)| match meaning(text) {
        Meaning::Sure(Role::Contribution) | Meaning::Uncertainty if column == 0 && !has_numbers(column) => {
            Meaning::Sure(Role::Description)
        }
        Meaning::Sure(Role::U)
            if is_relative(text)
                && header.iter().any(|other| meaning(other) == Meaning::Sure(Role::U) && !is_relative(other)) =>
        {
            Meaning::Unknown
        }
        own => own,
    };
    let all: Vec<Meaning> = header.iter().enumerate().map(own).collect();
    let holds = |role: Role| all.contains(&Meaning::Sure(role));
    let has_stated = holds(Role::Limit) || all.contains(&Meaning::Uncertainty);
    let mut roles: Vec<Role> = Vec::new();
    for meaning in &all {
        let role = match *meaning {
            Meaning::Value if holds(Role::Estimate) => Role::Limit,
            Meaning::Value if has_stated || (holds(Role::U) && !holds(Role::Divisor) && !holds_limits(&all, body)) => {
                Role::Estimate
            }
            Meaning::Value => Role::Limit,
            Meaning::Uncertainty if (holds(Role::Divisor) || holds(Role::U)) && !holds(Role::Limit) => Role::Limit,
            Meaning::Uncertainty => Role::U,
            Meaning::Confidence if !holds(Role::Divisor) => Role::Divisor,
            Meaning::Confidence | Meaning::Unknown => Role::Ignored,
            Meaning::Sure(role) => role,
        };
        // A second standard uncertainty is that of the output; a second name is in words.
        let role = match role {
            Role::U if roles.contains(&role) => Role::Contribution,
            Role::Quantity if roles.contains(&role) => Role::Description,
            _ => role,
        };
        roles.push(if ![Role::Correlation, Role::Unit].contains(&role) && roles.contains(&role) {
            Role::Ignored
        } else {
            role
        });
    }
    let is_labelled = roles.contains(&Role::Quantity) || roles.contains(&Role::Description);
    if let (false, Some(first @ Role::Ignored)) = (is_labelled, roles.first_mut()) {
        *first = Role::Quantity;
    }
    roles
}
