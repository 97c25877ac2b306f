//! The `wsynt` program.

/// Large games fill and free big tables in turn, and this allocator reuses their pages.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    wsynt::main()
}
