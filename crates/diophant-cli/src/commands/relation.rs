//! `diophant relation`

use std::path::PathBuf;

use diophant::front_end::linear_combination;
use diophant::papers::Algorithm;
use diophant::{
    Ending, Integer, Number, RelationMethod, RelationOptions, Relations, simultaneous_relation,
};

use crate::input::{Input, NumberArgs};
use crate::report::Report;
use crate::session::Session;
use crate::wording::{Sought, ruled_out, verdict};
use crate::{Failure, arguments};

const METHODS: [(&str, RelationMethod); 7] = [
    ("auto", RelationMethod::Auto),
    ("scfa", RelationMethod::Paper(Algorithm::Scfa)),
    ("scfa-float", RelationMethod::Paper(Algorithm::ScfaFloat)),
    ("hjls", RelationMethod::Paper(Algorithm::Hjls)),
    ("pslq", RelationMethod::Paper(Algorithm::Pslq)),
    ("just", RelationMethod::Paper(Algorithm::Just)),
    ("brun", RelationMethod::Paper(Algorithm::Brun)),
];

/// An unnamed input that is longer than this is called by its place.
const LONGEST_NAME: usize = 24;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  diophant relation pi 'atan(1/5)' 'atan(1/239)'
  diophant relation a=0.693147180559945 b=1.09861228866811 c=2.48490664978800
  diophant relation 141 95 -40 -499 --all")]
pub struct Args {
    /// Digits, fractions or formulas, each perhaps as `name=value`
    #[arg(value_name = "X")]
    numbers: Vec<String>,
    /// Stop once it is proved that no relation has all its coefficients within H
    #[arg(long, value_name = "H", value_parser = arguments::positive_integer)]
    max_coeff: Option<Integer>,
    /// Find a basis of all the relations
    #[arg(long)]
    all: bool,
    /// Find relations that hold for every row of the matrix in this file
    #[arg(long, value_name = "F", conflicts_with_all = ["numbers", "file"])]
    matrix: Option<PathBuf>,
    /// Take the columns of the matrix as its rows
    #[arg(long, requires = "matrix")]
    columns: bool,
    /// The algorithm
    #[arg(long, value_name = "M", value_parser = arguments::choice(&METHODS), default_value = "auto", ignore_case = true)]
    method: RelationMethod,
    #[command(flatten)]
    input: NumberArgs,
}

/// How the output speaks of the input.
struct Labels {
    /// One for each coefficient.
    terms: Vec<String>,
    /// One for each number.
    inputs: Vec<String>,
}

pub fn run(args: &Args, session: &Session) -> Result<Report, Failure> {
    let (rows, labels) = read(args, session)?;
    let mut options = RelationOptions::default();
    options.max_coeff = args.max_coeff.clone();
    (options.all, options.method) = (args.all, args.method);
    let answer = simultaneous_relation(&rows, &options, &session.start())?;
    Ok(Report::new(answer.status, answer, move |answer| lines(answer, &options, &labels)))
}

fn read(args: &Args, session: &Session) -> Result<(Vec<Vec<Number>>, Labels), Failure> {
    let Some(path) = &args.matrix else {
        let inputs = args.input.list(session, &args.numbers)?;
        let terms = inputs.iter().enumerate().map(|(index, input)| term(index, input)).collect();
        let (inputs, numbers) = inputs.into_iter().map(|input| (input.text, input.number)).unzip();
        return Ok((vec![numbers], Labels { terms, inputs }));
    };
    let matrix = args.input.matrix(session, path, args.columns)?;
    let size = matrix.rows[0].len();
    let terms = match matrix.names {
        Some(names) => names.iter().map(|name| bracketed(name)).collect(),
        None => (1..=size).map(|place| format!("x{place}")).collect(),
    };
    let inputs = crate::input::places(&matrix.rows);
    Ok((matrix.rows, Labels { terms, inputs }))
}

/// The name of an input, or the formula itself, or else its place.
fn term(index: usize, input: &Input) -> String {
    let is_formula = input.text.contains(|c: char| c.is_alphabetic() && !"eEijI".contains(c))
        || ["e", "i"].contains(&input.text.as_str());
    match &input.name {
        Some(name) => bracketed(name),
        None if is_formula && input.text.len() <= LONGEST_NAME => bracketed(&input.text),
        None => format!("x{}", index + 1),
    }
}

/// In brackets, if it would otherwise not be one term.
fn bracketed(name: &str) -> String {
    let mut depth = 0;
    let is_sum = name.chars().any(|character| {
        depth += i32::from(character == '(') - i32::from(character == ')');
        depth == 0 && "+- ".contains(character)
    });
    if is_sum { format!("({name})") } else { name.into() }
}

fn lines(answer: &Relations, options: &RelationOptions, labels: &Labels) -> Vec<String> {
    let equation = |relation: &Vec<Integer>| {
        linear_combination(relation.iter().zip(labels.terms.iter().cloned())) + " = 0"
    };
    let mut lines: Vec<String> = answer.relations.iter().map(equation).collect();
    let sought = Sought {
        noun: "relation".into(),
        max_coeff: options.max_coeff.as_ref(),
        guess: answer.guess.as_ref().map(equation),
        inputs: &labels.inputs,
    };
    lines.extend(verdict(answer.status, &answer.trust, &sought));
    lines.extend(answer.nearby.iter().map(|nearby| {
        format!(
            "a point at distance {} has the relation {}",
            nearby.distance,
            equation(&nearby.relation)
        )
    }));
    if options.all && !answer.relations.is_empty() {
        let others = ruled_out("other independent relation", &answer.trust.bound);
        lines.push(match answer.trust.stopped {
            Ending::Answered => "every relation is a combination of these".into(),
            Ending::Interrupted => format!("stopped early; {others}"),
            _ => others,
        });
    }
    lines
}
