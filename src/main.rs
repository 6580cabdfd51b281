fn main() -> std::process::ExitCode {
    reclipse::run_command_line()
}
