fn main() -> std::process::ExitCode {
    inkloom::run_command_line()
}
