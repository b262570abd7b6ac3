//! The command line.

fn main() -> std::process::ExitCode {
    shortlist::entry::command_line()
}
