//! The three levels in the six formats.

use crate::examples;
use calamine::{Data, Reader, Xlsx};
use measurand::{Format, Level, Options, Trials};

const HOSTILE: &str = r#"
title = '</title><script>'
model = 'y = 2.5 * a + b * c # ```'
inputs.a = { value = 1, u = 0.1, description = '=1+1' }
inputs.b = { value = 2, u = 0.1, description = '<img src=x> | *b*' }
inputs.c = { value = 3, u = 0.1, description = '\input{a} 5% Ж' }
"#;

fn options() -> Options {
    let mut options = Options::default();
    options.trials = Some(Trials::Count(10_000));
    options
}

fn report(source: &str, format: Format, level: Level) -> String {
    String::from_utf8(measurand::report(source, &options(), format, level).unwrap()).unwrap()
}

fn assert_holds(text: &str, parts: &[&str]) {
    parts.iter().for_each(|part| assert!(text.contains(part), "{part} is not in\n{text}"));
}

/// The first budget of each spreadsheet format.
fn budgets(source: &str) -> [Vec<Vec<Data>>; 2] {
    let text = report(source, Format::Csv, Level::Standard);
    let cell = |field: &str| field.parse().map_or_else(|_| Data::String(field.into()), Data::Float);
    let mut reader = csv::ReaderBuilder::new().has_headers(false).from_reader(text.as_bytes());
    let rows = reader.records().map(Result::unwrap).take_while(|row| !row[0].is_empty());
    let bytes = measurand::report(source, &options(), Format::Xlsx, Level::Standard).unwrap();
    let sheet = Xlsx::new(std::io::Cursor::new(bytes)).unwrap().worksheet_range_at(0).unwrap().unwrap();
    [rows.map(|row| row.iter().map(cell).collect()).collect(), sheet.rows().map(<[Data]>::to_vec).collect()]
}

#[test]
fn brief_rounding_adds_under_a_quarter_of_u() {
    for (u, expected) in [(0.0201, "12.35"), (0.02, "12.346"), (3.0, "12"), (50.0, "10"), (0.0, "12.3456")] {
        let source = format!("inputs.x = {{ value = 12.3456, u = {u}, unit = 'V' }}");
        assert_eq!(report(&source, Format::Text, Level::Brief), format!("x = {expected} V\n"));
    }
}

#[test]
fn every_level_keeps_the_warnings() {
    for format in [Format::Text, Format::Markdown, Format::Latex, Format::Html, Format::Csv] {
        for level in [Level::Brief, Level::Standard, Level::Full] {
            assert_holds(&report(&examples::text("mass"), format, level), &["Warning", "0.0539"]);
        }
    }
}

/// The figures are those of the lecture's example 1b.
#[test]
fn standard_gives_the_statement_and_the_readings() {
    let source = examples::text("current-unknown-sigma");
    let parts = ["(4.999 ± 0.027) mA", "k = 2.80, p = 99 %", "4.9992(96) mA", "0.19 %", "n = 25", "s = 0.0478 mA"];
    assert_holds(&report(&source, Format::Text, Level::Standard), &parts);
    assert_holds(
        &report(&source, Format::Latex, Level::Standard),
        &[r"\qty{4.999 \pm 0.027}{{\text{mA}}}", r"\num{0.00956}"],
    );
}

/// JCGM 100 table H.3.
#[test]
fn full_gives_equations_matrices_and_the_run() {
    let source =
        examples::text("impedance").lines().filter(|line| !line.starts_with('#')).collect::<Vec<_>>().join("\n");
    let parts = ["Z = V / I", "simultaneous readings (n = 5)", "−0.588", "−0.485", "0.993", "10 000; seed: 1."];
    assert_holds(&report(&source, Format::Text, Level::Full), &parts);
    assert_holds(&report(HOSTILE, Format::Text, Level::Full), &["not derived from it: a."]);
}

#[test]
fn equations_keep_the_brackets_that_matter() {
    let source =
        "model = 'y = a - (b - a) / (2 * b) * (-a)^2 - (a + b)'\ninputs.a.value = 1\ninputs.b = { value = 2, u = 0.1 }";
    let latex = report(source, Format::Latex, Level::Full)
        .replace("%\n", "")
        .replace(r"\textit{a}", "a")
        .replace(r"\textit{b}", "b");
    let expected = r"=a-\frac{\left(b-a\right)\cdot{\left(-a\right)}^{\num{2}}}{\num{2}\cdotb}-\left(a+b\right)$";
    assert_holds(&latex.replace(' ', ""), &[expected]);
}

#[test]
fn the_model_in_a_full_report_repeats_a_run_that_had_no_seed() {
    let html = report(HOSTILE, Format::Html, Level::Full);
    let held = html.split_once(r#"<pre id="measurand-model">"#).unwrap().1.split_once("</pre>").unwrap().0;
    let source = held.replace("&lt;", "<").replace("&gt;", ">").replace("&quot;", "\"").replace("&amp;", "&");
    let again = measurand::report(&source, &Options::default(), Format::Html, Level::Full).unwrap();
    assert_eq!(String::from_utf8(again).unwrap(), html);
}

#[test]
fn a_users_text_stays_text() {
    let html = report(HOSTILE, Format::Html, Level::Full);
    assert_holds(&html, &["&lt;img src=x&gt;", "<mtext class=\"name\">y</mtext>", "<svg "]);
    assert!(!html.contains("<img") && !html.contains("<script"));
    let latex = report(HOSTILE, Format::Latex, Level::Full);
    assert_holds(&latex, &[r"\textbackslash{}input\{a\} 5\% {[U+0416]}"]);
    assert!(!latex.contains(r"\input"));
    assert_holds(&report(HOSTILE, Format::Markdown, Level::Full), &[r"\<img src=x\> \| \*b\*", "\n````toml\n"]);
    let [csv, xlsx] = budgets(HOSTILE);
    assert_eq!([&csv[1][1], &xlsx[1][1]], [&Data::String("'=1+1".into()), &Data::String("=1+1".into())]);
}

/// JCGM 100 equation 16, on nothing but the table's numbers.
#[test]
fn a_spreadsheets_budget_alone_gives_u_c() {
    let mixed = examples::text("impedance").replace("[inputs.V]", "[inputs.V]\ncomponents = [{ u = 0.002 }]");
    for source in
        ["calibrator", "thermometer", "gauge-block-second-order"].map(examples::text).into_iter().chain([mixed])
    {
        let expected = measurand::guf(&source, &options()).unwrap().outputs[0].guf.u;
        for rows in budgets(&source) {
            let number = |cell: &Data| if let Data::Float(x) = cell { *x } else { 0.0 };
            let inputs = &rows[1..rows.len() - 1];
            let term = |a: &Vec<Data>, b: &Vec<Data>| {
                let column = rows[0].iter().position(|head| *head == Data::String(format!("r({})", b[0])));
                let r = column.map_or(f64::from(a[0] == b[0]), |column| number(&a[column]));
                r * [&a[4], &a[7], &b[4], &b[7]].map(number).iter().product::<f64>()
            };
            let variance: f64 = inputs.iter().flat_map(|a| inputs.iter().map(|b| term(a, b))).sum();
            assert!((variance.sqrt() / expected - 1.0).abs() < 1e-12, "{rows:?}");
        }
    }
}

#[test]
fn every_example_has_a_full_report() {
    for (name, source) in examples::all() {
        let html = report(&source, Format::Html, Level::Full);
        assert!(html.contains("<svg ") && !html.contains("NaN"), "{name}");
    }
}
