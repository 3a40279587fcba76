//! A plan as a circuit for one board.

use icepedal_patch::plan::Plan;

use crate::{Cost, Simulator, StageCost, Target};

/// A stage whose response is too long for any circuit.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error("a response is too long for any board")]
pub struct RenderOnly {
    /// The stage's place in the patch.
    pub index: usize,
}

/// The pedal for a plan, whether or not it fits the board.
pub struct Design {}

#[allow(unused_variables)]
impl Design {
    /// Assembles the circuit.
    pub fn new(plan: &Plan, target: &Target) -> Result<Self, RenderOnly> {
        todo!()
    }
    /// The stages, as [`Plan::stage_names`] lists them.
    pub fn stages(&self) -> &[StageCost] {
        todo!()
    }
    /// What surrounds the stages: I2S, LEDs, MIDI, footswitches and the link.
    pub fn surroundings(&self) -> Cost {
        todo!()
    }
    /// The whole pedal.
    pub fn cost(&self) -> Cost {
        todo!()
    }
    /// A sample in ADC frame `n` leaves in DAC frame `n` plus this.
    pub fn latency_frames(&self) -> u32 {
        todo!()
    }
    /// The pedal, with `top` as its top module.
    pub fn verilog(&self) -> String {
        todo!()
    }
    /// The chain alone, with `icepedal_core` as its top module.
    pub fn core_verilog(&self) -> String {
        todo!()
    }
    /// Each stage's instance in [`Self::verilog`], as a dotted path below `top`. Its `io$done` is
    /// high for one clock for each sample, with the result on `io$output`.
    pub fn stage_instances(&self) -> Vec<String> {
        todo!()
    }
    /// The pedal in rust-hdl's simulator, just configured.
    pub fn simulator(&self) -> Simulator {
        todo!()
    }
}
