//! A whole document for pdflatex. A character that its fonts lack is shown by its code, so that it compiles.

use super::block::{Block, Cell, Document, Stated, Table, one_line};
use crate::message::Language;
use crate::numeric::decimal::{Decimal, common_power, lowered};
use crate::statement::unit_suffix;
use crate::typeset::{self, GREEK, Notation, name_parts};

const PREAMBLE: &str = r"\documentclass[a4paper]{article}
\usepackage[T1]{fontenc}
\usepackage{lmodern,amsmath,array,booktabs,graphicx,siunitx}
\usepackage[margin=20mm]{geometry}
\setlength{\parindent}{0pt}
\setlength{\parskip}{1ex}
\setlength{\tabcolsep}{4pt}
\newcommand{\fit}[1]{\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{#1}}
";

#[rustfmt::skip]
const SIGNS: &[(char, &str)] = &[
    ('\\', r"\textbackslash{}"), ('^', r"\textasciicircum{}"), ('~', r"\textasciitilde{}"), ('`', r"\textasciigrave{}"),
    ('\'', r"\textquotesingle{}"), ('−', r"\ensuremath{-}"), ('∞', r"\ensuremath{\infty}"), ('≤', r"\ensuremath{\le}"),
    ('≥', r"\ensuremath{\ge}"), ('≈', r"\ensuremath{\approx}"), ('√', r"\ensuremath{\surd}"), ('′', r"\ensuremath{'}"),
    ('″', r"\ensuremath{''}"), ('∆', r"\ensuremath{\Delta}"), ('\u{2126}', r"\ensuremath{\Omega}"), ('⋅', "·"),
    ('ε', r"\ensuremath{\varepsilon}"), ('φ', r"\ensuremath{\varphi}"), ('ϕ', r"\ensuremath{\phi}"), ('ο', "o"),
    ('\u{202f}', r"\,"), ('\u{2009}', r"\,"), ('\t', " "), ('\n', "\n"),
];

fn character(c: char) -> String {
    if let Some((_, command)) = SIGNS.iter().find(|(sign, _)| *sign == c) {
        return (*command).to_owned();
    } else if let Some((name, _)) = GREEK.iter().find(|(_, letter)| *letter == c) {
        return format!(r"\ensuremath{{\{name}}}");
    } else if let Some(plain) = lowered(c) {
        return format!(r"\ensuremath{{^{{{plain}}}}}");
    }
    match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!(r"\{c}"),
        // Braces keep these from ligatures, and from being read as options of the command before them.
        '-' | '<' | '>' | '[' | ']' | '*' => format!("{{{c}}}"),
        '₀'..='₉' => format!(r"\ensuremath{{_{}}}", u32::from(c) - u32::from('₀')),
        ' '..='~' | '–' | '—' | '‘' | '’' | '“' | '”' | '„' | '…' | '‰' | '€' => c.to_string(),
        '\u{a0}'..='ž' if !"ĦħĸĿŀŉŦŧ".contains(c) => c.to_string(),
        _ => format!("{{[U+{:04X}]}}", u32::from(c)),
    }
}

/// Text in which nothing is a command. Its lines stay within TeX's buffer.
fn escape(text: &str) -> String {
    let characters: Vec<char> = text.replace("\r\n", "\n").chars().collect();
    let lines = characters.chunks(2000).map(|line| line.iter().copied().map(character).collect::<String>());
    // Two commas would be set as a quotation mark.
    lines.collect::<Vec<_>>().join("%\n{}").replace(",,", ",{},")
}

fn exponent(power: i32) -> String {
    if power == 0 { String::new() } else { format!("e{power}") }
}

struct Latex;

impl Notation for Latex {
    fn name(&self, name: &str) -> String {
        let (base, index) = name_parts(name);
        let index = index.map(|index| format!("_{}", self.upright(&index))).unwrap_or_default();
        format!(r"\textit{{{}}}{index}", escape(&base))
    }

    fn upright(&self, text: &str) -> String {
        format!(r"{{\text{{{}}}}}", escape(&one_line(text)))
    }

    fn number(&self, number: Decimal, _: Language) -> String {
        let power = common_power(&[number]);
        format!(r"\num{{{}{}}}", number.over(power), exponent(power))
    }

    fn sign(&self, sign: char) -> String {
        match sign {
            '−' => " - ".into(),
            '·' => r" \cdot ".into(),
            ' ' => r"\,".into(),
            _ => format!(" {sign} "),
        }
    }

    fn row(&self, parts: Vec<String>) -> String {
        parts.concat()
    }

    fn brackets(&self, inner: &str) -> String {
        format!(r"\left({inner}\right)")
    }

    fn fraction(&self, top: &str, bottom: &str) -> String {
        format!(r"\frac{{{top}}}{{{bottom}}}")
    }

    fn power(&self, base: &str, exponent: &str) -> String {
        format!("{{{base}}}^{{{exponent}}}")
    }

    fn root(&self, inner: &str) -> String {
        format!(r"\sqrt{{{inner}}}")
    }
}

fn cell(cell: &Cell, language: Language) -> String {
    match cell {
        Cell::Name(name) => format!("${}$", Latex.name(name)),
        Cell::Number { shown, .. } => Latex.number(*shown, language),
        _ => escape(&one_line(&cell.text(language))),
    }
}

fn table(table: &Table, language: Language) -> String {
    let is_long = |row: &Vec<Cell>, column: usize| row[column].text(language).chars().count() > 32;
    let column = |column| match table.is_numeric(column) {
        true => "r",
        false if table.rows.iter().any(|row| is_long(row, column)) => r">{\raggedright\arraybackslash}p{45mm}",
        false => "l",
    };
    let heading = |(column, head): (usize, &Cell)| match head.text(language).split_once(' ') {
        Some((first, rest)) => {
            let side = if table.is_numeric(column) { 'r' } else { 'l' };
            format!(r"\shortstack[{side}]{{{}\strut\\\smash{{{}}}\vphantom{{X}}}}", escape(first), escape(rest))
        }
        None => cell(head, language),
    };
    let line = |cells: Vec<String>| cells.join(" & ") + " \\\\\n";
    let columns: String = (0..table.head.len()).map(column).collect();
    let head = line(table.head.iter().enumerate().map(heading).collect());
    // A page's worth at a time: longtable would misalign its headings until a second run.
    let part = |rows: &[Vec<Cell>]| {
        let rows: String = rows.iter().map(|row| line(row.iter().map(|own| cell(own, language)).collect())).collect();
        let body = format!("\\toprule\n{head}\\midrule\n{rows}\\bottomrule");
        format!("\\fit{{\\small\\begin{{tabular}}{{{columns}}}\n{body}\n\\end{{tabular}}}}\\par\\medskip")
    };
    table.rows.chunks(30).map(part).collect::<Vec<_>>().join("\n\n")
}

fn statement(Stated { name, value, expanded, unit }: &Stated) -> String {
    let power = common_power(&[*value, *expanded]);
    let number = format!(r"{} \pm {}{}", value.over(power), expanded.over(power), exponent(power));
    let quantity = match unit_suffix(unit).trim() {
        "" => format!(r"\num{{{number}}}"),
        unit => format!(r"\qty{{{number}}}{{{}}}", Latex.upright(unit)),
    };
    format!("${} = {quantity}$", Latex.name(name))
}

/// Lines as typed, each a paragraph of its own and no wider than the page.
fn listing(text: &str) -> String {
    let wrapped = |line: &str| {
        let characters: Vec<char> = format!("{line:1}").chars().collect();
        let part = |part: &[char]| {
            format!("\\fit{{\\strut{{}}{}}}\\par\n", escape(&String::from_iter(part)).replace(' ', "~"))
        };
        characters.chunks(110).map(part).collect::<String>()
    };
    format!(
        "{{\\ttfamily\\footnotesize\\setlength{{\\parskip}}{{0pt}}\n{}}}",
        text.lines().map(wrapped).collect::<String>()
    )
}

pub fn write(document: &Document) -> String {
    let language = document.language;
    let fact = |(term, said): &(Cell, String)| format!("{}: {}\\par\n", cell(term, language), escape(&one_line(said)));
    let equation = |(typed, equation): &(String, _)| match typeset::equation(equation, &Latex, language) {
        Some(parts) => format!("$\\displaystyle {}$", parts.join("%\n")),
        None => listing(typed),
    };
    let blocks = document.blocks.iter().map(|block| match block {
        Block::Heading(text) => format!(r"\subsection*{{{}}}", escape(&one_line(text))),
        Block::Subheading(text) => format!(r"\subsubsection*{{{}}}", escape(&one_line(text))),
        Block::Paragraph(text) => escape(text),
        Block::Statement { text, parts } => {
            format!(r"\medskip{{\large {}}}", parts.as_ref().map_or_else(|| escape(&one_line(text)), statement))
        }
        Block::Facts(facts) => {
            format!("{{\\setlength{{\\parskip}}{{0pt}}\n{}}}", facts.iter().map(fact).collect::<String>())
        }
        Block::Table(own) | Block::Budget { table: own, .. } => table(own, language),
        Block::Equations(equations) => equations.iter().map(equation).collect::<Vec<_>>().join("\n\n"),
        Block::Source(source) => listing(source),
        Block::Chart(_) => String::new(),
    });
    let title = format!(r"\section*{{{}}}", escape(&one_line(&document.title)));
    let body = [title].into_iter().chain(blocks).collect::<Vec<_>>().join("\n\n");
    let sign = language.word("term.decimal_sign");
    let setup = format!(r"\sisetup{{uncertainty-mode = separate, output-decimal-marker = {{{sign}}}}}");
    format!("{PREAMBLE}{setup}\n\\begin{{document}}\n\\raggedright\n\n{body}\n\n\\end{{document}}\n")
}
