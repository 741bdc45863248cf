//! Words as data: a key of the catalogues in `locales/`, with arguments, put into a language only at the end.

use crate::numeric::decimal;
use std::{collections::HashMap, sync::LazyLock};

const CATALOGUES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/catalogues.rs"));

static INDEX: LazyLock<Vec<HashMap<&str, &str>>> = LazyLock::new(|| {
    CATALOGUES.iter().map(|(_, lines)| lines.lines().filter_map(|line| line.split_once('\t')).collect()).collect()
});

/// The language of messages, statements and reports. Keys and stored files never depend on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Language(usize);

impl Default for Language {
    fn default() -> Self {
        Self::from_tag("en").unwrap_or(Self(0))
    }
}

impl Language {
    /// The language of a tag such as `pl` or `hr-HR`, if there is a catalogue for it.
    pub fn from_tag(tag: &str) -> Option<Self> {
        let code = tag.split(['-', '_']).next()?;
        CATALOGUES.iter().position(|(known, _)| known.eq_ignore_ascii_case(code)).map(Self)
    }

    /// Its two-letter code.
    pub fn code(self) -> &'static str {
        CATALOGUES[self.0].0
    }

    fn template(self, key: &str) -> Option<&'static str> {
        INDEX[self.0].get(key).or_else(|| INDEX[Self::default().0].get(key)).copied()
    }

    /// A message that has no arguments.
    pub(crate) fn word(self, key: &str) -> String {
        debug_assert!(self.template(key).is_some(), "no message {key}");
        self.template(key).unwrap_or(key).to_owned()
    }

    /// A number written with a point, in this language's signs.
    pub(crate) fn digits(self, number: &str) -> String {
        number.replace('.', self.template("term.decimal_sign").unwrap_or(".")).replace('-', "−")
    }

    /// A number to at most `digits` significant digits.
    #[cfg(feature = "files")]
    pub(crate) fn number(self, x: f64, digits: usize) -> String {
        self.digits(&decimal::short(x, digits))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Argument {
    Text(String),
    /// Digits with a decimal point, which follows the language.
    Number(String),
    Message(Message),
}

impl From<&str> for Argument {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

impl From<&String> for Argument {
    fn from(text: &String) -> Self {
        Self::Text(text.clone())
    }
}

impl From<String> for Argument {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl From<f64> for Argument {
    fn from(x: f64) -> Self {
        Self::Number(decimal::short(x, 12))
    }
}

impl From<usize> for Argument {
    fn from(count: usize) -> Self {
        Self::Text(decimal::grouped(count))
    }
}

impl From<Message> for Argument {
    fn from(message: Message) -> Self {
        Self::Message(message)
    }
}

/// A computed number, to the three digits that a sentence needs.
pub(crate) fn about(x: f64) -> Argument {
    Argument::Number(decimal::short(x, 3))
}

/// A number to so many decimal places.
pub(crate) fn places(x: f64, places: i32) -> Argument {
    Argument::Number(decimal::fixed(x, places))
}

/// Names, separated by commas; a long list is cut.
pub(crate) fn list<S: AsRef<str>>(names: impl IntoIterator<Item = S>) -> String {
    let mut names: Vec<String> = names.into_iter().take(13).map(|name| name.as_ref().to_owned()).collect();
    if let Some(last) = names.get_mut(12) {
        *last = "…".into();
    }
    names.join(", ")
}

/// A user's text, cut to a length that a message can quote.
pub(crate) fn excerpt(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Message {
    pub key: String,
    pub arguments: Vec<(&'static str, Argument)>,
}

impl Message {
    pub fn new(key: &str, arguments: Vec<(&'static str, Argument)>) -> Self {
        Self { key: key.to_owned(), arguments }
    }

    /// The message whose key is this one's and `suffix`, with the same arguments, if the catalogue has it.
    pub fn companion(&self, suffix: &str) -> Option<Self> {
        let key = format!("{}.{suffix}", self.key);
        Language::default().template(&key).map(|_| Self { key, arguments: self.arguments.clone() })
    }

    pub fn render(&self, language: Language) -> String {
        let template = language.word(&self.key);
        let mut text = String::new();
        let mut rest = template.as_str();
        // One pass over the template, so that braces in a user's text are never expanded.
        while let Some((before, (name, after))) =
            rest.split_once('{').and_then(|(before, tail)| Some((before, tail.split_once('}')?)))
        {
            text.push_str(before);
            match self.arguments.iter().find(|(known, _)| *known == name).map(|(_, argument)| argument) {
                Some(Argument::Text(words)) => text.push_str(words),
                Some(Argument::Number(number)) => text.push_str(&language.digits(number)),
                Some(Argument::Message(message)) => text.push_str(&message.render(language)),
                None => debug_assert!(false, "{} has no argument {name}", self.key),
            }
            rest = after;
        }
        text + rest
    }
}

/// `message!("key", name = value, …)`
macro_rules! message {
    ($key:expr $(, $name:ident = $value:expr)* $(,)?) => {
        $crate::message::Message::new($key, vec![$((stringify!($name), $crate::message::Argument::from($value))),*])
    };
}
pub(crate) use message;

/// `say!(language, "key", name = value, …)`: a message, rendered at once.
macro_rules! say {
    ($language:expr, $($message:tt)*) => { $crate::message::message!($($message)*).render($language) };
}
pub(crate) use say;
