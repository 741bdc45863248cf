//! Compiles `locales/` and `examples/` into the core, so that a new language or example is one new file.

use std::{collections::BTreeMap, env, error::Error, fmt::Write, fs, path::Path};

/// Diagnostics that only readers and writers of files give, and that the page's engine can do without.
const FILE_CODES: &str = "apart dashes taken_as_standard \
    bad_cell bad_line bad_row changed empty_cell encoding export file_access \
    file_kind left_out no_readings short_row table_agrees table_differs taken_as_normal unsupported";

fn main() -> Result<(), Box<dyn Error>> {
    catalogues().and_then(|()| examples())
}

fn examples() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=examples");
    let mut examples = BTreeMap::new();
    for entry in fs::read_dir("examples")? {
        let path = entry?.path();
        if path.extension().is_some_and(|extension| extension == "toml") {
            let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
            examples.insert(name, fs::read_to_string(&path)?);
        }
    }
    let source = format!("&{:?}", Vec::from_iter(examples));
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("examples.rs"), source)?)
}

fn catalogues() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=locales");
    let files = env::var_os("CARGO_FEATURE_FILES").is_some();
    let wanted = |key: &str| match key.split('.').next() {
        Some("page" | "example") => false,
        Some("report" | "selfcheck") => files,
        Some("diagnostic") => files || !FILE_CODES.split(' ').any(|code| key.split('.').nth(1) == Some(code)),
        _ => true,
    };
    let mut catalogues: BTreeMap<String, BTreeMap<String, String>> = BTreeMap::new();
    for entry in fs::read_dir("locales")? {
        let path = entry?.path();
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let Some(code) = name.strip_suffix(".json") else { continue };
        let messages: BTreeMap<String, String> =
            serde_json::from_str(&fs::read_to_string(&path)?).map_err(|fault| format!("{name}: {fault}"))?;
        catalogues.entry(code.to_owned()).or_default().extend(messages.into_iter().filter(|(key, _)| wanted(key)));
    }
    // One string a language, a line a message: far smaller in wasm than a table of pointers.
    let mut source = String::from("&[");
    for (code, messages) in &catalogues {
        let lines: Vec<String> = messages.iter().map(|(key, text)| format!("{key}\t{text}")).collect();
        write!(source, "({code:?}, {:?}),", lines.join("\n"))?;
    }
    fs::write(Path::new(&env::var("OUT_DIR")?).join("catalogues.rs"), source + "]")?;
    Ok(())
}
