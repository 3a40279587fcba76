//! Which ball of the chip each port of the pedal takes.

use std::fmt::Write;

use serde::Serialize;

use crate::{Board, Error, Result};

const CLOCK: &str = "clock_pin";
const ON_BOARD_SIGNALS: [&str; 3] = ["reset_n", "uart_rx", "uart_tx"];

/// The signals that the user wires up.
pub(crate) const WIRED_SIGNALS: [&str; 11] = [
    "dac_mclk",
    "dac_lrck",
    "dac_sclk",
    "dac_data",
    "adc_mclk",
    "adc_lrck",
    "adc_sclk",
    "adc_data",
    "midi_in",
    "footswitch_1",
    "footswitch_2",
];

/// Inputs that must rest high when nothing drives them.
const PULLED_UP: [&str; 5] = [
    "reset_n",
    "uart_rx",
    "midi_in",
    "footswitch_1",
    "footswitch_2",
];

/// A port of the module `top` and where it comes out.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Pin {
    /// The port.
    pub signal: String,
    /// The ball or pin of the chip.
    pub ball: String,
    /// The pin of the board's header that leads to it, if one does.
    pub header: Option<&'static str>,
}

/// A board, and a ball for each port.
#[derive(Debug, Clone, PartialEq)]
pub struct Pins {
    board: &'static Board,
    pins: Vec<Pin>,
}

impl Pins {
    /// The board's usual pins.
    pub fn new(board: &'static Board) -> Self {
        let fixed = ON_BOARD_SIGNALS.into_iter().zip(board.on_board);
        let wired = WIRED_SIGNALS.into_iter().zip(board.wired);
        let named = [(CLOCK, board.clock.as_str())]
            .into_iter()
            .chain(fixed)
            .chain(wired);
        let leds = board.leds.iter().enumerate();
        let pins = named
            .map(|(signal, ball)| pin(board, signal, ball))
            .chain(leds.map(|(index, ball)| pin(board, &format!("led_{index}"), ball)))
            .collect();
        Self { board, pins }
    }

    /// The usual pins, but for `moves`: each `SIGNAL=BALL` or `SIGNAL=header:PIN`. Clashes are
    /// judged after all the moves, so two signals may swap.
    pub fn moved(board: &'static Board, moves: &[impl AsRef<str>]) -> Result<Self> {
        let mut pins = Self::new(board);
        let mut moved = Vec::new();
        for text in moves.iter().map(AsRef::as_ref) {
            let (signal, place) = text.split_once('=').ok_or_else(|| {
                let advice = "write SIGNAL=PIN, as in `--pin dac_data=M6`";
                Error::new(format!("cannot read the pin {text:?}"), advice)
            })?;
            let index = pins.movable(signal.trim())?;
            let signal = &pins.pins[index].signal;
            if moved.contains(&index) {
                return Err(Error::new(
                    format!("{signal} is moved twice"),
                    "give it one pin",
                ));
            }
            moved.push(index);
            pins.pins[index] = pin(board, signal, free_ball(board, place.trim())?);
        }
        pins.refuse_clashes()?;
        Ok(pins)
    }

    /// The board.
    pub fn board(&self) -> &'static Board {
        self.board
    }

    /// Every port.
    pub fn all(&self) -> &[Pin] {
        &self.pins
    }

    /// The constraints for nextpnr: the pins, their pull-ups and the oscillator's frequency.
    pub fn pcf(&self) -> String {
        let Board { title, chip, .. } = self.board;
        let mut text = format!("# icepedal on the {title} ({})\n", chip.name());
        for Pin {
            signal,
            ball,
            header,
        } in &self.pins
        {
            let pull_up = match PULLED_UP.contains(&signal.as_str()) {
                true => "-pullup yes ",
                false => "",
            };
            let header = header.map_or(String::new(), |name| format!(" # header {name}"));
            let _ = writeln!(text, "set_io {pull_up}{signal} {ball}{header}");
        }
        let reference_mhz = f64::from(self.board.target.pll.reference_hz) / 1e6;
        text + &format!("set_frequency {CLOCK} {reference_mhz}\n")
    }

    fn movable(&self, signal: &str) -> Result<usize> {
        let signals = self.pins.iter().map(|pin| pin.signal.as_str());
        let movable = signals.enumerate().filter(|&(_, name)| name != CLOCK);
        let found = movable
            .clone()
            .find(|(_, name)| name.eq_ignore_ascii_case(signal));
        found.map(|(index, _)| index).ok_or_else(|| {
            let names: Vec<_> = movable.map(|(_, name)| name).collect();
            Error::new(
                format!("there is no signal {signal:?} to move"),
                format!("choose from: {}", names.join(", ")),
            )
        })
    }

    fn refuse_clashes(&self) -> Result<()> {
        for (index, Pin { signal, ball, .. }) in self.pins.iter().enumerate() {
            if let Some(other) = self.pins[..index].iter().find(|other| other.ball == *ball) {
                return Err(Error::new(
                    format!("{} and {signal} are both on pin {ball}", other.signal),
                    "choose a free pin, or move the other signal too",
                ));
            }
        }
        Ok(())
    }
}

fn pin(board: &Board, signal: &str, ball: &str) -> Pin {
    let header = board
        .headers
        .iter()
        .copied()
        .find(|&(_, other)| other == ball);
    Pin {
        signal: signal.into(),
        ball: ball.into(),
        header: header.map(|(name, _)| name),
    }
}

/// The ball that `place` names, unless a signal cannot use it.
fn free_ball(board: &Board, place: &str) -> Result<&'static str> {
    let place = place.to_uppercase();
    let chip = board.chip;
    let ball = match place.strip_prefix("HEADER:") {
        Some(name) => header_ball(board, name).ok_or_else(|| {
            let names: Vec<_> = board
                .headers
                .iter()
                .copied()
                .map(|(name, _)| name)
                .collect();
            Error::new(
                format!(
                    "header pin {name:?} of the {} does not lead to the chip",
                    board.title
                ),
                format!("name the chip's ball, or choose from: {}", names.join(" ")),
            )
        }),
        None => {
            let mut balls = chip.balls.split_whitespace();
            balls.find(|&ball| ball == place).ok_or_else(|| {
                let advice = match header_ball(board, &place) {
                    Some(_) => format!("for the header's pin, write `header:{place}`"),
                    None => format!(
                        "write `header:PIN` for a header's pin, or choose from: {}",
                        chip.balls
                    ),
                };
                Error::new(format!("the {} has no pin {place:?}", chip.name()), advice)
            })
        }
    }?;
    match chip
        .reserved
        .iter()
        .find(|(balls, _)| balls.contains(&ball))
    {
        Some((_, why)) => Err(Error::new(
            format!("pin {ball} {why}"),
            "choose another pin",
        )),
        None => Ok(ball),
    }
}

fn header_ball(board: &Board, name: &str) -> Option<&'static str> {
    let found = board
        .headers
        .iter()
        .copied()
        .find(|&(header, _)| header == name);
    found.map(|(_, ball)| ball)
}
