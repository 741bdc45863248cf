//! Plain text, with tables in aligned columns.

use super::block::{Block, Cell, Document, Table, one_line, typed};
use crate::message::Language;

fn width(text: &str) -> usize {
    text.chars().count()
}

fn underlined(text: &str, rule: &str) -> String {
    format!("{}\n{}", one_line(text), rule.repeat(width(text).min(100)))
}

fn table(table: &Table, language: Language) -> String {
    let text = |cell: &Cell| one_line(&cell.text(language));
    // A heading of several words takes two lines, so that a budget fits a terminal.
    let split = |head: String| match head.split_once(' ') {
        Some((first, rest)) if width(&head) > 12 => (first.to_owned(), rest.to_owned()),
        _ => (String::new(), head),
    };
    let (upper, lower): (Vec<String>, Vec<String>) = table.head.iter().map(text).map(split).unzip();
    let mut rows = vec![upper, lower];
    rows.extend(table.rows.iter().map(|row| row.iter().map(text).collect()));
    let widest = |column: usize| rows.iter().map(|row| width(&row[column])).max().unwrap_or(0);
    let columns: Vec<(usize, bool)> = (0..table.head.len()).map(|i| (widest(i), table.is_numeric(i))).collect();
    rows.insert(2, columns.iter().map(|(width, _)| "-".repeat(*width)).collect());
    let line = |row: &Vec<String>| {
        let cells = row.iter().zip(&columns).map(|(cell, &(full, is_numeric))| {
            let room = " ".repeat(full - width(cell));
            if is_numeric { room + cell } else { format!("{cell}{room}") }
        });
        cells.collect::<Vec<_>>().join("  ").trim_end().to_owned()
    };
    rows.iter().map(line).filter(|line| !line.is_empty()).collect::<Vec<_>>().join("\n")
}

fn facts(facts: &[(Cell, String)], language: Language) -> String {
    let widest = facts.iter().map(|(term, _)| width(&term.text(language))).max().unwrap_or(0);
    let line = |(term, said): &(Cell, String)| {
        let term = term.text(language);
        format!("{term}{}{}", " ".repeat(widest + 2 - width(&term)), one_line(said))
    };
    facts.iter().map(line).collect::<Vec<_>>().join("\n")
}

pub fn write(document: &Document) -> String {
    let blocks = document.blocks.iter().map(|block| match block {
        Block::Heading(text) => underlined(text, "-"),
        Block::Subheading(text) | Block::Paragraph(text) | Block::Statement { text, .. } | Block::Source(text) => {
            text.trim_end().to_owned()
        }
        Block::Chart(_) => String::new(),
        Block::Facts(list) => facts(list, document.language),
        Block::Table(own) | Block::Budget { table: own, .. } => table(own, document.language),
        Block::Equations(lines) => typed(lines),
    });
    let title = (!document.title.is_empty()).then(|| underlined(&document.title, "="));
    title.into_iter().chain(blocks.filter(|text| !text.is_empty())).collect::<Vec<_>>().join("\n\n") + "\n"
}
