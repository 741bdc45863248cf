//! Tables, from text or from a workbook: a budget where the header says so, and otherwise readings.

mod budget;
mod budget_row;
mod columns;
mod delimited;
mod figures;
mod grid;
mod ods;
mod readings;
mod survey;
mod totals;
mod vocabulary;
mod workbook;

use super::{Choices, Draft, Findings, Kind};
use crate::diagnostic::{Fault, error, warning};
use crate::message::{excerpt, list};
use crate::numeric::typed::DecimalSign;
pub use delimited::Separator;
use grid::{Grid, Numbers, Row};
use serde::Serialize;
pub use vocabulary::Role;

/// The start of a table, as it was understood.
#[derive(Serialize)]
pub struct Preview {
    sheets: Vec<String>,
    sheet: usize,
    separator: Option<Separator>,
    decimal: DecimalSign,
    /// Each column's header and role.
    columns: Vec<(String, Role)>,
    /// Each row's number and cells.
    rows: Vec<(usize, Vec<String>)>,
    row_count: usize,
}

impl Preview {
    fn show(&mut self, header: &[String], roles: &[Role], body: &[Row]) {
        let width = roles.len().min(60);
        self.columns =
            (0..width).map(|i| (header.get(i).map_or(String::new(), |own| excerpt(own)), roles[i])).collect();
        let cells = |row: &Row| (0..width).map(|column| excerpt(&row.cell(column).text())).collect();
        self.rows = body.iter().take(8).map(|row| (row.number, cells(row))).collect();
        self.row_count = body.len();
    }
}

pub(super) fn from_text(text: &str, choices: &Choices, findings: &mut Findings) -> Result<Draft, Fault> {
    let (grid, separator) = delimited::read(text, choices.separator, &mut findings.remarks)?;
    understand(grid, Some(separator), (Vec::new(), 0), choices, findings)
}

pub(super) fn from_workbook(bytes: &[u8], choices: &Choices, findings: &mut Findings) -> Result<Draft, Fault> {
    let (names, mut grids): (Vec<String>, Vec<Grid>) = workbook::read(bytes)?.into_iter().unzip();
    let is_budget = |grid: &Grid| columns::header(&grid.rows).is_some();
    let has_data =
        |grid: &Grid| grid.rows.iter().flat_map(|row| &row.cells).filter(|cell| cell.is_number()).nth(1).is_some();
    let found = || grids.iter().position(is_budget).or_else(|| grids.iter().position(has_data));
    let sheet = choices.sheet.filter(|sheet| *sheet < grids.len()).or_else(found);
    let sheet = sheet.ok_or_else(|| error!("no_readings"))?;
    let others: Vec<&String> =
        (0..names.len()).filter(|&i| i != sheet && has_data(&grids[i])).map(|i| &names[i]).collect();
    if !others.is_empty() && choices.sheet.is_none() {
        findings.remarks.push(warning!("left_out.sheets", sheet = &names[sheet], others = list(others)));
    }
    understand(grids.swap_remove(sheet), None, (names, sheet), choices, findings)
}

fn understand(
    grid: Grid,
    separator: Option<Separator>,
    (sheets, sheet): (Vec<String>, usize),
    choices: &Choices,
    findings: &mut Findings,
) -> Result<Draft, Fault> {
    let header = columns::header(&grid.rows);
    findings.kind = if header.is_some() { Kind::Budget } else { Kind::Readings };
    let mut reader = Reader {
        numbers: Numbers::default(),
        choices,
        preview: findings.preview.insert(Preview {
            sheets,
            sheet,
            separator,
            decimal: choices.decimal.unwrap_or(DecimalSign::Point),
            columns: Vec::new(),
            rows: Vec::new(),
            row_count: 0,
        }),
        remarks: &mut findings.remarks,
    };
    let draft = match header {
        Some(header) => budget::read(&grid.rows, header, &mut reader),
        None => readings::read(grid.rows, &mut reader),
    };
    reader.remarks.extend(reader.numbers.remark());
    draft
}

/// What the readers of both kinds of table share.
struct Reader<'a> {
    numbers: Numbers,
    choices: &'a Choices,
    preview: &'a mut Preview,
    remarks: &'a mut Vec<Fault>,
}

impl Reader<'_> {
    fn splits_at_commas(&self) -> bool {
        self.preview.separator == Some(Separator::Comma)
    }

    /// Applies the user's roles, and settles the decimal sign from the columns that are read.
    fn begin(&mut self, header: &[String], roles: &mut [Role], body: &[Row]) {
        for (column, role) in roles.iter_mut().enumerate() {
            *role = self.choices.roles.get(&column).copied().unwrap_or(*role);
        }
        let numeric = body.iter().flat_map(|row| row.cells.iter().zip(&*roles)).filter(|(_, role)| role.is_numeric());
        self.numbers = Numbers::settle(numeric.map(|(cell, _)| cell), self.choices.decimal, self.preview.separator);
        self.preview.decimal = self.numbers.sign;
        self.preview.show(header, roles, body);
        let is_short = |row: &&Row| row.cells.len() > 1 && row.cells.len() < roles.len();
        if let Some(row) = body.iter().find(is_short).filter(|_| self.preview.separator == Some(Separator::Space)) {
            self.remarks.push(warning!("short_row", row = row.number));
        }
    }
}
