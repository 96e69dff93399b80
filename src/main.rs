//! The `inkloom` program. All of it lives in the library, where tests can reach it.

fn main() -> std::process::ExitCode {
    inkloom::run_command_line()
}
