//! From a diagnostic's key, or its span in the equations, to a line and column of the file.

use crate::diagnostic::Fault;
use std::ops::Range;
use toml_edit::{Item, TableLike};

/// (line, column) of a byte, counted from 1.
pub fn position(text: &str, offset: usize) -> (usize, usize) {
    let before = &text[..(0..=offset.min(text.len())).rev().find(|&end| text.is_char_boundary(end)).unwrap_or(0)];
    (before.matches('\n').count() + 1, before.rsplit('\n').next().unwrap_or_default().chars().count() + 1)
}

/// The deepest key along `path` that the file has, and its item if that is the whole path.
fn find<'a>(table: &'a dyn TableLike, path: &[String]) -> Option<(Range<usize>, Option<&'a Item>)> {
    let (first, rest) = path.split_first()?;
    let typed = table.iter().map(|(key, _)| key).find(|key| key.eq_ignore_ascii_case(first));
    let (key, item) = table.get_key_value(first).or_else(|| table.get_key_value(typed?))?;
    let listed = || {
        let (index, rest) = rest.split_first()?;
        let entry = item.get(index.parse::<usize>().ok()?)?;
        entry.as_table_like().and_then(|table| find(table, rest)).or(Some((entry.span()?, None)))
    };
    let deeper = item.as_table_like().map_or_else(listed, |table| find(table, rest));
    deeper.or(Some((key.span()?, rest.is_empty().then_some(item))))
}

/// Gives each diagnostic its place in a TOML source. In JSON, places stay those within the equations.
pub fn locate(source: &str, faults: &mut [Fault]) {
    if faults.iter().all(|fault| fault.key.is_empty()) {
        return;
    }
    let Ok(document) = super::parse_toml(super::without_mark(source)) else { return };
    let source = document.raw();
    // Counting lines takes as long as the file; nobody reads the place of the fiftieth note.
    for fault in faults.iter_mut().take(50) {
        let Some((key, item)) = find(document.as_table(), &fault.key) else { continue };
        let in_equations = || {
            let (span, raw) = (fault.span?, item?.span()?);
            let lines: Vec<&str> = item?.as_str()?.lines().take(span.line).collect();
            let (mut start, mut end) = (raw.start, raw.start);
            for line in &lines {
                start = end + source[end..raw.end].find(line)?;
                end = start + line.len();
            }
            let (line, column) = position(source, start);
            Some((line, column + span.column - 1))
        };
        let (line, column) = in_equations().unwrap_or_else(|| position(source, key.start));
        (fault.line, fault.column) = (Some(line), Some(column));
    }
}
