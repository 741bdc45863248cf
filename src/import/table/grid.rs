//! Rows of cells, and the numbers in them.

use super::Separator;
use crate::diagnostic::{Fault, error, note, warning};
use crate::limits;
use crate::message::excerpt;
use crate::numeric::typed::{self, DecimalSign, Typed};
use crate::units::Unit;
use std::borrow::Cow;

#[derive(Clone, Debug, PartialEq)]
pub enum Cell {
    Empty,
    Text(Box<str>),
    Number(f64),
    /// A workbook's number whose format shows a unit, or per cent.
    Shown(Box<(f64, String)>),
    /// A workbook's date or time.
    Time,
}

/// A unit as instruments log it.
pub fn plain_unit(text: &str) -> &str {
    let coupled = ["DC", "AC"].iter().find_map(|kind| text.strip_suffix(kind)).map(str::trim_end);
    match coupled.filter(|unit| unit.ends_with(['V', 'A'])).unwrap_or(text) {
        "OHM" | "OHMS" | "Ohms" | "ohms" => "Ω",
        "HZ" => "Hz",
        unit => unit,
    }
}

/// 2026-03-01, 1.3.2026, 01/03/26, 12:30:05, and what starts like them.
pub fn is_time(text: &str) -> bool {
    let text = text.trim_start_matches('[');
    let is_digits = |part: &str| (1..=4).contains(&part.len()) && part.bytes().all(|byte| byte.is_ascii_digit());
    let first = text.split([' ', 'T', '_']).next().unwrap_or_default().trim_end_matches(['.', ',', ']']);
    let is_date = |sign| {
        let parts: Vec<&str> = first.splitn(4, sign).collect();
        matches!(parts[..], [a, b, c] if is_digits(a) && is_digits(c) && !b.is_empty() && (b.len() < 3 || b.len() == 3 && !is_digits(b)))
    };
    let is_clock =
        first.split_once(':').is_some_and(|(hour, rest)| is_digits(hour) && rest.get(..2).is_some_and(is_digits));
    is_clock || ['-', '.', '/'].into_iter().any(is_date)
}

impl Cell {
    pub fn of(text: &str) -> Self {
        // Spreadsheets keep a cell as text by ="…" or by an apostrophe.
        let text = text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}' | '\u{200e}'));
        let guarded = text.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"')).or(text.strip_prefix('\''));
        match guarded.unwrap_or(text) {
            "" => Self::Empty,
            text => Self::Text(text.into()),
        }
    }

    /// A workbook's number, and what its format shows after it.
    pub fn shown(x: f64, after: &str) -> Self {
        match after.trim() {
            unit if !unit.is_empty() && Unit::is_known(unit) => Self::Shown((x, unit.to_owned()).into()),
            _ => Self::Number(x),
        }
    }

    pub fn text(&self) -> Cow<'_, str> {
        match self {
            Self::Empty => "".into(),
            Self::Text(text) => Cow::Borrowed(text),
            Self::Number(x) => x.to_string().into(),
            Self::Shown(own) => format!("{} {}", own.0, own.1).into(),
            Self::Time => "––:––".into(),
        }
    }

    pub fn is_empty(&self) -> bool {
        *self == Self::Empty
    }

    pub fn is_time(&self) -> bool {
        matches!(self, Self::Time) || matches!(self, Self::Text(text) if is_time(text))
    }

    /// A number, perhaps with a unit.
    pub fn is_number(&self) -> bool {
        match self {
            Self::Text(text) => {
                typed::alone(text).is_some_and(|(own, _)| own.rest.is_empty() || Unit::is_known(plain_unit(own.rest)))
            }
            other => matches!(other, Self::Number(_) | Self::Shown(_)),
        }
    }
}

#[derive(Clone)]
pub struct Row {
    /// As the file counts it, from 1.
    pub number: usize,
    pub cells: Vec<Cell>,
}

impl Row {
    pub fn cell(&self, column: usize) -> &Cell {
        self.cells.get(column).unwrap_or(&Cell::Empty)
    }

    pub fn filled(&self) -> impl Iterator<Item = &Cell> {
        self.cells.iter().filter(|cell| !cell.is_empty())
    }

    pub fn texts(&self) -> Vec<String> {
        self.cells.iter().map(|cell| cell.text().into_owned()).collect()
    }

    pub fn label(&self) -> String {
        self.filled().take(8).map(Cell::text).collect::<Vec<_>>().join(" ")
    }

    pub fn not_a_number(&self, column: usize) -> Fault {
        let text = excerpt(&self.cell(column).text());
        error!("bad_cell", row = self.number, column = column + 1, text = text).at_line(self.number, column + 1)
    }
}

/// The rows that hold something.
#[derive(Default)]
pub struct Grid {
    pub rows: Vec<Row>,
}

/// Counts cells as they are stored, so that a small file cannot unfold into a huge table.
#[derive(Default)]
pub struct Room {
    cells: usize,
    bytes: usize,
}

impl Grid {
    /// Rows come in order, and are counted from 1; columns from 0.
    pub fn put(&mut self, number: usize, column: usize, cell: Cell, room: &mut Room) -> Result<(), Fault> {
        if cell.is_empty() {
            return Ok(());
        } else if self.rows.last().is_none_or(|row| row.number != number) {
            self.rows.push(Row { number, cells: Vec::new() });
        }
        let last = self.rows.len() - 1;
        let cells = &mut self.rows[last].cells;
        room.cells = room.cells.saturating_add(column.saturating_sub(cells.len()).saturating_add(1));
        room.bytes += if let Cell::Text(text) = &cell { text.len() / 3 } else { 0 };
        limits::CELLS.check(room.cells).and(limits::FILE_BYTES.check(room.bytes))?;
        limits::READINGS.check(last.saturating_sub(1000))?;
        cells.resize(cells.len().max(column + 1), Cell::Empty);
        cells[column] = cell;
        Ok(())
    }
}

/// Reads the numbers of one table, by the decimal sign that the whole of it shows.
#[derive(Default)]
pub struct Numbers {
    pub sign: DecimalSign,
    is_settled: bool,
    is_chosen: bool,
    /// The first number that could be read two ways: its text, the value taken, and the other.
    doubtful: Option<(String, f64, f64)>,
}

fn without_plus_minus(text: &str) -> &str {
    ["±", "+/-", "+/−", "+-"].iter().find_map(|sign| text.strip_prefix(sign)).unwrap_or(text)
}

impl Numbers {
    pub fn settle<'a>(
        cells: impl Iterator<Item = &'a Cell>,
        chosen: Option<DecimalSign>,
        separator: Option<Separator>,
    ) -> Self {
        let texts =
            cells.filter_map(|cell| if let Cell::Text(text) = cell { Some(without_plus_minus(text)) } else { None });
        let (sign, is_settled) = typed::settle(texts);
        // Semicolons part the cells where the comma is the decimal sign.
        let is_settled = is_settled || (sign == DecimalSign::Comma && separator == Some(Separator::Semicolon));
        Self { sign: chosen.unwrap_or(sign), is_settled, is_chosen: chosen.is_some(), doubtful: None }
    }

    pub fn is_settled(&self) -> bool {
        self.is_settled || self.is_chosen
    }

    pub fn in_text<'a>(&mut self, text: &'a str) -> Option<Typed<'a>> {
        let text = without_plus_minus(text);
        if self.is_chosen {
            return typed::leading(text, self.sign);
        }
        let (typed, other) = typed::within(text, self.is_settled.then_some(self.sign))?;
        if let (None, Some(other)) = (&self.doubtful, other) {
            self.doubtful = Some((excerpt(text), typed.value, other));
        }
        Some(typed)
    }

    pub fn read<'a>(&mut self, cell: &'a Cell) -> Option<Typed<'a>> {
        match cell {
            Cell::Text(text) => self.in_text(text).map(|own| Typed { rest: plain_unit(own.rest), ..own }),
            Cell::Number(value) => Some(Typed { value: *value, u: None, rest: "" }),
            Cell::Shown(own) => Some(Typed { value: own.0, u: None, rest: &own.1 }),
            Cell::Empty | Cell::Time => None,
        }
    }

    pub fn remark(&mut self) -> Option<Fault> {
        let (text, value, other) = self.doubtful.take()?;
        Some(match (value.abs() < other.abs(), self.sign) {
            (true, _) => warning!("ambiguous_number", text = text, value = value, other = other),
            (_, DecimalSign::Point) => note!("ambiguous_number.grouped", text = text, value = value, other = other),
            _ => warning!("ambiguous_number.grouped", text = text, value = value, other = other),
        })
    }
}

/// What a number in one unit is multiplied by to be in another.
pub fn conversion(from: &str, to: &str) -> Option<f64> {
    if from == to { Some(1.0) } else { Unit::parse(from).ok()?.conversion(&Unit::parse(to).ok()?) }
}
