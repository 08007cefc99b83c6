//! The commands of `diophant`: each parses, calls the library, and words the result. The binary and
//! the Python package both run them. This is no public API; that is the crate `diophant`.
#![doc(hidden)]

mod arguments;
mod commands;
mod input;
mod lattice;
mod report;
mod session;
mod wording;

use std::cell::RefCell;
use std::ffi::OsString;

use clap::{CommandFactory, FromArgMatches, Parser};

use crate::commands::Command;
pub use crate::report::Answer;
use crate::report::Report;
pub use crate::session::Host;
use crate::session::{Session, SessionArgs};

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
  diophant 1.6449340668482264
  diophant relation pi 'atan(1/5)' 'atan(1/239)'
  diophant minpoly 3.1462643699419723423

Exit status: 0 with an answer, 1 with none, undecided or ambiguous, 2 for bad input.";

/// Runs a command line, whose first word is the program, and returns the exit status.
pub fn main(words: Vec<OsString>) -> u8 {
    let command = Cli::command();
    let words =
        arguments::protect_negative_numbers(arguments::with_implied_command(&command, words));
    let cli = Cli::from_arg_matches(&command.get_matches_from(words))
        .unwrap_or_else(|error| error.exit());
    let report = cli.command.run(&Session::new(&cli.session, None));
    match report.and_then(|report| report.print(cli.session.json)) {
        Ok(diophant::Status::Found) => 0,
        Ok(_) => 1,
        Err(failure) => {
            report::tell(format_args!("error: {failure}"));
            2
        }
    }
}

/// Runs a command for a program that hosts it. Nothing is printed, and an error is its message.
pub fn call(words: Vec<String>, host: &Host) -> Result<Box<dyn Answer>, String> {
    thread_local! {
        // Building the parser takes longer than answering a small question.
        static PARSER: RefCell<clap::Command> = RefCell::new(Cli::command().no_binary_name(true));
    }
    let matches = PARSER.with_borrow_mut(|parser| parser.try_get_matches_from_mut(words));
    let cli = matches.and_then(|mut matches| Cli::from_arg_matches_mut(&mut matches)).map_err(
        |error| {
            let text = error.to_string();
            let message =
                text.trim_start_matches("error: ").split("\n\n").next().unwrap_or_default();
            message.split_whitespace().collect::<Vec<_>>().join(" ")
        },
    )?;
    match cli
        .command
        .run(&Session::new(&cli.session, Some(host)))
        .map_err(|error| error.to_string())?
    {
        Report::Whole(answer) => Ok(answer),
        Report::Streamed(_) => Err("this command only prints; run it on the command line".into()),
    }
}
