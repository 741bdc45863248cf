//! A budget table, as a linear model. Its equation is between numerical values, as the table's arithmetic is.

use super::budget_row::{self, Entry};
use super::figures::{Figure, Layout};
use super::grid::{Row, conversion};
use super::vocabulary::Role;
use super::{Reader, columns, totals};
use crate::diagnostic::{Fault, error, warning};
use crate::import::draft::{Draft, tidy};
use crate::limits;
use crate::message::{about, excerpt, list};
use crate::units::Unit;
use serde_json::json;

/// An input, and what its number is multiplied by to be in the output's unit.
pub struct Term {
    pub name: String,
    pub label: String,
    pub factor: f64,
    pub entry: Entry,
}

/// A bare coefficient may be a pure number, or be per unit of the estimate or of the uncertainty. The stated
/// contribution decides, where there is one.
fn factor(
    layout: &Layout,
    row: &Row,
    c: &Figure,
    entry: &Entry,
    unit: &str,
    reader: &mut Reader,
) -> Result<f64, Fault> {
    let contribution = layout.figure(row, Role::Contribution, reader)?;
    let to_output = |from: &str| if from.is_empty() || unit.is_empty() { Some(1.0) } else { conversion(from, unit) };
    let ways: Vec<f64> = if c.unit.is_empty() {
        let written = contribution.as_ref().and_then(|own| to_output(&own.unit)).unwrap_or(1.0);
        let as_written = conversion(&entry.unit, &entry.u_unit).unwrap_or(1.0) * written;
        [to_output(&entry.unit), Some(as_written), Some(1.0)].into_iter().flatten().collect()
    } else {
        let product = if entry.unit.is_empty() {
            c.unit.clone()
        } else {
            format!("({})·({})", c.unit.replacen('/', if c.unit.starts_with('/') { "1/" } else { "/" }, 1), entry.unit)
        };
        let mismatch = || error!("bad_row.unit", row = row.number, from = &product, to = unit).at_line(row.number, 1);
        vec![to_output(&product).ok_or_else(mismatch)?]
    };
    let size = |way: f64| (way * c.value * entry.u).abs();
    let stated = contribution.and_then(|own| own.to(unit)).filter(|own| own.value != 0.0);
    let agrees = |stated: &Figure, way: f64| stated.is_about(size(way).copysign(stated.value), 0.06);
    let way = stated.as_ref().and_then(|stated| ways.iter().find(|way| agrees(stated, **way)));
    if let (Some(stated), None) = (&stated, way) {
        reader.remarks.push(warning!(
            "table_differs.row",
            row = row.number,
            stated = stated.value,
            ours = about(size(ways[0]))
        ));
    }
    let way = *way.unwrap_or(&ways[0]);
    // M3003 heads the contributions "standard uncertainty" too.
    let standard = layout
        .figure(row, Role::U, reader)?
        .filter(|own| own.value != 0.0 && layout.filled(row, Role::Limit).is_some());
    if let Some(standard) = standard {
        let is = |unit: &str, value: f64| standard.to(unit).is_some_and(|own| own.is_about(value, 0.01));
        if !is(if standard.unit.is_empty() { "" } else { &entry.unit }, entry.u) && !is(unit, size(way)) {
            reader.remarks.push(warning!(
                "table_differs.row",
                row = row.number,
                stated = standard.value,
                ours = about(entry.u)
            ));
        }
    }
    Ok(way * c.value)
}

/// `about`: the estimate of the output, where the terms are deviations from their own estimates.
pub fn equation(output: &str, terms: &[Term], about: Option<f64>) -> String {
    let number = |x: f64| format!("{x:?}").trim_end_matches(".0").to_owned();
    let mut right = about.map(number).unwrap_or_default();
    for Term { name, factor, entry, .. } in terms {
        let sign = |x: f64| if x < 0.0 { "-" } else { "+" };
        let times = if factor.abs() == 1.0 { String::new() } else { format!("{} * ", number(factor.abs())) };
        let quantity = match entry.estimate {
            x if about.is_some() && x != 0.0 => format!("({name} {} {})", sign(-x), number(x.abs())),
            _ => name.clone(),
        };
        right += &format!(" {} {times}{quantity}", sign(*factor));
    }
    format!("{output} = {}", right.trim_start_matches(" + ").trim_start())
}

fn correlations(
    layout: &Layout,
    rows: &[&Row],
    terms: &[Term],
    draft: &mut Draft,
    reader: &mut Reader,
) -> Result<(), Fault> {
    for (column, header) in
        layout.header.iter().enumerate().filter(|(column, _)| layout.roles[*column] == Role::Correlation)
    {
        let label = header.trim_start_matches("r(").trim_end_matches(')');
        let own = terms.iter().position(|term| term.label == label);
        let own = own.ok_or_else(|| error!("unknown_name.correlation", name = excerpt(label)))?;
        let has_column = |term: &Term| layout.header.contains(&format!("r({})", term.label));
        for (index, row) in rows.iter().enumerate().filter(|(index, row)| *index != own && !row.cell(column).is_empty())
        {
            let r = reader.numbers.read(row.cell(column)).ok_or_else(|| row.not_a_number(column))?.value;
            if r != 0.0 && (index > own || !has_column(&terms[index])) {
                draft.correlations.push(json!({ "between": [terms[own].name, terms[index].name], "r": r }));
            }
        }
    }
    Ok(())
}

/// The columns, and the rows beneath the header that belong to the table.
fn extent(rows: &[Row], header: usize, reader: &mut Reader) -> Result<(Layout, Vec<Row>), Fault> {
    let (mut texts, mut body) = (rows[header].texts(), &rows[header + 1..]);
    let mut roles = columns::roles(&texts, &body[..body.len().min(50)]);
    // EA-4/02 has a second row of symbols, and M3003 one of units.
    if let Some(second) =
        body.first().filter(|row| row.filled().count() > 1 && !row.label().contains(|c: char| c.is_ascii_digit()))
    {
        for (text, cell) in texts.iter_mut().zip(&second.cells) {
            let unit = cell.text().trim_matches(['[', ']', '(', ')', '±', ' ']).to_owned();
            *text += &if !unit.is_empty() && Unit::is_known(&unit) && unit != "u" && unit != "c" {
                format!(" [{unit}]")
            } else {
                String::new()
            };
        }
        body = &body[1..];
    }
    let (body, rest) =
        body.split_at(totals::table_end(&body[..body.len().min(3 * limits::INPUTS.most)], &rows[header]));
    limits::INPUTS.check(body.len() / 2)?;
    if let Some(next) = rest.iter().take(5).find(|row| columns::is_header(row)) {
        reader.remarks.push(warning!("left_out.rows", row = next.number, text = excerpt(&next.label())));
    }
    let own: Vec<Row> = body.iter().filter(|row| row.cells != rows[header].cells).cloned().collect();
    let body = &own[..];
    reader.begin(&texts, &mut roles, body);
    let is_lost = |column: usize| {
        roles[column] == Role::Ignored
            && !reader.choices.roles.contains_key(&column)
            && columns::is_puzzling(&texts[column], body, column)
    };
    let lost: Vec<String> =
        (0..roles.len()).filter(|&column| is_lost(column)).map(|column| excerpt(&texts[column])).collect();
    reader.remarks.extend((!lost.is_empty()).then(|| warning!("left_out.unknown_columns", columns = list(lost))));
    if let Some(row) = body.iter().find(|row| row.cells.len() > roles.len() && reader.splits_at_commas()) {
        return Err(error!("bad_cell.too_many", header = roles.len(), found = row.cells.len()).at_line(row.number, 1));
    }
    Ok((Layout { header: texts, roles }, own))
}

/// That of the table's result; or else of the estimates that enter as they are, or of the contributions.
fn output_unit(
    layout: &Layout,
    inputs: &[&Row],
    read: &[(Figure, Entry)],
    total: &totals::Total,
    reader: &mut Reader,
) -> String {
    let direct =
        read.iter().filter(|(c, _)| c.value.abs() == 1.0 && c.unit.is_empty()).map(|(_, entry)| entry.unit.as_str());
    let contributions =
        inputs.iter().filter_map(|row| Some(layout.figure(row, Role::Contribution, reader).ok()??.unit)).next();
    let (first, last) =
        (total.estimate.as_ref().map(|own| own.unit.as_str()), total.u.as_ref().map(|own| own.unit.as_str()));
    let has_estimates = read.iter().any(|(_, entry)| entry.estimate != 0.0);
    let mut units = first
        .into_iter()
        .chain(direct.clone().filter(|_| has_estimates && !total.is_ours))
        .chain(contributions.as_deref())
        .chain(last)
        .chain(direct.filter(|_| !total.is_ours));
    units.find(|unit| !unit.is_empty()).unwrap_or_default().to_owned()
}

pub fn read(rows: &[Row], header: usize, reader: &mut Reader) -> Result<Draft, Fault> {
    let (layout, body) = extent(rows, header, reader)?;
    let (mut inputs, total_rows) = totals::part(&layout, &body, reader);
    // Second-order terms that lower the variance are no quantity, so the sensitivities shrink in their place.
    let lowers = |row: &&Row| row.cell(0).text() == "second_order" && layout.text(row, Role::U).starts_with('-');
    let is_lowered = inputs.pop_if(|row| lowers(row)).is_some();
    limits::INPUTS.check(inputs.len())?;

    let mut draft = Draft::default();
    draft.title = rows[..header].first().map(Row::label).unwrap_or_default();
    let mut read = Vec::new();
    for row in &inputs {
        let is_direct = layout.filled(row, Role::U).or(layout.filled(row, Role::Limit)).is_none()
            && layout.figure(row, Role::Contribution, reader)?.is_some_and(|own| own.value != 0.0);
        let entry = budget_row::read(&layout, row, is_direct, reader)?;
        let c = layout.figure(row, Role::Sensitivity, reader)?;
        if is_direct && entry.estimate != 0.0 && c.as_ref().is_some_and(|c| c.value != 1.0) {
            return Err(error!("bad_row.no_uncertainty", row = row.number).at_line(row.number, 1));
        }
        let c = c.filter(|_| !is_direct);
        if c.is_none() && !is_direct && entry.u > 0.0 && layout.column(Role::Sensitivity).is_some() {
            reader.remarks.push(warning!("table_differs.no_sensitivity", row = row.number));
        }
        read.push((c.unwrap_or(Figure::ONE), entry));
    }
    let total = totals::read(&layout, &total_rows, reader);
    let unit = output_unit(&layout, &inputs, &read, &total, reader);

    let mut terms = Vec::new();
    for (row, (c, mut entry)) in inputs.iter().zip(read) {
        let labels = [Role::Quantity, Role::Description].map(|role| layout.text(row, role));
        let label = labels.into_iter().find(|label| !label.is_empty()).unwrap_or_default();
        let name = draft.name(&label, "x");
        if name != label && !label.is_empty() && entry.table.get("description").is_none() {
            entry.table["description"] = json!(label);
        }
        draft.inputs.insert(name.clone(), entry.table.clone());
        let factor = if total.is_ours { c.value } else { factor(&layout, row, &c, &entry, &unit, reader)? };
        terms.push(Term { name, label, factor, entry });
    }
    if terms.is_empty() {
        return Err(error!("bad_row.none"));
    }
    correlations(&layout, &inputs, &terms, &mut draft, reader)?;
    let output = draft.name(&total.name, "y");
    draft.outputs.insert(output.clone(), tidy(json!({ "unit": unit })));
    draft.settings.insert("units".into(), "labels".into());
    let about = total.linearised_about(&terms, &unit, reader.remarks);
    draft.equations = vec![equation(&output, &terms, about)];
    if let (true, Some(stated), Some(ours)) = (is_lowered, &total.u, totals::guf(&draft)) {
        terms.iter_mut().for_each(|term| term.factor *= stated.value / ours.u);
        draft.equations = vec![equation(&output, &terms, total.estimate.as_ref().map(|own| own.value))];
        reader.remarks.push(warning!("table_differs.second_order", factor = stated.value / ours.u));
    }
    total.compare(&draft, &unit, reader.remarks);
    Ok(draft)
}
