//! The `wsynt` program.

fn main() -> std::process::ExitCode {
    wsynt::main()
}
