//! The same numbers, saved in many ways.

use diophant::Number;
use diophant_io::{Source, read_matrix, read_number, read_numbers};

fn source(bytes: impl AsRef<[u8]>) -> Source {
    Source::from_bytes("f", bytes.as_ref()).unwrap()
}

fn value(number: &Number) -> String {
    number.clone().exact().to_rational().unwrap().to_string()
}

fn values(bytes: impl AsRef<[u8]>) -> Vec<String> {
    read_numbers(&source(bytes)).unwrap().entries.iter().map(|entry| value(&entry.number)).collect()
}

fn rows(text: &str) -> Vec<Vec<String>> {
    let matrix = read_matrix(&source(text)).unwrap_or_else(|error| panic!("{text}: {error}"));
    matrix.rows.iter().map(|row| row.iter().map(value).collect()).collect()
}

#[test]
fn encodings_and_line_ends_make_no_difference() {
    let text = "a = 1.5 ± 0.1\r\nb = -2.25\r\n";
    let wide = |order: fn(u16) -> [u8; 2], text: &str| {
        text.encode_utf16().flat_map(order).collect::<Vec<_>>()
    };
    let marked = format!("\u{feff}{text}");
    let latin: Vec<u8> = text.chars().map(|c| c as u8).collect();
    let others = [
        wide(u16::to_le_bytes, &marked),
        wide(u16::to_be_bytes, &marked),
        wide(u16::to_le_bytes, text),
        wide(u16::to_be_bytes, text),
    ];
    for bytes in others.into_iter().chain([latin, marked.into(), text.replace('\n', "").into()]) {
        assert_eq!(values(bytes), ["3/2", "-9/4"]);
    }
}

#[test]
fn layouts_make_no_difference() {
    for text in [
        "1.5\n-2.25\n3",
        "# constants\n\n  1.5  # first\n-2.25\n\n3\n\n",
        "My constants\nvalue\n1.5\n-2.25\n3\n",
        "name,value\na,1.5\nb,-2.25\nc,3\n",
        "a;1,5;\nb;-2,25;\nc;3;\n;;\n",
        "\"a\"\t\"1.5\"\nb\t-2.25\nc\t3\n",
        "a := 1.5;\nb: -2.25\nc =\n  3\n",
        "%1 = 1.5\n%2 = -2.25\nOut[3]= 3\n",
        "1.5, -2.25, 3\n",
        "sep=;\nvalue;name\n１.５;first\n-2.25;second\n3;third\n",
        "```text\n1.5\n-2.25\n3\n```\n",
        "1.5 -2.25 3\n",
        "1.5,\n-2.25,\n3\n",
        "x = [1.5, -2.25,\n  3]\n",
        "{1.5, -2.25, 3}",
        "[\n \"1.5\",\n \"-2.25\",\n \"3\"\n]\n",
    ] {
        assert_eq!(values(text), ["3/2", "-9/4", "3"], "{text}");
    }
}

#[test]
fn wrapped_digits_are_joined_and_a_following_integer_is_not() {
    let (head, tail) =
        ("3.14159265358979323846264338327950288419716939937510", "58209749445923078164");
    let expected = values(format!("{head}{tail}\n1\n"));
    for text in [
        format!("{head}\\\n{tail}\n1\n"),
        format!("{head}\\\n>    {tail}`70.\n1\n"),
        format!("{head}\n{tail}\n1\n"),
        "3.1415926535 8979323846 2643383279\n  5028841971 6939937510 5820974944\n  5923078164\n1\n"
            .into(),
    ] {
        assert_eq!(values(&text), expected, "{text}");
    }
    assert_eq!(values(format!("{head}\n12\n")).len(), 2);
    let single = read_number(&source("3.14\n15\n9\n")).unwrap();
    assert_eq!(value(&single.entries[0].number), "314159/100000");
}

#[test]
fn bad_lists_are_explained() {
    for (text, expected) in [
        ("", "f: it holds no numbers"),
        ("1.5\n2.x\n", "f, line 2: `2.x`"),
        ("nan\n1.5\n", "line 1"),
        ("1.5\n1,234\n", "may be 1.234 or 1234"),
        ("1.5 2.5\n3.5 4.5\n", "line 1: it holds 2 values"),
    ] {
        let error = read_numbers(&source(text)).unwrap_err().to_string();
        assert!(error.contains(expected), "{error}");
    }
    assert!(read_number(&source("1.5\n2.5\n")).unwrap_err().to_string().contains("2 numbers"));
    assert!(Source::from_bytes("f", b"PK\x03\x04\x14\x00\x06\x01\x08\x01").is_err());
}

#[test]
fn matrix_formats_make_no_difference() {
    for text in [
        "[[1 -2 0.5]\n[4 5 6]\n]\n",
        "[[1, -2, \"1/2\"], [4, 5, 6]]",
        "[1,-2,1/2;4,5,6]",
        "B = Mat([1, -2, 1/2;\n 4, 5, 6]);",
        "[1 -2 1/2]\n\n[4  5  6]\n",
        "{{1, -2, 0.5}, {4, 5, 6}}",
        "1 -2 0.5\n4 5 6\n",
        "a,b,c\n1,-2,0.5\n4,5,6\n,,\n",
        "A title\n1;-2;0,5\n4;5;6\n",
        "1,000;-2;0,5\n4;5;6\n",
        ",a,b,c\n0,1,-2,0.5\n1,4,5,6\n",
        "\"\",\"a\",\"b\",\"c\"\n\"1\",1,-2,0.5\n\"2\",4,5,6\n",
        "name,a,b,c,remark\nfirst,1,-2,0.5,checked\nsecond,4,5,6,checked\n",
        "1\t-2\t0.5\r\n4\t5\t6\r\n",
    ] {
        assert_eq!(rows(text), [["1", "-2", "1/2"], ["4", "5", "6"]], "{text}");
    }
}

#[test]
fn bad_matrices_are_explained() {
    for (text, expected) in [
        ("", "no matrix"),
        ("[[1 2 3]\n[4 5]]", "line 2: row 2 has 2 entries but row 1 has 3"),
        ("[[3 X-2]\n[0 1]]", "line 1: entry 2: `X-2`"),
        ("[[1 2][3 4]", "never closed"),
        ("[[1 2] 3 [4 5]]", "`3` is outside any row"),
        ("[[[1]]]", "nested too deeply"),
        ("[[]]", "no matrix"),
        ("1;1,200\n3;4\n", "may be 1.200 or 1200"),
        ("1,(2.5)\n3,4\n", "-2.5"),
        ("1,NaN\n3,NaN\n", "not a finite number"),
        ("[[1 2][3 é", "never closed"),
    ] {
        let error = read_matrix(&source(text)).unwrap_err().to_string();
        assert!(error.contains(expected), "{error}");
    }
}

#[test]
fn a_row_with_a_bad_value_is_never_dropped() {
    for cell in ["NaN", "n/a", "", "#DIV/0!", "about 1"] {
        let list = source(format!("name,value\nlog two,{cell}\nlog three,1.0986\n"));
        assert!(read_numbers(&list).unwrap_err().to_string().contains("line 2"), "{cell}");
        let matrix = source(format!("a,b\n{cell},1\n2,3\n"));
        assert!(read_matrix(&matrix).unwrap_err().to_string().contains("line 2"), "{cell}");
    }
}

#[test]
fn a_matrix_may_be_json_strings_or_have_empty_rows() {
    for text in ["[[\"1\", \"2\"], [\"3\", \"1/2\"]]", "1,2\n,\n3,1/2\n,\n,\n"] {
        assert_eq!(rows(text), [["1", "2"], ["3", "1/2"]]);
    }
}

#[test]
fn what_is_past_a_limit_is_refused() {
    for (text, expected) in [
        ("1,".repeat(4_200_000), "over 4100000 values"),
        ("1.5\n".repeat(200_001), "over 200000 numbers"),
        ("7".repeat(20_000_001), "over 20000000 digits"),
        ("1+".repeat(200_000) + "1", "over 250000 parts"),
        ("(".repeat(50_000) + "1" + &")".repeat(50_000), "nested more than 500"),
    ] {
        let error = read_numbers(&source(text)).unwrap_err().to_string();
        assert!(error.contains(expected), "{error}");
    }
    assert!(Source::from_bytes("f", &b"\n".repeat(10_000_001)).is_err());
}

/// The first two were found by fuzzing. Each took minutes or more to evaluate.
#[test]
fn formulas_that_would_take_too_long_are_refused() {
    for formula in
        ["5*1**15e4444444+4", "1i**4**40i**4*10i", "exp(1e7)+1-exp(1e7)", "sin(1e9999999)"]
    {
        let error = formula.parse::<diophant::Number>().unwrap_err().to_string();
        assert!(error.ends_with("simplify it"), "{error}");
    }
}
