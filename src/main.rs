//! The `measurand` command.

fn main() -> std::process::ExitCode {
    measurand::cli::main()
}
