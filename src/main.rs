//! The `oblik` command.

mod memory;

fn main() -> std::process::ExitCode {
    memory::keep_freed_blocks();
    oblik::run(std::env::args_os().collect()).into()
}
