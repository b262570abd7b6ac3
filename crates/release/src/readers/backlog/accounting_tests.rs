//! Every row is planned or left out for a reason, and what could change the answer is asked.

use input::Fault;

use super::tests::{check, guessed, items, try_read};
use crate::{End, Options, Reason, Worth};

fn left_out(text: &str) -> Vec<(String, Reason)> {
    try_read(text, &Options::default()).unwrap().set_aside.into_iter().map(|row| (row.id, row.reason)).collect()
}

#[track_caller]
fn asks(text: &str, question: &str) {
    let error = try_read(text, &Options::default()).unwrap_err();
    assert!(error.fault == Fault::Unsure && error.cause.contains(question), "{error}");
}

fn with_word(word: &str, meaning: &str) -> Options {
    Options { words: [(word.to_owned(), meaning.to_owned())].into(), ..Options::default() }
}

#[test]
fn a_row_waits_for_the_estimate_of_what_it_needs() {
    let text = "id,cost,value,requires\na,,1,\nb,2,9,a\nc,1,1,b\nd,1,2,\n";
    check(text, "d 1 2");
    assert_eq!(
        left_out(text),
        [("a".into(), Reason::Unestimated), ("b".into(), Reason::Waiting), ("c".into(), Reason::Waiting)]
    );
}

#[test]
fn a_status_is_judged_by_all_its_words() {
    let with = |status: &str| format!("id,cost,value,Status\na,1,1,{status}\nb,1,2,Open\n");
    check(&with("Closed - Done"), "b 1 2");
    check(&with("Ready for review"), "a 1 1, b 1 2");
    asks(&with("Fixed - needs retest"), "open, finished or dropped");
    check("id,cost,value,Wave\na,1,1,Release 2\nb,1,2,Release 1\n", "a 1 1, b 1 2");
}

#[test]
fn a_column_of_yes_and_no_may_say_what_is_finished() {
    let with = |header: &str| format!("id,Story Points,value,{header}\na,1,1,yes\nb,1,2,no\n");
    check(&with("Shipped?"), "b 1 2");
    asks(&with("Valmis"), "Valmis could say which rows are finished");
    check(&(with("Completed") + "c,1,3,0.6\nd,1,4,ask Ops\ne,1,5,0.9\n"), "b 1 2, c 1 3, d 1 4, e 1 5");
}

#[test]
fn a_heading_may_say_what_is_finished() {
    let text = "title,points,value\nCompleted tasks,,\na,1,1\nTo do,,\nb,1,2\n";
    check(text, "b 1 2");
    assert!(left_out(text).contains(&("a".into(), Reason::Done)));
}

#[test]
fn a_sprints_heading_may_have_a_status_and_points() {
    let with = |first: &str, second: &str| {
        format!(
            "id,title,cost,value,Status\n{first},Open\na,A,1,1,Open\nb,B,2,2,Open\n{second},Open\nc,C,4,3,Open\nd,D,1,1,Open\n"
        )
    };
    let work = "a 1 1, b 2 2, c 4 3, d 1 1";
    check(&with("S1,Sprint 1: Loans,3,", "S2,Sprint 2: Fines,5,"), work);
    check(&with(",SPRINT 1 (5 to 19 May),20,", ",▶ Sprint 2 – Fines,20,"), work);
    check(&with("Sprint 1: Loans,,20,", "Sprint 2: Fines,,20,"), work);
    check("id,title,cost,value\na,A,1,1\nb,Sprint 2 review,1,2\nc,C,2,3\nd,D,2,1\n", "a 1 1, b 1 2, c 2 3, d 2 1");
}

#[test]
fn a_unit_of_its_own_counts_where_every_cost_has_it() {
    check("id,cost,value\na,3 kr,1\n\nb,12 kr,2\n", "a 3 1, b 12 2");
    assert!(try_read("id,cost,value\na,3 kr,1\nb,12 zł,2\n", &Options::default()).is_err());
}

#[test]
fn the_direction_of_numbered_priorities_is_shown_or_asked() {
    let rows = "a,1,2\nb,1,3\nc,1,1\n";
    let order = |header: &str, urgent| {
        let problem = try_read(format!("id,cost,{header}\n{rows}"), &Options { urgent, ..Options::default() }).unwrap();
        problem.items[1].value.cmp(&problem.items[2].value)
    };
    asks(&format!("id,cost,Priority\n{rows}"), "the lowest or the highest");
    assert!(order("Priority", Some(End::High)).is_gt() && order("Priority", Some(End::Low)).is_lt());
    assert!(order("Priority (3 = highest)", None).is_gt() && order("Priority ranking of stories", None).is_lt());
}

#[test]
fn what_matters_is_asked_where_nothing_says_it() {
    let text = "id,cost\na,1\nb,2\n";
    asks(text, "what matters most");
    asks("id,cost,priority\na,1,High\nb,2,High\n", "what matters most");
    asks("id,cost,priority\na,1,Gold\nb,1,Silver\n", "Gold");
    assert_eq!(items(text, &Options { worth: Some(Worth::Order), ..Options::default() }), "a 1 2, b 2 1");
    assert!(try_read(text, &Options { worth: Some(Worth::Equal), ..Options::default() }).unwrap().has_equal_values);
    assert!(try_read(text, &Options { budget: "100%".into(), ..Options::default() }).is_ok());
}

#[test]
fn an_estimate_of_nothing_is_asked_about_and_a_cost_of_nothing_is_not() {
    let text = "id,Story Points,value\na,0,1\nb,2,2\n";
    asks(text, "an estimate of 0");
    assert_eq!(items(text, &with_word("cost:0", "0")), "a 0 1, b 2 2");
    check(&text.replace("Story Points", "cost"), "a 0 1, b 2 2");
}

#[test]
fn a_point_may_part_thousands() {
    check("id,cost,value\na,1.200,1\nb,2.5,2\n", "a 1.2 1, b 2.5 2");
    asks("id,cost,value\na,1.200,1\nb,800,2\n", "1.200");
}

#[test]
fn links_are_read_in_words_and_not_from_counts() {
    check(
        "id,cost,value,Links\nA-1,1,1,\nA-2,1,2,\"is blocked by A-1, relates to A-3\"\nA-3,1,3,\n",
        "A-1 1 1, A-2 1 2 <A-1, A-3 1 3",
    );
    let counted = try_read("id,cost,value,blocked by\nA-1,1,1,0\nA-2,1,2,1\nA-3,1,3,0\n", &Options::default()).unwrap();
    assert!(counted.outside.is_empty() && counted.items.iter().all(|item| item.needs.is_empty()));
}

#[test]
fn a_row_may_need_all_above_it() {
    let problem = try_read("id,cost,value,requires\na,1,1,\nb,1,2,\nc,1,3,All\nd,1,4,\n", &Options::default()).unwrap();
    assert!(problem.outside.is_empty() && problem.items[2].needs == [0, 1]);
}

#[test]
fn a_story_costs_at_least_its_open_subtasks() {
    let rows = "A-1,Story,,3,5\nA-2,Sub-task,A-1,2,\nA-3,Sub-task,A-1,4,\nA-4,Story,,1,1\n";
    check(&format!("Issue key,Issue Type,Parent,Story Points,Value\n{rows}"), "A-1 6 5, A-4 1 1");
}

#[test]
fn trello_has_a_row_for_each_card() {
    let board = r#"{"lists": [{"id": "a", "name": "To do"}, {"id": "b", "name": "Done"}], "cards": [
        {"id": "1", "idList": "a", "name": "(3) Renew"}, {"id": "2", "idList": "b", "name": "(2) Search"},
        {"id": "3", "idList": "a", "name": "(1) Print", "closed": true}]}"#;
    let problem = try_read(board, &Options::default()).unwrap();
    assert_eq!(problem.items.iter().map(|item| item.cost).collect::<Vec<_>>(), [3]);
    assert_eq!(problem.set_aside.iter().map(|row| row.reason).collect::<Vec<_>>(), [Reason::Dropped, Reason::Done]);
}

#[test]
fn a_column_of_sprints_may_say_what_is_finished() {
    let with = |header: &str| format!("id,Story Points,value,Sprint,{header}\na,1,1,1,2\nb,1,2,2,\nc,1,3,2,\n");
    check(&with("Done in sprint"), "b 1 2, c 1 3");
    asks(&with("Accepted in sprint"), "could say which rows are finished (our guess: it does)");
    asks(&with("検収Sprint"), "could say which rows are finished");
}

#[test]
fn a_heading_that_may_end_or_begin_the_finished_rows_is_asked_about() {
    let with =
        |first: &str, second: &str| format!("id,title,cost,value\n{first}\na,A,1,1\n{second}\nb,B,1,2\nc,C,1,3\n");
    check(&with("Done", "Sprint 3"), "b 1 2, c 1 3");
    asks(&with("Done", "Autumn"), "open, finished or dropped: Autumn");
    asks(&with("Finished last term", "To do"), "open, finished or dropped: Finished last term");
    check("id,title,cost,value\nDone\nLoans\na,A,1,1\nFines\nd,D,1,1\nTo do\nb,B,1,2\nc,C,1,3\n", "b 1 2, c 1 3");
}

#[test]
fn a_story_may_take_a_block_of_rows() {
    let text = "id,title,Task,cost,value\na,Search,,,\n,,Index,2,\n,,Form,1.5,9\nb,Renew,Button,1,\n,,Mail,1,\n,,,,4\n\
                c,Fines,Rules,3,2\n,,Letter,1,\n";
    check(text, "a 3.5 9, b 2 4, c 4 2");
    check(&format!("{}Total,,,9.5,\n", text.replace(",,Form", "\n,,Review,n/a,\n,,Form")), "a 3.5 9, b 2 4, c 4 2");
    check(&format!("{text},,,9.5,\n"), "a 3.5 9, b 2 4, c 4 2");
}

#[test]
fn a_few_stories_may_have_a_row_for_each_task() {
    let text = "id,title,Task,cost,value\na,Search,Index,2,9\n,,Form,1,\nb,Renew,Button,1,4\nc,Fines,Rules,3,2\n\
                ,,Letter,1,\nd,Help,Text,1,1\ne,Logo,Draw,2,1\n";
    check(text, "a 3 9, b 1 4, c 4 2, d 1 1, e 2 1");
}

#[test]
fn an_estimate_may_be_a_label() {
    check("id,Estimated,value\na,⏰ Est. 3,1\nb,size:5,2\nc,points/2,3\n", "a 3 1, b 5 2, c 2 3");
}

#[test]
fn a_row_lacks_its_estimate_where_only_finished_rows_have_one() {
    let text = "id,Estimate,value,Status\na,3,1,Done\nb,2,2,Done\nc,,3,Open\n";
    assert_eq!(left_out(text).last(), Some(&("c".into(), Reason::Unestimated)));
}

#[test]
fn a_link_may_name_the_key_that_begins_a_title() {
    let text = "Story,cost,value,Dependencies\nUS-E1-01 - Search,,1,None\n[US-E1-02] Filter,2,3,US-E1-01\nHelp,1,2,\n";
    assert_eq!(left_out(text)[1].1, Reason::Waiting);
}

#[test]
fn a_second_header_may_differ_a_little() {
    check("id,cost,value\na,1,2\nChore,Cost,Value\nb,2,3\n", "a 1 2, b 2 3");
}

#[test]
fn equal_estimates_and_a_value_with_its_working_need_no_question() {
    check("id,First estimate,Second estimate,value\na,2,2,5 (44+13+8)/13\nb,3,3,1\n", "a 2 5, b 3 1");
}

#[test]
fn a_title_may_run_on_in_the_next_row() {
    let rows = "a,As a reader I want to renew all,3,\n,my loans at once,3,8\nb,Search,1,2\nc,Fines,2,1\n";
    check(&format!("id,title,cost,value\n{rows}"), "a 3 8, b 1 2, c 2 1");
}

#[test]
fn the_only_estimate_may_be_in_unknown_words() {
    let text = "id,Complexity,value\na,Hairy,3\nb,Breezy,2\n";
    asks(text, "Complexity may hold the cost");
    check("id,Complexity,cost,value\na,Hairy,2,3\nb,Breezy,1,2\n", "a 2 3, b 1 2");
}

#[test]
fn an_importance_may_be_a_rank() {
    asks("id,cost,Importance\na,1,1\nb,1,3\n", "the lowest or the highest number could matter most");
    check("id,cost,Importance\na,1,10\nb,1,30\n", "a 1 10, b 1 30");
}

#[test]
fn a_site_defines_the_direction_of_its_own_links() {
    for end in ["Inward", "Outward"] {
        let with = |links: [&str; 2]| {
            format!("Issue key,cost,value,{end} issue link (Dependency)\nA-1,1,1,{}\nA-2,1,2,{}\n", links[0], links[1])
        };
        asks(&with(["", "A-1"]), "our guess: what it requires");
        asks(&with(["A-2", ""]), "our guess: what it blocks");
    }
}

#[test]
fn a_size_has_the_number_that_the_table_gives_it() {
    check("id,Size,Sz #,Estimate of value\na,S,5,1\nb,L,13,2\nc,S,5,3\nd,L,13,4\n", "a 5 1, b 13 2, c 5 3, d 13 4");
    check("id,Size,Sz #,value\na,S,5,1\nb,L,13,2\nc,S,6,3\nd,L,13,4\n", "a 2 1, b 5 2, c 2 3, d 5 4");
    check("id,Size,Sz #,value\na,S,,1\nb,L,13,2\nc,S,5,3\nd,L,13.0,4\n", "b 13 2, c 5 3, d 13 4");
    check("id,Estimate (size),Estimated effort,value\na,Small,4,1\nb,Large,40,2\n", "a 4 1, b 40 2");
}

#[test]
fn rows_that_come_again_under_a_later_header_are_asked_about() {
    let header = "title,cost,value\n";
    let old = format!("{header}Search by title,1,1\nRenew a loan,2,2\nPay a fine,1,1\n");
    let versions = format!("{old}{header}Search by title,3,1\nRenew a loan,2,5\nHold a book,1,4\n");
    asks(&versions, "as in a newer version");
    assert_eq!(guessed(&versions), "Search by title 3 1, Renew a loan 2 5, Hold a book 1 4");

    let sprints = format!("{old}{header}Pay a fine,4,1\nHold a book,1,4\n");
    asks(&sprints, "these lines come again under a later header: 4");
    assert_eq!(guessed(&sprints), "Search by title 1 1, Renew a loan 2 2, Pay a fine 4 1, Hold a book 1 4");
    check(&format!("{header}Search,1,1\nTests,2,2\n{header}Tests,1,4\n"), "Search 1 1, Tests 2 2, row 3 1 4");
}

#[test]
fn a_table_at_the_side_gives_the_prerequisites_of_the_rows_that_it_names() {
    let text = "id,cost,value,,Task,Predecessors\na1,,1,,b1,a1\nb1,2,9,,,\nc1,1,1,,,\n";
    assert_eq!(left_out(text), [("a1".into(), Reason::Unestimated), ("b1".into(), Reason::Waiting)]);
}

#[test]
fn priorities_that_disagree_are_asked_about() {
    asks("id,cost,Client priority,User priority\na,1,High,Low\nb,1,Low,High\n", "the priority may be under");
}

#[test]
fn another_sheet_gives_the_prerequisites_of_the_rows_that_it_names() {
    let backlog = "# Backlog\n\n|id|cost|value|\n|-|-|-|\n|a1|1|1|\n|b1|2|9|\n|c1|1|1|\n";
    let links = "# Order\n\n|id|depends on|\n|-|-|\n|c1|a1|\n|c1|b1|\n";
    check(&format!("{backlog}\n{links}"), "a1 1 1, b1 2 9, c1 1 1 <a1 <b1");
}

#[test]
fn a_documents_sections_may_give_the_prerequisites() {
    let text = "# Backlog\n\n|id|cost|value|\n|-|-|-|\n|US1|1|1|\n|US2|2|9|\n|US3|1|1|\n\n## Story US2\n\n\
                - **Dependencies:**\n  - Depends on US1.\n  - Requires a working search (US3).\n";
    asks(text, "has prerequisites in words");
    assert_eq!(guessed(text), "US1 1 1, US2 2 9 <US1 <US3, US3 1 1");
}

#[test]
fn a_lone_w_is_no_wont_have() {
    asks("id,cost,Priority\na,1,W\nb,1,\n", "W");
    check("id,cost,Priority\na,1,W\nb,1,M\n", "b 1 1");
}

#[test]
fn a_header_that_speaks_of_finished_work_is_asked_about() {
    asks("id,cost,value,Finished tasks\na,1,1,form and mail\nb,1,2,\n", "could say which rows are finished");
}

#[test]
fn a_story_may_come_again_once_it_is_finished() {
    let story = "Show the map on small screens";
    let text = format!("title,cost,value,status\n{story},2,1,Open\nSearch,1,2,Open\n{story},2,1,Done\n");
    asks(&text, "come again further down as finished: 2");
    assert_eq!(guessed(&text), "Search 1 2");
}

#[test]
fn finished_rows_may_be_marked_at_the_side() {
    check("id,cost,value,,\na,1,1,,Done\nb,1,2,,\nc,1,3,,Done\nd,1,4,,\ne,1,5,,\n", "b 1 2, d 1 4, e 1 5");
}

#[test]
fn criteria_under_a_story_are_no_work_to_estimate() {
    let rows = "1,Search,2\n,Finds titles,\n,Finds authors,\n2,Renew,3\n,Only twice,\n3,Fines,1\n,By card,\n";
    let options = Options { worth: Some(Worth::Equal), ..Options::default() };
    assert_eq!(try_read(format!("id,title,cost\n{rows}"), &options).unwrap().set_aside, []);
}

#[test]
fn a_sum_without_its_sign_is_no_estimate() {
    check("id,_Estimate,Estimate,value\na,9,2,1\nb,3,3,2\n", "a 2 1, b 3 2");
}

#[test]
fn a_larger_sheet_that_is_called_the_backlog_is_not_passed_over() {
    let backlog = "# Product backlog\n\n|Co|Ile|\n|-|-|\n|a|1|\n|b|2|\n|c|3|\n|d|1|\n";
    asks(&format!("{backlog}\n# Sprint\n\n|id|cost|value|\n|-|-|-|\n|x|1|1|\n"), "any of these sheets could be meant");
}
