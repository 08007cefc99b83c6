//! What every command shares: limits, Ctrl-C, progress, and the choice of output.

use std::cell::RefCell;
use std::io::IsTerminal;
use std::path::Path;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use diophant::Control;
use diophant_io::{Source, read_bytes};
use indicatif::{ProgressBar, ProgressStyle};
use signal_hook::consts::SIGINT;
use signal_hook::flag;

use crate::arguments;
use crate::report::tell;

#[derive(clap::Args)]
#[command(next_help_heading = "Options of every command")]
pub struct SessionArgs {
    /// Print one JSON object
    #[arg(long, global = true)]
    pub json: bool,
    /// Stop after so many seconds, and print what is established
    #[arg(long, global = true, value_name = "S", value_parser = seconds)]
    time_limit: Option<Duration>,
    /// Use at most so many threads
    #[arg(long, global = true, value_name = "N", value_parser = arguments::count)]
    threads: Option<usize>,
}

/// What a program that runs a command has in place of a terminal.
#[derive(Default)]
pub struct Host {
    /// What the path `-` holds, in place of standard input.
    pub input: RefCell<Option<Vec<u8>>>,
    /// The command's limits are added to this.
    pub control: Control,
    /// What would have gone to standard error.
    pub notes: RefCell<Vec<String>>,
}

/// A command's link to the user while it works.
pub struct Session<'a> {
    arguments: &'a SessionArgs,
    pub host: Option<&'a Host>,
    spinner: Arc<OnceLock<ProgressBar>>,
}

impl Drop for Session<'_> {
    fn drop(&mut self) {
        self.spinner.get().iter().for_each(|spinner| spinner.finish_and_clear());
    }
}

impl<'a> Session<'a> {
    pub fn new(arguments: &'a SessionArgs, host: Option<&'a Host>) -> Self {
        Session { arguments, host, spinner: Arc::default() }
    }

    /// The name of a file for messages, and its bytes.
    pub fn read(&self, path: &Path) -> Result<(String, Vec<u8>), diophant_io::Error> {
        let given = self.host.filter(|_| path == "-").and_then(|host| host.input.take());
        given.map_or_else(|| read_bytes(path), |bytes| Ok(("the input".into(), bytes)))
    }

    pub fn open(&self, path: &Path) -> Result<Source, diophant_io::Error> {
        self.read(path).and_then(|(name, bytes)| Source::from_bytes(&name, &bytes))
    }

    /// Tells the user something that is not the answer.
    pub fn note(&self, note: impl ToString) {
        match self.host {
            Some(host) => host.notes.borrow_mut().push(note.to_string()),
            None => tell(format_args!("note: {}", note.to_string())),
        }
    }

    pub fn notes(&self, notes: &[String]) {
        notes.iter().for_each(|note| self.note(note));
    }

    /// Starts the clock, and has Ctrl-C stop the work. To be called once the input is read: until
    /// then Ctrl-C should just end the program.
    pub fn start(&self) -> Control {
        let mut control = self.host.map_or_else(Control::new, |host| host.control.clone());
        if let Some(limit) = self.arguments.time_limit {
            control = control.with_time_limit(limit);
        }
        if let Some(threads) = self.arguments.threads {
            control = control.with_threads(threads);
        }
        if self.host.is_some() {
            return control;
        } else if std::io::stderr().is_terminal() {
            let (spinner, start) = (self.spinner.clone(), Instant::now());
            control = control.with_progress(move |news| {
                if start.elapsed() >= Duration::from_secs(1) {
                    let spinner = spinner.get_or_init(|| new_spinner(start));
                    spinner.set_message(news.to_string());
                    spinner.tick();
                }
            });
        }
        // The order matters: the first Ctrl-C sets the flag, and the second finds it set. Without
        // these handlers, Ctrl-C still ends the program.
        let is_pressed = Arc::new(AtomicBool::new(false));
        let _ = flag::register_conditional_shutdown(SIGINT, 130, is_pressed.clone())
            .and_then(|_| flag::register(SIGINT, is_pressed.clone()));
        control.with_cancel_flag(is_pressed)
    }
}

fn new_spinner(start: Instant) -> ProgressBar {
    let style = ProgressStyle::with_template("{spinner} {elapsed} {wide_msg}");
    let style = style.unwrap_or_else(|_| ProgressStyle::default_spinner());
    ProgressBar::new_spinner().with_style(style).with_elapsed(start.elapsed())
}

fn seconds(text: &str) -> Result<Duration, String> {
    let value = text.trim().trim_end_matches('s').parse().ok().filter(|value: &f64| *value > 0.0);
    let value = value.ok_or("it must be a number of seconds above zero, such as 30")?;
    Ok(Duration::try_from_secs_f64(value).unwrap_or(Duration::MAX))
}
