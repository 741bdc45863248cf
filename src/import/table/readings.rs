//! A table of readings: a Type A quantity for each column that holds some.

use super::Reader;
use super::grid::{Cell, Row, conversion, plain_unit};
use super::survey::{body_end, body_start, header, roles, turned, width};
use super::vocabulary::{Role, label_and_unit};
use crate::diagnostic::{Fault, error, note, warning};
use crate::import::draft::{Draft, tidy};
use crate::limits;
use crate::message::{excerpt, list};
use crate::numeric::typed::{self, DecimalSign};
use crate::units::Unit;
use serde_json::json;

/// The sign in the cell before a reading; None where that holds anything else.
fn sign_before(row: &Row, column: usize) -> Option<char> {
    match &*row.cell(column.wrapping_sub(1)).text() {
        "+" => Some('+'),
        "-" | "−" => Some('-'),
        other => other.is_empty().then_some(' '),
    }
}

/// Balances print signs in a column of their own. With no plus among them, dashes may only mark empty cells.
fn has_signs(header: &[String], body: &[Row], column: usize, remarks: &mut Vec<Fault>) -> bool {
    let signs: String = body.iter().map(|row| sign_before(row, column)).collect::<Option<_>>().unwrap_or_default();
    if signs.contains('+') || !signs.contains('-') {
        return signs.contains('-');
    }
    let is_headed = header.get(column - 1).is_some_and(|own| !own.is_empty());
    remarks.push(if is_headed {
        warning!("dashes.ignored", column = column)
    } else {
        warning!("dashes", column = column)
    });
    !is_headed
}

/// A column's (readings, unit). `place` gives the fault of a cell.
fn column_of(
    body: &[Row],
    (column, has_units, has_signs): (usize, bool, bool),
    unit: &str,
    reader: &mut Reader,
    place: &dyn Fn(&Row, usize) -> Fault,
) -> Result<(Vec<f64>, String), Fault> {
    let (mut readings, mut unit) = (Vec::new(), unit.to_owned());
    for row in body.iter().filter(|row| !row.cell(column).is_empty()) {
        // Instruments log an overload as 9.9E37 (SCPI 7.2.1).
        let is_reading = |own: &typed::Typed| own.u.is_none() && ![9.9e37, 9.91e37].contains(&own.value.abs());
        let own = reader.numbers.read(row.cell(column)).filter(is_reading).ok_or_else(|| place(row, column))?;
        let beside = row.cell(column + 1).text();
        let own_unit = if has_units && own.rest.is_empty() { plain_unit(&beside) } else { own.rest };
        // A letter after a lone number is more often a slip than a unit.
        if unit.is_empty() && readings.is_empty() && Unit::is_known(own_unit) {
            own_unit.clone_into(&mut unit);
        } else if own_unit.is_empty() && !unit.is_empty() && readings.len() == 1 && reader.first_has_unit(body, column)
        {
            return Err(body
                .iter()
                .find(|row| !row.cell(column).is_empty())
                .map_or_else(|| place(row, column), |first| place(first, column)));
        }
        let is_scale = |unit: &str| Unit::parse(unit).is_ok_and(|unit| unit.point.is_some());
        let factor = match own_unit {
            _ if own_unit.is_empty() || own_unit == unit => Some(1.0),
            _ if is_scale(own_unit) || is_scale(&unit) || unit.is_empty() => None,
            _ => conversion(own_unit, &unit),
        };
        readings.push(
            if has_signs && sign_before(row, column) == Some('-') { -own.value } else { own.value }
                * factor.ok_or_else(|| place(row, column))?,
        );
    }
    // 1.002 among numbers such as 998 may be a thousand and two.
    let texts =
        || body.iter().filter_map(|row| if let Cell::Text(text) = row.cell(column) { Some(text) } else { None });
    if texts().any(|text| text.len() == 3 && text.parse::<u16>().is_ok()) && !reader.numbers.is_settled() {
        let both = texts().find_map(|text| {
            Some((text, text.parse::<f64>().ok()?, typed::leading(text, DecimalSign::Comma)?.value))
                .filter(|(_, own, other)| own != other)
        });
        reader.remarks.extend(both.map(|(text, value, other)| {
            warning!("ambiguous_number.point", text = &**text, value = value, other = other)
        }));
    }
    Ok((readings, unit))
}

pub fn read(rows: Vec<Row>, reader: &mut Reader) -> Result<Draft, Fault> {
    let start = body_start(&rows).ok_or_else(|| error!("no_readings"))?;
    let (above, mut body) = rows.split_at(start);
    let end = body_end(body, reader.remarks);
    if let Some(first) = body.get(end) {
        reader.remarks.push(warning!("left_out.rows", row = first.number, text = excerpt(&first.label())));
        body = &body[..end];
    }
    limits::INPUTS.check(if body.len() > 2 { width(body).saturating_sub(10) } else { 0 })?;
    let (mut header, header_rows) = header(above, body);
    let above = &above[..above.len() - header_rows];
    if let Some(last) = above.last() {
        reader.remarks.push(note!("left_out.title", row = last.number));
    }
    let (across, file_rows) = (turned(&header, body), body);
    if let Some((labels, rows)) = &across {
        (header, body) = (labels.clone(), rows);
    }
    let place = |row: &Row, column: usize| match across {
        Some(_) => file_rows[column].not_a_number(row.number - 1),
        None => row.not_a_number(column),
    };
    limits::INPUTS.check(width(body).saturating_sub(10))?;
    let mut roles = roles(&header, body);
    reader.begin(&header, &mut roles, body);
    if header.len() > 1
        && roles.len() > header.len()
        && roles[header.len()..].contains(&Role::Readings)
        && reader.splits_at_commas()
    {
        return Err(error!("bad_cell.too_many", header = header.len(), found = roles.len()));
    }

    let mut draft = Draft::default();
    draft.title = above.first().map(Row::label).unwrap_or_default();
    let (mut total, mut ignored) = (0, Vec::new());
    for (column, role) in roles.iter().enumerate() {
        let heading = header.get(column).map_or("", String::as_str);
        let called = if heading.is_empty() { (column + 1).to_string() } else { excerpt(heading) };
        if *role != Role::Readings {
            ignored
                .extend((*role != Role::Unit && body.iter().any(|row| !row.cell(column).is_empty())).then_some(called));
            continue;
        }
        let (label, unit) = label_and_unit(heading);
        let has_units = roles.get(column + 1) == Some(&Role::Unit);
        let has_signs = has_signs(&header, body, column, reader.remarks);
        let (readings, unit) = column_of(body, (column, has_units, has_signs), unit, reader, &place)?;
        total += readings.len();
        limits::READINGS.check(total)?;
        if readings.len() < 2 && body.len() > 1 {
            reader.remarks.push(warning!("left_out.lone_number", column = called));
            continue;
        }
        if let Some(gap) = body[..readings.len()].iter().find(|row| row.cell(column).is_empty()) {
            reader.remarks.push(warning!("empty_cell", row = gap.number, column = called));
        }
        if Unit::parse(&unit).is_err() {
            draft.settings.insert("units".into(), "labels".into());
        }
        let name = draft.name(label, "x");
        let description = if name == label { "" } else { label };
        draft.inputs.insert(name, tidy(json!({ "description": description, "unit": unit, "readings": readings })));
    }
    if !ignored.is_empty() {
        reader.remarks.push(note!("left_out.columns", columns = list(ignored)));
    }
    if draft.inputs.is_empty() { Err(error!("no_readings")) } else { Ok(draft) }
}

impl Reader<'_> {
    fn first_has_unit(&mut self, body: &[Row], column: usize) -> bool {
        let first = body.iter().map(|row| row.cell(column)).find(|cell| !cell.is_empty());
        first.is_some_and(|cell| {
            self.numbers.read(cell).is_some_and(|own| !own.rest.is_empty() && !cell.text().contains(' '))
        })
    }
}
