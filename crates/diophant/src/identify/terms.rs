//! The constants that forms are made of, evaluated when they are first needed.

use std::collections::HashMap;

use crate::number::{Ball, Complex, Number};

/// A product of formulas over another. No factor needs brackets there.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Term {
    pub above: Vec<String>,
    pub below: Vec<String>,
}

impl Term {
    pub fn factor(text: impl Into<String>) -> Term {
        Term { above: vec![text.into()], below: Vec::new() }
    }

    /// From text such as `pi*log(2)` or `1 / pi`, with spaces around the one bar.
    pub fn parse(text: &str) -> Term {
        let (above, below) = text.split_once(" / ").unwrap_or((text, "1"));
        let factors =
            |text: &str| text.split('*').filter(|it| *it != "1").map(String::from).collect();
        Term { above: factors(above), below: factors(below) }
    }

    /// This times π^(`halves` / 2).
    pub fn times_pi(mut self, halves: i32) -> Term {
        let side = if halves < 0 { &mut self.below } else { &mut self.above };
        match halves.abs() {
            0 => {}
            1 => side.insert(0, "sqrt(pi)".into()),
            2 => side.insert(0, "pi".into()),
            even if even % 2 == 0 => side.insert(0, format!("pi^{}", even / 2)),
            odd => side.insert(0, format!("pi^({odd}/2)")),
        }
        self
    }
}

/// Terms by their places. The first is 1.
pub(super) struct Terms {
    list: Vec<Term>,
    precision: u64,
    factors: HashMap<String, Ball>,
    /// For each term, its value and the logarithm of that.
    values: Vec<[Option<Ball>; 2]>,
}

impl Terms {
    pub const ONE: usize = 0;

    pub fn new(precision: u64) -> Terms {
        Terms {
            list: vec![Term::default()],
            precision,
            factors: HashMap::new(),
            values: vec![[None, None]],
        }
    }

    pub fn add(&mut self, term: Term) -> usize {
        self.list.push(term);
        self.values.push([None, None]);
        self.list.len() - 1
    }

    pub fn get(&self, place: usize) -> &Term {
        &self.list[place]
    }

    pub fn value(&mut self, place: usize) -> Ball {
        let Terms { list, precision, factors, values } = self;
        let mut product = |texts: &[String]| {
            texts.iter().fold(Ball::small(1), |product, text| {
                let evaluate = || {
                    text.parse::<Number>()
                        .map_or(Ball::ZERO, |it| it.enclose(*precision as i64 - it.rough_bits()).re)
                };
                product.mul(factors.entry(text.clone()).or_insert_with(evaluate), *precision)
            })
        };
        let mut evaluate =
            || product(&list[place].above).div(&product(&list[place].below), *precision);
        values[place][0].get_or_insert_with(|| evaluate().unwrap_or(Ball::ZERO)).clone()
    }

    /// Of the magnitude.
    pub fn logarithm(&mut self, place: usize) -> Ball {
        let (value, precision) = (Complex::from(self.value(place)), self.precision);
        let evaluate = || value.log(precision).map_or(Ball::ZERO, |it| it.re);
        self.values[place][1].get_or_insert_with(evaluate).clone()
    }
}
