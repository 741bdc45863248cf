//! The catalogues: none lacks a message, and none holds one that nothing uses.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

fn files(folder: &str) -> Vec<PathBuf> {
    let entries =
        fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap().map(|own| own.unwrap().path());
    entries.flat_map(|path| if path.is_dir() { files(path.to_str().unwrap()) } else { vec![path] }).collect()
}

fn catalogue(path: &Path) -> BTreeMap<String, String> {
    serde_json::from_str(&fs::read_to_string(path).unwrap()).unwrap()
}

fn english() -> BTreeMap<String, String> {
    catalogue(&Path::new(env!("CARGO_MANIFEST_DIR")).join("locales/en.json"))
}

fn arguments(text: &str) -> BTreeSet<&str> {
    text.split('{').skip(1).filter_map(|rest| Some(rest.split_once('}')?.0)).collect()
}

fn source_text(folders: &[&str]) -> String {
    folders.iter().flat_map(|folder| files(folder)).filter_map(|path| fs::read_to_string(path).ok()).collect()
}

#[test]
fn each_language_has_every_message_with_its_arguments() {
    let mut wanted = english();
    // The English of an example is in its own file.
    for path in files("examples") {
        let name = path.file_stem().unwrap().to_str().unwrap();
        wanted.extend(["title", "teaches"].map(|key| (format!("example.{name}.{key}"), String::new())));
    }
    for path in files("locales").into_iter().filter(|path| !path.ends_with("en.json")) {
        let own = catalogue(&path);
        let odd: Vec<&String> =
            wanted.keys().chain(own.keys()).filter(|key| own.contains_key(*key) != wanted.contains_key(*key)).collect();
        assert!(odd.is_empty(), "{}: {odd:?}", path.display());
        for (key, text) in &own {
            assert!(
                arguments(text) == arguments(&wanted[key]) && !text.is_empty() && !text.contains(['\t', '\n']),
                "{key}: {text}"
            );
        }
    }
}

#[test]
fn every_diagnostic_in_the_source_has_a_message() {
    let (source, english) = (source_text(&["src"]), english());
    for start in ["error!(", "warning!(", "note!("] {
        for code in
            source.split(start).skip(1).filter_map(|rest| rest.trim_start().strip_prefix('"')?.split('"').next())
        {
            assert!(code == "code" || english.contains_key(&format!("diagnostic.{code}")), "{code}");
        }
    }
}

#[test]
fn every_message_is_used() {
    let source = source_text(&["src", "www"]);
    let is_used = |key: &&String| {
        // A key may be put together from its last part.
        let last = key.trim_end_matches(".help").rsplit('.').next().unwrap();
        [format!("{last}\""), format!("{last} "), format!("{last}:")].iter().any(|use_| source.contains(use_))
            || last.starts_with("storage_")
    };
    assert_eq!(english().keys().filter(|key| !is_used(key)).collect::<Vec<_>>(), Vec::<&String>::new());
}
