use input::{Fault, Result, Source};
use search::{Control, Walker};

use super::draft::Draft;
use super::*;

fn model(name: &str, text: &str) -> Result<ParameterModel> {
    read(&Source::new(name, text), &ReadingOptions::default(), &mut Vec::new())
}

fn as_pict_reads(text: &str, warnings: &mut Vec<String>) -> ParameterModel {
    read(&Source::new("m.pict", text), &ReadingOptions { lenient: true, ..ReadingOptions::default() }, warnings)
        .unwrap()
}

fn warnings(name: &str, text: &str) -> String {
    let mut warnings = Vec::new();
    read(&Source::new(name, text), &ReadingOptions::default(), &mut warnings).unwrap();
    warnings.join("\n")
}

fn outline(model: &ParameterModel) -> String {
    let line = |parameter: &Parameter| {
        format!(
            "{}={}",
            parameter.name,
            parameter.values.iter().map(|value| value.names.join("|")).collect::<Vec<_>>().join("/")
        )
    };
    model.parameters.iter().map(line).collect::<Vec<_>>().join(" ")
}

/// Each as its values' names. The clauses must admit the same tests as the rules.
fn valid_tests(model: &ParameterModel) -> Vec<String> {
    let mut tests = vec![Vec::<u16>::new()];
    for parameter in &model.parameters {
        tests = tests
            .iter()
            .flat_map(|test| (0..parameter.values.len() as u16).map(move |value| [&test[..], &[value]].concat()))
            .collect();
    }
    let clauses = Clauses::of(model).unwrap();
    let mut walker = Walker::solve(clauses.cnf.variables, &clauses.cnf.clauses, Control::for_test(1)).unwrap();
    tests.retain(|test| {
        let literals: Vec<_> =
            test.iter().enumerate().filter_map(|(parameter, &value)| clauses.lit(parameter, value.into())).collect();
        let is_valid = model.broken_rule(test).is_none();
        assert_eq!(walker.as_mut().is_some_and(|walker| walker.is_possible(&literals).unwrap()), is_valid);
        is_valid
    });
    let named = |test: &Vec<u16>| {
        test.iter().zip(&model.parameters).map(|(&value, own)| own.values[usize::from(value)].name()).collect()
    };
    tests.iter().map(named).collect()
}

#[test]
fn pict_parameters_have_aliases_weights_negatives_and_references() {
    let found = model("m.txt", "# note\nOS @ 3: Win | Server (5), ~ bad|worse, f(x)\nOld: a,,b\nif: <os>, <none>\n$Result: ok\n{ os, OLD } @ 1\n").unwrap();
    assert_eq!(
        outline(&found),
        "OS=Win|Server/~bad|~worse/f(x) Old=a//b if=Win|Server/~bad|~worse/f(x)/<none> $Result=ok"
    );
    let first = &found.parameters[0];
    assert_eq!((first.strength, first.values[0].weight, first.values[1].is_negative), (Some(3), 5, true));
    assert!(found.parameters[3].is_outcome);
    assert_eq!(found.groups, [Group { members: vec![0, 1], strength: Some(1), is_sub_model: true }]);
}

#[test]
fn pict_constraints_mean_what_its_manual_says() {
    for (rule, valid) in [
        ("[N] > 1.5", "2ab 2b 10ab 10b"),
        ("[n] < 10 and [t] = \"AB\"", "1ab 2ab"),
        ("NOT [N] = 1 AND [T] = \"b\" OR [N] = 1", "1ab 1b 2b 10b"),
        ("IF [N] IN {1, 2} THEN [T] LIKE \"?*b\" ELSE [T] NOT LIKE \"a*\"", "1ab 2ab 10b"),
        ("if\n([N] not in {1e1})\n# why\nthen [T] > \"AB\"", "1b 2b 10ab 10b"),
    ] {
        assert_eq!(
            valid_tests(&model("m.pict", &format!("N: 1, 2, 10\nT: ab|alias, b\n{rule};")).unwrap()).join(" "),
            valid,
            "{rule}"
        );
    }
    assert_eq!(
        valid_tests(&model("m.pict", "A: ~-1, 0, 1\nB: 0, 1\nIF IsNegative() THEN [B] = 1 ELSE [A] <> [B];").unwrap()),
        ["~-11", "01", "10"]
    );
    assert_eq!(valid_tests(&model("m.pict", "M: 0x10, 17, 0XfE\n[M] > 16 AND [M] <> 0x11;").unwrap()), ["0XfE"]);
    assert_eq!(valid_tests(&model("m.pict", "a]: x\"y, z\n[a\\]] = \"x\\\"y\";").unwrap()), ["x\"y"]);
    assert_eq!(warnings("m.pict", "A: a, b\n[A] IN {\"a\", \"c\"};"), "Line 2: A has no value \"c\".");
    assert_eq!(warnings("m.pict", "A: a, b\n\n[A] <> \"c\";"), "Line 3: every value satisfies [A] <> \"c\".");
}

#[test]
fn only_picts_own_command_passes_over_mistakes() {
    for (mistake, cause, as_pict) in [
        ("[Sytem] = \"mac\";", "no parameter \"Sytem\"; did you mean \"System\"?", "Linux mac"),
        ("{ Sytem } @ 1", "did you mean \"System\"?", "Linux mac"),
        ("[System] <> \"Linxu\";", "System has no value \"Linxu\"; did you mean \"Linux\"?", "Linux mac"),
        ("[System] IN {\"OSX\"};", "by its first name, \"mac\"", ""),
        ("IF System IN {1,2} THEN x;", "needs brackets", "Linux2} THEN x; mac2} THEN x;"),
        ("System <> \"a:b\";", "needs brackets", "Linuxb\"; macb\";"),
        ("Size S, M", "has no colon", "LinuxM macM"),
        ("Size: S,", "ends in a separator", "LinuxS Linux macS mac"),
    ] {
        let text = format!("System: Linux, mac|OSX\n{mistake}\n");
        let error = model("m.pict", &text).unwrap_err();
        assert!(error.line == Some(2) && error.cause.contains(cause), "{mistake}: {error}");
        assert_eq!(valid_tests(&as_pict_reads(&text, &mut Vec::new())).join(" "), as_pict, "{mistake}");
    }
    assert_eq!(outline(&model("m.pict", "Size,S,M\nFlag,,on\n").unwrap()), "Size=S/M Flag=/on");
}

#[test]
fn picts_signs_can_be_changed() {
    let pict = Some(pict_syntax(';', '/', '!', true));
    let source = Source::new("m", "A: a,b; A/c; !d\na: 1; 2\n[A] <> \"A\";");
    let found = read(&source, &ReadingOptions { pict, ..ReadingOptions::default() }, &mut Vec::new()).unwrap();
    assert_eq!((outline(&found), valid_tests(&found).len()), ("A=a,b/A|c/!d a=1/2".to_owned(), 4));
}

fn pict_syntax(
    separator: char,
    alias_separator: char,
    negative_prefix: char,
    is_case_sensitive: bool,
) -> formats::pict::Syntax {
    formats::pict::Syntax { separator, alias_separator, negative_prefix, is_case_sensitive }
}

#[test]
fn a_refusal_names_its_line_and_cause() {
    let deep = format!("A: 1\n{}[A] = 1;", "(".repeat(5000));
    for (name, text, line, cause) in [
        ("m.pict", "A: 1\na: 2", 2, "defined twice"),
        ("m.pict", "A: ~1", 1, "only negative"),
        ("m.pict", "A: 1\n{A}\nB: 2", 3, "must come first"),
        ("m.pict", "A: 1\n{A} @ 2", 2, "cannot have the strength 2"),
        ("m.pict", "A: 1\n[A] = 1\n[A] = 1;", 2, "semicolon"),
        ("m.pict", "A: 1\nIF [A] = 1\n[A] = 1;", 3, "expected THEN"),
        ("m.pict", "A: 1\n[A] = \"1\";", 2, "A holds numbers"),
        ("m.pict", "A: 1\nB: b\n[A] < [B];", 3, "B holds text"),
        ("m.pict", "A: a\n[A] = \"a;", 2, "closing \""),
        ("m.pict", &deep, 2, "nested"),
        ("m.txt", "[Parameter]\na (int) : x", 2, "not a number"),
        ("m.txt", "[Parameter]\na : x\n[Constrain]\na = x", 3, "no section"),
        ("m.txt", "[Parameter]\na : x, y\n[Constraint]\n\nb = 1", 5, "no parameter \"b\""),
        ("m.txt", "[Parameter]\na : x, y\n[Constraint]\na + 1 > 2", 4, "\"x\" is not a number"),
        ("m.txt", "[Parameter]\na : x\n[Relation]\nR1 : (a, 2)", 4, "from 1 to 1"),
        ("m.yml", "matrix:\n  os: ${{ fromJSON(x) }}", 2, "computed when the workflow runs"),
        ("m.yml", "matrix:\n  os: [a]\n  exclude:\n    - arch: x", 4, "no parameter \"arch\""),
        ("m.yml", "matrix:\n  os: [a\n  b: [", 3, "not valid YAML"),
        ("m.csv", "Parameter,Values\nA,1\nB,", 3, "has no values"),
    ] {
        let error = model(name, text).unwrap_err();
        assert!(error.line == Some(line) && error.cause.contains(cause), "{text}: {error}");
    }
}

#[test]
fn acts_constraints_calculate() {
    type Oracle = fn(i32, i32, i32, bool) -> bool;
    let rules: [(&str, Oracle); 8] = [
        ("a + b * 2 >= c - 1", |a, b, c, _| a + b * 2 >= c - 1),
        ("(a + b + c) % 3 != 0 || on", |a, b, c, on| (a + b + c) % 3 != 0 || on),
        ("C1: c / b = -1", |_, b, c, _| b != 0 && c / b == -1),
        ("a * a - a > b", |a, b, _, _| a * a - a > b),
        ("!on => a < b && b < c", |a, b, c, on| on || (a < b && b < c)),
        ("on = (a > 0)", |a, _, _, on| on == (a > 0)),
        ("on == TRUE => a = 1 => b != 0", |a, b, _, on| (on && a != 1) || b != 0),
        ("!(a = -b) <=> on", |a, b, _, on| (a != -b) == on),
    ];
    for (rule, holds) in rules {
        let text = format!(
            "[System]\nName: s\n[Parameter]\n-- note\na (int) : -1, 1, 2\nb (int) : 0..2\nc (int) : -3, [4]\non (boolean) : true, false\n[Constraint]\n{rule}\n"
        );
        let mut wanted = Vec::new();
        for (a, b) in [-1, 1, 2].into_iter().flat_map(|a| (0..3).map(move |b| (a, b))) {
            let rest = [(-3, true), (-3, false), (4, true), (4, false)];
            wanted
                .extend(rest.into_iter().filter(|&(c, on)| holds(a, b, c, on)).map(|(c, on)| format!("{a}{b}{c}{on}")));
        }
        assert_eq!(valid_tests(&model("m.txt", &text).unwrap()), wanted, "{rule}");
    }
}

#[test]
fn acts_has_enums_relations_and_invalid_values() {
    let text = "[Parameter]\nweb-os (enum) : Win 7, mac ; none\nb (enum) : mac, x\n[Relation]\nR1 : (b, web-os, 1)\n[Constraint]\nweb-os = \"Win 7\" => b != mac\nweb-os != b\n";
    let found = model("m", text).unwrap();
    assert_eq!(valid_tests(&found), ["Win 7x", "macx", "nonemac", "nonex"]);
    assert!(found.parameters[0].values[2].is_negative);
    assert_eq!(found.groups, [Group { members: vec![0, 1], strength: Some(1), is_sub_model: false }]);
}

#[test]
fn acts_values_are_told_apart_as_they_are_written() {
    for (rule, valid) in [("v = \"3.1\"", "3.1"), ("v = 3.10", "3.10"), ("v != \"3.10\"", "3.1 4"), ("v > 3.5", "4")] {
        let text = format!("[Parameter]\nv (enum) : 3.1; 3.10; 4\n[Constraint]\n{rule}\n");
        assert_eq!(valid_tests(&model("m", &text).unwrap()).join(" "), valid, "{rule}");
    }
    let mistyped = model("m", "[Parameter]\nos : Linux, mac\n[Constraint]\nos != \"linux\"").unwrap_err();
    assert!(mistyped.cause.contains("did you mean \"Linux\"?"), "{mistyped}");
}

#[test]
fn acts_xml_and_ctwedge_say_what_acts_text_says() {
    let text = "[Parameter]\nn (int) : -1, 1, 3\non (boolean) : true, false\nos (enum) : 8bit, mac\n\
                [Constraint]\n!on || n - 1 < 2 => os = \"mac\"\n";
    let xml = r#"<System name="s"><Parameters>
        <Parameter name="n" type="0"><values><value>-1</value><value>1</value><value>3</value></values></Parameter>
        <Parameter name="on" type="2"><values/><basechoices><basechoice>true</basechoice></basechoices></Parameter>
        <Parameter name="os" type="1"><values><value>8bit</value><value>m&#97;c</value></values></Parameter>
        </Parameters><Relations><Relation Strength="2" Default="true">
        <Parameter name="n"><value>1</value></Parameter><Parameter name="on"/><Parameter name="os"/></Relation></Relations>
        <Constraints><Constraint text="!on || n - 1 &lt; 2 =&gt; os = &quot;mac&quot;"/></Constraints></System>"#;
    let ctwedge = "// #1\nModel s Parameters: n: [-1 .. 4] step 2; on : Boolean /* or\nnot */ os: {8bit 'mac'}\n\
                   Constraints:\n# not on OR n -1 < 2 // why\n-> os == (mac) #";
    let expected = valid_tests(&model("m", text).unwrap());
    assert_eq!(expected.len(), 7);
    for other in [xml, ctwedge] {
        let found = model("m", other).unwrap();
        assert_eq!((valid_tests(&found), found.groups.len()), (expected.clone(), 0), "{other}");
    }
    assert_eq!(model("m", &xml.replace("Strength=\"2\"", "Strength=\"3\"")).unwrap().groups[0].strength, Some(3));
    assert_eq!(model("m", ctwedge.trim_end_matches('#')).unwrap_err().line, Some(5));
}

#[test]
fn a_long_sum_does_not_list_all_combinations() {
    let names: Vec<String> = (0..20).map(|place| format!("p{place}")).collect();
    let parameters: String = names.iter().map(|name| format!("{name} (int) : 0..9\n")).collect();
    let found = model("m", &format!("[Parameter]\n{parameters}[Constraint]\n{} <= 30", names.join(" + "))).unwrap();
    assert_eq!([1, 2].map(|value| found.broken_rule(&[value; 20]).is_none()), [true, false]);
}

const WORKFLOW: &str = "
on: [push]
jobs:
  lint:
    strategy: {matrix: {tool: [a, b]}}
  test:
    strategy:
      matrix:
        os: &systems [linux, Windows]
        python: ['3.10', 3.9]
        db:
          - {name: pg, port: 1}
          - {name: my, port: 2}
        exclude:
          - os: windows
            db: {name: pg}
          - python: 3.90
            db: {port: 2}
        include:
          - {os: linux, python: '3.10', db: {name: my}}
          - {os: linux, coverage: true}
";

#[test]
fn a_workflows_largest_matrix_is_read_with_its_exclusions() {
    let found = model("ci", WORKFLOW).unwrap();
    let tests: Vec<String> =
        valid_tests(&found).iter().map(|test| test.replace(|c: char| !c.is_alphanumeric(), "")).collect();
    assert_eq!(tests, ["linux310namepgport1", "linux310namemyport2", "linux39namepgport1", "Windows310namemyport2"]);
    assert_eq!(
        found.parameters[1].values.iter().map(|value| value.json.as_deref()).collect::<Vec<_>>(),
        [None, Some("3.9")]
    );
    assert_eq!(found.seeds[0].cells, [Some(0), Some(0), Some(1)]);
    let fields = vec![["coverage".to_owned(), "true".to_owned()]];
    assert_eq!(found.inclusions, [Inclusion { cells: Some(vec![Some(0), None, None]), fields }]);
    assert!(warnings("ci", WORKFLOW).contains("lint, test"));
    let options = ReadingOptions { part: Some("lint".to_owned()), ..ReadingOptions::default() };
    assert_eq!(outline(&read(&Source::new("ci", WORKFLOW), &options, &mut Vec::new()).unwrap()), "tool=a/b");
}

#[test]
fn githubs_include_comes_after_its_exclude_and_types_count() {
    for (rest, valid, further_jobs) in [
        ("exclude: [{os: win}]\n  include: [{os: win, on: 'true'}]", "lintrue lin1 wintrue", 0),
        ("exclude: [{os: win}]\n  include: [{os: win, x: 1}, {os: mac, on: 1}]", "lintrue lin1", 2),
        ("exclude: [{os: WIN, on: true}]", "lintrue lin1 wintrue", 0),
        ("exclude: [{os: win, on: 'TRUE'}]", "lintrue lin1 win1", 0),
    ] {
        let found = model("m.yml", &format!("matrix:\n  os: [lin, win]\n  on: ['true', 1]\n  {rest}")).unwrap();
        assert_eq!((&*valid_tests(&found).join(" "), found.inclusions.len()), (valid, further_jobs), "{rest}");
    }
}

#[test]
fn gitlabs_jobs_are_those_of_all_entries() {
    let text = "
.base: &base
  parallel:
    matrix:
      - {OS: [a, b], V: &versions [1, '3.10']}
      - {OS: c, V: [*versions, 4], X: x}
merged: {<<: *base, script: make}
extended: {extends: [.other, .base]}
split: {parallel: 3, needs: [{job: merged, parallel: {matrix: [{OS: a}]}}]}
";
    assert_eq!(valid_tests(&model("m", text).unwrap()), ["a1", "a3.10", "b1", "b3.10", "c1x", "c3.10x", "c4x"]);
    assert!(warnings("m", text).contains("a matrix: merged, extended."));
    let referring = text.replace("X: x", "X: !reference [.other, X]");
    assert_eq!(model("m", &referring).unwrap_err().line, Some(6));
}

#[test]
fn a_table_may_have_a_column_or_a_row_for_each_parameter() {
    for text in [
        "OS,Size,Mode\nLinux,1,fast\nmac,2,slow\n,3,\n",
        "Test plan\n,,,\n,OS,Size,Mode\n,Linux,1,fast\n,mac,2,slow\n,,3\n",
        "# Saved on May 1, by hand\nOS,Size,Mode\nLinux,1,fast\nmac,2,slow\n,3,\n",
        "Choices,,,Shop\nOS,Size,Mode\nLinux,1,fast\nmac,2,slow\n,3\n\nTests\n,OS,Size,Mode\n1,mac,1,fast\n",
        "OS,Linux,mac\nSize,1,2,3\nMode,fast,slow\n\nTest,OS,Size,Mode\n1,mac,1,fast\n",
        "OS,Size,Mode,,No,OS,Size,Mode\nLinux,1,fast,,1,mac,1,fast\nmac,2,slow,,2,mac,2,slow\n,3,,,3,mac,3,fast\n,,,,4,Linux,1,slow\n",
        "OS;Linux;mac;\nSize;1;2;3\nMode;fast;slow;\n",
        "No,Parameter,Meaning,Values,,,Remarks\n1,OS,the host,Linux,mac,,ask\n2,Size,,1,2,3,\n3,Mode,,fast,slow,,\n",
        "Parameter\tValue 1\tValue 2\tValue 3\nOS\tLinux\tmac\nSize\t1\t2\t3\nMode\tfast\tslow\n",
        "Factor,Levels\nOS,\"Linux, mac\"\nSize,1; 2; 3\nMode,\"fast\nslow\"\n",
        "Parameter,Value\nOS,Linux\n,mac\nSize,1\nSize,2\nSize,3\nMode,fast\n,slow\n",
    ] {
        assert_eq!(outline(&model("t.csv", text).unwrap()), "OS=Linux/mac Size=1/2/3 Mode=fast/slow", "{text}");
        assert!(is_parameter_table(&input::Table::parse(text).unwrap()), "{text}");
    }
    let numbered = "Signal,Meaning,State 0,State 1,State 2\nRx,receiver,off,on,\nTx,sender,off,on,test\n";
    assert_eq!(outline(&model("t.csv", numbered).unwrap()), "Rx=off/on Tx=off/on/test");
    for text in ["OS,Size\nLinux,1\nmac,2\n", "OS,Size,Notes\nLinux,1,ask the owner of the lab\nmac,2,\n"] {
        assert_eq!(outline(&model("t.csv", text).unwrap()), "OS=Linux/mac Size=1/2", "{text}");
    }
    for text in [
        "OS,Mode\nLinux,fast\nmac,slow\n",
        include_str!("../../../../public/examples/library-backlog.csv"),
        include_str!("../../../../public/examples/kitchen-powders.csv"),
    ] {
        assert_eq!(model("t.csv", text).unwrap_err().fault, Fault::Unsure, "{text}");
    }
}

#[test]
fn other_files_are_not_taken_for_parameters() {
    for text in [
        include_str!("../../../../public/examples/library-backlog.csv"),
        include_str!("../../../../public/examples/kitchen-powders.csv"),
        "id,value: Ann,cost: ops\na,1,2\n",
        "Exported: May 1, 2024\nid,cost,value\na,1,2\n",
        "id;title;cost;note\na;x;1;\n[Bug] b;y = 2;2;\n",
        "id,text,cost\na,\"see\n{code}\njobs:\n[Parameters]\n\",1\n",
        "item,pH,mass\nx,1,2\ny,3,4\nz,5,\n",
    ] {
        assert!(
            text_format("pasted", text).is_none() && !is_parameter_table(&input::Table::parse(text).unwrap()),
            "{text}"
        );
    }
}

#[test]
fn a_suite_may_be_partial_and_out_of_date() {
    let found = model("m.pict", "A: a|alias, \"q\", ~-1\nB: x, y\n").unwrap();
    for text in [
        "b\tGone\tA\nY\t1\talias\n\t2\t\"q\"\nz\t3\t-1\n",
        "# by a tool\nb,Gone,A\nY,1,alias\n*,2,\"\"\"q\"\"\"\nz,3,~-1\n",
    ] {
        let mut warnings = Vec::new();
        let tests = suite::read(&Source::new("s", text), &found, false, &mut warnings).unwrap();
        let cells: Vec<_> = tests.iter().map(|read| read.test.cells.clone()).collect();
        assert_eq!(cells, [[Some(0), Some(1)], [Some(1), None], [Some(2), None]], "{text}");
        assert!(tests[2].unknown == ["B has no value \"z\""] && warnings[0].contains("ignored: Gone"));
    }
}

#[test]
fn the_grid_changes_only_the_lines_that_are_edited() {
    let mut draft = Draft::new("# Mine\nA,a\\,b\n{A}\nIF [A] = \"b\"\nTHEN [A] = \"b\";\n");
    draft.change(1, |row| row.name = "N]".to_owned());
    assert_eq!(outline(&model("m.pict", &draft.text()).unwrap()), "A=a\\/b");
    let mut draft = Draft::new(&draft.text());
    draft.change(1, |row| row.values = "~-1, 2, ".to_owned());
    let found = model("m.pict", &draft.text()).unwrap();
    draft.keep_apart([&found.parameters[0], &found.parameters[1]], [0, 0]);
    assert_eq!(draft.rules().iter().map(|rule| rule.is_whole).collect::<Vec<_>>(), [true, false, false, true]);
    draft.remove_line(draft.rules()[0].line);
    assert!(draft.text().starts_with("# Mine\nA: a\\,b\nN]: ~-1, 2\nIF"), "{}", draft.text());
    assert_eq!(valid_tests(&model("m.pict", &draft.text()).unwrap()), ["a\\2", "b~-1", "b2"]);
}

#[test]
fn a_column_that_could_hold_notes_is_asked_about() {
    let text = "OS,Size,Description\nLinux,1,empty\nmac,2,longer than the limit\nBSD,,\n";
    assert_eq!(model("t.csv", text).unwrap_err().fault, input::Fault::Unsure);
    let count = |notes| {
        let options = ReadingOptions { notes: Some(notes), ..ReadingOptions::default() };
        read(&Source::new("t.csv", text), &options, &mut Vec::new()).unwrap().parameters.len()
    };
    assert_eq!([Notes::Ignored, Notes::Parameter].map(count), [2, 3]);
    let with_notes =
        |first, second| model("t.csv", &format!("OS,Size,Notes\nLinux,1,{first}\nmac,2,{second}\nBSD,3,\nDOS,,\n"));
    assert_eq!(with_notes("legacy", "flaky").unwrap_err().fault, input::Fault::Unsure);
    assert_eq!(with_notes("on", "off").unwrap().parameters.len(), 3);
}

#[test]
fn numbered_tests_are_no_parameters() {
    let text = "Test,OS,Disk\n1,Linux,SSD\n2,Linux,HDD\n3,mac,SSD\n4,mac,HDD\n";
    assert_eq!(model("t.csv", text).unwrap_err().fault, input::Fault::Unsure);
    let options = ReadingOptions { layout: Some(Layout::Columns), ..ReadingOptions::default() };
    let model = read(&Source::new("t.csv", text), &options, &mut Vec::new()).unwrap();
    assert_eq!(model.parameters.iter().map(|parameter| &parameter.name).collect::<Vec<_>>(), ["OS", "Disk"]);
}

#[test]
fn the_rules_of_a_text_follow_a_new_name() {
    let mut draft =
        Draft::new("OS: a, b\nDisk: a, b\n{ os, Disk } @ 2\nIF [os] IN {\"A\",\n\"b\"} THEN [Disk] = \"a\";\n");
    draft.rename_value("OS", "a", "x");
    draft.rename_value("OS", "b", "y");
    draft.rename_parameter("OS", "System");
    let rules = "{ System, Disk } @ 2\nIF [System] IN {\"x\",\n\"y\"} THEN [Disk] = \"a\";\n";
    assert!(draft.text().ends_with(rules), "{}", draft.text());
}

#[test]
fn a_renamed_number_is_followed_but_for_thresholds() {
    let mut draft = Draft::new("A: 2, 12\nB: 2, 3\nIF [A] > 2 OR [A] IN {12, 2} THEN [B] = 2 AND [A]<>2;\n");
    draft.rename_value("A", "2", "20");
    assert!(draft.text().ends_with("IF [A] > 2 OR [A] IN {12, 20} THEN [B] = 2 AND [A]<>20;\n"), "{}", draft.text());
}
