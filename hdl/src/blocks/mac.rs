//! Multiply, round and saturate, by shifting and adding.

use crate::kernel::*;
use crate::parts::Parts;

/// From `start` to `done`.
pub const MAC_CLOCKS: u32 = 15;

/// For samples.
pub type Mac = MultiplyAdd<24, 29>;
/// For 32-bit words.
pub type WideMac = MultiplyAdd<32, 37>;

/// `result = addend + (value - minus)·gain`, rounded toward zero and saturated to `N` bits.
///
/// `value` and `minus` are taken at `start`; `gain` and `addend` must hold from then to `done`.
/// `result` keeps its old value until `done`, so it may be any of the operands. `clear` makes it
/// zero. `W` is `N + 5`.
///
/// The gain is taken two bits a clock, lowest first, as a digit from -1 to 2: each is a plain
/// choice of the operand, so one adder does the work. Such digits reach gains from -5 to 8.
#[derive(LogicBlock)]
pub struct MultiplyAdd<const N: usize, const W: usize> {
    pub clock: Signal<In, Clock>,
    pub clear: Signal<In, Bit>,
    pub start: Signal<In, Bit>,
    pub addend: Signal<In, Bits<N>>,
    pub value: Signal<In, Bits<N>>,
    pub minus: Signal<In, Bits<N>>,
    pub gain: Signal<In, Sample>,
    pub result: Signal<Out, Bits<N>>,
    pub done: Signal<Out, Bit>,
    is_steady: Constant<Bit>,
    first_digit: Constant<Bits<4>>,
    sign: Constant<Bits<6>>,
    wide_sign: Constant<Bits<6>>,
    /// Ones from the narrow sign up.
    least: Constant<Bits<W>>,
    /// What a shift by two must fill in a negative number.
    top_two: Constant<Bits<W>>,
    /// 0 when idle. 1 to 12 each add a digit, and 13 judges the sum that the next clock stores.
    step: DFF<Bits<4>>,
    place: Signal<Local, Bits<4>>,
    pairs: Signal<Local, Sample>,
    /// The digit to add, where 3 stands for -1, below what it carries to the next.
    digit: DFF<Bits<3>>,
    recoded: Signal<Local, Bits<3>>,
    wide: Signal<Local, Bits<W>>,
    term: Signal<Local, Bits<W>>,
    operand: DFF<Bits<W>>,
    product: DFF<Bits<W>>,
    /// Whether the shifts have dropped a one from `product`.
    is_inexact: DFF<Bit>,
    is_storing: DFF<Bit>,
    rounds_up: DFF<Bit>,
    is_too_high: DFF<Bit>,
    is_too_low: DFF<Bit>,
    sum: DFF<Bits<N>>,
    finished: DFF<Bit>,
}

impl<const N: usize, const W: usize> MultiplyAdd<N, W> {
    pub fn new(parts: &mut Parts) -> Self {
        Self::with(parts, false, 0)
    }

    /// Smaller, for a `value` that holds from `start` to `done`, and no `minus`.
    pub fn steady(parts: &mut Parts) -> Self {
        Self::with(parts, true, 0)
    }

    /// For gains whose lowest `digits` pairs of bits are zero. Each saves a clock.
    pub fn skipping(parts: &mut Parts, digits: u32) -> Self {
        Self::with(parts, false, digits)
    }

    fn with(parts: &mut Parts, is_steady: bool, first_digit: u32) -> Self {
        parts.cells(if is_steady { 3 } else { 4 } * N as u32 + 42);
        Self {
            clock: Signal::default(),
            clear: Signal::default(),
            start: Signal::default(),
            addend: Signal::default(),
            value: Signal::default(),
            minus: Signal::default(),
            gain: Signal::default(),
            result: Signal::default(),
            done: Signal::default(),
            is_steady: Constant::new(is_steady),
            first_digit: constant(first_digit),
            sign: constant(N as u32 - 1),
            wide_sign: constant(W as u32 - 1),
            least: constant(-1_i64 << (N - 1)),
            top_two: constant(-1_i64 << (W - 2)),
            step: DFF::default(),
            place: Signal::default(),
            pairs: Signal::default(),
            digit: DFF::default(),
            recoded: Signal::default(),
            wide: Signal::default(),
            term: Signal::default(),
            operand: DFF::default(),
            product: DFF::default(),
            is_inexact: DFF::default(),
            is_storing: DFF::default(),
            rounds_up: DFF::default(),
            is_too_high: DFF::default(),
            is_too_low: DFF::default(),
            sum: DFF::default(),
            finished: DFF::default(),
        }
    }
}

impl<const N: usize, const W: usize> Logic for MultiplyAdd<N, W> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, step, digit, operand, product, is_inexact);
        dff_setup!(self, clock, is_storing, rounds_up, is_too_high, is_too_low);
        dff_setup!(self, clock, sum, finished);
        self.place.next = self.step.q.val();
        self.pairs.next = self.gain.val();
        self.recoded.next = 0.into();
        self.wide.next = 0.into();
        self.term.next = 0.into();

        // Each digit is recoded in the clock before it is added.
        if self.start.val() || self.step.q.val().any() {
            if self.start.val() {
                self.place.next = self.first_digit.val();
            }
            if self.place.val().get_bit(3) {
                self.pairs.next = self.pairs.val() >> 16;
            }
            if self.place.val().get_bit(2) {
                self.pairs.next = self.pairs.val() >> 8;
            }
            if self.place.val().get_bit(1) {
                self.pairs.next = self.pairs.val() >> 4;
            }
            if self.place.val().get_bit(0) {
                self.pairs.next = self.pairs.val() >> 2;
            }
            self.recoded.next = (bit_cast::<3, 24>(self.pairs.val()) & 3)
                + (self.digit.q.val().get_bit(2) && !self.start.val());
            self.digit.d.next = self.recoded.val().replace_bit(2, self.recoded.val() >= 3);
            self.step.d.next = self.place.val() + 1;
        }

        if self.start.val() {
            self.wide.next = bit_cast::<W, N>(self.value.val());
            if self.value.val().get_bit(self.sign.val().index()) {
                self.wide.next = self.wide.val() | self.least.val();
            }
            self.term.next = bit_cast::<W, N>(self.minus.val());
            if self.minus.val().get_bit(self.sign.val().index()) {
                self.term.next = self.term.val() | self.least.val();
            }
            self.operand.d.next = self.wide.val() - self.term.val();
            self.product.d.next = 0.into();
            self.is_inexact.d.next = false;
        } else if self.step.q.val().any() && self.step.q.val() != 13 {
            self.wide.next = self.operand.q.val();
            if self.is_steady.val() {
                self.wide.next = bit_cast::<W, N>(self.value.val());
                if self.value.val().get_bit(self.sign.val().index()) {
                    self.wide.next = self.wide.val() | self.least.val();
                }
            }
            // The top digit is worth four.
            match bit_cast::<2, 3>(self.digit.q.val()).index() {
                1 => self.term.next = self.wide.val() << 2,
                2 => self.term.next = self.wide.val() << 3,
                3 => self.term.next = !(self.wide.val() << 2),
                _ => {}
            }
            self.wide.next = self.product.q.val() >> 2;
            if self.product.q.val().get_bit(self.wide_sign.val().index()) {
                self.wide.next = self.wide.val() | self.top_two.val();
            }
            self.product.d.next =
                self.wide.val() + self.term.val() + ((self.digit.q.val() & 3) == 3);
            self.is_inexact.d.next = self.is_inexact.q.val() || (self.product.q.val() & 3).any();
        }

        self.is_storing.d.next = false;
        self.rounds_up.d.next = false;
        self.is_too_high.d.next = false;
        self.is_too_low.d.next = false;
        if self.step.q.val() == 13 || self.is_storing.q.val() {
            self.wide.next = bit_cast::<W, N>(self.addend.val());
            if self.addend.val().get_bit(self.sign.val().index()) {
                self.wide.next = self.wide.val() | self.least.val();
            }
            self.wide.next = self.product.q.val() + self.wide.val() + self.rounds_up.q.val();
            if self.is_storing.q.val() {
                // Saturating with a gate and the registers' own reset takes no further cells.
                self.term.next = 0.into();
                if self.is_too_high.q.val() {
                    self.term.next = !self.term.val();
                }
                self.sum.d.next = bit_cast::<N, W>(self.wide.val() | self.term.val()).replace_bit(
                    self.sign.val().index(),
                    self.wide.val().get_bit(self.wide_sign.val().index()),
                );
            } else {
                self.step.d.next = 0.into();
                self.is_storing.d.next = true;
                if self.wide.val().get_bit(self.wide_sign.val().index()) {
                    self.rounds_up.d.next = self.is_inexact.q.val();
                    self.is_too_low.d.next =
                        (self.wide.val() & self.least.val()) != self.least.val();
                } else {
                    self.is_too_high.d.next = (self.wide.val() & self.least.val()).any();
                }
            }
        }
        if self.clear.val() || self.is_too_low.q.val() {
            self.sum.d.next = bit_cast::<N, W>(self.least.val())
                .replace_bit(self.sign.val().index(), self.is_too_low.q.val());
        }
        self.finished.d.next = self.is_storing.q.val();
        self.result.next = self.sum.q.val();
        self.done.next = self.finished.q.val();
    }
}
