//! `diophant completions` and `diophant man`

use std::io::Write;

use clap::CommandFactory;
use clap_complete::Shell;
use clap_mangen::Man;
use diophant::Status;

use crate::Cli;
use crate::report::Report;

#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  diophant completions bash > ~/.local/share/bash-completion/completions/diophant"
)]
pub struct CompletionsArgs {
    /// The shell
    shell: Shell,
}

fn printed(text: Vec<u8>) -> Report {
    Report::Streamed(Box::new(move |output, _| output.write_all(&text).map(|()| Status::Found)))
}

pub fn completions(args: &CompletionsArgs) -> Report {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "diophant", &mut script);
    printed(script)
}

/// One page, with a section for each command.
pub fn man() -> std::io::Result<Report> {
    let (mut program, mut page) = (Cli::command().disable_help_subcommand(true), Vec::new());
    program.build();
    let whole = Man::new(program.clone());
    whole.render_title(&mut page)?;
    whole.render_name_section(&mut page)?;
    whole.render_synopsis_section(&mut page)?;
    whole.render_options_section(&mut page)?;
    let examples = |command: &clap::Command, page: &mut Vec<u8>| {
        let text = command.get_after_help().map_or(String::new(), ToString::to_string);
        let lines: String = text
            .lines()
            .map(|line| format!("\\&{}\n", line.replace('\'', "\\(aq").replace('-', "\\-")))
            .collect();
        write!(page, ".PP\n.nf\n{lines}.fi\n")
    };
    examples(&program, &mut page)?;
    for command in program.get_subcommands() {
        let about = command.get_about().map_or(String::new(), ToString::to_string);
        writeln!(page, ".SH {}\n{about}.", command.get_name().to_uppercase())?;
        let mut options = Vec::new();
        let is_shared = |flag: &clap::Arg| flag.is_global_set() || flag.get_id() == "help";
        let own = command.get_arguments().filter(|flag| !is_shared(flag));
        Man::new(clap::Command::new("diophant").disable_help_flag(true).args(own))
            .render_options_section(&mut options)?;
        let options = String::from_utf8_lossy(&options);
        options
            .lines()
            .filter(|line| !line.starts_with(".SH"))
            .try_for_each(|line| writeln!(page, "{line}"))?;
        examples(command, &mut page)?;
    }
    Ok(printed(page))
}
