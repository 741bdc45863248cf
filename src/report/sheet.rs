//! CSV and xlsx: each budget as a plain table of unrounded numbers, and then the rest of the report.

use super::block::{Block, Cell, Document, harmless, typed};
use super::tables::{self, head};
use crate::analysis::Analysis;
use crate::diagnostic::{Error, error};
use crate::message::{Language, say};
use crate::model::Model;
use rust_xlsxwriter::{Format, Workbook, XlsxError};

type Rows = Vec<Vec<Cell>>;

/// The most characters that a cell of Excel holds, halved for those that take two UTF-16 units.
const CELL_LENGTH: usize = 16_000;

fn text(text: &str) -> Cell {
    Cell::Text(text.to_owned())
}

/// (input, its correlation with every input), between whole inputs rather than between their readings alone.
fn correlation_columns(model: &Model) -> Vec<(usize, Vec<Cell>)> {
    let mut columns = Vec::new();
    for group in &model.groups {
        let part = |index: usize| {
            Some(group.correlated_u(&model.inputs[index]) / model.inputs[index].u).filter(|x| x.is_finite())
        };
        for (&i, row) in group.members.iter().zip(&group.correlation) {
            let mut column = vec![Cell::EMPTY; model.inputs.len()];
            for (&j, r) in group.members.iter().zip(row) {
                let weight = part(i).unwrap_or(0.0) * part(j).unwrap_or(0.0);
                column[j] = Cell::places(if i == j { 1.0 } else { r * weight }, 3);
            }
            columns.push((i, column));
        }
    }
    columns.sort_by_key(|(index, _)| *index);
    columns
}

/// The printed budget, with all that is needed to compute u_c again from the table alone.
fn budget(analysis: &Analysis, output: usize) -> Rows {
    let (model, language) = (&analysis.model, analysis.language);
    let correlations = correlation_columns(model);
    let keys = [
        "quantity",
        "description",
        "estimate",
        "unit",
        "u",
        "distribution",
        "dof",
        "sensitivity",
        "contribution",
        "share",
    ];
    let mut rows = vec![head(&keys, language)];
    rows[0].extend(correlations.iter().map(|(index, _)| Cell::Text(format!("r({})", model.inputs[*index].name))));
    let printed = tables::budget(analysis, output).rows;
    let (last, own) = (printed.len() - 1, &model.outputs[output]);
    for (index, cells) in printed.into_iter().enumerate() {
        let Ok([name, value, u, unit, family, dof, c, contribution, share]) = <[Cell; 9]>::try_from(cells) else {
            continue;
        };
        let dof = if matches!(dof, Cell::Infinity) { Cell::EMPTY } else { dof };
        let mut row = match model.inputs.get(index) {
            Some(input) => vec![name, text(&input.description), value, unit, u, family, dof, c],
            None if index == last => {
                vec![name, text(&own.description), value, unit, u, text(&language.word("report.sheet.result")), dof, c]
            }
            // The second-order terms are one more quantity, which enters as it is.
            None => {
                let (zero, one) = (Cell::short(0.0, 1), Cell::short(1.0, 1));
                vec![text("second_order"), name, zero, text(&own.unit), contribution.clone(), family, dof, one]
            }
        };
        row.extend([contribution, share]);
        row.extend(correlations.iter().map(|(_, column)| column.get(index).cloned().unwrap_or(Cell::EMPTY)));
        rows.push(row);
    }
    rows
}

/// (the budgets, everything else)
fn sheets(document: &Document, analysis: &Analysis) -> (Vec<Rows>, Rows) {
    let lines = |all: &str| all.lines().map(|line| vec![text(line)]).collect::<Rows>();
    let (mut budgets, mut rest) = (Vec::new(), lines(&document.title));
    let mut blocks = document.blocks.iter().peekable();
    while let Some(block) = blocks.next() {
        match block {
            Block::Heading(_) if matches!(blocks.peek(), Some(Block::Budget { .. })) => rest.push(Vec::new()),
            Block::Heading(own) | Block::Subheading(own) => rest.extend([Vec::new(), vec![text(own)]]),
            Block::Paragraph(own) | Block::Statement { text: own, .. } | Block::Source(own) => rest.extend(lines(own)),
            Block::Facts(facts) => rest.extend(facts.iter().map(|(term, said)| vec![term.clone(), text(said)])),
            Block::Table(table) => rest.extend([&table.head].into_iter().chain(&table.rows).cloned()),
            Block::Budget { output, .. } => budgets.push(budget(analysis, *output)),
            Block::Equations(equations) => rest.extend(lines(&typed(equations))),
            Block::Chart(_) => {}
        }
    }
    rest.dedup_by(|a, b| a.is_empty() && b.is_empty());
    (budgets, rest)
}

fn failure(cause: impl ToString, language: Language) -> Error {
    Error::new([error!("export", cause = cause.to_string())], language)
}

pub fn csv(document: &Document, analysis: &Analysis) -> Result<String, Error> {
    let (language, (budgets, rest)) = (document.language, sheets(document, analysis));
    let sign = language.word("term.decimal_sign");
    let field = |cell: &Cell| match cell {
        Cell::Number { exact, .. } => format!("{:?}", exact + 0.0).trim_end_matches(".0").replace('.', &sign),
        _ => {
            // An apostrophe keeps a spreadsheet from taking the text for a formula.
            let text = cell.text(language);
            if text.trim_start().starts_with(['=', '+', '-', '@', '\'']) { format!("'{text}") } else { text }
        }
    };
    let rows: Rows = budgets.into_iter().flat_map(|rows| rows.into_iter().chain([Vec::new()])).chain(rest).collect();
    let width = rows.iter().map(Vec::len).max().unwrap_or(0);
    // Every text is quoted, or a spreadsheet that splits at another sign could find a formula within it.
    let mut builder = csv::WriterBuilder::new();
    builder.delimiter(if sign == "," { b';' } else { b',' }).quote_style(csv::QuoteStyle::NonNumeric);
    // Without the byte order mark, Excel does not read UTF-8.
    let mut writer = builder.from_writer("\u{feff}".as_bytes().to_vec());
    for row in rows {
        let fields = row.iter().map(field).chain(std::iter::repeat(String::new())).take(width);
        writer.write_record(fields).map_err(|cause| failure(cause, language))?;
    }
    let bytes = writer.into_inner().map_err(|cause| failure(cause, language))?;
    String::from_utf8(bytes).map_err(|cause| failure(cause, language))
}

fn add_sheet(book: &mut Workbook, name: &str, rows: &Rows, language: Language) -> Result<(), XlsxError> {
    let sheet = book.add_worksheet().set_name(name)?;
    sheet.set_row_format(0, &Format::new().set_bold())?;
    let mut line = 0;
    for row in rows {
        let mut height = 1;
        for (column, cell) in (0..).zip(row) {
            if let Cell::Number { exact, .. } = cell {
                sheet.write_number(line, column, *exact)?;
                continue;
            }
            // What is too long for a cell goes on in those below.
            let characters: Vec<char> = harmless(&cell.text(language)).chars().collect();
            for (below, part) in (0..).zip(characters.chunks(CELL_LENGTH)) {
                sheet.write_string(line + below, column, String::from_iter(part))?;
                height = height.max(below + 1);
            }
        }
        line += height;
    }
    sheet.set_autofit_max_width(280).autofit();
    Ok(())
}

pub fn xlsx(document: &Document, analysis: &Analysis) -> Result<Vec<u8>, Error> {
    let (language, (budgets, rest)) = (document.language, sheets(document, analysis));
    let named =
        (1usize..).zip(budgets).map(|(number, rows)| (say!(language, "report.sheet.budget", number = number), rows));
    let mut book = Workbook::new();
    let mut named = named.chain([(language.word("report.sheet.report"), rest)]);
    let added = named.try_for_each(|(name, rows)| add_sheet(&mut book, &name, &rows, language));
    added.and_then(|()| book.save_to_buffer()).map_err(|cause| failure(cause, language))
}
