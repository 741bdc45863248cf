//! MathML, and the escaping that keeps text text in it and in HTML.

use super::{Notation, name_parts};
use crate::message::Language;
use crate::numeric::decimal::Decimal;

pub fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

pub fn element(tag: &str, inner: &str) -> String {
    format!("<{tag}>{inner}</{tag}>")
}

pub fn classed(tag: &str, class: &str, inner: &str) -> String {
    format!(r#"<{tag} class="{class}">{inner}</{tag}>"#)
}

pub struct MathMl;

impl MathMl {
    /// Parts of one line, between which it may break.
    pub fn line(parts: &[String]) -> String {
        // Firefox gives a sign no space unless something stands on each side of it.
        let spaced = |part: &String| {
            if part.starts_with("<mo ") && part.ends_with("</mo>") {
                format!("<mi></mi>{part}<mi></mi>")
            } else {
                part.clone()
            }
        };
        parts
            .iter()
            .map(spaced)
            .map(|part| format!(r#"<math displaystyle="true">{part}</math>"#))
            .collect::<Vec<_>>()
            .join("<wbr>")
    }
}

impl Notation for MathMl {
    fn name(&self, name: &str) -> String {
        let (base, index) = name_parts(name);
        let is_upright = ["π", "∞", "…"].contains(&base.as_str());
        let base = if is_upright { self.upright(&base) } else { classed("mtext", "name", &escape(&base)) };
        index.map_or(base.clone(), |index| element("msub", &(base + &self.upright(&index))))
    }

    fn upright(&self, text: &str) -> String {
        element("mtext", &escape(text))
    }

    fn number(&self, number: Decimal, language: Language) -> String {
        element("mn", &language.digits(&number.readable()))
    }

    fn sign(&self, sign: char) -> String {
        if sign == ' ' {
            r#"<mspace width="0.2em"></mspace>"#.into()
        } else {
            format!(r#"<mo form="infix">{sign}</mo>"#)
        }
    }

    fn negative(&self, inner: String) -> String {
        self.row(vec![r#"<mo form="prefix">−</mo>"#.into(), inner])
    }

    fn row(&self, parts: Vec<String>) -> String {
        element("mrow", &parts.concat())
    }

    fn brackets(&self, inner: &str) -> String {
        // Fonts set their stretching brackets wide, so only a fraction gets them.
        let stretchy = inner.contains("<mfrac>");
        element("mrow", &format!(r#"<mo stretchy="{stretchy}">(</mo>{inner}<mo stretchy="{stretchy}">)</mo>"#))
    }

    fn fraction(&self, top: &str, bottom: &str) -> String {
        element("mfrac", &[top, bottom].concat())
    }

    fn power(&self, base: &str, exponent: &str) -> String {
        element("msup", &[base, exponent].concat())
    }

    fn function(&self, name: &str, arguments: &str) -> String {
        match name {
            "Σ" => self.row(vec!["<mo>∑</mo>".into(), arguments.to_owned()]),
            // u(x) and t_p(ν) are quantities.
            _ if name.len() == 1 || name.contains('_') => self.row(vec![self.name(name), self.brackets(arguments)]),
            _ => self.row(vec![self.upright(name), self.brackets(arguments)]),
        }
    }

    fn root(&self, inner: &str) -> String {
        element("msqrt", inner)
    }
}
