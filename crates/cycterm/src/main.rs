//! The `cycterm` program.

#[path = "process/mimalloc.rs"]
mod mimalloc;

fn main() -> std::process::ExitCode {
    cycterm_lib::set_allocator(&mimalloc::ALLOCATOR);
    cycterm_command::run(std::env::args_os())
}
