//! `cargo xtask`: the project's commands.

mod commands;

use std::process::ExitCode;

fn main() -> ExitCode {
    // Ends quietly when the output is piped to a program that stops reading.
    #[cfg(unix)]
    // SAFETY: this restores a signal's default action, before any other thread exists.
    unsafe {
        libc::signal(libc::SIGPIPE, libc::SIG_DFL)
    };

    let program = clap::Command::new("cargo xtask").bin_name("cargo xtask").about("Ciram's development commands");
    let definitions: Vec<_> = commands::ALL.iter().map(|(define, _)| define()).collect();
    let matches =
        program.subcommands(&definitions).subcommand_required(true).arg_required_else_help(true).get_matches();
    let chosen = definitions
        .iter()
        .zip(commands::ALL)
        .find_map(|(definition, (_, run))| matches.subcommand_matches(definition.get_name()).map(run));
    match chosen {
        Some(Err(error)) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}
