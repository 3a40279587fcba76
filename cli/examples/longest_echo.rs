//! Finds the longest echo that each board holds, and listens to it in the model.
//!
//! Run it with `cargo run --example longest_echo`.

use icepedal::{Board, Model, Patch, Result, SAMPLE_RATE, check};

const STEP_MS: u32 = 10;
const LIMIT_MS: u32 = 10_000;

fn echo(time_ms: u32) -> Result<Patch> {
    let text = format!("[[stage]]\neffect = \"echo\"\ntime_ms = {time_ms}\n");
    Ok(Patch::parse(&text)?)
}

fn longest_echo(board: Board) -> Result<Patch> {
    let mut longest = echo(STEP_MS)?;
    for steps in 2..=LIMIT_MS / STEP_MS {
        let longer = echo(steps * STEP_MS)?;
        if !check(&longer, board)?.fits {
            break;
        }
        longest = longer;
    }
    Ok(longest)
}

/// Plays a click, and says how many milliseconds later it comes back.
fn first_repeat_ms(patch: &Patch) -> Option<u32> {
    let frames_per_ms = SAMPLE_RATE / 1000;
    let mut samples = vec![0; (LIMIT_MS * frames_per_ms) as usize + 1];
    samples[0] = 1 << 22;
    Model::new(patch).process(&mut samples);
    let (frame, _) = (0..)
        .zip(samples)
        .skip(1)
        .find(|&(_, sample)| sample != 0)?;
    Some(frame / frames_per_ms)
}

fn main() -> Result<()> {
    for board in Board::all() {
        if let Some(time_ms) = first_repeat_ms(&longest_echo(board)?) {
            println!("{board}: {time_ms} ms");
        }
    }
    Ok(())
}
