//! Readings and budgets, as people save them.

use crate::{assert_close, fixture, opened, refusal};
use measurand::{Format, Language, Level, Options};
use std::io::{Cursor, Write};

/// 2.431, 2.447, 2.425, 2.439: the squared deviations add up to 275·10⁻⁶.
#[track_caller]
fn assert_voltages(bytes: &[u8], outputs: usize) -> Vec<String> {
    let (result, codes) = opened(bytes);
    assert_eq!(result.outputs.len(), outputs, "{}", String::from_utf8_lossy(bytes));
    assert_close(result.outputs[0].guf.value, 2.4355, 1e-12);
    assert_close(result.outputs[0].guf.u, (275e-6f64 / 12.0).sqrt(), 1e-9);
    codes
}

fn archive(name: &str, content: &str) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    writer.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
    writer.write_all(content.as_bytes()).unwrap();
    writer.finish().unwrap().into_inner()
}

/// A budget whose units are only in its cells' formats.
fn with_formats() -> Vec<u8> {
    let mut book = rust_xlsxwriter::Workbook::new();
    let sheet = book.add_worksheet().write_row(0, 0, ["Quantity", "Estimate", "u"]).unwrap().write(1, 0, "m").unwrap();
    for (column, value, format) in [(1, 100, r#"0" g""#), (2, 5000, r"0.0\ \m\g")] {
        sheet.write_with_format(1, column, value, &rust_xlsxwriter::Format::new().set_num_format(format)).unwrap();
    }
    book.save_to_buffer().unwrap()
}

#[test]
fn dashes_with_no_plus_among_them_are_never_silently_signs() {
    for (text, mean) in [("Remark;t\n-;19.8\n-;20.2", 20.0), ("-;19.8\n-;20.2\n-;20", -20.0)] {
        let (result, codes) = opened(text.as_bytes());
        assert_close(result.outputs[0].guf.value, mean, 1e-12);
        assert!(codes.contains(&"dashes".into()), "{text}");
    }
}

#[test]
fn what_may_be_misread_is_warned_of() {
    for (text, code) in [
        ("Source,Standard uncertainty,Faktor\na,0.3,10", "left_out"),
        ("Source,Uncertainty,Distribution\na,0.3,rectangular", "taken_as_standard"),
        ("10.1\n10.2\n10.3\n10.2\n\n10.2\n0.08", "apart"),
    ] {
        assert_eq!(opened(text.as_bytes()).1, [code]);
    }
}

#[test]
fn each_format_gives_the_same_readings() {
    for (name, outputs) in [("readings.csv", 2), ("readings.xlsx", 2), ("readings.ods", 2), ("meter.log", 1)] {
        assert_voltages(&fixture(name), outputs);
        assert_eq!(opened(&fixture(name)).0.outputs[0].unit, "V", "{name}");
    }
    assert!(opened(&fixture("readings.xlsx")).1.contains(&"left_out".into()));
}

#[test]
fn so_does_each_way_of_saving_them() {
    for text in [
        "2.431 2.447 2.425 2.439",
        "2,431, 2,447, 2,425, 2,439",
        "2.431,2.447,2.425,2.439",
        "No, U\n1, 2.431\n2, 2.447\n3, 2.425\n4, 2.439",
        "2.431,\n2.447,\n2.425,\n2.439,\n,",
        "Time,U\n46082.50,2.431\n46082.51,2.447\n46082.55,2.425\n46082.56,2.439",
        "Nr;U\n1;2,431\n2;2,447\n3;2,425\n4;2,439\nanything;2,4355",
        "U;;;\n2,431;;mean;2,4355\n2,447;;sd;0,0096\n2,425\n2,439",
        "| U |\n|-----|\n| 2.431 |\n| 2.447 |\n| 2.425 |\n| 2.439 |",
        "S S      2.431 g\nS S      2.447 g\nS S      2.425 g\nS S      2.439 g",
        "ST,GS,+  2.431 g\nST,GS,+  2.447 g\nST,GS,+  2.425 g\nST,GS,+  2.439 g",
        "12:00 U=2.431\n12:01 U=2.447\n12:02 U=2.425\n12:03 U=2.439",
        "U;2,431;2,447;2,425;2,439",
        "Lab 3\nU [V]\n2,431; 2,447; 2,425; 2,439",
        "\"2,431\"\r\"2,447\"\r\"2,425\"\r\"2,439\"\r",
        "Voltage, V\n2,431\n2,447\n\n2,425\n2,439",
        "sep=;\nLp.;U\n;V\n1;2,431\n2;2,447\n3;2,425\n4;2,439\nŚrednia;2,4355",
        "Operator;Jan\nSamples;4\nn;U\n11;2,431\n12;2,447\n13;2,425\n14;2,439\nEnd of log",
        "time [s]\tU\n0\t2.431\n0.5\t2.447\n1.1\t2.425\n1.5\t2.439",
        "2.431 V\n2447 mV\n2.425 V\n2.439 V",
        "1.3.2026 12:00,2.431,V,OK\n1.3.2026 12:01,2447,mV,OK\n1.3.2026 12:02,2.425,V,OK\n1.3.2026 12:03,2.439,V,OK",
        "i   U / V\n1   2,431\n2   2,447\n3   2,425\n4   2,439",
        "1,2.431\n2,2.447\n3,2.425\n4,2.439",
        "1772366400 2.431\n1772366410 2.447\n1772366420 2.425\n1772366430 2.439",
    ] {
        assert_voltages(text.as_bytes(), 1);
    }
    let text = "Napięcie źródła [V]\r\n2,431\r\n2,447\r\n2,425\r\n2,439\r\n";
    let utf16 = |order: fn(u16) -> [u8; 2], mark: &str| {
        (mark.to_owned() + text).encode_utf16().flat_map(order).collect::<Vec<u8>>()
    };
    let legacy = encoding_rs::WINDOWS_1250.encode(text).0.into_owned();
    for bytes in
        [utf16(u16::to_le_bytes, "\u{feff}"), utf16(u16::to_be_bytes, "\u{feff}"), utf16(u16::to_le_bytes, ""), legacy]
    {
        assert_voltages(&bytes, 1);
        assert_eq!(opened(&bytes).0.outputs[0].name, "Napięcie_źródła");
    }
    assert_eq!(opened(b"V [m\xb3]\n1\n3").0.outputs[0].unit, "m³");
}

#[test]
fn the_file_settles_the_decimal_sign_or_a_warning_tells() {
    for (text, mean, is_doubtful) in [
        ("5,048\n5,050", 5.049, true),
        ("5,048\n5,05", 5.049, false),
        ("5,048\n952.0", 3000.0, true),
        ("1.234,5;1.235,5", 1235.0, false),
        ("1\u{a0}234,5\n1\u{a0}235,5", 1235.0, false),
        ("1 234,5\n1 235,5", 1235.0, true),
        ("+   0.5 g\n-   1.5 g", -0.5, false),
        ("U\n–0,25\n‐0,75\n−0,5", -0.5, false),
        ("+;0.5\n-;1.5\n+;4", 1.0, false),
        ("1.002\n998", 499.501, true),
        ("−1,5e-3\n–2,5×10^-3", -0.002, false),
    ] {
        let (result, codes) = opened(text.as_bytes());
        assert_close(result.outputs[0].guf.value, mean, 1e-12);
        assert_eq!(codes.contains(&"ambiguous_number".into()), is_doubtful, "{text}");
    }
}

#[test]
fn a_cell_that_is_no_number_is_named() {
    for (text, place) in [
        ("U\n2.4z5\n2.4\n2.5", "row 2, column 1, “2.4z5”"),
        ("U\nn/a\n2.4\n2.5", "row 2, column 1, “n/a”"),
        ("U\n2.4\nabc\n2.5", "row 3, column 1, “abc”"),
        ("U\n2.4\n2.5\n2.6m", "row 4, column 1, “2.6m”"),
        ("a;b\n\n1,5;2\n1,7;#DIV/0!\n1,6;4", "row 4, column 2, “#DIV/0!”"),
        ("2.4; 2.5; x; 2.6", "row 1, column 3, “x”"),
        ("2.4\n9.9E37\n2.5", "row 2, column 1"),
        ("a,b\n2,431,19,8\n2,447,20,1", "header has 2 columns"),
        ("Quantity,Standard uncertainty,Sensitivity\na,0.1,1\nb,O.2,1", "row 3, column 2, “O.2”"),
        ("Quantity,Limit,Distribution\na,0.1,normal", "Row 2 gives a limit"),
        ("Quantity,Estimate,u²,Sensitivity\na,10,0.09,1", "Row 2 gives no uncertainty"),
        ("U,t\n2.4,19.8", "too few readings"),
        (" \n", "empty"),
    ] {
        assert!(refusal(text.as_bytes()).contains(place), "{text}: {}", refusal(text.as_bytes()));
    }
}

#[test]
fn budgets_become_linear_models() {
    let (result, codes) = opened(&fixture("budget-ea.csv"));
    let output = &result.outputs[0];
    assert_eq!((output.name.as_str(), output.unit.as_str(), result.inputs.len()), ("l_X", "mm", 3));
    assert_close(output.guf.value, 50.012, 1e-12);
    assert_close(output.guf.u, 0.013, 1e-12);
    assert_close(output.guf.dof, 9.0 * 28561.0 / 81.0, 1e-9);
    assert_eq!(codes, ["left_out", "table_agrees"]);
    // 3, 6/√3 and 2 add up to 5; so do 3 % of 100, and 2 × 2.
    for bytes in [
        fixture("budget-ukas.csv"),
        [fixture("budget-ukas.csv"), "Total,,16.0,,,2.5,23.46,".into()].concat(),
        [fixture("budget-ukas.csv"), b"\xff".into()].concat(),
        "Quantity,u,Sensitivity\n,g,-\na,3,1\nb,4,1".into(),
        "Quantity,Estimate,Unit,Standard uncertainty,Unit\nl,50,mm,3000,µm\nd,1,mm,4,mm".into(),
        "Source,Standard uncertainty,Multiplier\na,0.3,10\nTotal harmonic distortion,0.4,10".into(),
        "Source,Uncertainty (k=2),Distribution\na,6,normal\nb,8,normal".into(),
        "Source,Uncertainty,Distribution\na,6,normal (k=2)\nb,7.839855938160216,Normal 95%".into(),
        "Quantity,Estimate,Relative standard uncertainty\na,100,0.03\nb,200,0.02".into(),
        "Quantity,u,Sensitivity,Contribution\na,3,1,3\nb,,1,4\ny,5,,5".into(),
        "Quantity,u,Sensitivity\na,3,1\nQuantity,u,Sensitivity\nb,4,1".into(),
        with_formats(),
        fixture("budget.xlsx"),
        "KOEFICIJENT OSJETLJIVOSTI;VELIČINA;STANDARDNA NESIGURNOST;RAZDIOBA\n2;a;1,5;NORMALNA\n−1;b;4;PRAVOKUTNA"
            .into(),
        "Źródło niepewności\tGranica\tRozkład\tDzielnik\nwzorzec\t6\tnormalny\tk = 2\ndryf\t8\tnormalny\t2".into(),
        "Source of uncertainty   Value   Divisor\nA first part   6   2\nA second part   4   1".into(),
    ] {
        let (result, codes) = opened(&bytes);
        assert_close(result.outputs[0].guf.u, 5.0, 1e-12);
        assert!(!codes.contains(&"table_differs".into()), "{codes:?}");
    }
    let wrong = String::from_utf8(fixture("budget-ea.csv")).unwrap().replace("13 µm", "19 µm");
    assert!(opened(wrong.as_bytes()).1.contains(&"table_differs".into()));
}

#[test]
fn every_exported_budget_and_full_report_opens_with_the_same_uncertainty() {
    let mut options = Options::default();
    options.trials = Some(measurand::Trials::Count(0));
    let entries = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/examples")).unwrap();
    let lowered = "model = 'y = sin(x)'\ninputs.x = { value = 0.1, u = 0.3 }\nsettings.order = 2".to_owned();
    let sources = entries.map(|entry| std::fs::read_to_string(entry.unwrap().path()).unwrap()).chain([lowered]);
    for (source, tag) in sources.flat_map(|source| ["en", "pl", "hr"].map(|tag| (source.clone(), tag))) {
        options.language = Language::from_tag(tag).unwrap();
        let own = measurand::guf(&source, &options).unwrap().outputs.remove(0).guf;
        for format in [Format::Csv, Format::Xlsx, Format::Html] {
            let again =
                opened(&measurand::report(&source, &options, format, Level::Full).unwrap()).0.outputs.remove(0).guf;
            let is_same =
                (again.u - own.u).abs() <= 1e-9 * own.u && (again.value - own.value).abs() <= 1e-9 * own.value.abs();
            assert!(is_same, "{format:?} {tag}: {} ± {}\n{source}", again.value, again.u);
        }
    }
}

#[test]
fn a_small_file_cannot_unfold_past_the_limits() {
    let repeated = r#"<table:table><table:table-row table:number-rows-repeated="900000"><table:table-cell
        table:number-columns-repeated="16000" office:value-type="float" office:value="1"/></table:table-row></table:table>"#;
    assert!(refusal(&archive("content.xml", repeated)).contains("cells"));
    assert!(refusal(&archive("xl/workbook.xml", &" ".repeat(20_000_001))).contains("20 MB"));
    let long = format!("inputs.x.readings = [{}]", "1,".repeat(9_000_000));
    assert!(measurand::guf(&long, &Options::default()).unwrap_err().to_string().contains("readings"));
    assert!(refusal("1\n".repeat(1_000_001).as_bytes()).contains("readings"));
    assert!(refusal(format!("Quantity,u,Sensitivity\n{}", "a,1,1\n".repeat(1001)).as_bytes()).contains("inputs"));
}
