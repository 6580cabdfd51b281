//! Reading from `std_input`.

use expect_test::expect;

use crate::{check, program, run};

#[test]
fn reads_skip_blanks_and_a_failed_one_consumes_nothing() {
    let body = "var integer i; var real r; var boolean b; var character c;
        i <- std_input; p i; r <- std_input; p r; i <- std_input; p stream_state(std_input); b <- std_input; p b;
        i <- std_input; p i; r <- std_input; p r; i <- std_input; p stream_state(std_input);
        c <- std_input; p as<integer>(c); c <- std_input; p as<integer>(c); p c == as<character>(-1); p i<-1;";
    let run = run(&program("", body), " -12\n\n+.5e1\tT 99999999999\n");
    expect!["-12 5 1 T 0 1e+11 2 10 -1 T F "].assert_eq(&run.summary());
}

#[test]
fn a_number_may_end_the_input() {
    let text = program("", "var real r; r <- std_input; p r; p stream_state(std_input);");
    let read = ["1.25", "1.", ".5", "12", "1.5e2"].map(|input| run(&text, input).summary());
    assert_eq!(read, ["1.25 0 ", "1 0 ", "0.5 0 ", "12 0 ", "150 0 "]);
}

#[test]
fn the_end_of_the_input_is_the_byte_255() {
    let body = r"var character c; c <- std_input; p [c, c, c] == [as<character>(-1), as<character>(255), '\xFF'];";
    check("", body, expect!["T"]);
}
