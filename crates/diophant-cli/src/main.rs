//! The `diophant` command.

fn main() -> std::process::ExitCode {
    diophant_cli::main(std::env::args_os().collect()).into()
}
