//! Bad input, failing tools and Ctrl-C: a clear message, and nothing lost.

use std::io::Write;
use std::process::{Child, Command, Stdio};
use std::thread;
use std::time::Duration;

use icepedal_audio::wav_bytes;

use crate::support::{Desk, ECHO, assert_has};

const FOR_A_BOARD: [&str; 3] = [
    "check p.toml",
    "verilog p.toml -o out",
    "build p.toml -o out",
];

fn desk_with_patch(text: &str) -> Desk {
    let desk = Desk::bare();
    desk.write("p.toml", text);
    desk.write_audio("in.wav", &[vec![1 << 20; 10]]);
    desk
}

fn wait_until(condition: impl Fn() -> bool) {
    let is_met = |_| {
        thread::sleep(Duration::from_millis(20));
        condition()
    };
    assert!((0..1500).any(is_met), "it did not happen in 30 s");
}

fn signal(number: &str, process: &str) -> bool {
    let mut kill = Command::new("sh");
    kill.args(["-c", &format!("kill -{number} {process}")]);
    kill.output().unwrap().status.success()
}

fn interrupt(mut child: Child) {
    // Waiting would close this, and so end the input.
    let _input = child.stdin.take();
    assert!(signal("INT", &child.id().to_string()));
    assert_eq!(child.wait().unwrap().code(), Some(2));
}

#[test]
fn a_mistake_in_a_patch_is_shown_at_its_line() {
    for (line, advice) in [("feedbak = 0.5", "`feedback`"), ("mix = 3", "0 to 1")] {
        let desk = desk_with_patch(&format!("[[stage]]\neffect = \"echo\"\n{line}\n"));
        for command in FOR_A_BOARD
            .into_iter()
            .chain(["render p.toml in.wav -o out"])
        {
            desk.refuses(command, &["p.toml, line 3", line, advice]);
        }
        assert!(!desk.has("out"));
    }
}

#[test]
fn a_patch_too_big_for_the_board_still_renders() {
    let too_long = ("effect = \"echo\"\ntime_ms = 1000", "--board icebreaker");
    let too_dense = (
        "effect = \"room\"\ndensity = \"full\"",
        "for rendering only",
    );
    for (stage, words) in [too_long, too_dense] {
        let desk = desk_with_patch(&format!("[[stage]]\n{stage}\n"));
        for command in FOR_A_BOARD {
            desk.refuses(command, &["p.toml, line ", words, "set `"]);
        }
        assert!(!desk.has("out"));
        desk.run("render p.toml in.wav -o out.wav");
    }
}

#[test]
fn a_bad_pin_or_board_is_refused() {
    let desk = desk_with_patch(ECHO);
    for command in FOR_A_BOARD {
        desk.refuses(&format!("{command} --pin dac_data=L9"), &["both on pin L9"]);
        desk.refuses(&format!("{command} --board arty"), &["alchitry-cu-v2"]);
    }
    assert!(!desk.has("out"));
}

#[test]
fn a_missing_tool_is_named_with_its_install_command() {
    let desk = desk_with_patch(ECHO);
    desk.refuses(
        "build p.toml -o out",
        &["apt install yosys", "brew install yosys"],
    );
    desk.refuses("verify p.toml in.wav", &["apt install verilator"]);
    desk.refuses("flash p.toml", &["apt install openfpgaloader"]);
    assert!(!desk.has("out"));
}

#[test]
fn a_failed_tool_leaves_its_log_and_the_users_files() {
    let desk = Desk::with_tool("yosys", "echo 'ERROR: out of cheese'; exit 1");
    desk.write("out/pedal.bin", "someone else's");
    desk.refuses(
        "build slapback -o out",
        &[
            "out of cheese",
            "out/yosys.log",
            "pedal.bin is not from this build",
        ],
    );
    assert_has(&desk.text("out/yosys.log"), &["out of cheese"]);
    assert_eq!(desk.text("out/pedal.bin"), "someone else's");
}

#[test]
fn a_bad_recording_leaves_the_old_output() {
    let desk = desk_with_patch(ECHO);
    desk.write("out.wav", "old");
    desk.refuses(
        "render p.toml absent.wav -o out.wav",
        &["absent.wav", "check the path"],
    );
    desk.refuses("render p.toml p.toml -o out.wav", &["give a WAV file"]);
    desk.refuses(
        "render p.toml in.wav -o absent/out.wav",
        &["does not exist"],
    );
    assert_eq!(desk.text("out.wav"), "old");
}

#[test]
fn an_interrupted_render_leaves_the_old_output_and_nothing_else() {
    let desk = desk_with_patch(ECHO);
    desk.write("out.wav", "old");
    let before = desk.names();
    let mut render = desk.command("render p.toml - -o out.wav");
    let render = render
        .stdin(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    let audio = wav_bytes(&[vec![1; 400_000]]);
    render
        .stdin
        .as_ref()
        .unwrap()
        .write_all(&audio[..audio.len() / 2])
        .unwrap();
    wait_until(|| desk.names() != before);
    interrupt(render);
    assert_eq!((desk.names(), desk.text("out.wav")), (before, "old".into()));
}

#[test]
fn tools_and_their_children_end_with_the_program_however_it_ends() {
    // The grandchild holds a pipe open, so the pipe's end shows that it has gone.
    let script = "[ \"$1\" = -V ] && exit\n(sleep 20; echo survived) >\"$PIPE\" & wait";
    for is_gentle in [true, false] {
        let desk = Desk::with_tool("yosys", script);
        let pipe = desk.path("pipe");
        assert!(
            Command::new("mkfifo")
                .arg(&pipe)
                .status()
                .unwrap()
                .success()
        );
        let mut build = desk.command("build slapback -o out");
        let mut build = build
            .env("PIPE", &pipe)
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let opening = thread::spawn(|| std::fs::File::open(pipe).unwrap());
        wait_until(|| opening.is_finished());
        match is_gentle {
            true => interrupt(build),
            false => build.kill().and_then(|()| build.wait()).map(drop).unwrap(),
        }
        assert_eq!(
            std::io::read_to_string(opening.join().unwrap()).unwrap(),
            ""
        );
        assert!(!desk.has("out"));
    }
}

#[test]
fn send_checks_the_request_before_the_port() {
    let desk = Desk::bare();
    desk.refuses(
        "send pedalboard echo.feedback=0.95 --port absent",
        &["from 0 to 0.9"],
    );
    desk.refuses("send pedalboard --scene led --port absent", &["`lead`"]);
    desk.refuses("send pedalboard --scene lead --port absent", &["absent"]);
}

#[test]
fn the_editor_serves_this_machine_alone() {
    Desk::bare().refuses("edit --no-open --listen 0.0.0.0:0", &["127.0.0.1:PORT"]);
}

#[test]
fn an_output_never_replaces_a_file_of_another_kind() {
    let desk = Desk::bare();
    desk.write("echo.toml", ECHO);
    desk.run("tone pluck --seconds 0.1 -o in.wav");
    let recording = desk.read("in.wav");
    desk.refuses("render echo.toml in.wav -o ./echo.toml", &["is the patch"]);
    desk.refuses(
        "verify echo.toml in.wav --vcd in.wav",
        &["is the recording"],
    );
    desk.refuses(
        "render echo.toml in.wav -o a.png --plot a.png",
        &["is the audio"],
    );
    desk.refuses("render echo.toml in.wav -o out.FLAC", &["only WAV", "sox"]);
    assert_eq!(desk.names(), ["echo.toml", "in.wav"]);
    assert!(desk.text("echo.toml") == ECHO && desk.read("in.wav") == recording);
}

#[test]
fn a_control_that_reaches_too_far_is_named_in_the_advice() {
    let desk = Desk::bare();
    let control = "[[control]]\ncc = 1\ntarget = 'echo.time_ms'\n";
    desk.write("wide.toml", format!("{ECHO}{control}max = 400"));
    desk.refuses(
        "check wide.toml",
        &["`time_ms`, its controls' `max` and its scenes to at most 1"],
    );
    desk.write("capped.toml", format!("{ECHO}max_time_ms = 150\n{control}"));
    desk.refuses("check capped.toml", &["`max = 150`"]);
}

#[test]
fn what_is_ignored_or_cut_off_is_noted() {
    let desk = Desk::bare();
    desk.run("tone noise --seconds 0.1 -o in.wav");
    desk.write("cut.wav", &desk.read("in.wav")[..500]);
    desk.write(
        "cabinet.toml",
        "[[stage]]\neffect = 'convolution'\nir = 'cut.wav'",
    );
    assert!(desk.run("check cabinet.toml").err.contains("cut.wav: "));

    let event = |what| format!("[[event]]\nat_s = 0\n{what}\n");
    let events = [
        "cc = 20\nvalue = 1",
        "cc = 99\nvalue = 1",
        "program = 1",
        "program = 2",
    ];
    desk.write("events.toml", events.map(event).concat());
    let said = desk.run("render pedalboard in.wav -o out.wav --events events.toml");
    assert!(said.err.contains("for 2 of the 4 events"), "{}", said.err);
}
