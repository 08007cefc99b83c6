//! For the benchmark: the seconds that small calls take, from text to result, one a line.

use std::hint::black_box;
use std::time::Instant;

use diophant::{Control, FractionOptions, Result, cf, fraction, minpoly, relation};

fn time<T>(call: impl Fn(&Control) -> Result<T>) -> Result<()> {
    let once = |_| {
        let start = Instant::now();
        black_box(call(&Control::new())?);
        Ok(start.elapsed())
    };
    let mut times = (0..2001).map(once).collect::<Result<Vec<_>>>()?;
    times.sort();
    println!("{}", times[times.len() / 2].as_secs_f64());
    Ok(())
}

fn main() -> Result<()> {
    let mut limit = FractionOptions::default();
    limit.max_den = Some(1000.into());
    time(|control| cf(&"415/93".parse()?, &Default::default(), control))?;
    time(|control| fraction(&"3.14159265".parse()?, &limit, control))?;
    time(|control| {
        relation(
            &["0.69314718056".parse()?, "2.07944154168".parse()?],
            &Default::default(),
            control,
        )
    })?;
    time(|control| minpoly(&"1.4142135623730951".parse()?, &Default::default(), control))
}
