//! Multiply, round and saturate, by shifting and adding.

use crate::kernel::*;
use crate::parts::Parts;

/// From `start` to `done`.
pub const MAC_CLOCKS: u32 = 16;

/// For samples.
pub type Mac = MultiplyAdd<24, 29>;
/// For 32-bit words.
pub type WideMac = MultiplyAdd<32, 37>;

/// `result = addend + (value - minus)·gain`, rounded toward zero and saturated to `N` bits.
///
/// `value` and `minus` are taken at `start`; `gain` and `addend` must hold from then to `done`.
/// `result` keeps its old value until the last two clocks, so it may be any of the operands.
/// `clear` makes it zero. `W` is `N + 5`.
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
    first_digit: Constant<Bits<4>>,
    sign: Constant<Bits<6>>,
    wide_sign: Constant<Bits<6>>,
    /// Ones from the narrow sign up.
    least: Constant<Bits<W>>,
    /// What a shift by two must fill in a negative number.
    top_two: Constant<Bits<W>>,
    /// 0 when idle. 1 to 12 each add a digit, 13 finds the sign, 14 rounds and 15 saturates.
    step: DFF<Bits<4>>,
    place: Signal<Local, Bits<4>>,
    pairs: Signal<Local, Bits<32>>,
    /// The digit to add, where 3 stands for -1, below what it carries to the next.
    digit: DFF<Bits<3>>,
    recoded: Signal<Local, Bits<3>>,
    wide_value: Signal<Local, Bits<W>>,
    wide_minus: Signal<Local, Bits<W>>,
    wide_addend: Signal<Local, Bits<W>>,
    operand: DFF<Bits<W>>,
    term: Signal<Local, Bits<W>>,
    subtracts: Signal<Local, Bit>,
    shifted: Signal<Local, Bits<W>>,
    product: DFF<Bits<W>>,
    /// Whether the shifts have dropped a one from `product`.
    inexact: DFF<Bit>,
    rounds_up: DFF<Bit>,
    total: Signal<Local, Bits<W>>,
    sum: DFF<Bits<W>>,
    excess: Signal<Local, Bits<W>>,
    finished: DFF<Bit>,
}

impl<const N: usize, const W: usize> MultiplyAdd<N, W> {
    pub fn new(parts: &mut Parts) -> Self {
        Self::skipping(parts, 0)
    }

    /// For gains whose lowest `digits` pairs of bits are zero. Each saves a clock.
    pub fn skipping(parts: &mut Parts, digits: u32) -> Self {
        parts.cells(5 * N as u32 + 30);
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
            first_digit: constant(digits),
            sign: constant(N as u32 - 1),
            wide_sign: constant(W as u32 - 1),
            least: constant(-1_i64 << (N - 1)),
            top_two: constant(-1_i64 << (W - 2)),
            step: DFF::default(),
            place: Signal::default(),
            pairs: Signal::default(),
            digit: DFF::default(),
            recoded: Signal::default(),
            wide_value: Signal::default(),
            wide_minus: Signal::default(),
            wide_addend: Signal::default(),
            operand: DFF::default(),
            term: Signal::default(),
            subtracts: Signal::default(),
            shifted: Signal::default(),
            product: DFF::default(),
            inexact: DFF::default(),
            rounds_up: DFF::default(),
            total: Signal::default(),
            sum: DFF::default(),
            excess: Signal::default(),
            finished: DFF::default(),
        }
    }
}

impl<const N: usize, const W: usize> Logic for MultiplyAdd<N, W> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, step, digit, operand, product);
        dff_setup!(self, clock, inexact, rounds_up, sum, finished);

        // Each digit is recoded in the clock before it is added.
        self.place.next = self.step.q.val();
        self.recoded.next = 0.into();
        if self.start.val() {
            self.place.next = self.first_digit.val();
        } else {
            self.recoded.next = self.recoded.val() + self.digit.q.val().get_bit(2);
        }
        self.pairs.next =
            (bit_cast::<32, 24>(self.gain.val()) >> self.place.val()) >> self.place.val();
        self.recoded.next = self.recoded.val() + (bit_cast::<3, 32>(self.pairs.val()) & 0b011);
        self.digit.d.next = self.recoded.val().replace_bit(2, self.recoded.val() >= 3);
        if self.start.val() || self.step.q.val().any() {
            self.step.d.next = self.place.val() + 1;
        }

        self.wide_value.next = bit_cast::<W, N>(self.value.val());
        if self.value.val().get_bit(self.sign.val().index()) {
            self.wide_value.next = self.wide_value.val() | self.least.val();
        }
        self.wide_minus.next = bit_cast::<W, N>(self.minus.val());
        if self.minus.val().get_bit(self.sign.val().index()) {
            self.wide_minus.next = self.wide_minus.val() | self.least.val();
        }
        self.wide_addend.next = bit_cast::<W, N>(self.addend.val());
        if self.addend.val().get_bit(self.sign.val().index()) {
            self.wide_addend.next = self.wide_addend.val() | self.least.val();
        }

        // The top digit is worth four.
        self.term.next = 0.into();
        self.subtracts.next = false;
        match bit_cast::<2, 3>(self.digit.q.val()).index() {
            1 => self.term.next = self.operand.q.val() << 2,
            2 => self.term.next = self.operand.q.val() << 3,
            3 => {
                self.term.next = !(self.operand.q.val() << 2);
                self.subtracts.next = true;
            }
            _ => {}
        }
        self.shifted.next = self.product.q.val() >> 2;
        if self.product.q.val().get_bit(self.wide_sign.val().index()) {
            self.shifted.next = self.shifted.val() | self.top_two.val();
        }
        if self.start.val() {
            self.operand.d.next = self.wide_value.val() - self.wide_minus.val();
            self.product.d.next = 0.into();
            self.inexact.d.next = false;
        } else if self.step.q.val().any() && self.step.q.val() < 13 {
            self.product.d.next = self.shifted.val() + self.term.val() + self.subtracts.val();
            self.inexact.d.next = self.inexact.q.val() || (self.product.q.val() & 0b11).any();
        }

        self.total.next = self.product.q.val() + self.wide_addend.val() + self.rounds_up.q.val();
        self.rounds_up.d.next = self.step.q.val() == 13
            && self.inexact.q.val()
            && self.total.val().get_bit(self.wide_sign.val().index());
        self.excess.next = self.sum.q.val() & self.least.val();
        if self.clear.val() {
            self.sum.d.next = 0.into();
        } else if self.step.q.val() == 14 {
            self.sum.d.next = self.total.val();
        } else if self.step.q.val() == 15
            && self.excess.val().any()
            && self.excess.val() != self.least.val()
        {
            self.sum.d.next = !self.least.val();
            if self.sum.q.val().get_bit(self.wide_sign.val().index()) {
                self.sum.d.next = self.least.val();
            }
        }
        self.finished.d.next = self.step.q.val() == 15;
        self.result.next = bit_cast::<N, W>(self.sum.q.val());
        self.done.next = self.finished.q.val();
    }
}
