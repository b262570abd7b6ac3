//! The page. It never solves or parses: it sends requests to workers and draws their reports.

mod address;
mod app;
mod browser;
mod charts;
mod client;
mod compare;
mod executor;
mod identify;
mod navigation;
mod opening;
mod pairwise;
mod reading;
mod release;
mod same;
mod settings;
mod sharing;
mod shell;
mod typing;
mod widgets;

fn main() {
    console_error_panic_hook::set_once();
    executor::start();
    leptos::mount::mount_to_body(shell::Page);
}
