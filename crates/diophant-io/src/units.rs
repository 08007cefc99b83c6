//! Times with units, and trains written as `P:W:S`.

use diophant::front_end::quoted;
use diophant::{Number, Rational, Train};

/// Each name, and its seconds as a fraction. A year is the Julian one.
const UNITS: [(&[&str], u64, u64); 10] = [
    (&["ps"], 1, 1_000_000_000_000),
    (&["ns"], 1, 1_000_000_000),
    (&["us", "µs", "μs"], 1, 1_000_000),
    (&["ms"], 1, 1000),
    (&["s", "sec", "second", "seconds"], 1, 1),
    (&["min", "minute", "minutes"], 60, 1),
    (&["h", "hr", "hour", "hours"], 3600, 1),
    (&["d", "day", "days"], 86_400, 1),
    (&["w", "week", "weeks"], 604_800, 1),
    (&["y", "yr", "year", "years"], 31_557_600, 1),
];

/// The seconds in a unit.
pub fn unit_in_seconds(name: &str) -> Result<Rational, String> {
    let unit = UNITS.iter().find(|unit| unit.0.contains(&name.trim()));
    let names = || UNITS.map(|unit| unit.0[0]).join(", ");
    unit.map(|&(_, above, below)| Rational::from_unsigneds(above, below))
        .ok_or_else(|| format!("{} is no unit of time; use one of {}", quoted(name), names()))
}

/// A time that may have come with a unit.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Time {
    /// In seconds if it did.
    pub number: Number,
    /// Whether it did.
    pub has_unit: bool,
}

impl std::str::FromStr for Time {
    type Err = String;

    fn from_str(text: &str) -> Result<Time, String> {
        let text = text.trim();
        let value = text.trim_end_matches(char::is_alphabetic);
        let parse = |text: &str| {
            text.parse::<Number>().map(Number::exact).map_err(|error| error.to_string())
        };
        let follows_number = value.ends_with(|c: char| c.is_ascii_digit() || ". )".contains(c));
        if !follows_number
            || value == text
            || parse(text).is_ok() && unit_in_seconds(&text[value.len()..]).is_err()
        {
            return Ok(Time { number: parse(text)?, has_unit: false });
        }
        let unit = unit_in_seconds(&text[value.len()..])?;
        parse(value)?;
        Ok(Time { number: parse(&format!("({value})*({unit})"))?, has_unit: true })
    }
}

/// Reads the times of one question, which must all have units or none. Zero needs none.
#[derive(Debug, Default)]
pub struct Times {
    /// The first text without a unit, and the first with one.
    seen: [Option<String>; 2],
}

impl Times {
    /// Whether they are in seconds.
    pub fn have_units(&self) -> bool {
        self.seen[1].is_some()
    }

    /// Reads one more.
    pub fn read(&mut self, text: &str) -> Result<Number, String> {
        let time: Time = text.parse()?;
        if time.has_unit || time.number.to_rational().is_none_or(|value| value != 0) {
            self.seen[usize::from(time.has_unit)].get_or_insert(quoted(text.trim()));
        }
        match &self.seen {
            [Some(without), Some(with)] => Err(format!(
                "{with} has a unit but {without} has none; give every time one, or none"
            )),
            _ => Ok(time.number),
        }
    }

    /// Reads `P`, `P:W` or `P:W:S`, where P may be a range such as `9..11`.
    pub fn train(&mut self, text: &str) -> Result<Train, String> {
        let parts: Vec<&str> = text.split(':').collect();
        let mut read = || {
            let (low, high) =
                parts[0].split_once("..").map_or((parts[0], None), |(low, high)| (low, Some(high)));
            let mut train = match parts[1..] {
                [] => Train::new(self.read(low)?, 0),
                [width] => Train::new(self.read(low)?, self.read(width)?),
                [width, start] => {
                    Train::new(self.read(low)?, self.read(width)?).starting_at(self.read(start)?)
                }
                _ => {
                    return Err("it has too many parts; write period:width or period:width:start"
                        .to_string());
                }
            };
            train.period_to = high.map(|high| self.read(high)).transpose()?;
            Ok(train)
        };
        read().map_err(|cause| format!("the train {}: {cause}", quoted(text.trim())))
    }
}
