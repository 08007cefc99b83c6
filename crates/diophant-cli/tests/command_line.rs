//! The binary as a user or a script meets it.

use std::io::Write;
use std::process::{Command, Output, Stdio};

use serde_json::{Value, json};

fn start(arguments: &[&str]) -> std::process::Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_diophant"));
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command.spawn().unwrap()
}

fn run(arguments: &[&str], input: &str) -> Output {
    let mut child = start(arguments);
    // A refusal may come before the input is read.
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    child.wait_with_output().unwrap()
}

fn answer(arguments: &[&str], input: &str) -> (Option<i32>, Value) {
    let output = run(&[arguments, &["--json"]].concat(), input);
    (output.status.code(), serde_json::from_slice(&output.stdout).unwrap())
}

#[test]
fn the_examples_in_the_manual_are_true() {
    // A bound, or the choice among equally good bases, may differ between instruction sets.
    trycmd::TestCases::new()
        .env("DIOPHANT_SIMD", "scalar")
        .case("../../README.md")
        .case("../../docs/*.md");
}

#[test]
fn exact_values_are_strings_and_the_status_sets_the_exit_code() {
    let (code, found) = answer(&["relation", "-22/7", "-sqrt(4)"], "");
    assert_eq!((code, &found["relations"]), (Some(0), &json!([["7", "-11"]])));
    let (code, none) = answer(&["minpoly", "pi", "--degree", "3", "--max-coeff", "10^6"], "");
    assert_eq!((code, &none["status"]), (Some(1), &json!("none")));
    assert!(none["bound"].as_str().unwrap().parse::<f64>().unwrap() > 2e6);
}

#[test]
fn a_matrix_gives_relations_that_hold_for_every_row() {
    let (_, both) =
        answer(&["relation", "--matrix", "-", "--all"], "1, 1, 1\nlog(2), log(4), log(16)\n");
    assert_eq!(both["relations"], json!([["2", "-3", "1"]]));
}

const ENDLESS: [&str; 6] = ["minpoly", "pi", "--degree", "40", "--max-coeff", "10^100000"];

#[test]
fn a_time_limit_prints_the_bound_reached() {
    let (code, cut) = answer(&[&ENDLESS[..], &["--time-limit", "1"]].concat(), "");
    assert_eq!(
        (code, &cut["status"], &cut["stopped"]),
        (Some(1), &json!("undecided"), &json!("interrupted"))
    );
    assert_ne!(cut["bound"], "1");
}

#[cfg(unix)]
#[test]
fn ctrl_c_prints_the_bound_reached() {
    let child = start(&ENDLESS);
    std::thread::sleep(std::time::Duration::from_secs(2));
    Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&output.stdout).contains("norm below"));
}

#[test]
fn bad_input_exits_with_2_and_says_why() {
    for (arguments, input, expected) in [
        (&["relation"][..], "", "no numbers"),
        (&["relation", "--file", "-"], "\n", "no numbers"),
        (&["relation", "pi"], "", "at least two"),
        (&["relation", "1", "1/0"], "", "number 2: `1/0`: character 2: division by zero"),
        (&["relation", "1", "pi", "--max-coeff", "-5"], "", "1 or more"),
        (&["relation", "--file", "no/such/file"], "", "no/such/file: it cannot be read"),
        (&["minpoly", "Cargo.toml"], "", "--file Cargo.toml"),
        (&["reduce"], "[[1 2 3][4 5]]", "row 2 has 2 entries"),
        (&["reduce"], "1 pi", "row 1, entry 2: it is not rational"),
        (&["reduce", "--delta", "1.01"], "1 2", "delta is out of range"),
        (&["reduce", "--gram"], "[[1 2][2 1]]", "indefinite"),
        (&["reduce", "--gram"], "[[5 2][1 5]]", "symmetric"),
        (&["reduce", "--method", "gauss"], "[[1 0 0][0 1 0][0 0 1]]", "rank 3"),
        (&["closest", "--target", "1,2,3"], "1 2", "the target has 3 entries"),
        (&["shortest", "--radius", "-1"], "1 2", "radius"),
        (&["form", "1", "3", "1"], "", "indefinite"),
        (&["fraction", "pi", "--max-den", "0"], "", "1 or more"),
        (&["approx", "pi", "e", "2", "--method", "additive"], "", "these do: auto, best, scfa"),
        (&["intercept", "--train", "0:1", "--train", "2:1"], "", "train 1: the period"),
        (&["intercept", "--train", "3:1", "--train", "2:-1"], "", "train 2: the width is negative"),
        (
            &["probability", "--train", "3s:1ms", "--train", "2:0"],
            "",
            "`3s` has a unit but `2` has none",
        ),
        (&["period", "-"], "1.5\n2.5\n2.5\n", "2 different times"),
        (&["period", "-", "--min", "3", "--max", "2"], "1\n2\n4\n7\n", "above its max"),
        (&["period", "-", "--column", "1"], "a,t\nx,1\ny,2\n", "line 2: column 1 `a`"),
        (&["minpoly", "pi", "--degree", "0"], "", "1 or more"),
        (&["minpoly", "pi", "--degree", "100000"], "", "too high"),
        (&["minpoly", "--file", "-"], &"(".repeat(100_000), "nested"),
    ] {
        let output = run(arguments, input);
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.code() == Some(2)
                && output.stdout.is_empty()
                && message.contains(expected),
            "{arguments:?}: {message}"
        );
    }
}

#[test]
fn closing_the_pipe_ends_an_endless_series_quietly() {
    let mut child = start(&["farey", "1e12"]);
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}
