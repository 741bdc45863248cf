//! One row of a budget table, as an input.

use super::grid::{Cell, Row};
use super::readings::conversion;
use super::vocabulary::{self, Role, folded, is, label_and_unit};
use super::{Reader, columns};
use crate::diagnostic::{Fault, error, warning};
use crate::import::draft::tidy;
use crate::message::{about, excerpt};
use crate::numeric::decimal::power_of_ten;
use crate::numeric::special::t_factor;
use serde_json::{Value, json};

/// A budget's columns.
pub struct Layout {
    pub header: Vec<String>,
    pub roles: Vec<Role>,
}

/// A number of the table, with its unit.
#[derive(Clone)]
pub struct Figure {
    pub value: f64,
    pub unit: String,
    /// One unit of its last written digit.
    step: f64,
}

impl Figure {
    pub const ONE: Self = Self { value: 1.0, unit: String::new(), step: 0.0 };

    /// Whether it is `value`, rounded either way; `slack` allows for rounded operands.
    pub fn is_about(&self, value: f64, slack: f64) -> bool {
        (self.value - value).abs() <= self.step + slack * value.abs()
    }

    /// In another unit; as it stands where either has none.
    pub fn to(&self, unit: &str) -> Option<Self> {
        let factor = if self.unit.is_empty() || unit.is_empty() { 1.0 } else { conversion(&self.unit, unit)? };
        Some(Self { value: self.value * factor, unit: unit.to_owned(), step: self.step * factor })
    }
}

fn is_blank(cell: &Cell) -> bool {
    ["", "-", "–", "—", "−", "n/a", "N/A"].contains(&&*cell.text())
}

impl Layout {
    pub fn column(&self, role: Role) -> Option<usize> {
        self.roles.iter().position(|own| *own == role)
    }

    /// A role's column, if this row has something in it.
    pub fn filled(&self, row: &Row, role: Role) -> Option<usize> {
        self.column(role).filter(|&column| !is_blank(row.cell(column)))
    }

    pub fn text(&self, row: &Row, role: Role) -> String {
        self.filled(row, role).map_or(String::new(), |column| row.cell(column).text().into_owned())
    }

    pub fn unit(&self, role: Role) -> &str {
        label_and_unit(self.heading(role)).1
    }

    pub fn figure(&self, row: &Row, role: Role, reader: &mut Reader) -> Result<Option<Figure>, Fault> {
        let Some(column) = self.filled(row, role) else { return Ok(None) };
        let cell = row.cell(column);
        let own = reader
            .numbers
            .read(cell)
            .filter(|own| own.u.is_none() && (own.rest.is_empty() || cell.is_number() || cell.text().contains(' ')));
        let own = own
            .filter(|own| own.value >= 0.0 || !matches!(role, Role::U | Role::Limit))
            .ok_or_else(|| row.not_a_number(column))?;
        let beside = self
            .unit_column(role, column)
            .map(|own| row.cell(own))
            .filter(|cell| !is_blank(cell))
            .map(Cell::text)
            .unwrap_or_default();
        let unit = [own.rest, self.unit(role), &beside].into_iter().find(|unit| !unit.is_empty()).unwrap_or_default();
        let written = cell.text();
        let digits = written
            .trim_start_matches(|c: char| !('1'..='9').contains(&c))
            .chars()
            .take_while(|c| c.is_ascii_digit() || ".,".contains(*c));
        let digits = digits.filter(char::is_ascii_digit).count().min(20) as i32;
        let step =
            if own.value == 0.0 { 0.0 } else { power_of_ten(libm::log10(own.value.abs()).floor() as i32 + 1 - digits) };
        Ok(Some(Figure { value: own.value, unit: unit.to_owned(), step }))
    }

    /// A figure's own column of units, where there are several; one alone serves the estimate and its uncertainty.
    fn unit_column(&self, role: Role, column: usize) -> Option<usize> {
        let units = || (0..self.roles.len()).filter(|&own| self.roles[own] == Role::Unit);
        let shared = || {
            units()
                .rfind(|own| *own < column)
                .or(units().next())
                .filter(|_| matches!(role, Role::Estimate | Role::U | Role::Limit))
        };
        units().find(|own| *own == column + 1 && units().count() > 1).or_else(shared)
    }

    fn heading(&self, role: Role) -> &str {
        self.column(role).and_then(|column| self.header.get(column)).map_or("", String::as_str)
    }

    /// The coverage factor that some words state, as `k = 2` or as `95 %`.
    fn stated_factor(&self, words: &str, row: &Row, reader: &mut Reader) -> Result<Option<f64>, Fault> {
        let words = words.to_lowercase().replace(' ', "");
        let is_part = |c: char| c.is_ascii_digit() || ".,".contains(c);
        let number = |text: &str| text.trim_end_matches(['.', ',']).replace(',', ".").parse::<f64>().ok();
        let k = words
            .split_once("k=")
            .and_then(|(_, rest)| number(rest.split(|c| !is_part(c)).next()?))
            .filter(|k| *k > 0.0);
        let percent = words.split_once('%').and_then(|(before, _)| number(before.rsplit(|c| !is_part(c)).next()?));
        let dof = self.dof(row, reader)?.unwrap_or(f64::INFINITY).max(1.0);
        Ok(k.or(percent.filter(|p| (50.0..100.0).contains(p)).map(|p| t_factor(p / 100.0, dof))))
    }

    /// 2, √3, 2√3, sqrt(3) or 3^0.5. A normal row's coverage factor may stand here, with its distribution, or in a header.
    fn divisor(&self, row: &Row, is_normal: bool, reader: &mut Reader) -> Result<Option<f64>, Fault> {
        let own = self.text(row, Role::Divisor);
        let Some(column) = self.filled(row, Role::Divisor).filter(|_| !own.contains('%')) else {
            let words = format!("{own};{};{}", self.text(row, Role::Distribution), self.heading(Role::Limit));
            return Ok(self.stated_factor(&words, row, reader)?.filter(|_| is_normal));
        };
        let mut number =
            |text: &str| reader.numbers.in_text(text).filter(|own| own.rest.is_empty()).map(|own| own.value);
        let compact = own.to_lowercase().replace([' ', '(', ')', '*', '·', '×'], "");
        // Code pages that lack the root sign leave one of the last three in its place.
        let text = ["sqrt", "root", "pierwiastek", "wurzel", "korijen", "v", "ö", "?"]
            .iter()
            .fold(compact, |text, word| text.replace(word, "√"));
        let text = text.trim_start_matches("k=").trim_start_matches('=');
        let root =
            ["^0.5", "^0,5", "^1/2", "^½"].iter().find_map(|power| text.strip_suffix(power)).map(|inner| ("", inner));
        let divisor = match (row.cell(column), root.or(text.split_once('√'))) {
            (Cell::Number(divisor), _) => Some(*divisor),
            (_, Some(("", inner))) => number(inner).map(f64::sqrt),
            (_, Some((factor, inner))) => {
                number(factor).zip(number(inner)).map(|(factor, inner)| factor * inner.sqrt())
            }
            _ => number(text),
        };
        divisor.filter(|divisor| *divisor > 0.0).map(Some).ok_or_else(|| row.not_a_number(column))
    }

    fn dof(&self, row: &Row, reader: &mut Reader) -> Result<Option<f64>, Fault> {
        let text = self.text(row, Role::Dof);
        if text.contains('∞')
            || (!text.contains('?')
                && is(&folded(&text), "|inf|infinity|infinite|oo|nieskonczonosc|beskonacno|unendlich"))
        {
            return Ok(None);
        }
        let column = self.column(Role::Dof).unwrap_or(0);
        let dof = match text.strip_prefix(['>', '≥']) {
            Some(least) => reader.numbers.in_text(least),
            None => reader.numbers.read(row.cell(column)),
        };
        dof.filter(|dof| dof.value > 0.0 && dof.rest.is_empty())
            .map(|dof| Some(dof.value))
            .ok_or_else(|| row.not_a_number(column))
    }
}

pub struct Entry {
    pub table: Value,
    pub estimate: f64,
    pub unit: String,
    pub u: f64,
    /// The unit that its uncertainty was written in.
    pub u_unit: String,
}

fn natural_divisor(shape: &str) -> Option<f64> {
    [("rectangular", 3.0), ("triangular", 6.0), ("arcsine", 2.0)]
        .iter()
        .find(|(own, _)| *own == shape)
        .map(|(_, square)| f64::sqrt(*square))
}

/// `is_direct`: the row gives nothing but its contribution.
pub fn read(layout: &Layout, row: &Row, is_direct: bool, reader: &mut Reader) -> Result<Entry, Fault> {
    let estimate = layout.figure(row, Role::Estimate, reader)?;
    let standard = layout.figure(row, if is_direct { Role::Contribution } else { Role::U }, reader)?;
    let named = layout.text(row, Role::Distribution);
    let is_bounded = vocabulary::distribution(&named).and_then(natural_divisor).is_some();
    let (mut limit, divisor) = (layout.figure(row, Role::Limit, reader)?, layout.divisor(row, !is_bounded, reader)?);
    if limit.is_none() && columns::is_vague(layout.heading(Role::U)) && !is_direct {
        if divisor.is_some() || (is_bounded && layout.text(row, Role::U).starts_with(['±', '+'])) {
            limit.clone_from(&standard);
        } else if is_bounded {
            reader.remarks.push(warning!("taken_as_standard", row = row.number));
        }
    }
    let by_divisor = |shape: &&str| {
        natural_divisor(shape).zip(divisor).is_some_and(|(own, given)| (given / own - 1.0).abs() < 0.005)
    };
    let implied = || ["rectangular", "triangular", "arcsine"].into_iter().find(by_divisor).filter(|_| named.is_empty());
    let shape =
        vocabulary::distribution(&named).or_else(implied).unwrap_or(if named.is_empty() { "normal" } else { "" });
    let natural = natural_divisor(shape);
    let (amount, divisor) = match (limit, divisor.or(natural), standard.clone()) {
        (Some(limit), Some(divisor), _) => (Some(limit), divisor),
        (Some(limit), None, None) if limit.value > 0.0 => {
            return Err(error!("bad_row.no_divisor", row = row.number).at_line(row.number, 1));
        }
        (None, _, None)
            if estimate.is_none()
                || !["constant", "normal"].contains(&shape)
                || (!named.is_empty() && shape == "normal") =>
        {
            return Err(error!("bad_row.no_uncertainty", row = row.number).at_line(row.number, 1));
        }
        (.., standard) => (standard.map(|own| Figure { value: own.value.abs(), ..own }), 1.0),
    };
    let (value, own_unit) = estimate.as_ref().map_or((0.0, ""), |own| (own.value, &own.unit));
    let is_fraction =
        columns::is_relative(layout.heading(if divisor == 1.0 { Role::U } else { Role::Limit })) && value != 0.0;
    reader.remarks.extend(is_fraction.then(|| warning!("taken_as_standard.relative", row = row.number)));
    let amount =
        amount.map(|own| match is_fraction && (own.unit.is_empty() || own.unit == own_unit) && own_unit != "%" {
            true => Figure { value: 100.0 * own.value, unit: "%".into(), ..own },
            false => own,
        });
    let u_unit = amount.as_ref().map_or("", |amount| &amount.unit);
    let is_relative = ["%", "‰", "ppm", "ppb"].contains(&u_unit) && own_unit != u_unit && value != 0.0;
    let unit = if own_unit.is_empty() && !is_relative { u_unit } else { own_unit };
    let in_unit = |amount: &Figure| match conversion(&amount.unit, "") {
        Some(part) if is_relative => Some(amount.value * part * value.abs()),
        _ => amount.to(unit).map(|own| own.value),
    };
    let mismatch = || error!("bad_row.unit", row = row.number, from = u_unit, to = unit).at_line(row.number, 1);
    let stated = amount.as_ref().map(|amount| in_unit(amount).ok_or_else(mismatch)).transpose()?.unwrap_or(0.0);
    let (u, dof) = (stated / divisor, layout.dof(row, reader)?);

    let written = match &amount {
        Some(amount) if stated != amount.value => json!(format!("{} {u_unit}", amount.value)),
        _ => json!(stated),
    };
    let mut table = match natural {
        _ if u == 0.0 => json!({}),
        Some(natural) if natural == divisor => json!({ "distribution": shape, "half_width": written }),
        Some(_) => json!({ "distribution": shape, "u": if divisor == 1.0 { written } else { json!(u) } }),
        None if divisor == 1.0 => json!({ "u": written }),
        None => json!({ "expanded": written, "k": divisor }),
    };
    table["dof"] = json!(dof.filter(|_| u > 0.0));
    if u > 0.0 && natural.is_none() && shape != "normal" {
        reader.remarks.push(warning!("taken_as_normal.row", row = row.number, text = excerpt(&named)));
    }
    if natural
        .is_some_and(|natural| ![natural, 2.0 * natural, 1.0].iter().any(|usual| (divisor / usual - 1.0).abs() < 0.02))
    {
        reader.remarks.push(warning!(
            "table_differs.divisor",
            row = row.number,
            divisor = about(divisor),
            text = excerpt(&named)
        ));
    }
    let mut whole = json!({ "description": layout.text(row, Role::Description), "value": value, "unit": unit });
    table.as_object().into_iter().flatten().for_each(|(key, value)| whole[key] = value.clone());
    Ok(Entry {
        table: tidy(whole),
        estimate: value,
        unit: unit.to_owned(),
        u,
        u_unit: if is_relative { unit } else { u_unit }.to_owned(),
    })
}
