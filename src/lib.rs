//! Shortlist answers three "which few should we pick?" questions, with proof.
//!
//! | Question | Start with | Get |
//! |---|---|---|
//! | Which requirements go into the next release? | [`Release`] | a [`Plan`], the [`Front`] of all budgets, or a [`Roadmap`] |
//! | Which few products or configurations do we test? | [`Pairwise`] | a [`Suite`] of products, or [`Tests`] |
//! | Which fewest or cheapest tests tell all items apart? | [`Identify`] | a [`Panel`] |
//!
//! Each takes a [`File`] in any format that the command line reads, is refined by methods named after the flags, and is
//! solved under a [`Search`]. Every answer has been checked against the file before you see it.
//!
//! # A release
//!
//! ```
//! use shortlist::{Budget, File, Release, Search};
//!
//! let backlog = File::read("public/examples/library-backlog.csv")?;
//! let plan = Release::new(backlog).budget(Budget::Percent(30.0)).plan(&Search::new())?;
//! println!("{}", plan.outcome.headline());
//! # assert!(plan.outcome.is_optimal() && plan.cost <= plan.budget);
//! # Ok::<(), shortlist::Error>(())
//! ```
//!
//! A file can also be text or bytes in memory. The front holds the best plan for every budget:
//!
//! ```
//! use shortlist::{File, Release, Search};
//!
//! let backlog = File::new("backlog.csv", "id,cost,value,requires\nlogin,3,0,\nreserve,2,8,login\nsearch,4,5,\n");
//! let front = Release::new(backlog).front(&Search::new())?;
//! let values: Vec<f64> = front.points.iter().map(|point| point.value).collect();
//! assert_eq!(values, [0.0, 5.0, 8.0, 13.0]);
//!
//! let plan = front.plan_within(6.0).unwrap();
//! let ids: Vec<&str> = plan.requirements.iter().map(|requirement| requirement.id.as_str()).collect();
//! assert_eq!(ids, ["login", "reserve"]);
//! # Ok::<(), shortlist::Error>(())
//! ```
//!
//! A backlog can be edited without changing its file, and a plan can be asked about:
//!
//! ```
//! use shortlist::{Budget, File, Release, Search};
//!
//! let backlog = File::new("backlog.csv", "id,cost,value,requires\nlogin,3,0,\nreserve,2,8,login\nsearch,4,5,\n");
//! let search = Search::new();
//! let plan = Release::new(backlog).budget(Budget::Amount(5.0)).set_value("search", 9.0).plan(&search)?;
//! assert!(!plan.ask(&search).why("reserve")?.in_plan);
//! assert_eq!(plan.ask(&search).next_budget()?.unwrap().budget, 9.0);
//! # Ok::<(), shortlist::Error>(())
//! ```
//!
//! A roadmap plans several releases at once. Here value counts twice in the first, and the web team is short of time:
//!
//! ```
//! use shortlist::{Budget, File, Release, Search};
//!
//! let rows = "id,cost,value,requires,team\nlogin,3,0,,web\nreserve,2,8,login,web\nsearch,2,5,,data\n";
//! let release = Release::new(File::new("backlog.csv", rows)).limit("web", Budget::Amount(3.0));
//! let roadmap = release.roadmap(&[Budget::Amount(5.0), Budget::Amount(5.0)], &Search::new())?;
//! assert_eq!(roadmap.releases[1].requirements[0].id, "reserve");
//! assert_eq!(roadmap.value, 2.0 * 5.0 + 8.0);
//! # Ok::<(), shortlist::Error>(())
//! ```
//!
//! # A pairwise suite
//!
//! ```
//! use shortlist::{File, Pairwise, Search};
//!
//! let model = "
//! features
//!     Shop {abstract}
//!         optional
//!             Basket
//!             Coupons
//!             Reviews
//! constraints
//!     Coupons => Basket
//! ";
//! let suite = Pairwise::new(File::new("shop.uvl", model)).suite(&Search::new())?;
//! assert_eq!((suite.products.len(), suite.lower_bound), (5, 5));
//! assert!(suite.products.iter().any(|product| product.has("Coupons") && !product.has("Reviews")));
//! # Ok::<(), shortlist::Error>(())
//! ```
//!
//! Parameters with values, here in PICT's language, give a table:
//!
//! ```
//! use shortlist::{File, Pairwise, Search};
//!
//! let model = r#"
//! System:  Linux, macOS, Windows
//! Browser: Firefox, Safari
//! Screen:  small, large
//! IF [Browser] = "Safari" THEN [System] = "macOS";
//! "#;
//! let tests = Pairwise::new(File::new("web.pict", model)).tests(&Search::new())?;
//! assert_eq!(tests.parameters, ["System", "Browser", "Screen"]);
//! assert_eq!((tests.rows.len(), tests.lower_bound), (7, 7));
//! # Ok::<(), shortlist::Error>(())
//! ```
//!
//! An audit says what the tests that you have leave out:
//!
//! ```
//! use shortlist::{File, Pairwise, Search};
//!
//! let model = File::new("web.pict", "System: Linux, macOS\nScreen: small, large\n");
//! let tests = File::new("tests.csv", "System,Screen\nLinux,small\nLinux,large\nmacOS,large\n");
//! let audit = Pairwise::new(model).audit(tests, &Search::new())?;
//! assert_eq!(audit.missing, [["System = macOS", "Screen = small"]]);
//! # Ok::<(), shortlist::Error>(())
//! ```
//!
//! # A panel of tests
//!
//! ```
//! use shortlist::{File, Identify, Search};
//!
//! let table = "powder,iodine,vinegar,water\ncost,2,1,4\nsalt,-,-,+\nsoda,-,+,+\nstarch,+,-,-\n";
//! let panel = Identify::new(File::new("powders.csv", table)).panel(&Search::new())?;
//! assert_eq!(panel.cost, 3.0);
//! assert!(!panel.tests.contains(&"water".to_owned()));
//! # Ok::<(), shortlist::Error>(())
//! ```
//!
//! # Progress and stopping
//!
//! The problems are hard, and a proof may take long. A search that runs out of time, or is stopped from any thread,
//! returns its best answer so far together with a bound.
//!
//! ```
//! use std::time::Duration;
//! use shortlist::{File, Pairwise, Search, Stop};
//!
//! let stop = Stop::new();
//! let search = Search::new().time_limit(Duration::from_secs(5)).threads(2).stopped_by(&stop).on_progress(|so_far| {
//!     println!("{:?}: {}", so_far.elapsed(), so_far.headline());
//!     stop.stop(); // The first suite is good enough.
//! });
//! let suite = Pairwise::new(File::read("public/examples/cargo-bike.xml")?).suite(&search)?;
//! assert!(suite.lower_bound <= suite.products.len());
//! # Ok::<(), shortlist::Error>(())
//! ```
//!
//! # When there is no answer
//!
//! An [`Error`] says what is wrong and where. A table that could be read in several ways is not guessed at: say what its
//! columns hold, or accept the proposal.
//!
//! ```
//! use shortlist::{Budget, ErrorKind, File, Release, Search};
//!
//! let backlog = File::new("backlog.csv", "id,cost,value,requires\nlogin,3,0,\nreserve,2,8,login\n");
//! let question = Release::new(backlog).budget(Budget::Amount(4.0)).pin_in("reserve");
//! let error = question.plan(&Search::new()).unwrap_err();
//! assert_eq!(error.kind(), ErrorKind::Infeasible);
//! assert_eq!(error.to_string(), "pinning reserve costs 5 with prerequisites, but the budget is 4");
//! ```

#![warn(missing_docs)]

#[cfg(test)]
mod fuzz;
mod library;

// For this package's own programs. They are not an interface for others.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
#[doc(hidden)]
pub mod compare;
#[doc(hidden)]
pub mod job;
#[doc(hidden)]
pub mod share;
#[doc(hidden)]
pub mod typing;

pub use library::{
    Audit, BestOfSize, Budget, Column, Error, ErrorKind, Features, File, FollowUp, Front, Identify, Inspection, Items,
    NextBudget, Outcome, Pairwise, Panel, Plan, Point, Product, Rankings, Release, Requirement, Roadmap, Search, Stage,
    Stop, Suite, Tests, Why, Widening,
};
