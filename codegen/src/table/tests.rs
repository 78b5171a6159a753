use super::layout::Layout;
use super::write::TableWriter;
use crate::session::{Compiler, Result};

const COLUMNS: [&str; 3] = ["form", "lemma", "weight"];
const CLEAN: [&str; 2] = ["banc|bank|1.5", "č\"a||0"];

/// Each row as `form|lemma|weight`, or the first fault.
fn read_with(mut compiler: Compiler, name: &str, bytes: &[u8]) -> Result<Vec<String>> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    std::fs::write(&path, bytes).unwrap();
    let tables = compiler.read_tables(&path, &Layout::new(&COLUMNS, 1))?;
    compiler.stop_on_errors()?;
    let rows = tables.iter().flat_map(|table| table.rows());
    rows.map(|row| Ok(format!("{}|{}|{}", row.get(0), row.get(1), row.weight(2)?))).collect()
}

fn read(name: &str, bytes: impl AsRef<[u8]>) -> Result<Vec<String>> {
    read_with(Compiler::default(), name, bytes.as_ref())
}

#[test]
fn text_as_people_save_it() {
    let variants = [
        ("x.tsv", "form\tlemma\tweight\nbanc\tbank\t1.5\nč\"a"),
        ("x.csv", "\u{feff}form,lemma,weight\r\nbanc,bank,1.5\r\n\"č\"\"a\",,\r\n"),
        (
            "x.csv",
            "sep=;\nForm;;\n;;\n Weight ;FORM;Lemma;\n1,5; banc\u{a0};bank;\n;;;\n\n;c\u{30c}\"a;",
        ),
        ("x.csv", "form\tlemma\tweight\rbanc\tbank\t1,5\rč\"a\r"),
        (
            "x.csv",
            "note, form, lemma, weight\n\"a,\nb\", \"banc\" , bank, \"1,5\"\nonly a note\n,č\"a",
        ),
        (
            "x.tsv",
            "form\tlemma\tweight\tnote\nbanc\tbank\t1.5\t\"a\nb\"\nform\tlemma\tweight\tnote\nč\"a",
        ),
    ];
    for (name, text) in variants {
        assert_eq!(read(name, text).unwrap(), CLEAN, "{text}");
        let utf16 = ("\u{feff}".to_owned() + text)
            .encode_utf16()
            .flat_map(u16::to_be_bytes)
            .collect::<Vec<u8>>();
        assert_eq!(read(name, utf16).unwrap(), CLEAN, "{text}");
    }
}

#[test]
fn comment_rows_are_passed_over_and_signs_are_not() {
    let text = "# roots, by hand\nform,lemma\n# native, old, rare\n#body parts,\n// x\n#,a\n#tag\n/ a\n```";
    assert_eq!(read("x.csv", text).unwrap(), ["#|a|0", "#tag||0", "/ a||0"]);
}

#[test]
fn a_lone_quote_in_tsv_is_a_character() {
    let rows = read("x.tsv", "form\tlemma\n\"\t\"\n\"\tb\n\"a\tc\"").unwrap();
    assert_eq!(rows, ["\"|\"|0", "\"|b|0", "\"a|c\"|0"]);
}

#[test]
fn what_is_ambiguous_is_named_with_its_fix() {
    let cases: [(&[u8], _, _); 8] = [
        (b"form,weight\na,50%\n", (2, 3), "percentage"),
        (b"form\n\xe8a\n", (2, 1), "--grammar-encoding"),
        (b"form,weight\na,1,5\n", (2, 5), "in quotes"),
        (b"form,weight\na,\"1,234\"\n", (2, 3), "thousands"),
        (b"form;weight\n\na;01.05.2024\n", (3, 3), "date"),
        (b"form,lemma\n\"a,b\nc,d\n", (2, 1), "doubled"),
        (b"form,lemma\na,#NAME?\n", (2, 3), "formula"),
        (b"form,Form\n", (1, 6), "rename"),
    ];
    for (bytes, (line, column), fix) in cases {
        let error = read("x.csv", bytes).unwrap_err();
        assert_eq!((error.line(), error.column()), (Some(line), Some(column)), "{error}");
        assert!(error.help().unwrap().contains(fix), "{error}");
    }
}

#[test]
fn a_declared_code_page_spares_unicode_files() {
    for bytes in [&b"form\n\xe8a"[..], "form\nča".as_bytes()] {
        let mut compiler = Compiler::default();
        compiler.options.grammar_encoding = Some("windows-1250".into());
        assert_eq!(read_with(compiler, "x.csv", bytes).unwrap(), ["ča||0"]);
    }
}

#[test]
fn written_tables_hold_no_formula_and_read_back() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut cell = || -> String {
        let length = random.usize(1..5);
        (0..length)
            .map(|_| random.choice(['=', '+', '-', '@', '\'', '"', ',', 'č']).unwrap())
            .collect()
    };
    let (mut writer, mut expected) = (TableWriter::new(&COLUMNS), Vec::new());
    for _ in 0..2000 {
        let row = [cell(), cell(), "-1.5".to_owned()];
        writer.push(&row);
        expected.push(row.join("|"));
    }
    let text = writer.finish();
    for cell in text.split(['\t', '\n']).filter(|&cell| cell != "-1.5") {
        assert!(
            !cell.trim_start_matches('"').starts_with(['=', '+', '-', '@'])
                || cell.starts_with("\"\"\""),
            "{cell}"
        );
    }
    assert_eq!(read("x.tsv", text).unwrap(), expected);
}

#[cfg(feature = "workbooks")]
mod workbooks {
    use std::io::{Cursor, Write};

    use super::*;

    fn archive(parts: &[(&str, &str)]) -> Vec<u8> {
        let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
        for (name, text) in parts {
            archive.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
            archive.write_all(text.as_bytes()).unwrap();
        }
        archive.finish().unwrap().into_inner()
    }

    /// A workbook whose cell C4 is `weight`.
    fn xlsx(weight: &str) -> Vec<u8> {
        merged_xlsx(weight, "")
    }

    fn merged_xlsx(weight: &str, merges: &str) -> Vec<u8> {
        let text = |at, text| format!("<c r='{at}' t='inlineStr'><is><t>{text}</t></is></c>");
        let rows = [
            text("A1", "Roots"),
            text("A3", "Form") + &text("B3", "lemma") + &text("C3", "weight"),
            text("A4", "banc ") + &text("B4", "bank") + weight,
            text("A1000000", "č\"a") + &text("XFD1000000", "a stray note"),
        ];
        let sheet = format!(
            "<worksheet><sheetData><row>{}</row></sheetData>{merges}</worksheet>",
            rows.join("</row><row>")
        );
        let link = |kind, target| {
            let kind = format!(
                "http://schemas.openxmlformats.org/officeDocument/2006/relationships/{kind}"
            );
            format!(
                "<Relationships><Relationship Id='r' Type='{kind}' Target='{target}'/></Relationships>"
            )
        };
        archive(&[
            ("_rels/.rels", &link("officeDocument", "xl/workbook.xml")),
            (
                "xl/workbook.xml",
                "<workbook><sheets><sheet name='roots' r:id='r'/></sheets></workbook>",
            ),
            ("xl/_rels/workbook.xml.rels", &link("worksheet", "worksheets/sheet1.xml")),
            (
                "xl/styles.xml",
                "<styleSheet><cellXfs><xf numFmtId='0'/><xf numFmtId='14'/></cellXfs></styleSheet>",
            ),
            ("xl/sharedStrings.xml", &format!("<sst><si><t>{}</t></si></sst>", "a".repeat(1000))),
            ("xl/worksheets/sheet1.xml", &sheet),
        ])
    }

    /// A row of text cells, and then `more`.
    fn ods_row(cells: &[&str], more: &str) -> String {
        let open = "<table:table-cell office:value-type='string'><text:p>";
        let cell = |text| format!("{open}{text}</text:p></table:table-cell>");
        let cells: String = cells.iter().map(cell).collect();
        format!("<table:table-row>{cells}{more}</table:table-row>")
    }

    fn ods(rows: &str) -> Vec<u8> {
        archive(&[
            ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
            ("META-INF/manifest.xml", "<manifest:manifest/>"),
            ("content.xml", &format!("<table:table table:name='roots'>{rows}</table:table>")),
        ])
    }

    #[test]
    fn both_formats_read_as_text_does() {
        assert_eq!(read("x.xlsx", xlsx("<c r='C4'><v>1.5</v></c>")).unwrap(), CLEAN);
        let rows = [&COLUMNS[..], &["banc", "bank", "1,5"], &["č\"a"]].map(|row| ods_row(row, ""));
        assert_eq!(read("x.ods", ods(&rows.concat())).unwrap(), CLEAN);
    }

    #[test]
    fn a_cell_that_is_merged_downwards_stands_in_each_row() {
        let merges = "<mergeCells><mergeCell ref='B4:B1000000'/></mergeCells>";
        let expected = ["banc|bank|0", "č\"a|bank|0"];
        assert_eq!(read("x.xlsx", merged_xlsx("", merges)).unwrap(), expected);
        let merged = "<table:table-cell table:number-rows-spanned='2' office:string-value='bank'/>";
        let rows = format!(
            "<table:table-row table:number-rows-repeated='3'><table:table-cell/></table:table-row>{}\
             <table:table-row-group>{}{}</table:table-row-group>",
            ods_row(&COLUMNS, ""),
            ods_row(&["banc"], merged),
            ods_row(&["č\"a"], "<table:covered-table-cell/>"),
        );
        assert_eq!(read("x.ods", ods(&rows)).unwrap(), expected);
    }

    #[test]
    fn a_cell_that_is_merged_across_columns_is_named() {
        let mut compiler = Compiler::default();
        compiler.options.deny_warnings = true;
        let bytes = merged_xlsx("", "<mergeCells><mergeCell ref='B4:C4'/></mergeCells>");
        let report = read_with(compiler, "x.xlsx", &bytes).unwrap_err().to_string();
        assert!(report.contains("merged") && report.contains(":B4"), "{report}");
    }

    #[test]
    fn a_date_is_reported_with_its_sheet_and_cell() {
        let error = read("x.xlsx", xlsx("<c r='C4' s='1'><v>45413</v></c>")).unwrap_err();
        assert!(
            error.to_string().contains("x.xlsx[roots]:C4") && error.message().contains("date"),
            "{error}"
        );
    }

    #[test]
    fn a_formula_needs_its_stored_result() {
        assert_eq!(read("x.xlsx", xlsx("<c r='C4'><f>3/2</f><v>1.5</v></c>")).unwrap(), CLEAN);
        let empty_text = xlsx("<c r='C4' t='str'><f>T(1)</f><v></v></c>");
        assert_eq!(read("x.xlsx", empty_text).unwrap()[0], "banc|bank|0");
        let with_formula = |result: &str| {
            let formula = format!("<table:table-cell table:formula='of:=A2' {result}/>");
            ods(&(ods_row(&COLUMNS, "") + &ods_row(&["a"], &formula)))
        };
        assert_eq!(read("x.ods", with_formula("office:string-value='a'")).unwrap(), ["a|a|0"]);
        for (name, bytes, cell) in [
            ("x.xlsx", xlsx("<c r='C4'><f>3/2</f><v></v></c>"), (4, 3)),
            ("x.ods", with_formula(""), (2, 2)),
        ] {
            let error = read(name, bytes).unwrap_err();
            assert!(error.message().contains("no stored result"), "{error}");
            assert_eq!(error.line().zip(error.column()), Some(cell));
        }
    }

    #[test]
    fn the_size_limit_counts_unpacked_bytes() {
        let repeated = |cell: String| {
            let row = ods_row(&[], &cell);
            ods(&row.replacen("row>", "row table:number-rows-repeated='100'>", 1))
        };
        let text = |text: &str| format!("<table:table-cell office:value-type='string'>{text}");
        for (name, bytes) in [
            ("x.xlsx", xlsx(&" ".repeat(100_000))),
            ("x.xlsx", xlsx(&"<c t='s'><v>0</v></c>".repeat(100))),
            ("x.ods", repeated(text(&"a".repeat(1000)))),
            ("x.ods", repeated(text("<text:s text:c='1000'/>"))),
            (
                "x.ods",
                repeated(
                    "<table:table-cell table:number-columns-repeated='90' table:formula='1'/>"
                        .into(),
                ),
            ),
        ] {
            let mut compiler = Compiler::default();
            compiler.options.limits.max_workbook_size = 50_000;
            let error = read_with(compiler, name, &bytes).unwrap_err();
            assert!(error.help().unwrap().contains("--max-workbook-size"), "{error}");
        }
    }
}

#[cfg(feature = "sqlite")]
#[test]
fn a_database_gives_its_tables_with_a_form_column() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let script = "CREATE TABLE sources (title); CREATE TABLE \"a\"\"b\" (id, Form, lemma, weight);
                  INSERT INTO \"a\"\"b\" VALUES (x'ff', 'banc', 'bank', 1.5), (2, 'č\"a', NULL, 0);";
    rusqlite::Connection::open(file.path()).unwrap().execute_batch(script).unwrap();
    assert_eq!(read("x.sqlite", std::fs::read(file.path()).unwrap()).unwrap(), CLEAN);
}
