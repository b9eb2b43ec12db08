//! The `fftower` command.

fn main() -> std::process::ExitCode {
    fftower::cli::run(std::env::args_os()).into()
}
