//! A pseudo-terminal whose other end is the UART pins of the emitted Verilog, under Verilator.

use std::collections::VecDeque;
use std::io::{Read, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use icepedal_patch::Patch;
use icepedal_testbench::lab::{FRAME, Outputs, Rig, UART_RX, UART_TX};
use serialport::{SerialPort, TTYPort};

use crate::support::{power_on, watch};

/// What the ADC hears all the while.
pub const HUM: i32 = 1 << 20;
/// The FTDI holds bytes back for up to 16 ms.
const USB_LATENCY_FRAMES: u64 = 768;
const BATCH_FRAMES: usize = 32;

/// What the cable does to the byte at some place in one direction's stream.
#[derive(Debug, Clone, Copy, Default)]
pub enum Cable {
    #[default]
    Sound,
    Damages(usize),
    Loses(usize),
    BreaksAt(usize),
}

impl Cable {
    fn carry(self, place: usize, byte: u8) -> Option<u8> {
        match self {
            Self::Damages(at) if at == place => Some(byte ^ 4),
            Self::Loses(at) if at == place => None,
            Self::BreaksAt(at) if at <= place => None,
            _ => Some(byte),
        }
    }
}

/// What has happened so far, in simulated frames.
#[derive(Default)]
pub struct History {
    pub dac: Vec<i32>,
    /// The frame at which each of the host's bytes was complete on the pin.
    pub arrivals: Vec<usize>,
}

pub struct Terminal {
    pub port: String,
    history: Arc<Mutex<History>>,
    unplugged: Arc<AtomicBool>,
    pedal: Option<JoinHandle<()>>,
    /// While this is open, the pedal's end survives hosts that come and go.
    _host_end: TTYPort,
}

impl Terminal {
    /// `cables` lead to the pedal and from it.
    pub fn plug_in(patch: &Patch, cables: [Cable; 2]) -> Self {
        let (pedal_end, host_end) = TTYPort::pair().unwrap();
        let history = Arc::<Mutex<History>>::default();
        let unplugged = Arc::<AtomicBool>::default();
        let (patch, log, stop) = (patch.clone(), history.clone(), unplugged.clone());
        let pedal = thread::spawn(move || {
            let mut bridge = Bridge::new(power_on(&patch).0, pedal_end, cables);
            while !stop.load(Ordering::Relaxed) {
                bridge.run_batch(&log);
            }
        });
        let terminal = Self {
            port: host_end.name().unwrap(),
            history,
            unplugged,
            pedal: Some(pedal),
            _host_end: host_end,
        };
        drop(terminal.wait(200));
        terminal
    }

    /// Lets the pedal run on for some frames.
    pub fn wait(&self, frames: usize) -> MutexGuard<'_, History> {
        let history = || self.history.lock().unwrap();
        let end = history().dac.len() + frames;
        while history().dac.len() < end {
            assert!(!self.pedal.as_ref().unwrap().is_finished());
            thread::sleep(Duration::from_millis(5));
        }
        history()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        self.unplugged.store(true, Ordering::Relaxed);
        let ended = self.pedal.take().unwrap().join();
        assert!(ended.is_ok() || thread::panicking());
    }
}

/// The FTDI: bytes on one side, and levels on the other.
struct Bridge {
    rig: Rig,
    terminal: TTYPort,
    cables: [Cable; 2],
    counts: [usize; 2],
    wire_free_at: f64,
    receiver: UartReceiver,
    /// The pedal's bytes, each with the frame at which the host gets it.
    held: VecDeque<(u64, u8)>,
}

impl Bridge {
    fn new(rig: Rig, terminal: TTYPort, cables: [Cable; 2]) -> Self {
        Self {
            receiver: UartReceiver {
                clocks_per_bit: rig.wires.clocks_per_bit(UART_RX),
                levels: Vec::new(),
            },
            rig,
            terminal,
            cables,
            counts: [0; 2],
            wire_free_at: 0.0,
            held: VecDeque::new(),
        }
    }

    fn run_batch(&mut self, history: &Mutex<History>) {
        let now = self.rig.fed();
        let mut from_host = vec![0; self.terminal.bytes_to_read().unwrap() as usize];
        self.terminal.read_exact(&mut from_host).unwrap();
        let mut arrivals = Vec::new();
        for byte in self.carry(0, from_host) {
            let start = self.wire_free_at.max((now * FRAME as u64) as f64);
            self.wire_free_at = self.rig.wires.send(UART_RX, start, &[byte]);
            arrivals.push(self.wire_free_at as usize / FRAME);
        }

        let mut from_pedal = Vec::new();
        let dac = watch(&mut self.rig, &[HUM; BATCH_FRAMES], |rig, sample| {
            from_pedal.extend(
                rig.pins()
                    .iter()
                    .filter_map(|&pins| self.receiver.clock(pins)),
            );
            sample
        });
        for byte in self.carry(1, from_pedal) {
            self.held.push_back((now + USB_LATENCY_FRAMES, byte));
        }
        let due = self.held.partition_point(|&(frame, _)| frame <= now);
        let due: Vec<u8> = self.held.drain(..due).map(|(_, byte)| byte).collect();
        // Like the real one, it drops what no host reads.
        let _ = self.terminal.write_all(&due);

        let mut history = history.lock().unwrap();
        history.dac.extend(dac);
        history.arrivals.extend(arrivals);
    }

    fn carry(&mut self, direction: usize, bytes: Vec<u8>) -> Vec<u8> {
        let places = self.counts[direction]..;
        self.counts[direction] += bytes.len();
        let carried = |(place, byte)| self.cables[direction].carry(place, byte);
        places.zip(bytes).filter_map(carried).collect()
    }
}

struct UartReceiver {
    clocks_per_bit: f64,
    /// The pin since the start bit began.
    levels: Vec<bool>,
}

impl UartReceiver {
    fn clock(&mut self, pins: Outputs) -> Option<u8> {
        let level = pins & UART_TX != 0;
        if level && self.levels.is_empty() {
            return None;
        }
        self.levels.push(level);
        let middle = |bit: u8| ((f64::from(bit) + 0.5) * self.clocks_per_bit) as usize;
        if self.levels.len() <= middle(9) {
            return None;
        }
        let levels = std::mem::take(&mut self.levels);
        assert!(!levels[middle(0)] && level, "a byte has its start and stop");
        Some(
            (0..8)
                .map(|bit| u8::from(levels[middle(bit + 1)]) << bit)
                .sum(),
        )
    }
}
