//! The manual's model files and commands. Its JavaScript runs in the browser tests.

use std::{fs, process::Command};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn blocks(language: &str) -> Vec<String> {
    let pages =
        fs::read_dir(format!("{ROOT}/docs")).unwrap().filter_map(|page| fs::read_to_string(page.unwrap().path()).ok());
    let own = |page: String| {
        page.split("```")
            .filter_map(|part| Some(part.strip_prefix(language)?.strip_prefix('\n')?.to_owned()))
            .collect::<Vec<_>>()
    };
    pages.flat_map(own).collect()
}

#[test]
fn its_models_evaluate_and_give_the_results_that_they_quote() {
    let models = blocks("toml");
    assert!(models.len() > 2);
    for model in models {
        let stated: Vec<String> = crate::evaluate(&model).outputs.into_iter().map(|own| own.statement.result).collect();
        for quoted in model.lines().filter_map(|line| line.strip_prefix("# gives ")) {
            assert!(stated.iter().any(|own| own == quoted), "{quoted} is not among {stated:?}");
        }
    }
}

#[test]
fn its_commands_succeed() {
    let commands = blocks("sh").concat();
    let own: Vec<&str> =
        commands.lines().filter_map(|line| line.strip_prefix("measurand ")?.split(" #").next()).collect();
    assert!(own.len() > 2);
    for line in own {
        let place = |word: &str| if word.contains('/') { format!("{ROOT}/{word}") } else { word.to_owned() };
        let mut command = Command::new(env!("CARGO_BIN_EXE_measurand"));
        let output =
            command.args(line.split_whitespace().map(place)).current_dir(env!("CARGO_TARGET_TMPDIR")).output().unwrap();
        assert!(output.status.success(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
    }
}
