//! Text to cells: which sign parts them, and the parting.

use super::grid::{Cell, Grid, Room, Row, is_time, plain_unit};
use crate::diagnostic::{Fault, error, warning};
use crate::message::excerpt;
use crate::numeric::typed;
use crate::units::Unit;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Separator {
    Tab,
    Semicolon,
    Bar,
    Comma,
    /// As in `2,43, 2,45`.
    CommaAndSpace,
    Space,
    /// One cell a line.
    None,
}

const SIGNS: [(Separator, char); 4] =
    [(Separator::Tab, '\t'), (Separator::Semicolon, ';'), (Separator::Bar, '|'), (Separator::Comma, ',')];

fn is_number(text: &str) -> bool {
    Cell::of(text).is_number()
}

/// `# remark`, but not `#DIV/0!`.
fn is_comment(line: &str) -> bool {
    line.starts_with("//") || line.strip_prefix('#').is_some_and(|rest| rest.starts_with([' ', '#', '\t']))
}

/// A line drawn under a header.
fn is_rule(line: &str) -> bool {
    (line.contains("---") || line.contains("==="))
        && line.trim_start_matches(['-', '=', '|', ':', '+', ' ']).is_empty()
        && line.trim().len() > 4
}

/// Words, each with the unit that follows it: `U [V]`, `t / s`, `2.43 V`.
fn words(line: &str) -> Vec<String> {
    let mut words: Vec<String> = Vec::new();
    for word in line.split([' ', '\t']).filter(|word| !word.is_empty()) {
        let is_open = |last: &str| {
            last.ends_with(['/', '±'])
                || (words.len() == 1 && ["+", "-", "−"].contains(&last))
                || last.matches(['[', '(', '"']).count() > last.matches([']', ')']).count() && !last.ends_with('"')
        };
        let is_unit = |last: &str| {
            typed::alone(last).is_some_and(|(own, _)| own.rest.is_empty())
                && !is_number(word)
                && Unit::is_known(plain_unit(word))
        };
        let is_header_unit = word.starts_with(['[', '(', '/']) && !word.contains(':');
        let goes_on =
            words.last().is_some_and(|last| last.len() < 200 && (is_header_unit || is_open(last) || is_unit(last)));
        match words.last_mut() {
            Some(last) if goes_on => *last += &format!(" {word}"),
            _ => words.push(word.to_owned()),
        }
    }
    words.iter().map(|word| word.trim_matches('"').to_owned()).collect()
}

/// Where each line is one number, such as `1,20` or `1 234`, it may also be two.
fn split_or_whole(header: Option<&str>, lines: &[&str], remarks: &mut Vec<Fault>) -> Separator {
    let numbers: Vec<&str> = lines.iter().copied().filter(|line| is_number(line)).collect();
    for (separator, sign) in [(Separator::Space, ' '), (Separator::Comma, ',')] {
        let parts = |line: &str| line.split(sign).filter(|part| is_number(part)).count();
        let Some(first) = numbers.first().filter(|first| parts(first) > 1) else { continue };
        if numbers.iter().any(|line| parts(line) != parts(first)) {
            continue;
        }
        let is_headed = header.is_some_and(|header| match sign {
            ' ' => words(header).len() == parts(first),
            _ => header.split(',').count() == parts(first) && !header.contains(", ") && !header.starts_with('"'),
        });
        let starts: Vec<Option<u64>> = numbers.iter().map(|line| line.split(sign).next()?.parse().ok()).collect();
        let is_counted = starts.len() > 2 && (1..).zip(&starts).all(|(count, start)| *start == Some(count));
        if is_headed && sign == ',' {
            return separator;
        } else if is_headed || is_counted {
            remarks.push(warning!("ambiguous_number.split", text = excerpt(first)));
            return separator;
        } else if sign == ' ' || first.contains('.') {
            remarks.push(warning!("ambiguous_number.whole", text = excerpt(first)));
            break;
        }
    }
    Separator::None
}

fn detect(text: &str, remarks: &mut Vec<Fault>) -> Separator {
    let shortened = |line| -> &str {
        let line: &str = str::trim_matches(line, ' ');
        line.char_indices().nth(4000).map_or(line, |(end, _)| &line[..end])
    };
    let all: Vec<&str> =
        text.lines().map(shortened).filter(|line| !line.trim().is_empty() && !is_comment(line)).take(1000).collect();
    let has_digit = |line: &&str| line.contains(|c: char| c.is_ascii_digit());
    let starts_numeric = |line: &&str| {
        line.trim_start()
            .trim_start_matches(|c| "\"+.,( ".contains(c) || typed::MINUS.contains(&c))
            .starts_with(|c: char| c.is_ascii_digit())
    };
    let mut lines: Vec<&str> = all.iter().copied().filter(has_digit).collect();
    // Titles may hold digits too, and outnumber a single line of readings.
    if lines.last().is_some_and(starts_numeric) {
        lines.retain(starts_numeric);
    }
    let most = |holds: &dyn Fn(&str) -> bool| 2 * lines.iter().filter(|line| holds(line)).count() >= lines.len();
    let unquoted = |line: &str, sign: char| line.split('"').step_by(2).any(|part| part.contains(sign));
    // Tabs at the edges, or beside another sign, only pad.
    let parts_cells = |line: &str, sign: char| match sign {
        '\t' => unquoted(line.trim(), sign) && ![";\t", "\t;", ",\t", "\t,"].iter().any(|padded| line.contains(padded)),
        _ => unquoted(line, sign),
    };
    if let Some((separator, _)) = SIGNS[..3].iter().find(|(_, sign)| most(&|line| parts_cells(line, *sign))) {
        return *separator;
    }
    let header = all.iter().copied().take_while(|line| !starts_numeric(line)).last();
    let has_comma_within = |line: &str| line.split(", ").any(|part| part.contains(',') && is_number(part));
    let commas_are_decimal =
        |line: &str| words(line).iter().all(|word| !word.contains(',') || (is_number(word) && !word.ends_with(',')));
    if header.is_some_and(|header| header.trim().contains('\t')) && most(&|line| line.contains('\t')) {
        Separator::Tab
    } else if most(&|line| is_number(line) && !is_time(line) && !line.ends_with(',')) {
        split_or_whole(header, &lines, remarks)
    } else if most(&|line| {
        line.contains(", ")
            && has_comma_within(line)
            && line.split(", ").all(|part| is_number(part) || !part.contains(','))
    }) {
        Separator::CommaAndSpace
    } else if most(&|line| line.starts_with('"') && !unquoted(line, ' ') || !commas_are_decimal(line)) {
        let is_pairs = |line: &str| {
            line.bytes().all(|byte| byte.is_ascii_digit() || byte == b',') && line.matches(',').count() % 2 == 1
        };
        remarks.extend(
            lines
                .first()
                .filter(|_| header.is_none() && most(&is_pairs))
                .map(|line| warning!("ambiguous_number.split", text = excerpt(line))),
        );
        Separator::Comma
    } else {
        Separator::Space
    }
}

fn parted(line: &str, sign: &str) -> Vec<String> {
    line.split(sign).map(str::to_owned).collect()
}

fn by_lines<'a>(lines: impl Iterator<Item = &'a str>, cells_of: impl Fn(&str) -> Vec<String>) -> Result<Grid, Fault> {
    let (mut grid, mut room) = (Grid::default(), Room::default());
    for (number, line) in (1..).zip(lines).filter(|(_, line)| !line.is_empty()) {
        cells_of(line)
            .iter()
            .enumerate()
            .try_for_each(|(column, cell)| grid.put(number, column, Cell::of(cell), &mut room))?;
    }
    Ok(grid)
}

fn by_spaces<'a>(lines: impl Iterator<Item = &'a str> + Clone) -> Result<Grid, Fault> {
    // A budget's columns are aligned by runs of spaces, and hold single ones.
    let aligned = |line: &str| line.split("  ").filter(|part| !part.trim().is_empty()).map(str::to_owned).collect();
    if super::columns::header(&by_lines(lines.clone().take(60), aligned)?.rows).is_some() {
        return by_lines(lines, aligned);
    }
    // A log may name its readings on each line, as in T=20.1 RH=45.
    let named = |word: &str| {
        word.split_once('=').filter(|(_, value)| is_number(value)).map(|(key, value)| [key, value].map(str::to_owned))
    };
    let keys = |line: &str| {
        words(line).iter().map(|word| named(word).map(|[key, _]| key).unwrap_or_default()).collect::<Vec<_>>()
    };
    let mut filled = lines.clone().filter(|line| !line.trim().is_empty());
    let header = filled.clone().last().map(keys).filter(|own| own.iter().any(|key| !key.is_empty()));
    let Some(header) = header.filter(|own| filled.all(|line| keys(line) == *own)) else {
        return by_lines(lines, words);
    };
    let mut grid = by_lines(lines, |line| {
        words(line).into_iter().map(|word| named(&word).map_or(word, |[_, value]| value)).collect()
    })?;
    grid.rows.insert(0, Row { number: 0, cells: header.iter().map(|key| Cell::of(key)).collect() });
    Ok(grid)
}

pub fn read(text: &str, chosen: Option<Separator>, remarks: &mut Vec<Fault>) -> Result<(Grid, Separator), Fault> {
    // Excel's way of naming the separator.
    let named = SIGNS.iter().find(|(_, sign)| text.trim_start_matches('"').starts_with(&format!("sep={sign}")));
    let separator = chosen.or(named.map(|(own, _)| *own)).unwrap_or_else(|| detect(text, remarks));
    let kept = text.lines().enumerate().map(|(index, line)| match line.trim_start() {
        _ if index == 0 && named.is_some() => "",
        line if is_comment(line) || line.trim_matches([',', ';']).is_empty() || is_rule(line) => "",
        _ => line,
    });
    let Some((_, sign)) = SIGNS.iter().find(|(own, _)| *own == separator) else {
        let grid = match separator {
            Separator::CommaAndSpace => by_lines(kept, |line| parted(line.trim_end().trim_end_matches(','), ", ")),
            Separator::Space => by_spaces(kept),
            _ => by_lines(kept, |line| vec![line.trim().trim_matches('"').to_owned()]),
        };
        return Ok((grid?, separator));
    };
    let (mut grid, mut room) = (Grid::default(), Room::default());
    let text = kept.map(|line| line.replace(&format!("{sign} \""), &format!("{sign}\"")) + "\n").collect::<String>();
    let mut builder = csv::ReaderBuilder::new();
    let mut reader = builder.has_headers(false).flexible(true).delimiter(*sign as u8).from_reader(text.as_bytes());
    let (mut record, mut counted, mut number) = (csv::StringRecord::new(), 0, 1);
    while reader.read_record(&mut record).map_err(|cause| error!("file_kind.damaged", cause = cause.to_string()))? {
        // The reader's position lies before the empty lines that it skips.
        let start = record.position().map_or(0, |position| position.byte() as usize);
        let start = start + text.as_bytes()[start..].iter().take_while(|byte| **byte == b'\n').count();
        number += text.as_bytes()[counted..start].iter().filter(|byte| **byte == b'\n').count();
        counted = start;
        record.iter().enumerate().try_for_each(|(column, cell)| grid.put(number, column, Cell::of(cell), &mut room))?;
    }
    Ok((grid, separator))
}
