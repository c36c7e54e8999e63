fn main() -> std::process::ExitCode {
    // Graphics drivers look for a Wayland display, and print a harmless but alarming "error:" where this is unset.
    #[cfg(target_os = "linux")]
    if std::env::var_os("XDG_RUNTIME_DIR").is_none() {
        // SAFETY: no other thread exists yet.
        unsafe { std::env::set_var("XDG_RUNTIME_DIR", "/nonexistent") };
    }
    tidelens::run_command_line()
}
