//! `flash`, with a script in place of the loader.

use crate::support::{Desk, assert_has};

fn desk_with_loader(script: &str) -> Desk {
    let mut desk = Desk::new();
    desk.run("build test-tone -o out");
    desk.replace_tool("openFPGALoader", script);
    desk
}

#[test]
fn the_loader_gets_the_bitstream_of_a_file_or_a_patch() {
    let desk = desk_with_loader("echo \"$1 $2\" >arguments; cp \"$3\" flashed");
    for source in ["out/pedal.bin", "test-tone"] {
        desk.write("flashed", "");
        assert_has(&desk.run(&format!("flash {source}")).out, &["Flashed"]);
        assert_eq!(desk.text("arguments"), "-b ice40_generic\n");
        assert!(desk.read("flashed") == desk.read("out/pedal.bin"));
    }
}

#[test]
fn a_dry_run_prints_a_command_that_a_shell_can_run() {
    let desk = desk_with_loader("cp \"$3\" flashed");
    let line = desk.run("flash out/pedal.bin --dry-run").out;
    assert!(line.starts_with("openFPGALoader -b ice40_generic ") && !desk.has("flashed"));
    let mut shell = std::process::Command::new("/bin/sh");
    shell.args(["-c", &line]).env("PATH", &desk.path_variable);
    assert!(
        shell
            .current_dir(desk.path("."))
            .status()
            .unwrap()
            .success()
    );
    assert!(desk.read("flashed") == desk.read("out/pedal.bin"));
}

#[test]
fn the_loaders_complaints_are_explained() {
    for (script, words) in [
        (
            "echo 'unable to open ftdi device: -3 (device not found)'; exit 1",
            "no board is attached",
        ),
        (
            "echo 'unable to open ftdi device: -4 (usb_open() failed)'; exit 1",
            "udev",
        ),
        ("echo 'Wait for CDONE FAIL'", "did not take the bitstream"),
        ("echo 'something new'; exit 1", "something new"),
    ] {
        desk_with_loader(script).refuses("flash out/pedal.bin", &[words]);
    }
}

#[test]
fn a_wrong_file_never_reaches_the_loader() {
    let desk = desk_with_loader("touch flashed");
    desk.write("text.bin", "hello");
    desk.write("short.bin", &desk.read("out/pedal.bin")[..50_000]);
    desk.refuses("flash text.bin", &["not an iCE40 bitstream"]);
    desk.refuses("flash short.bin", &["cut short"]);
    desk.refuses(
        "flash out/pedal.bin --board icebreaker",
        &["not for the iCEBreaker", "--board alchitry-cu"],
    );
    assert!(!desk.has("flashed"));
}
