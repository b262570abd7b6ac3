use fastrand::Rng;
use input::Source;
use search::Control;

use super::testing::{all_products, random_model};
use super::*;

fn parse(text: &str) -> input::Result<Model> {
    read(&Source::new("m", text), Imports::default(), &mut Vec::new())
}

fn inspected(model: &Model) -> Inspection {
    inspect(model, &Cnf::of(model).unwrap(), Control::for_test(1), &|_| {}).unwrap()
}

#[test]
fn analysis_matches_brute_force() {
    for seed in 0..600 {
        let model = random_model(&mut Rng::with_seed(seed), 11);
        let (products, found) = (all_products(&model), inspected(&model));
        let always = |test: &dyn Fn(usize, u64) -> bool| -> Vec<usize> {
            (0..model.len()).filter(|&feature| products.iter().all(|&product| test(feature, product))).collect()
        };
        let dead = always(&|feature, product| product >> feature & 1 == 0);
        assert_eq!(found.products, Some(products.len().to_string()), "seed {seed}");
        assert_eq!(found.dead.iter().map(|dead| dead.feature).collect::<Vec<_>>(), dead, "seed {seed}");
        assert_eq!(found.void.as_ref().is_some_and(|rules| !rules.is_empty()), products.is_empty(), "seed {seed}");
        if !products.is_empty() {
            assert_eq!(found.core, always(&|feature, product| product >> feature & 1 == 1), "seed {seed}");
            let mut forced = always(&|feature, product| {
                product >> feature & 1 == product >> model.features[feature].parent.unwrap_or(0) & 1
            });
            forced
                .retain(|feature| model.features[*feature].relation != Relation::Mandatory && !dead.contains(feature));
            assert_eq!(found.false_optional, forced, "seed {seed}");
        }
    }
}

#[test]
fn a_dead_feature_is_explained_by_its_own_rules_alone() {
    let model =
        parse("features\n R\n  optional\n   A\n   B\n   C\nconstraints\n A => B\n C => B\n !(A & B)\n").unwrap();
    assert_eq!(
        inspected(&model).dead,
        [Dead { feature: 1, rules: vec!["A requires B (line 8)".to_owned(), "A excludes B (line 10)".to_owned()] }]
    );
}

#[test]
fn the_four_formats_agree() {
    let sxfm = "<feature_model><meta>a & b</meta><feature_tree>\n:r R\n  :o A (x)(a)\n  :g [1,1]\n    : B\n    : C\n</feature_tree>\n\
                <constraints>\n<!-- note -->\nc1: ~a OR B\n</constraints></feature_model>";
    let xml = "<featureModel><struct><and name='R'><feature name='A &amp; Z'/><alt mandatory='true' name='G'><feature name='B'/>\
               <feature name='C'/></alt></and></struct><constraints><rule><imp><var>A &amp; Z</var><var>B</var></imp></rule>\
               </constraints></featureModel>";
    let uvl = "namespace n\nfeatures\n\tR {abstract}\n\t\toptional // why\n\t\t\t\"A z\" {cost 1.5,\n constraint \"A z\" => B}\n\t\t[1]\n\t\t\tB\n\t\t\tC\n";
    let dimacs = "c 1 A\np cnf 3 3\n2 3 0 -2\n-3 0\n-1 2 0\n";
    for text in [sxfm, xml, uvl, dimacs] {
        assert_eq!(inspected(&parse(text).unwrap()).products.as_deref(), Some("3"), "{text}");
    }
}

#[test]
fn uvl_tabs_reach_the_next_multiple_of_eight_and_typed_features_are_selected_or_not() {
    for (text, products) in [
        ("features\n R\n  optional\n    A\n      optional\n        B\n\tC\n", "5"),
        ("features\n\tR\n        optional\n\t\t\tA\n            B\n", "4"),
        ("features\n R\n  optional\n   Integer N\n   String \"S t\"\nconstraints\n N => \"S t\"\n", "3"),
    ] {
        assert_eq!(inspected(&parse(text).unwrap()).products.as_deref(), Some(products), "{text}");
    }
}

#[test]
fn a_remark_in_a_dimacs_comment_is_no_name() {
    for (comments, names) in [
        ("c 2 options and 1 rule\nc 1 Fast cache mode\nc 2 Log\nc 3 clauses follow", ["Fast cache mode", "Log", "3"]),
        ("c 2 variables\nc 3 clauses", ["1", "2", "3"]),
        ("c 3 ways to build it", ["1", "2", "3"]),
        ("c 3 Trace\nc 1 Cache", ["Cache", "2", "Trace"]),
    ] {
        let model = parse(&format!("{comments}\np cnf 3 0\n")).unwrap();
        assert_eq!([0, 1, 2].map(|feature| model.name(feature)), names, "{comments}");
    }
}

#[test]
fn errors_name_the_line_and_the_cause() {
    let deep = format!("features\n A\nconstraints\n {}A", "!".repeat(5000));
    for (text, line, cause) in [
        ("<feature_tree>\n:r R\n\t:x A\n</feature_tree>", 3, "must start with"),
        ("<feature_tree>\n:r R\n</feature_tree>\n<constraints>\nc: ~R or Q\n</constraints>", 5, "\"Q\""),
        ("<featureModel><struct>\n<feature name='A'/></struct>\n<constraints><rule>\n<var>B</var></rule>", 4, "\"B\""),
        ("features\n A\n  optional\n   Integer N\nconstraints\n N > 2\n", 6, "arithmetic comparison"),
        ("features\n A\n  optional\n   B cardinality [1..3]\n", 4, "feature cardinality"),
        ("features\n A\nconstraints\n sum(Price) < 3\n", 4, "sum()"),
        ("imports\n B as b\nfeatures\n b.B\n", 2, "add that file"),
        ("p cnf 2 1\n1 3 0\n", 2, "variable 3"),
        ("p cnf 99999999999 1\n", 1, "too many features"),
        (&deep, 4, "nested"),
    ] {
        let error = parse(text).unwrap_err();
        assert!(error.line == Some(line) && error.cause.contains(cause), "{text}: {error}");
    }
}

#[test]
fn imports_are_grafted_with_their_constraints() {
    let part = Source::new("Engine.uvl", "features\n Engine\n  or\n   Gas\n   Volt\nconstraints\n Gas => Volt\n");
    let main = Source::new(
        "m.uvl",
        "imports\n parts.Engine as e\nfeatures\n Car\n  optional\n   e.Engine\n   Plug\nconstraints\n e.Volt <=> Plug\n",
    );
    let model = read(&main, Imports { files: &[part], loose: false }, &mut Vec::new()).unwrap();
    assert_eq!((model.name(2), inspected(&model).products.as_deref()), ("e.Gas", Some("3")));
}

#[test]
fn contact_details_go_and_line_numbers_stay() {
    let text = "<meta>\n<data name=\"creator\">Team</data>\n<data name=\"email\">a@example.org</data>\n\
                <data name=\"phone\">123</data>\n</meta>\n<feature_tree>\n:r R\n</feature_tree>";
    let kept = without_contact_details(text).unwrap();
    assert!(kept.contains("Team") && !kept.contains('@') && !kept.contains("123"));
    assert_eq!(kept.lines().count(), text.lines().count());
}

const CAFE: &str = "imports\n food.Food as f\n drink.Drink as d\nfeatures\n Cafe\n  mandatory\n   f.Food\n   d.Drink\n";

/// The products of a model whose two parts each import a `Size.uvl`, given files of two and three sizes by these names.
fn cafe_with(sizes: &[(&str, usize)], loose: bool) -> Result<(String, usize), Option<String>> {
    let part = |name: &str| {
        Source::new(&format!("{name}.uvl"), format!("imports\n Size as s\nfeatures\n {name}\n  mandatory\n   s.Size\n"))
    };
    let size = |&(name, count): &(&str, usize)| {
        Source::new(
            name,
            format!("features\n Size\n  alternative\n{}", ["   S\n", "   M\n", "   L\n"][..count].concat()),
        )
    };
    let files: Vec<Source> = [part("Food"), part("Drink")].into_iter().chain(sizes.iter().map(size)).collect();
    let mut warnings = Vec::new();
    match read(&Source::new("Cafe.uvl", CAFE), Imports { files: &files, loose }, &mut warnings) {
        Ok(model) => Ok((inspected(&model).products.unwrap(), warnings.len())),
        Err(error) => Err(missing_import(&error).map(str::to_owned)),
    }
}

#[test]
fn imports_count_from_the_importing_file_and_are_asked_for_where_unclear() {
    let (six, asks) = (Ok(("6".to_owned(), 0)), |path: &str| Err(Some(path.to_owned())));
    assert_eq!(cafe_with(&[("drink/Size.uvl", 3), ("food/Size.uvl", 2)], false), six);
    assert_eq!(cafe_with(&[("Size.uvl", 3), ("Size.uvl", 2)], false), asks("food/Size.uvl"));
    assert_eq!(cafe_with(&[("Size.uvl", 3), ("Size.uvl", 2), ("food/Size.uvl", 2)], false), six);
    assert_eq!(cafe_with(&[("Size.uvl", 3)], false), asks("drink/Size.uvl"));
    assert_eq!(cafe_with(&[("Size.uvl", 3), ("drink/Size.uvl", 3)], false), asks("food/Size.uvl"));
    assert_eq!(cafe_with(&[("food/Size.uvl", 2)], false), asks("drink/Size.uvl"));
    assert_eq!(cafe_with(&[("Size.uvl", 3)], true), Ok(("9".to_owned(), 1)));
}
