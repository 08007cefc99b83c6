//! The same events, saved in many ways.

use diophant::{Control, period};
use diophant_io::{EventFile, Selection, read_events};

const TIMES: [&str; 7] = ["0.501", "8.002", "17.999", "28.001", "45.498", "73.000", "75.502"];

fn read(text: &str, selection: &Selection) -> Result<EventFile, String> {
    read_events("f", text.into(), selection).map_err(|error| error.to_string())
}

fn cycles(text: &str) -> Vec<i64> {
    let file = read(text, &Selection::default()).unwrap_or_else(|error| panic!("{text}: {error}"));
    period(&file.sources[0], &Default::default(), &Control::new()).unwrap().indices
}

fn table(head: &str, row: impl Fn(&str) -> String) -> String {
    head.to_string() + &TIMES.map(row).concat()
}

#[test]
fn the_layout_makes_no_difference() {
    let clock = |time: &str| {
        let seconds: f64 = time.parse().unwrap();
        format!("12:{:02}:{:06.3}", (seconds / 60.0) as u8, seconds % 60.0)
    };
    for text in [
        table("", |time| format!("{time}\n")),
        table("\u{feff}# a comment\r\n\r\n", |time| format!("{time}\r\n\r\n")),
        table("", |time| format!("{}\n", time.replace('.', ","))),
        table("Run 7\nflux, Mid Time ,site\n", |time| format!("1.5,{time},\"a, b\"\n")),
        table("flux;time\n", |time| format!("1,5;{}\n", time.replace('.', ","))),
        table("site\ttime\n", |time| format!("a b\t{time}\n")),
        table("FORMAT 1\nC a comment\n", |time| format!("x1 1400.0 {time} 9e7 pks\n")),
        table("", |time| format!("({time}) can0 360#00FF\n")),
        table("[run 7]\nflux time\n", |time| format!("1.5 {time}\n")),
        TIMES.join(" "),
        TIMES.join("; ").replace('.', ","),
        format!("# a comment\n[{}]\n", TIMES.join(", ")),
        format!("[{}\n {}]\n", TIMES[..4].join(" "), TIMES[4..].join(" ")),
        table("when\n", |time| format!("2024-02-29T{}+01:00\n", clock(time))),
        table("", |time| format!("2024-02-29 {} seen\n", clock(time))),
    ] {
        assert_eq!(cycles(&text), [0, 3, 7, 11, 18, 29, 30], "{text}");
    }
}

#[test]
fn rows_are_chosen_and_grouped_and_none_is_dropped_in_silence() {
    let mut selection = Selection::default();
    selection.filters.push(("KIND".into(), "tra".into()));
    selection.group = Some("star".into());
    let text = "star,kind,time\nb,tra,1.5\na,tra,2.5\nb,occ,3.5\nb,tra,\nb,tra,4.5\n";
    let file = read(text, &selection).unwrap();
    assert_eq!(file.names, ["b", "a"]);
    assert_eq!([file.sources[0].len(), file.sources[1].len()], [2, 1]);
    assert!(file.notes[0].contains("line 5: no time"));
}

#[test]
fn a_fault_is_named_with_its_line_and_column() {
    for (text, expected) in [
        ("a,b\n1.5,2.5\n3.5,4.5\n", "give --column with one of 1 `a`, 2 `b`"),
        ("n,time\n1,2.5\n2,soon\n3,4.5\n4,5.5\n", "line 3: column 2 `time`: `soon` is no time"),
        ("time\n01/02/2024\n02/02/2024\n", "line 2"),
        ("2024-01-01\n5.5\n", "dates and numbers are mixed"),
        ("1.5, 2.5, soon, 4.5, 5.5", "line 3"),
        ("", "no events"),
    ] {
        let message = read(text, &Selection::default()).unwrap_err();
        assert!(message.contains(expected), "{text}: {message}");
    }
}
