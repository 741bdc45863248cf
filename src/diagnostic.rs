//! Errors, warnings and notes: each has a code, a cause, a place and, where there is one, a mend.

use crate::message::{Language, Message, message};
use serde::Serialize;
use std::fmt;

/// How much a [`Diagnostic`] matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    /// There is no result.
    Error,
    /// There is a result, which may mislead.
    Warning,
    /// How something was read, or why something is absent.
    Note,
}

/// A stretch of one line of the equations, in characters counted from 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Span {
    pub line: usize,
    pub column: usize,
    pub length: usize,
}

impl Span {
    /// From the start of this span to the end of `last`.
    pub(crate) fn to(self, last: Self) -> Self {
        Self { length: (last.column + last.length).saturating_sub(self.column), ..self }
    }
}

/// Something that the user should know about a model or its result.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Diagnostic {
    pub severity: Severity,
    pub code: String,
    pub message: String,
    /// How to mend it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub help: Option<String>,
    /// The input that it concerns.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub input: Option<String>,
    /// The line of the file; for a model given as JSON, of its equations.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub column: Option<usize>,
    /// The path of the model's key that it concerns.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub key: Vec<String>,
    /// Its place within the equations.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub span: Option<Span>,
    /// A known name that is close to the one at fault.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub suggestion: Option<String>,
    #[serde(skip)]
    words: Message,
}

/// A diagnostic on its way up; boxed, since results carry it everywhere.
pub(crate) type Fault = Box<Diagnostic>;

impl Diagnostic {
    /// The code is the second part of the message's key; a third part tells wordings of one code apart.
    pub(crate) fn new(severity: Severity, words: Message) -> Fault {
        Box::new(Self {
            severity,
            code: words.key.split('.').nth(1).unwrap_or_default().to_owned(),
            message: String::new(),
            help: None,
            input: None,
            line: None,
            column: None,
            key: Vec::new(),
            span: None,
            suggestion: None,
            words,
        })
    }

    pub(crate) fn at(mut self: Fault, span: Span) -> Fault {
        // What arose outside the equations has no line.
        if span.line > 0 {
            (self.span, self.line, self.column) = (Some(span), Some(span.line), Some(span.column));
            self.key = vec!["model".into()];
        }
        self
    }

    pub(crate) fn at_line(mut self: Fault, line: usize, column: usize) -> Fault {
        (self.line, self.column) = (Some(line), Some(column));
        self
    }

    pub(crate) fn at_key<S: AsRef<str>>(mut self: Fault, path: &[S]) -> Fault {
        self.key = path.iter().map(|part| part.as_ref().to_owned()).collect();
        self
    }

    pub(crate) fn of_input(mut self: Fault, name: &str) -> Fault {
        self.input = Some(name.to_owned());
        if self.key.is_empty() { self.at_key(&["inputs", name]) } else { self }
    }

    /// Suggests the nearest of the `known` names, if one is near enough to be what was meant.
    pub(crate) fn suggest<'a>(mut self: Fault, typed: &str, known: impl IntoIterator<Item = &'a str>) -> Fault {
        let fold = |name: &str| name.to_lowercase().replace(['_', '-', ' '], "").replace('µ', "μ");
        let typed: String = fold(typed).chars().take(60).collect();
        self.suggestion = known
            .into_iter()
            .filter(|name| name.len() < 120)
            .map(|name| (strsim::osa_distance(&typed, &fold(name)), name))
            .filter(|(distance, _)| *distance <= typed.chars().count() / 3)
            .min_by_key(|(distance, _)| *distance)
            .map(|(_, name)| name.to_owned());
        self
    }

    /// For a fault in a model that was made from another kind of file, whose lines are not the user's.
    #[cfg(feature = "files")]
    pub(crate) fn without_place(self) -> Self {
        Self { line: None, column: None, span: None, ..self }
    }

    pub(crate) fn says_the_same(&self, other: &Self) -> bool {
        self.words == other.words
    }

    /// Puts the message and its help into words.
    pub(crate) fn worded(mut self, language: Language) -> Self {
        self.message = self.words.render(language);
        let suggested = self.suggestion.as_ref().map(|name| message!("term.did_you_mean", name = name));
        self.help = suggested.or_else(|| self.words.companion("help")).map(|help| help.render(language));
        self
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let (Some(line), Some(column)) = (self.line, self.column) {
            write!(f, "{line}:{column}: ")?;
        }
        f.write_str(&self.message)?;
        self.help.iter().try_for_each(|help| write!(f, " {help}"))
    }
}

/// Why there is no result: at least one diagnostic is an error.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Error {
    pub diagnostics: Vec<Diagnostic>,
}

impl Error {
    pub(crate) fn new(faults: impl IntoIterator<Item = Fault>, language: Language) -> Self {
        Self { diagnostics: faults.into_iter().map(|fault| fault.worded(language)).collect() }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let errors = self.diagnostics.iter().filter(|diagnostic| diagnostic.severity == Severity::Error);
        f.write_str(&errors.map(Diagnostic::to_string).collect::<Vec<_>>().join("\n"))
    }
}

impl std::error::Error for Error {}

/// `error!("code", name = value, …)`, worded by the catalogue's `diagnostic.code` and `diagnostic.code.help`.
macro_rules! error {
    ($($words:tt)*) => { $crate::diagnostic::diagnostic!(Error, $($words)*) };
}
macro_rules! warning {
    ($($words:tt)*) => { $crate::diagnostic::diagnostic!(Warning, $($words)*) };
}
macro_rules! note {
    ($($words:tt)*) => { $crate::diagnostic::diagnostic!(Note, $($words)*) };
}
macro_rules! diagnostic {
    ($severity:ident, $code:literal $($arguments:tt)*) => {
        $crate::diagnostic::Diagnostic::new(
            $crate::diagnostic::Severity::$severity,
            $crate::message::message!(concat!("diagnostic.", $code) $($arguments)*),
        )
    };
}
pub(crate) use {diagnostic, error, note, warning};
