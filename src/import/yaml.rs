//! YAML as plain data: every scalar is text, and no tag makes anything else of it.

use crate::diagnostic::{Fault, error};
use crate::limits;
use crate::message::excerpt;
use serde_json::Value;
use std::collections::HashMap;
use yaml_rust2::parser::{Event, Parser, Tag};
use yaml_rust2::scanner::TScalarStyle;

/// A list or a mapping that is being read; a mapping's keys and values alternate.
struct Open {
    items: Vec<Value>,
    anchor: usize,
    size_before: usize,
    /// How deep its items go.
    depth: usize,
}

fn check(tag: Option<Tag>) -> Result<(), Fault> {
    let is_plain =
        |tag: &Tag| ["quantity", "str", "int", "float", "bool", "null", "seq", "map"].contains(&tag.suffix.as_str());
    tag.filter(|tag| !is_plain(tag)).map_or(Ok(()), |tag| Err(error!("unsupported.tag", tag = excerpt(&tag.suffix))))
}

fn mapping(items: Vec<Value>) -> Value {
    let (mut map, mut items) = (serde_json::Map::new(), items.into_iter());
    while let (Some(key), Some(value)) = (items.next(), items.next()) {
        match (key.as_str().unwrap_or_default().to_lowercase(), value) {
            (key, Value::Object(merged)) if key == "<<" => {
                merged.into_iter().for_each(|(key, value)| _ = map.entry(key).or_insert(value))
            }
            (key, value) => drop(map.insert(key, value)),
        }
    }
    Value::Object(map)
}

pub fn parse(text: &str) -> Result<Value, Fault> {
    let (mut parser, mut open) = (Parser::new_from_str(text), Vec::<Open>::new());
    // Each anchor's value, size and depth. Sizes count with aliases expanded, and with the copies that anchors take.
    let (mut anchors, mut size, mut copied) = (HashMap::<usize, (Value, usize, usize)>::new(), 0, 0);
    loop {
        let syntax = |fault: yaml_rust2::ScanError| {
            error!("file_syntax.yaml", cause = excerpt(fault.info()))
                .at_line(fault.marker().line(), fault.marker().col() + 1)
        };
        let (event, before) = (parser.next_token().map_err(syntax)?.0, size);
        size += 4;
        let (value, anchor, before, depth) = match event {
            Event::SequenceStart(anchor, tag) | Event::MappingStart(anchor, tag) => {
                check(tag).and(limits::NESTING.check(open.len()))?;
                open.push(Open { items: Vec::new(), anchor, size_before: before, depth: 0 });
                continue;
            }
            Event::SequenceEnd | Event::MappingEnd => {
                let Some(Open { items, anchor, size_before, depth }) = open.pop() else { continue };
                (
                    if event == Event::MappingEnd { mapping(items) } else { Value::Array(items) },
                    anchor,
                    size_before,
                    depth + 1,
                )
            }
            Event::Scalar(text, style, anchor, tag) => {
                check(tag)?;
                size += text.len();
                let is_null =
                    style == TScalarStyle::Plain && ["", "~", "null", "Null", "NULL"].contains(&text.as_str());
                (if is_null { Value::Null } else { text.into() }, anchor, before, 0)
            }
            Event::Alias(anchor) => {
                let (value, own, depth) = anchors.get(&anchor).ok_or_else(|| error!("unsupported.tag", tag = "*"))?;
                size += own;
                limits::FILE_BYTES.check(size).and(limits::NESTING.check(open.len() + depth))?;
                (value.clone(), 0, before, *depth)
            }
            Event::StreamEnd => return Ok(Value::Null),
            _ => continue,
        };
        copied += if anchor > 0 { size - before } else { 0 };
        limits::FILE_BYTES.check(size.max(copied))?;
        if anchor > 0 {
            anchors.insert(anchor, (value.clone(), size - before, depth));
        }
        let Some(parent) = open.last_mut() else { return Ok(value) };
        parent.depth = parent.depth.max(depth);
        parent.items.push(value);
    }
}
