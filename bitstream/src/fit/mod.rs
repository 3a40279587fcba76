//! Whether a patch fits a board, known without any outside tool.

mod advice;
mod search;

use icepedal_hdl::{CLOCKS_PER_FRAME, Cost, Design};
use icepedal_patch::Patch;
use serde::{Deserialize, Serialize};

use crate::{Board, Result};

/// How much of one resource is taken.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Usage {
    /// What the pedal takes.
    pub used: u32,
    /// What the chip has.
    pub available: u32,
}

/// A figure for each resource of the chip.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Resources<T> {
    /// Logic cells: an estimate before a build, and exact after it.
    pub logic_cells: T,
    /// Block RAMs of 4 kbit.
    pub block_rams: T,
    /// SPRAM blocks of 256 kbit.
    pub sprams: T,
    /// MAC16 blocks.
    pub dsps: T,
}

/// What one stage needs.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct StageFit {
    /// Its name.
    pub name: String,
    /// Its place among the patch's stages; `None` if a key at the top of the patch made it.
    pub index: Option<usize>,
    /// Its resources.
    #[serde(flatten)]
    pub needs: Resources<u32>,
    /// Clocks from a sample to its result, of the 512 that there are.
    pub clocks: u32,
}

/// What a patch needs of a board.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Fit {
    /// The board's name.
    pub board: &'static str,
    /// Whether there is enough of every resource, and time for every stage.
    pub fits: bool,
    /// The stages, in order.
    pub stages: Vec<StageFit>,
    /// What surrounds them: I2S, LEDs, MIDI, footswitches and the link.
    pub surroundings: Resources<u32>,
    /// The whole pedal.
    #[serde(flatten)]
    pub total: Resources<Usage>,
    /// Frames from the ADC's pin to the DAC's.
    pub latency_frames: u32,
    /// The same, as a time.
    pub latency_ms: f64,
    /// The board's true sample rate.
    pub sample_rate_hz: f64,
}

/// The patch's circuit for a board, whether or not it fits. A response that is for rendering only
/// has none.
pub fn design(patch: &Patch, board: &Board) -> Result<Design> {
    Design::new(patch.plan(), &board.target)
        .map_err(|stage| advice::render_only(patch, board, stage.index).into())
}

/// For icepedal's own crates.
#[doc(hidden)]
impl Fit {
    /// What a patch needs. It is no error that it does not fit, but it is one that it has a
    /// response for rendering only.
    pub fn of(patch: &Patch, board: &Board) -> Result<Self> {
        Ok(Self::of_design(&design(patch, board)?, board))
    }

    /// What a circuit needs of the board that it was made for.
    pub fn of_design(design: &Design, board: &Board) -> Self {
        let stages = design.stages().iter().map(|stage| StageFit {
            name: stage.name.clone(),
            index: stage.index,
            needs: resources(stage.cost),
            clocks: stage.clocks,
        });
        let (cost, capacity) = (design.cost(), board.chip.capacity);
        let usage = |used, available| Usage { used, available };
        let mut fit = Self {
            board: board.name,
            fits: false,
            stages: stages.collect(),
            surroundings: resources(design.surroundings()),
            total: Resources {
                logic_cells: usage(cost.cells, capacity.cells),
                block_rams: usage(cost.block_rams, capacity.block_rams),
                sprams: usage(cost.sprams, capacity.sprams),
                dsps: usage(cost.dsps, capacity.dsps),
            },
            latency_frames: design.latency_frames(),
            latency_ms: f64::from(design.latency_frames()) * 1e3 / board.sample_rate_hz(),
            sample_rate_hz: board.sample_rate_hz(),
        };
        fit.fits = fit.excess() == 0.0;
        fit
    }

    /// If the patch does not fit, an error at the line to change, with the need by stage and a
    /// change that was tried and fits. `patch` must be the one that was measured.
    pub fn require(&self, patch: &Patch) -> Result<()> {
        match self.fits {
            true => Ok(()),
            false => Err(advice::too_big(patch, Board::find(self.board)?, self).into()),
        }
    }

    /// How far it is from fitting: the sum of each overdraft as a share of what there is.
    fn excess(&self) -> f64 {
        let clocks = self
            .stages
            .iter()
            .map(|stage| (stage.clocks, CLOCKS_PER_FRAME));
        let totals = self
            .total
            .named()
            .map(|(_, usage)| (usage.used, usage.available));
        let over = |(used, available): (u32, u32)| {
            f64::from(used.saturating_sub(available)) / f64::from(available.max(1))
        };
        clocks.chain(totals).map(over).sum()
    }
}

/// For icepedal's own crates.
#[doc(hidden)]
impl<T: Copy> Resources<T> {
    /// Each figure, with the resource's name in a sentence.
    pub fn named(&self) -> [(&'static str, T); 4] {
        [
            ("logic cells", self.logic_cells),
            ("block RAMs", self.block_rams),
            ("SPRAMs", self.sprams),
            ("MAC16s", self.dsps),
        ]
    }
}

fn resources(cost: Cost) -> Resources<u32> {
    Resources {
        logic_cells: cost.cells,
        block_rams: cost.block_rams,
        sprams: cost.sprams,
        dsps: cost.dsps,
    }
}
