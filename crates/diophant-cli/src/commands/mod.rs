//! The commands, one a file.

mod minpoly;
mod relation;

use crate::Failure;
use crate::report::Report;
use crate::session::Session;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Find integers m with m1*X1 + m2*X2 + ... = 0
    Relation(relation::Args),
    /// Find the minimal polynomial of a real or complex number
    Minpoly(minpoly::Args),
}

impl Command {
    pub fn run(&self, session: &Session) -> Result<Report, Failure> {
        match self {
            Command::Relation(args) => relation::run(args, session),
            Command::Minpoly(args) => minpoly::run(args, session),
        }
    }
}
