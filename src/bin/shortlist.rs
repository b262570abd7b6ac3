//! The command line.

fn main() -> std::process::ExitCode {
    shortlist::cli::terminal::main()
}
