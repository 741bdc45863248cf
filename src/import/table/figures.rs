//! The figures in a budget's rows, each with its unit.

use super::Reader;
use super::grid::{Cell, Row, conversion};
use super::vocabulary::{Role, folded, is, label_and_unit};
use crate::diagnostic::Fault;
use crate::numeric::decimal::power_of_ten;
use crate::numeric::special::t_factor;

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
    pub step: f64,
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

    pub fn heading(&self, role: Role) -> &str {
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
    pub fn divisor(&self, row: &Row, is_normal: bool, reader: &mut Reader) -> Result<Option<f64>, Fault> {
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

    pub fn dof(&self, row: &Row, reader: &mut Reader) -> Result<Option<f64>, Fault> {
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
