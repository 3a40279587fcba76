//! Runs a node at twice or half the rate, between polyphase half-band filters.

use icepedal_patch::plan::HALF_BAND;

use super::arithmetic::multiply_add;
use crate::node::{Frames, Node, Process};

pub(crate) fn at_raised_rate(doublings: u32, inner: Node) -> Node {
    (0..doublings).fold(inner, |inner, _| Node::new(Doubled(Filters::around(inner))))
}

pub(crate) fn at_lower_rate(halvings: u32, inner: Node) -> Node {
    (0..halvings).fold(inner, |inner, _| {
        Node::new(Halved {
            filters: Filters::around(inner),
            odd: false,
        })
    })
}

/// One branch of a filter: `y = x₁ + gain·(x - y₁)`, at the lower rate.
#[derive(Clone, Copy)]
struct Allpass {
    gain: i32,
    input: i32,
    output: i32,
}

impl Allpass {
    #[inline(always)]
    fn step(&mut self, input: i32) -> i32 {
        self.output = multiply_add(self.input, input - self.output, self.gain);
        self.input = input;
        self.output
    }
}

/// The first branch of each filter takes the later sample of a pair, or makes the earlier one.
struct Filters {
    up: [Allpass; 2],
    down: [Allpass; 2],
    inner: Node,
    inner_samples: Vec<i32>,
}

impl Filters {
    fn around(inner: Node) -> Self {
        let branches = HALF_BAND.map(|gain| Allpass {
            gain,
            input: 0,
            output: 0,
        });
        Self {
            up: branches,
            down: branches,
            inner,
            inner_samples: Vec::new(),
        }
    }
}

struct Doubled(Filters);

impl Process for Doubled {
    #[inline(always)]
    fn run(&mut self, frames: &Frames, samples: &mut [i32]) {
        let filters = &mut self.0;
        let (mut up, mut down) = (filters.up, filters.down);
        filters.inner_samples.resize(2 * samples.len(), 0);
        for (pair, &sample) in filters.inner_samples.chunks_exact_mut(2).zip(&*samples) {
            (pair[0], pair[1]) = (up[0].step(sample), up[1].step(sample));
        }
        filters
            .inner
            .run(&frames.doubled(), &mut filters.inner_samples);
        for (pair, sample) in filters.inner_samples.chunks_exact(2).zip(samples) {
            *sample = (down[1].step(pair[0]) + down[0].step(pair[1])) >> 1;
        }
        (filters.up, filters.down) = (up, down);
    }
}

/// The inner node runs on the second sample of each pair.
struct Halved {
    filters: Filters,
    odd: bool,
}

impl Process for Halved {
    #[inline(always)]
    fn run(&mut self, frames: &Frames, samples: &mut [i32]) {
        let Filters {
            up,
            down,
            inner,
            inner_samples,
        } = &mut self.filters;
        let odd = || [self.odd, !self.odd].into_iter().cycle();
        inner_samples.clear();
        for (&sample, odd) in samples.iter().zip(odd()) {
            if odd {
                inner_samples.push((down[0].step(sample) + down[1].output) >> 1);
            } else {
                down[1].step(sample);
            }
        }
        inner.run(&frames.halved(usize::from(!self.odd)), inner_samples);
        let mut used = 0;
        for (sample, odd) in samples.iter_mut().zip(odd()) {
            *sample = match odd {
                true => up[0].step(inner_samples[used]),
                false => up[1].step(up[0].input),
            };
            used += usize::from(odd);
        }
        self.odd ^= samples.len() % 2 == 1;
    }

    fn memory(&self) -> usize {
        2 * self.filters.inner.memory()
    }
}
