fn main() -> std::process::ExitCode {
    tidelens::run_command_line()
}
