//! Markdown, with GitHub's tables.

use super::block::{Block, Cell, Document, Table, one_line, typed};
use crate::message::Language;

/// One line of text, in which nothing is markup: no emphasis, element, link, formula or list.
fn escape(text: &str) -> String {
    let mut escaped = String::new();
    let text = one_line(text);
    let text = text.trim();
    for (at, c) in text.char_indices() {
        let (before, after) = (&text[..at], &text[at + c.len_utf8()..]);
        let ends_word = after.is_empty() || after.starts_with(' ');
        let is_markup = match c {
            '\\' | '`' | '*' | '_' | '[' | ']' | '<' | '>' | '|' | '#' | '&' | '~' | '$' | '^' | '{' | '}' | '@' => {
                true
            }
            '-' | '+' | '=' => before.is_empty(),
            ':' => !ends_word,
            '.' | ')' => before.ends_with("www") || (ends_word && before.bytes().all(|byte| byte.is_ascii_digit())),
            _ => false,
        };
        escaped.extend(is_markup.then_some('\\').into_iter().chain([c]));
    }
    escaped
}

fn fenced(text: &str, syntax: &str) -> String {
    let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest.max(2) + 1);
    format!("{fence}{syntax}\n{}\n{fence}", text.trim_end())
}

fn table(table: &Table, language: Language) -> String {
    let line = |cells: Vec<String>| format!("| {} |", cells.join(" | "));
    let row = |cells: &Vec<Cell>| line(cells.iter().map(|cell| escape(&cell.text(language))).collect());
    let rule = (0..table.head.len()).map(|column| if table.is_numeric(column) { "--:" } else { ":--" }.to_owned());
    let lines = [row(&table.head), line(rule.collect())].into_iter().chain(table.rows.iter().map(row));
    lines.collect::<Vec<_>>().join("\n")
}

pub fn write(document: &Document) -> String {
    let language = document.language;
    let fact = |(term, said): &(Cell, String)| format!("- {}: {}", escape(&term.text(language)), escape(said));
    let blocks = document.blocks.iter().map(|block| match block {
        Block::Heading(text) => format!("## {}", escape(text)),
        Block::Subheading(text) => format!("### {}", escape(text)),
        Block::Paragraph(text) => text.lines().map(escape).collect::<Vec<_>>().join("\n"),
        Block::Statement { text, .. } => format!("**{}**", escape(text)),
        Block::Chart(_) => String::new(),
        Block::Facts(list) => list.iter().map(fact).collect::<Vec<_>>().join("\n"),
        Block::Table(own) | Block::Budget { table: own, .. } => table(own, language),
        Block::Equations(lines) => fenced(&typed(lines), "text"),
        Block::Source(source) => fenced(source, "toml"),
    });
    let title = (!document.title.is_empty()).then(|| format!("# {}", escape(&document.title)));
    title.into_iter().chain(blocks.filter(|text| !text.is_empty())).collect::<Vec<_>>().join("\n\n") + "\n"
}
