//! Where the readings of a table are: which rows are title, header and body, and which columns only count or time.

use super::grid::{Cell, Row, plain_unit};
use super::vocabulary::{self, Role, folded, label_and_unit};
use crate::diagnostic::{Fault, warning};
use crate::limits;
use crate::numeric::typed;
use crate::units::Unit;

/// A number, or a slip for one.
fn is_like_number(cell: &Cell) -> bool {
    let is_slip = |text: &str| {
        let digits = text.bytes().filter(u8::is_ascii_digit).count();
        vocabulary::is_missing(text) || (2 * digits > text.chars().count() && !cell.is_time())
    };
    cell.is_number() || matches!(cell, Cell::Text(text) if is_slip(text))
}

fn is_words(row: &Row) -> bool {
    !row.filled().any(|cell| is_like_number(cell) || cell.is_time())
}

pub fn width(rows: &[Row]) -> usize {
    rows.iter().map(|row| row.cells.len()).max().unwrap_or(0)
}

/// The index of the first row of readings. Rows such as `Range;10` above a header are not among them.
pub fn body_start(rows: &[Row]) -> Option<usize> {
    let is_data = |row: &Row| row.filled().any(is_like_number);
    let first = rows.iter().position(is_data)?;
    let is_labelled = |row: &Row| row.filled().next().is_some_and(|cell| !is_like_number(cell) && !cell.is_time());
    let labelled = rows[first..].iter().take_while(|row| is_labelled(row)).count();
    let after = first + labelled;
    let header = (first..after).rfind(|&index| is_words(&rows[index]) && rows[index + 1..].iter().any(is_data));
    // A title such as "Lab 3" above a single column, or a date beside nothing else.
    let is_title = |row: &Row| rows.get(after).is_some_and(|next| next.filled().count() != row.filled().count());
    let start = match header {
        Some(header) if after < rows.len() || rows[header].filled().count() > 1 => header + 1,
        _ if rows[first..after].iter().all(is_title) && labelled > 0 => after,
        _ => first,
    };
    rows[start..].iter().position(is_data).map(|skipped| start + skipped)
}

/// Where the readings end: at remarks, or at figures that were computed from them.
pub fn body_end(body: &[Row], remarks: &mut Vec<Fault>) -> usize {
    let is_label = |cell: &Cell| matches!(cell, Cell::Text(_)) && !is_like_number(cell) && !cell.is_time();
    let is_summary = |row: &Row| {
        let first = row.cells.iter().position(|cell| !cell.is_empty()).unwrap_or(0);
        is_label(row.cell(first))
            && vocabulary::is_summary(&row.cell(first).text())
            && (!is_label(body[0].cell(first)) || row.cell(first).text().len() > 3)
    };
    let counted = body
        .iter()
        .zip(1..)
        .take_while(|(row, count)| row.cell(0).text().trim_end_matches('.') == count.to_string())
        .count();
    let is_count_over =
        counted > 2 && body[counted..].iter().all(|row| !row.cell(0).is_number()) && body[0].cells.len() > 1;
    let remarks_below = body.iter().rev().take_while(|row| is_words(row) && row.label().contains(' ')).count();
    let end = body.iter().skip(1).position(is_summary).map_or(body.len() - remarks_below, |index| index + 1);
    let end = if is_count_over { end.min(counted) } else { end };
    let gaps: Vec<usize> = (1..end).filter(|&index| body[index].number > body[index - 1].number + 1).take(2).collect();
    if let [gap] = gaps[..]
        && gap > 3
        && end - gap <= 3
    {
        remarks.push(warning!("apart", row = body[gap].number));
    }
    end
}

/// The header of each column, from the last row or two above the body; and how many rows that takes.
pub fn header(above: &[Row], body: &[Row]) -> (Vec<String>, usize) {
    let fits = |row: &Row| is_words(row) && row.cells.len() <= width(body).max(1) + 1;
    let bare = |cell: &Cell| cell.text().trim_matches(['[', ']', '(', ')', '-']).to_owned();
    match above {
        [.., names, units]
            if fits(names)
                && names.cells.len() >= units.cells.len()
                && units.filled().all(|cell| Unit::is_known(plain_unit(&bare(cell))))
                && (names.filled().count() > 1 || units.filled().all(|cell| cell.text().starts_with(['[', '(']))) =>
        {
            let joined =
                names.cells.iter().enumerate().map(|(i, name)| format!("{} [{}]", name.text(), bare(units.cell(i))));
            (joined.collect(), 2)
        }
        [.., names] if fits(names) => (names.texts(), 1),
        // Words of one header that were parted at their spaces.
        [.., names] if is_words(names) && width(body) == 1 => (vec![names.label()], 1),
        _ => (Vec::new(), 0),
    }
}

/// Readings that run along rows, each row perhaps with a label, as (header, rows).
pub fn turned(header: &[String], body: &[Row]) -> Option<(Vec<String>, Vec<Row>)> {
    let is_labelled = |row: &Row| !is_like_number(row.cell(0)) && !row.cell(0).is_time() && !row.cell(0).is_empty();
    let is_wide = header.iter().filter(|own| !own.is_empty()).count() < 2 && width(body) > body.len() + 1;
    if !(is_wide && (body.len() == 1 || body.iter().all(is_labelled)) || body.len() == 1 && header.len() < 2) {
        return None;
    }
    let skipped = usize::from(is_labelled(&body[0]));
    let labels =
        if skipped == 1 { body.iter().map(|row| row.cell(0).text().into_owned()).collect() } else { header.to_vec() };
    let across = |column| Row { number: column + 1, cells: body.iter().map(|row| row.cell(column).clone()).collect() };
    (body.len() * width(body) <= limits::CELLS.most).then(|| (labels, (skipped..width(body)).map(across).collect()))
}

/// Whether a column only counts or times the readings.
fn only_counts(header: &str, body: &[Row], column: usize) -> bool {
    let value = |row: &Row| typed::alone(&row.cell(column).text()).map(|(own, _)| own.value);
    let values: Vec<f64> = body.iter().filter_map(value).collect();
    let (label, unit) = label_and_unit(header);
    let (label, steps) = (folded(label), || values.windows(2).map(|pair| pair[1] - pair[0]));
    let [first, .., last] = values[..] else { return false };
    let (step, is_whole) = ((last - first) / (values.len() - 1) as f64, values.iter().all(|x| x.fract() == 0.0));
    let is_even = values.len() > 2 && steps().all(|own| (own - step).abs() < 0.25 * step);
    let is_named_index = !header.is_empty() && unit.is_empty() && vocabulary::is_index(&label);
    let is_time = vocabulary::is_clock(&label)
        || (label == " t " && ["", "s", "ms", "min", "h"].contains(&unit) && header.starts_with('t'));
    // A spreadsheet counts days from 1900.
    let is_date = is_time && unit.is_empty() && (3e4..8e4).contains(&first) && step > 0.0;
    is_date
        || vocabulary::is_time_stamp(&label)
        || steps().all(|step| step > 0.0)
            && ((is_whole && is_named_index && (step < 2.0 || label.len() > 3))
                || (is_whole
                    && unit.is_empty()
                    && step == 1.0
                    && (first == 0.0 || first == 1.0 || values.len() > 5)
                    && values.len() > 2)
                || (is_time && (first == 0.0 || is_even && last - first > 0.3 * last || values.len() > 9))
                || (column == 0 && unit.is_empty() && (1e9..2e12).contains(&first) && (is_even || is_time)))
}

pub fn roles(header: &[String], body: &[Row]) -> Vec<Role> {
    let sample = &body[..body.len().min(5000)];
    let holds_readings = |column: usize| {
        let cells = || sample.iter().map(|row| row.cell(column)).filter(|cell| !cell.is_empty());
        let (all, times) = (cells().count(), cells().filter(|cell| cell.is_time()).count());
        2 * times <= all
            && cells().any(|cell| cell.is_number())
            && 3 * cells().filter(|cell| is_like_number(cell)).count() >= all
    };
    let numeric: Vec<bool> = (0..width(body)).map(holds_readings).collect();
    let counts = |column: usize| only_counts(header.get(column).map_or("", String::as_str), sample, column);
    let is_summary = |column: usize| {
        let labels = sample.iter().filter(|row| !row.cell(column).is_empty()).map(|row| row.cell(column - 1));
        labels.clone().count() < sample.len()
            && labels.clone().all(|cell| !cell.is_empty() && !cell.is_number())
            && labels.clone().any(|cell| vocabulary::is_summary(&cell.text()))
    };
    let kept: Vec<bool> = (0..numeric.len())
        .map(|column| numeric[column] && !counts(column) && (column == 0 || !is_summary(column)))
        .collect();
    let kept = if kept.contains(&true) { kept } else { numeric };
    let role = |column: usize| {
        let is_unit = |row: &Row| row.cell(column).is_empty() || Unit::is_known(plain_unit(&row.cell(column).text()));
        match kept[column] {
            true => Role::Readings,
            _ if column > 0
                && kept[column - 1]
                && !sample[0].cell(column).is_empty()
                && !sample[0].cell(column).is_number()
                && sample.iter().all(is_unit) =>
            {
                Role::Unit
            }
            _ => Role::Ignored,
        }
    };
    (0..kept.len()).map(role).collect()
}
