//! The cells of an OpenDocument spreadsheet. calamine unfolds repeated rows before they can be counted, so the XML is
//! walked here.

use super::grid::{Cell, Grid, Room};
use super::workbook::damaged;
use crate::diagnostic::Fault;
use crate::import::formula::without_entities;
use crate::numeric::typed;
use quick_xml::events::{BytesStart, Event};

fn attribute(element: &BytesStart, name: &str) -> Option<String> {
    Some(without_entities(&element.try_get_attribute(name).ok()??.value))
}

fn repeats(element: &BytesStart, name: &str) -> usize {
    attribute(element, name).and_then(|count| count.parse().ok()).unwrap_or(1).max(1)
}

/// None for text, which is the element's content.
fn value(element: &BytesStart) -> Option<Cell> {
    let number = || attribute(element, "office:value")?.parse::<f64>().ok().filter(|x| x.is_finite());
    match attribute(element, "office:value-type")?.as_str() {
        _ if attribute(element, "calcext:value-type").is_some_and(|kind| kind == "error") => None,
        "float" | "currency" => number().map(Cell::Number),
        "percentage" => number().map(|x| Cell::shown(100.0 * x, "%")),
        "date" | "time" => Some(Cell::Time),
        _ => attribute(element, "office:string-value").filter(|text| !text.is_empty()).map(|text| Cell::of(&text)),
    }
}

pub fn read(content: &str) -> Result<Vec<(String, Grid)>, Fault> {
    let mut reader = quick_xml::Reader::from_str(content);
    reader.config_mut().expand_empty_elements = true;
    let (mut sheets, mut room) = (Vec::<(String, Grid)>::new(), Room::default());
    let (mut row, mut rows, mut column, mut columns) = (1usize, 1, 0usize, 1);
    let (mut cells, mut cell, mut text) = (Vec::new(), None, String::new());
    loop {
        match reader.read_event().map_err(damaged)? {
            Event::Start(element) => match element.name().as_ref() {
                "table:table" => {
                    sheets.push((attribute(&element, "table:name").unwrap_or_default(), Grid::default()));
                    row = 1;
                }
                "table:table-row" => (rows, column) = (repeats(&element, "table:number-rows-repeated"), 0),
                "table:table-cell" | "table:covered-table-cell" => {
                    (columns, cell) = (repeats(&element, "table:number-columns-repeated"), value(&element));
                    text.clear();
                }
                "office:annotation" => _ = reader.read_to_end(element.name()).map_err(damaged)?,
                "text:p" | "text:s" | "text:tab" | "text:line-break" => text.push(' '),
                _ => {}
            },
            Event::Text(part) => text += &part,
            Event::GeneralRef(name) => text += &without_entities(&format!("&{};", &*name)),
            Event::End(element) => match (element.name().as_ref(), sheets.last_mut()) {
                ("table:table-cell" | "table:covered-table-cell", _) => {
                    let own = match cell.take() {
                        Some(Cell::Number(x)) => {
                            Cell::shown(x, typed::alone(&text).map_or("", |(shown, _)| shown.rest))
                        }
                        value => value.unwrap_or_else(|| Cell::of(&text)),
                    };
                    let end = column.saturating_add(columns);
                    cells.extend((!own.is_empty()).then_some((column..end, own)));
                    column = end;
                }
                ("table:table-row", Some((_, grid))) => {
                    let end = row.saturating_add(rows);
                    for number in (row..end).take_while(|_| !cells.is_empty()) {
                        for (span, own) in &cells {
                            span.clone().try_for_each(|column| grid.put(number, column, own.clone(), &mut room))?;
                        }
                    }
                    cells.clear();
                    row = end;
                }
                _ => {}
            },
            Event::Eof => return Ok(sheets),
            _ => {}
        }
    }
}
