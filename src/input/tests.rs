use super::*;

fn cells(bytes: impl AsRef<[u8]>) -> Vec<Vec<String>> {
    let table = Source::new("t.csv", bytes).table(&mut Vec::new()).unwrap();
    table.rows.iter().map(|row| row.cells().map(str::to_owned).collect()).collect()
}

#[test]
fn encodings_line_ends_and_delimiters_give_the_same_cells() {
    let clean = "id,title\n1,Prüfung €\n";
    let little: Vec<u8> = clean.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let big: Vec<u8> = format!("\u{feff}{clean}").encode_utf16().flat_map(u16::to_be_bytes).collect();
    let variants = [
        little,
        big,
        b"id,title\n1,Pr\xfcfung \x80\n".to_vec(),
        format!("\u{feff}{clean}").into(),
        clean.replace('\n', "\r").into(),
        clean.replace('\n', "\r\n,\r\n").into(),
        clean.replace(',', " ; ").into(),
        clean.replace(',', "\t").into(),
        format!("sep=;\n{}", clean.replace(',', ";")).into(),
    ];
    for variant in variants {
        assert_eq!(cells(&variant), cells(clean), "{variant:?}");
    }
}

#[test]
fn rows_know_their_lines() {
    let table = Table::parse("a,b\n\n\n\"x\ny\",1\n\nz,2\n").unwrap();
    assert_eq!(table.rows.iter().map(|row| row.line).collect::<Vec<_>>(), [1, 4, 7]);
}

#[test]
fn an_open_quote_is_located() {
    assert_eq!(Table::parse("a,b\n1,\"x\"\"y\"\n2,\"oops\n3,4\n").unwrap_err().line, Some(3));
}

#[test]
fn a_stray_quote_that_a_later_one_closes_is_located() {
    assert_eq!(Table::parse("a,b\n1,\"big\n2,x\n3,\"new\" menu\n").unwrap_err().line, Some(2));
    assert_eq!(cells("a,b\n1,\"two\n\"\"lines\"\"\"\n")[1][1], "two\n\"lines\"");
}

#[test]
fn a_workbook_gives_the_cells_that_excel_shows() {
    let parts = [
        ("xl/workbook.xml", r#"<w><sheet name="old" state="hidden" r:id="a"/><x:sheet name="new" r:id="b"/></w>"#),
        (
            "xl/_rels/workbook.xml.rels",
            r#"<R><Relationship Id="b" Target="/xl/b.xml"/><Relationship Type="x/styles" Target="y.xml"/>
            <Relationship Type="x/sharedStrings" Target="s.xml"/></R>"#,
        ),
        ("xl/s.xml", "<sst><si><t/></si><si><r><t>R&amp;</t></r> <r><t>D</t></r><rPh><t>guide</t></rPh></si></sst>"),
        ("xl/y.xml", r#"<s><cellStyleXfs><xf/></cellStyleXfs><cellXfs><xf/><xf numFmtId="16"/></cellXfs></s>"#),
        (
            "xl/b.xml",
            r#"<s><row r="3"><c t="s"><v>1</v></c><c r="C3" t="inlineStr"><is><t>007</t></is></c></row>
            <row><c><f>1+1.5</f><v>2.50</v></c><c t="b"><v>1</v></c><c s="1"><v>45000</v></c><c s="1"/></row></s>"#,
        ),
    ];
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (path, text) in parts {
        archive.start_file(path, zip::write::SimpleFileOptions::default()).unwrap();
        std::io::Write::write_all(&mut archive, text.as_bytes()).unwrap();
    }
    assert_eq!(cells(archive.finish().unwrap().into_inner()), [["R&D", "", "007"], ["2.5", "true", "date 45000"]]);
}

#[test]
fn numbers_are_read_as_written() {
    let read = |text: &str| NumberStyle::default().read(text).map(Decimal::to_f64).map_err(|error| error.cause);
    for (text, number) in [
        ("2,5", 2.5),
        ("1.250", 1.25),
        ("1.234,5", 1234.5),
        ("$1,234.50", 1234.5),
        ("1,234,567", 1234567.0),
        ("1 234,5 €", 1234.5),
        ("1.5E+3", 1500.0),
        (".5", 0.5),
        ("0.30000000000000004", 0.3),
        ("0.9999999999999", 1.0),
    ] {
        assert_eq!(read(text), Ok(number), "{text}");
    }
    for (text, cause) in
        [("1,234", "ambiguous"), ("-3", "negative"), ("1 2", "not a"), ("1.2.3", "not a"), ("1e20", "15 digits")]
    {
        assert!(read(text).unwrap_err().contains(cause), "{text}");
    }
}

#[test]
fn other_cells_settle_an_ambiguous_number() {
    assert_eq!(NumberStyle::of(["2,5"], false).read("1,234"), Ok(Decimal::new(1234, 3)));
    assert_eq!(NumberStyle::of(["2.5"], false).read("1,234"), Ok(Decimal::whole(1234)));
    assert_eq!(NumberStyle::of(["2,5"], true).read("1.234"), Ok(Decimal::whole(1234)));
}

#[test]
fn scaled_integers_print_exactly() {
    assert_eq!(Scale(2).grouped(123456750), "1,234,567.5");
    assert_eq!(Scale(3).text(-5), "-0.005");
    assert_eq!(Decimal::whole(50).percent_of(857), 429);
}

#[test]
fn a_table_past_a_limit_is_refused() {
    assert!(Table::parse(&",".repeat(limits::COLUMNS + 1)).unwrap_err().cause.contains("too many columns"));
    assert!(Table::parse(&"a,b\n".repeat(limits::ROWS + 1)).unwrap_err().cause.contains("too many rows"));
}
