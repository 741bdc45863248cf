//! One HTML file, with MathML equations and SVG charts. It has no script, and loads nothing.

use super::block::{Block, Cell, Document, Table};
use crate::message::Language;
use crate::typeset::mathml::{classed, element, escape};
use crate::typeset::{self, MathMl, name_parts};

const HEAD: &str = r#"<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">"#;

/// In plain elements, which a word processor keeps when a table is pasted.
fn name(name: &str) -> String {
    let (base, index) = name_parts(name);
    element("i", &escape(&base)) + &index.map(|index| element("sub", &escape(&index))).unwrap_or_default()
}

fn cell(cell: &Cell, language: Language) -> String {
    if let Cell::Name(own) = cell { name(own) } else { escape(&cell.text(language)) }
}

fn table(table: &Table, class: &str, language: Language) -> String {
    let classes: Vec<&str> =
        (0..table.head.len()).map(|i| if table.is_numeric(i) { "number" } else { "text" }).collect();
    let row = |tag, cells: &[Cell]| {
        let cells = cells.iter().zip(&classes).map(|(own, class)| classed(tag, class, &cell(own, language)));
        element("tr", &cells.collect::<String>()) + "\n"
    };
    let body: String = table.rows.iter().map(|cells| row("td", cells)).collect();
    classed("table", class, &(element("thead", &row("th", &table.head)) + &element("tbody", &body)))
}

pub fn write(document: &Document) -> String {
    let language = document.language;
    let fact = |(term, said): &(Cell, String)| element("dt", &cell(term, language)) + &element("dd", &escape(said));
    let equation = |(typed, equation): &(String, _)| match typeset::equation(equation, &MathMl, language) {
        Some(parts) => classed("p", "equation", &MathMl::line(&parts)),
        None => element("pre", &escape(typed)),
    };
    let blocks = document.blocks.iter().map(|block| match block {
        Block::Heading(text) => element("h2", &escape(text)),
        Block::Subheading(text) => element("h3", &escape(text)),
        Block::Paragraph(text) => element("p", &escape(text)),
        Block::Statement { text, .. } => {
            let named = text.split_once(" = ").map(|(own, rest)| format!("{} = {}", name(own), escape(rest)));
            classed("p", "statement", &named.unwrap_or_else(|| escape(text)))
        }
        Block::Facts(facts) => element("dl", &facts.iter().map(fact).collect::<String>()),
        Block::Table(own) => table(own, "table", language),
        Block::Budget { table: own, .. } => table(own, "budget", language),
        Block::Equations(equations) => equations.iter().map(equation).collect(),
        Block::Chart(chart) => {
            element("figure", &(chart.svg.clone() + &element("figcaption", &escape(&chart.caption))))
        }
        Block::Source(source) => format!(r#"<pre id="measurand-model">{}</pre>"#, escape(source)),
    });
    let (code, style, body) = (language.code(), include_str!("report.css"), blocks.collect::<Vec<_>>().join("\n"));
    let (heading, title) = match escape(&document.title) {
        title if title.is_empty() => (title, language.word("report.untitled")),
        title => (element("h1", &title), title),
    };
    format!(
        "<!doctype html>\n<html lang=\"{code}\">\n{HEAD}\n<title>{title}</title>\n<style>\n{style}</style>\n<main>\n{heading}\n{body}\n</main>\n</html>\n"
    )
}
