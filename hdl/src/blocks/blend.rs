//! Linear interpolation, a bit at a time.

use crate::kernel::*;
use crate::parts::Parts;

/// `result = first + (second - first)·fraction`, rounded down.
///
/// Starting from the first point, it takes the mean with one point or the other for each bit of
/// the fraction, lowest first. The points are asked for anew each time, so a memory can give them
/// and neither needs a register: each clock of `ask` must be followed, after a fixed lag, by one
/// of `answer` with the point that `wants_second` chose.
#[derive(LogicBlock)]
pub struct Blend {
    pub clock: Signal<In, Clock>,
    pub start: Signal<In, Bit>,
    /// In its low bits; must hold from `start` to `done`.
    pub fraction: Signal<In, Bits<16>>,
    pub ask: Signal<Out, Bit>,
    pub wants_second: Signal<Out, Bit>,
    pub answer: Signal<In, Bit>,
    pub point: Signal<In, Sample>,
    /// Holds from `done` to the next `start`.
    pub result: Signal<Out, Sample>,
    pub done: Signal<Out, Bit>,
    fraction_bits: Constant<Bits<5>>,
    kept_bits: Constant<Sample>,
    asking: DFF<Bit>,
    place: DFF<Bits<5>>,
    choice: DFF<Bit>,
    was_answered: DFF<Bit>,
    sum: Signal<Local, Bits<25>>,
    mean: DFF<Sample>,
    finished: DFF<Bit>,
}

impl Blend {
    /// From `start` to `done`, where answers follow questions by `lag`.
    pub fn clocks(fraction_bits: u32, lag: u32) -> u32 {
        fraction_bits + 3 + lag
    }

    /// Works only the top `kept_bits` of the result; the points must have no others.
    pub fn new(parts: &mut Parts, fraction_bits: u32, kept_bits: u32) -> Self {
        parts.cells(2 * kept_bits + fraction_bits + 10);
        Self {
            clock: Signal::default(),
            start: Signal::default(),
            fraction: Signal::default(),
            ask: Signal::default(),
            wants_second: Signal::default(),
            answer: Signal::default(),
            point: Signal::default(),
            result: Signal::default(),
            done: Signal::default(),
            fraction_bits: constant(fraction_bits),
            kept_bits: constant(-1 << (24 - kept_bits)),
            asking: DFF::default(),
            place: DFF::default(),
            choice: DFF::default(),
            was_answered: DFF::default(),
            sum: Signal::default(),
            mean: DFF::default(),
            finished: DFF::default(),
        }
    }
}

impl Logic for Blend {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            asking,
            place,
            choice,
            was_answered,
            mean,
            finished
        );
        self.asking.d.next = self.start.val();
        self.place.d.next = 0.into();
        self.choice.d.next = false;
        if self.asking.q.val() && self.place.q.val() != self.fraction_bits.val() {
            self.asking.d.next = true;
            self.place.d.next = self.place.q.val() + 1;
            self.choice.d.next = self
                .fraction
                .val()
                .get_bit((self.place.q.val() & 15).index());
        }

        self.sum.next = 0.into();
        if self.answer.val() && self.was_answered.q.val() {
            self.sum.next = bit_cast::<25, 24>(self.mean.q.val())
                .replace_bit(24, self.mean.q.val().get_bit(23))
                + bit_cast::<25, 24>(self.point.val())
                    .replace_bit(24, self.point.val().get_bit(23));
            self.mean.d.next = self.sum.val().get_bits::<24>(1) & self.kept_bits.val();
        } else if self.answer.val() {
            self.mean.d.next = self.point.val();
        }
        self.was_answered.d.next = self.answer.val();
        self.finished.d.next = self.was_answered.q.val() && !self.answer.val();

        self.ask.next = self.asking.q.val();
        self.wants_second.next = self.choice.q.val();
        self.result.next = self.mean.q.val();
        self.done.next = self.finished.q.val();
    }
}
