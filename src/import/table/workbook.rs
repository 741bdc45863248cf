//! The sheets of an xlsx or ods workbook. A formula gives the value that was saved with it.

use super::grid::{Cell, Grid, Room};
use super::ods;
use crate::diagnostic::{Fault, error};
use crate::limits;
use crate::message::excerpt;
use calamine::{DataRef, Reader, Xlsx};
use std::io::{self, Cursor, Read};
use zip::ZipArchive;

pub fn damaged(cause: impl ToString) -> Fault {
    error!("file_kind.damaged", cause = excerpt(&cause.to_string()))
}

pub fn read(bytes: &[u8]) -> Result<Vec<(String, Grid)>, Fault> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut size = 0;
    // The sizes that an archive declares need not be true, so each part is unpacked and counted.
    for index in 0..archive.len() {
        let mut part = archive.by_index(index).map_err(damaged)?.take(limits::FILE_BYTES.most as u64 + 1);
        size += io::copy(&mut part, &mut io::sink()).map_err(damaged)? as usize;
        limits::FILE_BYTES.check(size)?;
    }
    if let Ok(part) = archive.by_name("content.xml") {
        return ods::read(&io::read_to_string(part).map_err(damaged)?);
    }
    xlsx(bytes)
}

/// A number by its format: `0.0%` shows a hundred times the number, and `0.0 "mg"` a unit.
fn formatted(x: f64, format: &str) -> Cell {
    if format.split('"').step_by(2).any(|part| part.replace("\\%", "").contains('%')) {
        return Cell::shown(100.0 * x, "%");
    }
    let digits_end = format.split('"').next().and_then(|plain| plain.rfind(['0', '#', '?'])).map(|last| last + 1);
    let after = digits_end.map(|end| &format[end..]).or(format.strip_prefix("General")).unwrap_or_default();
    Cell::shown(x, &after.split('_').next().unwrap_or_default().replace(['"', '\\'], ""))
}

/// Cell by cell, since a range would be as large as its farthest cell makes it.
fn xlsx(bytes: &[u8]) -> Result<Vec<(String, Grid)>, Fault> {
    let mut book = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let (mut sheets, mut room) = (Vec::new(), Room::default());
    let worksheets = book.sheets_metadata().iter().filter(|sheet| sheet.typ == calamine::SheetType::WorkSheet);
    for name in worksheets.take(200).map(|sheet| sheet.name.clone()).collect::<Vec<_>>() {
        let mut grid = Grid::default();
        let mut cells = book.worksheet_cells_reader(&name).map_err(damaged)?;
        while let Some((own, style)) = cells.next_cell_with_style_id().map_err(damaged)? {
            let format = cells.styles().get(style).and_then(|style| style.number_format.as_ref());
            let format = format.and_then(|own| own.format_code.split(';').next()).unwrap_or_default();
            let cell = match own.get_value() {
                DataRef::Empty => Cell::Empty,
                DataRef::Int(x) => Cell::Number(*x as f64),
                DataRef::Float(x) if !x.is_finite() => Cell::of(&x.to_string()),
                DataRef::Float(x) => formatted(*x, format),
                DataRef::String(text) => Cell::of(text),
                DataRef::SharedString(text) => Cell::of(text),
                DataRef::Bool(flag) => Cell::of(&flag.to_string()),
                DataRef::Error(fault) => Cell::of(&fault.to_string()),
                DataRef::DateTime(_) | DataRef::DateTimeIso(_) | DataRef::DurationIso(_) => Cell::Time,
            };
            let (row, column) = own.get_position();
            grid.put((row as usize).saturating_add(1), column as usize, cell, &mut room)?;
        }
        // A formula that was never computed has no value, and must not pass for an empty cell.
        drop(cells);
        let mut formulas = book.worksheet_cells_reader(&name).map_err(damaged)?;
        while let Some(formula) = formulas.next_formula().map_err(damaged)? {
            let (row, column) = formula.get_position();
            let own = grid.rows.binary_search_by_key(&(row as usize).saturating_add(1), |row| row.number);
            let is_blank = !own.is_ok_and(|index| !grid.rows[index].cell(column as usize).is_empty());
            if is_blank && !formula.get_value().is_empty() && !formula.get_value().contains("\"\"") {
                return Err(error!(
                    "bad_cell.formula",
                    sheet = name,
                    row = f64::from(row) + 1.0,
                    column = f64::from(column) + 1.0
                ));
            }
        }
        sheets.push((name, grid));
    }
    Ok(sheets)
}
