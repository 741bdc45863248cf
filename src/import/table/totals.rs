//! The rows that end a budget. They are no inputs, but are compared with our own result.

use super::Reader;
use super::budget::Term;
use super::figures::{Figure, Layout};
use super::grid::Row;
use super::vocabulary::{self, Role, folded, is};
use crate::diagnostic::{Fault, note, warning};
use crate::import::Draft;
use crate::message::{about, excerpt};
use crate::result::Guf;
use crate::syntax::is_name;

/// Our own exports say so in the column of distributions.
fn is_our_result(row: &Row) -> bool {
    row.cells.len() > 8 && is(&folded(&row.cell(5).text()), "result|wynik|rezultat")
}

/// How many rows belong to the table.
pub fn table_end(body: &[Row], header: &Row) -> usize {
    // After a page break, the same header goes on with the same table; after a total, or with the same rows, it does not.
    let goes_on = |index: usize| {
        let is_new =
            body.get(index + 1).is_some_and(|next| body[..index].iter().all(|row| row.cell(0) != next.cell(0)));
        let filled = |row: &Row| row.filled().count();
        body[index].cells == header.cells && is_new && index > 0 && filled(&body[index - 1]) >= filled(&body[0])
    };
    let end =
        (0..body.len()).find(|&index| super::columns::is_header(&body[index]) && !goes_on(index)).unwrap_or(body.len());
    body[..end].iter().position(is_our_result).map_or(end, |index| index + 1)
}

fn label(layout: &Layout, row: &Row) -> String {
    let named = format!("{} {}", layout.text(row, Role::Quantity), layout.text(row, Role::Description));
    folded(&if named.trim().is_empty() {
        row.filled().filter(|cell| !cell.is_number()).map(|cell| cell.text()).collect()
    } else {
        named
    })
}

fn is_called_total(label: &str) -> bool {
    vocabulary::is_total(label) || vocabulary::is_expanded(label)
}

/// (inputs, totals). Rows of one cell are headings.
pub fn part<'a>(layout: &Layout, body: &'a [Row], reader: &mut Reader) -> (Vec<&'a Row>, Vec<&'a Row>) {
    let has = |row: &Row, role| layout.filled(row, role).is_some();
    let has_figure = |row: &&Row| row.filled().count() > 1 || row.filled().any(|cell| cell.is_number());
    let rows: Vec<&Row> = body.iter().filter(has_figure).collect();
    // What every input has, a total lacks.
    let marks = [Role::Sensitivity, Role::Distribution, Role::Divisor];
    let marks: Vec<Role> =
        marks.into_iter().filter(|role| rows.first().is_some_and(|first| has(first, *role))).collect();
    let (mut inputs, mut totals) = (Vec::<&Row>::new(), Vec::new());
    for (index, row) in rows.iter().copied().enumerate() {
        let label = label(layout, row);
        let is_marked = marks.iter().any(|role| has(row, *role));
        let is_input = match marks.first() {
            Some(Role::Sensitivity) => has(row, Role::Sensitivity),
            Some(_) => {
                is_marked
                    && (has(row, Role::U) || has(row, Role::Limit))
                    && (has(row, Role::Divisor) || !marks.contains(&Role::Divisor))
            }
            None => false,
        };
        let says_total = is_called_total(&label) || (layout.text(row, Role::Quantity) == "U" && !totals.is_empty());
        let is_near_end = index + 6 >= rows.len() && index > 0;
        let is_last = index > 0
            && rows[index + 1..]
                .iter()
                .all(|row| !marks.iter().any(|role| has(row, *role)) || is_called_total(&self::label(layout, row)));
        let is_bare = !is_marked
            && is_last
            && (!marks.is_empty()
                || !(has(row, Role::U) || has(row, Role::Limit))
                    && has(row, Role::Contribution)
                    && inputs.iter().all(|row| has(row, Role::U)));
        let is_constant = is_bare
            && totals.is_empty()
            && index + 1 < rows.len()
            && !has(row, Role::Contribution)
            && !has(row, Role::U)
            && !has(row, Role::Limit)
            && has(row, Role::Estimate);
        let is_their_sum =
            index + 1 == rows.len() && inputs.len() > 1 && marks.first() == Some(&Role::Sensitivity) && !is_input && {
                let mut size = |row: &Row| layout.figure(row, Role::Contribution, reader).ok().flatten();
                let parts: Vec<f64> = inputs.iter().filter_map(|row| size(row)).map(|own| own.value).collect();
                size(row).is_some_and(|own| own.is_about(crate::numeric::norm(parts), 0.02))
            };
        if is_their_sum
            || is_our_result(row)
            || vocabulary::is_only_total(&label)
            || (says_total && !is_input && (is_near_end || !is_marked && !marks.is_empty()))
            || (is_bare && !is_constant)
            || (label.starts_with(" combined") && !is_marked && !marks.is_empty())
        {
            totals.push(row);
            reader.remarks.push(note!("left_out.total", row = row.number, text = excerpt(&row.label())));
        } else {
            inputs.push(row);
        }
    }
    (inputs, totals)
}

#[derive(Default)]
pub struct Total {
    pub name: String,
    /// Whether Measurand wrote the table, so that sensitivities are per unit of the input.
    pub is_ours: bool,
    pub estimate: Option<Figure>,
    pub u: Option<Figure>,
    expanded: Option<Figure>,
}

pub fn read(layout: &Layout, rows: &[&Row], reader: &mut Reader) -> Total {
    let mut total = Total::default();
    for row in rows.iter().filter(|row| !is(&label(layout, row), "subtotal|zwischensumme")) {
        let (label, name) = (label(layout, row), layout.text(row, Role::Quantity));
        let mut figure = |role| layout.figure(row, role, reader).ok().flatten();
        let [contribution, u, limit, estimate] =
            [Role::Contribution, Role::U, Role::Limit, Role::Estimate].map(&mut figure);
        let amount = contribution.or(u).or(limit);
        if is_our_result(row)
            || !(vocabulary::is_expanded(&label) || name == "U")
                && total.u.is_none()
                && (total.estimate.is_none() || vocabulary::is_total(&label))
        {
            total.is_ours = is_our_result(row);
            if is_name(&name) && (total.is_ours || !vocabulary::is_total(&label)) {
                total.name = name;
            }
            match amount {
                Some(_) => (total.u, total.estimate) = (amount, estimate.or(total.estimate)),
                None if vocabulary::is_total(&label) => total.u = estimate,
                None => total.estimate = estimate,
            }
        } else if vocabulary::is_expanded(&label) || name == "U" {
            total.expanded = amount.or(estimate);
        }
    }
    total
}

pub fn guf(draft: &Draft) -> Option<Guf> {
    Some(crate::guf(&draft.source(), &crate::Options::default()).ok()?.outputs.into_iter().next()?.guf)
}

impl Total {
    /// The table's estimate, where the model that gave it is not the plain sum of its rows.
    pub fn linearised_about(&self, terms: &[Term], unit: &str, remarks: &mut Vec<Fault>) -> Option<f64> {
        let stated = self.estimate.as_ref()?.to(unit)?;
        let sum: f64 = terms.iter().map(|term| term.factor * term.entry.estimate).sum();
        if self.is_ours {
            return (stated.value != sum).then_some(stated.value);
        } else if stated.is_about(sum, 1e-12) {
            return None;
        }
        let is_plain_sum = terms.iter().all(|term| term.factor.abs() == 1.0 || term.entry.estimate == 0.0)
            && terms.iter().any(|term| term.entry.estimate != 0.0);
        remarks.push(match is_plain_sum {
            true => warning!("table_differs.estimate", stated = stated.value, ours = sum),
            false => warning!("table_differs.linearised", stated = stated.value, ours = sum),
        });
        (!is_plain_sum).then_some(stated.value)
    }

    pub fn compare(&self, draft: &Draft, unit: &str, remarks: &mut Vec<Fault>) {
        let Some(guf) = guf(draft) else { return };
        let in_unit = |figure: &Option<Figure>| figure.as_ref().and_then(|own| own.to(unit));
        if let Some(stated) = in_unit(&self.u) {
            let (theirs, ours) = (stated.value, about(guf.u));
            remarks.push(match stated.is_about(guf.u, 1e-9) {
                true => note!("table_agrees", stated = theirs, ours = ours),
                false => warning!("table_differs", stated = theirs, ours = ours),
            });
        }
        if let Some(stated) = in_unit(&self.expanded)
            .filter(|stated| ![2.0 * guf.u, guf.expanded].iter().any(|ours| stated.is_about(*ours, 0.03)))
        {
            remarks.push(warning!("table_differs.expanded", stated = stated.value, ours = about(2.0 * guf.u)));
        }
    }
}
