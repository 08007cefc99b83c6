//! What every command shares: limits, Ctrl-C, progress, and the choice of output.

use std::io::IsTerminal;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use diophant::{Control, Status};
use indicatif::{ProgressBar, ProgressStyle};

use crate::commands::Command;
use crate::{Failure, arguments};

#[derive(clap::Args)]
#[command(next_help_heading = "Options of every command")]
pub struct SessionArgs {
    /// Print one JSON object
    #[arg(long, global = true)]
    json: bool,
    /// Stop after so many seconds, and print what is established
    #[arg(long, global = true, value_name = "S", value_parser = seconds)]
    time_limit: Option<Duration>,
    /// Use at most so many threads
    #[arg(long, global = true, value_name = "N", value_parser = arguments::count)]
    threads: Option<usize>,
}

/// A command's link to the user while it works.
pub struct Session<'a> {
    arguments: &'a SessionArgs,
    spinner: Arc<OnceLock<ProgressBar>>,
}

impl SessionArgs {
    pub fn run(&self, command: &Command) -> Result<Status, Failure> {
        let session = Session { arguments: self, spinner: Arc::default() };
        let report = command.run(&session);
        if let Some(spinner) = session.spinner.get() {
            spinner.finish_and_clear();
        }
        report?.print(self.json)
    }
}

impl Session<'_> {
    /// Starts the clock, and has Ctrl-C stop the work. To be called once the input is read: until
    /// then Ctrl-C should just end the program.
    pub fn start(&self) -> Control {
        let mut control = Control::new();
        if let Some(limit) = self.arguments.time_limit {
            control = control.with_time_limit(limit);
        }
        if let Some(threads) = self.arguments.threads {
            control = control.with_threads(threads);
        }
        if std::io::stderr().is_terminal() {
            let (spinner, start) = (self.spinner.clone(), Instant::now());
            control = control.with_progress(move |news| {
                if start.elapsed() >= Duration::from_secs(1) {
                    let spinner = spinner.get_or_init(|| new_spinner(start));
                    spinner.set_message(news.to_string());
                    spinner.tick();
                }
            });
        }
        let (handle, is_second) = (control.clone(), AtomicBool::new(false));
        // Without a handler, Ctrl-C still ends the program.
        let _ = ctrlc::set_handler(move || {
            handle.cancel();
            if is_second.swap(true, Ordering::Relaxed) {
                std::process::exit(130);
            }
        });
        control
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
