//! One line into tokens, each with its span.

use crate::diagnostic::{Fault, Span, error};
use crate::message::excerpt;
use crate::numeric::decimal::lowered;

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    Number(f64),
    /// The text between square brackets.
    Unit(String),
    Name(String),
    Superscript(f64),
    /// One of `+ - * / ^ ( ) , =`, however it was spelled.
    Sign(char),
    End,
}

fn starts_name(c: char) -> bool {
    c.is_alphabetic() || c == '_' || c == '∆'
}

fn continues_name(c: char) -> bool {
    let marks = matches!(c, '\u{300}'..='\u{36f}' | '₀'..='₉' | '′');
    starts_name(c) || c.is_ascii_digit() || marks
}

/// Whether the whole text is one name.
pub fn is_name(text: &str) -> bool {
    matches!(&tokens(text, 1).unwrap_or_default()[..], [(Token::Name(name), _), _] if name == text)
}

/// The quantities named in one line, even one that does not parse: names that no bracket follows.
#[cfg(target_arch = "wasm32")]
pub fn names_in(text: &str, line: usize) -> Vec<(String, Span)> {
    let tokens = tokens(text, line).unwrap_or_default();
    let names = tokens.windows(2).filter_map(|pair| match pair {
        [(Token::Name(name), span), (next, _)] if *next != Token::Sign('(') => Some((name.clone(), *span)),
        _ => None,
    });
    names.collect()
}

/// The last token is always `End`.
pub fn tokens(text: &str, line: usize) -> Result<Vec<(Token, Span)>, Fault> {
    let chars: Vec<char> = text.chars().take_while(|c| *c != '#').collect();
    let at = |i: usize| chars.get(i).copied().unwrap_or('\0');
    let skip = |from: usize, wanted: &dyn Fn(char) -> bool| {
        (from..).find(|&i| i >= chars.len() || !wanted(at(i))).unwrap_or(from)
    };
    let digits = |from: usize| skip(from, &|c| c.is_ascii_digit());
    let mut tokens = Vec::new();
    let mut start = 0;
    loop {
        let last_end = start;
        start = skip(start, &|c| c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}'));
        let span = |end: usize| Span { line, column: start + 1, length: end - start };
        let piece = |end: usize| chars[start..end].iter().collect::<String>();
        if start >= chars.len() {
            tokens.push((Token::End, Span { line, column: last_end + 1, length: 0 }));
            return Ok(tokens);
        }
        let (token, end) = match at(start) {
            c if c.is_ascii_digit() || (c == '.' && at(start + 1).is_ascii_digit()) => {
                let mut end = digits(start);
                end = if at(end) == '.' { digits(end + 1) } else { end };
                let after_sign = end + 1 + usize::from(matches!(at(end + 1), '+' | '-' | '−'));
                if matches!(at(end), 'e' | 'E') && at(after_sign).is_ascii_digit() {
                    end = digits(after_sign);
                }
                let value = piece(end).replace('−', "-").parse().ok().filter(|x: &f64| x.is_finite());
                (
                    Token::Number(
                        value.ok_or_else(|| error!("syntax.number", text = excerpt(&piece(end))).at(span(end)))?,
                    ),
                    end,
                )
            }
            c if starts_name(c) => {
                let mut end = skip(start, &continues_name);
                while at(end) == '.' && starts_name(at(end + 1)) {
                    end = skip(end + 1, &continues_name);
                }
                (Token::Name(piece(end)), end)
            }
            c if lowered(c).is_some() => {
                let end = skip(start, &|c| lowered(c).is_some());
                let power = piece(end).chars().filter_map(lowered).collect::<String>().parse::<i16>();
                let power = power.map_err(|_| error!("syntax.number", text = excerpt(&piece(end))).at(span(end)))?;
                (Token::Superscript(power.into()), end)
            }
            '[' => {
                let close = skip(start, &|c| c != ']');
                if close == chars.len() {
                    return Err(error!("syntax.unclosed", bracket = "[", closing = "]").at(span(start + 1)));
                }
                (Token::Unit(chars[start + 1..close].iter().collect()), close + 1)
            }
            '*' if at(start + 1) == '*' => (Token::Sign('^'), start + 2),
            '×' | '·' | '⋅' | '∗' => (Token::Sign('*'), start + 1),
            '−' | '–' => (Token::Sign('-'), start + 1),
            '÷' | '∕' => (Token::Sign('/'), start + 1),
            c if "+-*/^(),=".contains(c) => (Token::Sign(c), start + 1),
            c => return Err(error!("syntax.character", text = c.escape_debug().to_string()).at(span(start + 1))),
        };
        tokens.push((token, span(end)));
        start = end;
    }
}
