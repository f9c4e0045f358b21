//! The `bfc` command. The library does all the work.

fn main() -> std::process::ExitCode {
    bfc::command_line()
}
