//! The command, as a user or a script calls it.

use serde_json::Value;
use std::io::Write;
use std::process::{Child, Command, Stdio};

const SUM: &[u8] = b"model = 'y = a + b'\ninputs.a = { value = 1, u = 3 }\ninputs.b = { value = 2, u = 4 }\n";

fn start(arguments: &str) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_measurand"));
    command.args(arguments.split_whitespace()).current_dir(env!("CARGO_TARGET_TMPDIR"));
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

/// (exit status, standard output, standard error)
fn finish(mut child: Child, input: &[u8]) -> (i32, String, String) {
    // The command may rightly stop before it has read everything.
    let _ = child.stdin.take().unwrap().write_all(input);
    let output = child.wait_with_output().unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

fn run(arguments: &str, input: &[u8]) -> (i32, String, String) {
    finish(start(arguments), input)
}

#[test]
fn eval_prints_the_statement_and_the_budget() {
    let (status, output, errors) = run("eval - --trials 0", SUM);
    assert_eq!((status, errors.as_str()), (0, ""));
    assert!(output.contains("y = 3.0 ± 9.8\n"), "{output}");
    let row = output.lines().find(|line| line.starts_with("b ")).unwrap();
    assert_eq!(row.split_whitespace().collect::<Vec<_>>(), ["b", "2.00", "4.00", "normal", "∞", "1", "4.00", "64.0"]);
}

#[test]
fn flags_override_the_file_and_threads_change_nothing() {
    let json = |threads| run(&format!("eval - --json --trials 2e5 --seed 7 --threads {threads}"), SUM).1;
    let result: Value = serde_json::from_str(&json(1)).unwrap();
    assert_eq!((&result["run"]["trials"], &result["run"]["seed"]), (&200_000.into(), &7.into()));
    assert_eq!(json(1), json(3));
}

#[test]
fn a_fault_is_shown_in_its_place() {
    let (status, output, errors) = run("eval - --json", b"model = '''\ny = 2 * lenght\n'''\ninputs.length.value = 1\n");
    assert_eq!(status, 1);
    assert!(errors.starts_with("-:2:9: error: "), "{errors}");
    assert!(errors.contains("    y = 2 * lenght\n            ^^^^^^\n"), "{errors}");
    assert_eq!(serde_json::from_str::<Value>(&output).unwrap()["diagnostics"][0]["suggestion"], "length");
}

#[test]
fn files_that_cannot_be_used_exit_with_1() {
    for (arguments, input, words) in [
        ("eval absent.toml", &b""[..], "absent.toml: error: The file cannot be read"),
        ("eval -", &vec![b' '; 20_000_001], "20"),
        ("report - --trials 0 -o absent/report.txt", SUM, "absent/report.txt cannot be written"),
    ] {
        let (status, output, errors) = run(arguments, input);
        assert_eq!((status, output.as_str()), (1, ""), "{arguments}");
        assert!(errors.contains(words), "{errors}");
    }
}

#[test]
fn wrong_calls_exit_with_2() {
    let flags = ["--trials 1.5", "--seed 9007199254740992", "--threads 0", "--lang xx", "--level all", "--format pdf"];
    for arguments in flags
        .map(|flag| format!("report - {flag}"))
        .into_iter()
        .chain(["", "eval", "pn-table --p 95"].map(String::from))
    {
        assert_eq!(run(&arguments, SUM).0, 2, "{arguments}");
    }
}

#[test]
fn a_report_goes_to_a_file_but_never_over_its_model() {
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(folder.join("sum.toml"), SUM).unwrap();
    assert_eq!(run("report sum.toml -o ./sum.toml", b"").0, 2);
    assert_eq!(run("report sum.toml --trials 0 --level brief -o sum.txt", b""), (0, String::new(), String::new()));
    assert_eq!(std::fs::read_to_string(folder.join("sum.txt")).unwrap(), "y = 3\n");
}

#[test]
fn a_closed_pipe_is_no_fault() {
    let mut child = start("eval - --trials 0");
    drop(child.stdout.take());
    assert_eq!(finish(child, SUM), (0, String::new(), String::new()));
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let model = br#"title = "\u001b[2J"
        inputs.a = { value = 1, u = 1, unit = "\u009b2J\u202e" }
        settings.units = "labels""#;
    for (arguments, input) in [("eval -", &model[..]), ("eval - --json", model), ("eval -", br#""\u001b[2J" = 1"#)] {
        let (_, output, errors) = run(&format!("{arguments} --trials 0"), input);
        let all = output + &errors;
        assert!(all.contains("2J") && !all.contains(['\u{1b}', '\u{9b}', '\u{202e}']), "{all}");
    }
}

/// Fotowicz, PAK 4/2004, table 1: 32 rows, from 1.96 up to r = 0.5090, to 1.65.
#[test]
fn pn_table_prints_the_published_rows() {
    let (_, output, _) = run("pn-table", b"");
    let rows: Vec<Vec<&str>> =
        output.lines().filter(|line| line.starts_with("1.")).map(|line| line.split_whitespace().collect()).collect();
    assert_eq!((rows.len(), rows[0][0], &rows[31][..]), (32, "1.96", &["1.65", "∞"][..]));
    assert!((rows[0][1].parse::<f64>().unwrap() - 0.509).abs() < 0.001);
}

#[test]
fn selfcheck_holds_every_example_to_its_published_figures() {
    let (status, output, _) = run("selfcheck", b"");
    let count = |(_, text): (String, String)| text.lines().filter(|line| line.starts_with("#=")).count();
    let figures: usize = crate::examples::all().into_iter().map(count).sum();
    assert!(output.ends_with(&format!("\n{figures} passed, 0 failed\n")), "{output}");
    assert_eq!(status, 0);
}
