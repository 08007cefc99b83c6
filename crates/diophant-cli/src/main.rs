//! The `diophant` command: parses, calls the library, and prints.

mod arguments;
mod commands;
mod input;
mod lattice;
mod report;
mod session;
mod wording;

use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser};

use crate::commands::Command;
use crate::session::SessionArgs;

/// Bad input, as a message that names the place, the cause and the cure.
type Failure = Box<dyn std::error::Error>;

/// Finds the integers behind real numbers.
#[derive(Parser)]
#[command(name = "diophant", version, max_term_width = 100, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    session: SessionArgs,
}

const AFTER_HELP: &str = "\
Numbers:
  17, -22/7, 'sqrt(2)+pi'       exact; a formula is evaluated as far as the job needs
  3.14159, 6.02e23, 0.5+1.32i   measured: good to the last place
  '1.234(5)', 1.234+-0.005      measured, with an uncertainty

Examples:
  diophant relation pi 'atan(1/5)' 'atan(1/239)'
  diophant minpoly 3.1462643699419723423

Exit status: 0 with an answer, 1 with none, undecided or ambiguous, 2 for bad input.";

fn main() -> ExitCode {
    let command = Cli::command();
    let words = arguments::protect_negative_numbers(&command, std::env::args_os().collect());
    let cli = Cli::from_arg_matches(&command.get_matches_from(words))
        .unwrap_or_else(|error| error.exit());
    match cli.session.run(&cli.command) {
        Ok(diophant::Status::Found) => ExitCode::SUCCESS,
        Ok(_) => ExitCode::from(1),
        Err(failure) => {
            report::tell(format_args!("error: {failure}"));
            ExitCode::from(2)
        }
    }
}
