use super::{parse, write};
use serde_json::json;

#[test]
fn writing_keeps_comments_and_says_the_document() {
    let source = "# Top\nmodel = 'y = a' # why\n\n# The standard\n[inputs.a]\nvalue = 1.50 # read twice\nu = 2\n";
    let mut document = parse(source).unwrap();
    assert_eq!(write(source, &document), source);
    document["inputs"]["a"]["u"] = json!("3 %");
    document["inputs"]["δt"] = json!({});
    document["correlations"] = json!([{ "between": ["a", "δt"], "r": 1e-34 }]);
    let written = write(source, &document);
    assert_eq!(parse(&written).unwrap(), document);
    assert!(
        ["# Top", "# why", "# The standard", "1.50 # read twice"].iter().all(|kept| written.contains(kept)),
        "{written}"
    );
    assert_eq!(parse(&write("", &document)).unwrap(), document);
    document["inputs"]["a"] = json!({ "u": 2 });
    let emptied = write(source, &document);
    assert!(emptied.contains("# read twice\nu = 2") && parse(&emptied).unwrap() == document, "{emptied}");
}

/// With `INSTA_UPDATE=always`, as for the snapshots, the file is written afresh.
#[test]
fn the_result_schema_is_that_of_the_types() {
    let generator = schemars::generate::SchemaSettings::default().for_serialize().into_generator();
    let made = serde_json::to_string_pretty(&generator.into_root_schema_for::<crate::Evaluation>()).unwrap() + "\n";
    if std::env::var("INSTA_UPDATE").is_ok_and(|value| value == "always") {
        std::fs::write("schemas/result.schema.json", &made).unwrap();
    }
    assert_eq!(std::fs::read_to_string("schemas/result.schema.json").unwrap().replace("\r\n", "\n"), made);
}
