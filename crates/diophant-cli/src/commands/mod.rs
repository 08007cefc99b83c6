//! The commands, one a file.

mod approx;
mod cf;
mod denominator;
mod farey;
mod form;
mod fraction;
mod gcd;
mod identify;
mod intercept;
mod manual;
mod minpoly;
mod period;
mod probability;
mod reduce;
mod relation;
mod vectors;

use crate::Failure;
use crate::report::Report;
use crate::session::Session;

// Setting up the flags of every command would take a tenth of the time of a small question.
#[derive(clap::Subcommand)]
#[command(defer = true)]
pub enum Command {
    /// Name a number: find a closed form for it; the word may be left out
    Identify(identify::Args),
    /// Find integers m with m1*X1 + m2*X2 + ... = 0
    Relation(relation::Args),
    /// Find the minimal polynomial of a real or complex number
    Minpoly(minpoly::Args),
    /// Expand a number as a continued fraction
    Cf(cf::Args),
    /// Find the closest or the simplest fraction for a number
    Fraction(fraction::Args),
    /// List a Farey series, or the neighbours of a number in one
    Farey(farey::Args),
    /// Find q that take several numbers near integers at once
    Approx(approx::Args),
    /// Find the least common denominator behind rounded values
    Denominator(denominator::Args),
    /// Reduce a lattice basis: LLL, BKZ and others
    Reduce(reduce::Args),
    /// Find a shortest vector of a lattice
    Shortest(vectors::ShortestArgs),
    /// Find a lattice vector closest to a target
    Closest(vectors::ClosestArgs),
    /// Reduce a positive definite form A*x^2 + B*x*y + C*y^2
    Form(form::Args),
    /// Find when the pulses of periodic trains coincide
    Intercept(intercept::Args),
    /// Find how likely they are to coincide in a given time
    Probability(probability::Args),
    /// Find the period behind sparse, noisy event times
    Period(Box<period::Args>),
    /// Find the unit behind noisy multiples
    Gcd(gcd::Args),
    /// Print a script that completes commands and flags in a shell
    Completions(manual::CompletionsArgs),
    /// Print the manual page
    #[command(after_help = "Example:\n  diophant man > diophant.1 && man ./diophant.1")]
    Man,
}

impl Command {
    pub fn run(&self, session: &Session) -> Result<Report, Failure> {
        match self {
            Command::Identify(args) => identify::run(args, session),
            Command::Relation(args) => relation::run(args, session),
            Command::Minpoly(args) => minpoly::run(args, session),
            Command::Cf(args) => cf::run(args, session),
            Command::Fraction(args) => fraction::run(args, session),
            Command::Farey(args) => farey::run(args, session),
            Command::Approx(args) => approx::run(args, session),
            Command::Denominator(args) => denominator::run(args, session),
            Command::Intercept(args) => intercept::run(args, session),
            Command::Probability(args) => probability::run(args, session),
            Command::Period(args) => period::run(args, session),
            Command::Gcd(args) => gcd::run(args, session),
            Command::Reduce(args) => reduce::run(args, session),
            Command::Shortest(args) => vectors::run_shortest(args, session),
            Command::Closest(args) => vectors::run_closest(args, session),
            Command::Completions(args) => Ok(manual::completions(args)),
            Command::Man => Ok(manual::man()?),
            Command::Form(args) => form::run(args, session),
        }
    }
}
