//! A document as blocks that belong to no format. Each format is one function of them.

use super::chart::Chart;
use crate::message::Language;
use crate::numeric::decimal::{Decimal, Rounding};
use crate::syntax::Equation;

pub struct Document {
    pub title: String,
    pub language: Language,
    pub blocks: Vec<Block>,
}

pub enum Block {
    Heading(String),
    Subheading(String),
    Paragraph(String),
    /// A result: `text` in full, and its parts where it is of the form y ± U.
    Statement {
        text: String,
        parts: Option<Stated>,
    },
    /// Terms, each with what is said of it.
    Facts(Vec<(Cell, String)>),
    Table(Table),
    /// An output's budget, which spreadsheets lay out in their own way.
    Budget {
        output: usize,
        table: Table,
    },
    /// The model's equations, each as typed and as parsed.
    Equations(Vec<(String, Equation)>),
    /// Only HTML draws it.
    Chart(Chart),
    /// The model file.
    Source(String),
}

pub struct Stated {
    pub name: String,
    pub value: Decimal,
    pub expanded: Decimal,
    pub unit: String,
}

pub struct Table {
    pub head: Vec<Cell>,
    pub rows: Vec<Vec<Cell>>,
}

impl Table {
    /// Whether a column holds numbers, which are set to the right.
    pub fn is_numeric(&self, column: usize) -> bool {
        self.rows.iter().any(|row| matches!(row.get(column), Some(Cell::Number { .. } | Cell::Infinity)))
    }
}

#[derive(Clone)]
pub enum Cell {
    Text(String),
    /// The name of a quantity.
    Name(String),
    /// Spreadsheets take it unrounded.
    Number {
        exact: f64,
        shown: Decimal,
    },
    Infinity,
}

impl Cell {
    pub const EMPTY: Self = Self::Text(String::new());

    fn finite(exact: f64, round: impl Fn() -> Decimal) -> Self {
        match exact {
            f64::INFINITY => Self::Infinity,
            _ if exact.is_finite() => Self::Number { exact, shown: round() },
            _ => Self::EMPTY,
        }
    }

    pub fn significant(x: f64, digits: usize) -> Self {
        Self::finite(x, || Decimal::significant(x, digits, Rounding::Nearest))
    }

    /// To at most so many significant digits.
    pub fn short(x: f64, digits: usize) -> Self {
        Self::finite(x, || Decimal::significant(x, digits, Rounding::Nearest).trimmed())
    }

    pub fn places(x: f64, places: i32) -> Self {
        Self::finite(x, || Decimal::at_place(x, -places))
    }

    /// A value, to the last place of its uncertainty when that has so many digits (JCGM 100 7.2.6).
    pub fn estimate(value: f64, u: f64, digits: usize) -> Self {
        match Decimal::significant(u, digits, Rounding::Nearest) {
            u if u.is_zero() => Self::short(value, 15),
            _ if value == 0.0 => Self::short(value, 1),
            u => Self::places(value, -u.place),
        }
    }

    pub fn text(&self, language: Language) -> String {
        match self {
            Self::Text(text) | Self::Name(text) => text.clone(),
            Self::Number { shown, .. } => language.digits(&shown.readable()),
            Self::Infinity => "∞".into(),
        }
    }
}

/// Whether a character could steer a terminal, or reorder the digits about it.
pub fn is_unsafe(c: char) -> bool {
    (c.is_control() && c != '\n' && c != '\t') || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// The text with such characters replaced by U+FFFD.
pub fn harmless(text: &str) -> String {
    text.replace("\r\n", "\n").replace(is_unsafe, "\u{fffd}")
}

/// The equations as typed, one a line.
pub fn typed(equations: &[(String, Equation)]) -> String {
    equations.iter().map(|(line, _)| line.as_str()).collect::<Vec<_>>().join("\n")
}

pub fn one_line(text: &str) -> String {
    text.replace("\r\n", " ").replace(['\n', '\t'], " ")
}
