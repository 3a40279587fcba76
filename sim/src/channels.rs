//! Which channels of a recording the pedal hears.

/// A pedal has one channel, and a recording may have several.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Channels {
    /// Each channel goes through a pedal of its own.
    Each,
    /// The mean of all channels.
    Mix,
    /// The first channel.
    Left,
    /// The second channel, or the only one.
    Right,
}

impl Channels {
    /// How many channels come of a recording with `recorded` of them.
    pub fn count(self, recorded: usize) -> usize {
        if self == Self::Each { recorded } else { 1 }
    }

    /// Picks from a block that has one `Vec` for each channel.
    pub fn select(self, mut block: Vec<Vec<i32>>) -> Vec<Vec<i32>> {
        match self {
            _ if block.len() < 2 => block,
            Self::Each => block,
            Self::Left => vec![block.swap_remove(0)],
            Self::Right => vec![block.swap_remove(1)],
            Self::Mix => {
                let total = |at: usize| block.iter().map(|one| i64::from(one[at])).sum::<i64>();
                let mean = |at| (total(at) / block.len() as i64) as i32;
                vec![(0..block[0].len()).map(mean).collect()]
            }
        }
    }
}
