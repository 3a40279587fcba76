use std::collections::HashSet;

use icepedal_bitstream::{Board, Error, Pins, Tool};

fn moved(board: &str, moves: &[&str]) -> Result<Pins, Error> {
    Pins::moved(Board::find(board)?, moves)
}

#[test]
fn each_pll_is_what_icepll_chooses() {
    for board in Board::all() {
        let pll = board.target.pll;
        let mut icepll = Tool::new("icepll", "fpga-icestorm", "icestorm")
            .command()
            .unwrap();
        let reference_mhz = (pll.reference_hz / 1_000_000).to_string();
        let said = icepll.args(["-i", &reference_mhz, "-o", "24.576"]).output();
        let said = String::from_utf8(said.unwrap().stdout).unwrap();
        let said = said.split_whitespace().collect::<Vec<_>>().join(" ");
        for setting in [
            format!("DIVR: {} ", pll.divr),
            format!("DIVF: {} ", pll.divf),
            format!("DIVQ: {} ", pll.divq),
            format!("FILTER_RANGE: {} ", pll.filter_range),
            format!("{:.3} MHz (achieved)", board.clock_mhz()),
        ] {
            assert!(said.contains(&setting), "{setting} is not in {said}");
        }
    }
}

#[test]
fn each_board_has_its_own_ball_for_every_port() {
    for board in Board::all() {
        let pins = Pins::new(board);
        let balls: HashSet<_> = pins.all().iter().map(|pin| &pin.ball).collect();
        assert_eq!(balls.len(), 15 + board.target.leds_active_low.len());
    }
}

#[test]
fn the_constraints_name_balls_headers_pull_ups_and_the_oscillator() -> Result<(), Error> {
    for (board, line) in [
        ("alchitry-cu", "set_io clock_pin P7"),
        ("alchitry-cu", "set_io led_7 N14"),
        ("alchitry-cu", "set_io dac_data P9 # header C40"),
        ("alchitry-cu", "set_io -pullup yes midi_in M3 # header C2"),
        ("alchitry-cu", "set_frequency clock_pin 100"),
        ("alchitry-cu-v2", "set_io led_7 K12"),
        ("alchitry-cu-v2", "set_io adc_data L9 # header B34"),
        (
            "alchitry-cu-v2",
            "set_io -pullup yes footswitch_2 F14 # header B42",
        ),
        ("icebreaker", "set_io dac_mclk 4 # header P1A1"),
        ("icebreaker", "set_frequency clock_pin 12"),
    ] {
        assert!(
            moved(board, &[])?.pcf().lines().any(|one| one == line),
            "{line}"
        );
    }
    Ok(())
}

#[test]
fn a_signal_moves_by_ball_or_by_header_and_two_can_swap() -> Result<(), Error> {
    let moves = ["dac_data=l9", "ADC_DATA=P9", "midi_in=header:a2"];
    let pcf = moved("alchitry-cu", &moves)?.pcf();
    for pin in ["dac_data L9 ", "adc_data P9 ", "midi_in M1 # header A2"] {
        assert!(pcf.contains(pin), "{pcf}");
    }
    Ok(())
}

#[test]
fn a_bad_move_says_what_is_wrong() {
    for (moves, words) in [
        (
            &["dac_data=L9"][..],
            "dac_data and adc_data are both on pin L9",
        ),
        (&["dac_data=P7"], "clock_pin and dac_data are both"),
        (&["dac_data=Z99"], "has no pin \"Z99\""),
        (&["dac_data=C46"], "write `header:C46`"),
        (&["dac_data=header:C1"], "does not lead to the chip"),
        (&["dac_data=P12"], "configuration flash"),
        (&["dac_data=M6\nset_io x"], "has no pin"),
        (&["dac_data"], "write SIGNAL=PIN"),
        (&["dac=M6"], "choose from: reset_n"),
        (&["clock_pin=M6"], "no signal \"clock_pin\" to move"),
        (&["led_0=M6", "led_0=P4"], "moved twice"),
    ] {
        let error = moved("alchitry-cu", moves).unwrap_err();
        let said = format!("{error}; {}", error.advice());
        assert!(said.contains(words), "{said}");
    }
}
