//! Whatever stops a write, the file that was there stays whole.

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Command, Output};

use super::Desk;

/// Each way of writing, with the file that it replaces. Every one is longer than the limit below.
const WRITES: [(&str, &str); 7] = [
    ("render textures/grid -o out/a.svg", "out/a.svg"),
    ("render textures/grid -o out/a.png", "out/a.png"),
    (
        "render textures/grid -o out/a.pdf --size 2000x2000",
        "out/a.pdf",
    ),
    (
        "render textures/grid --seeds 1-2 -o out/a.dxf",
        "out/a-1.dxf",
    ),
    ("share textures/cracks -o out/a.ron", "out/a.ron"),
    ("pack build own -o out/a.inkpack", "out/a.inkpack"),
    ("pack update own out/graph.ron", "out/graph.ron"),
];

/// Runs each write after some lines of the shell, and gives how it ended.
fn attempt(shell: &str, prepare: impl Fn(&Desk, &mut Command)) -> (Desk, Vec<Output>) {
    let desk = Desk::new();
    desk.succeed("pack new own");
    desk.succeed("pack install own");
    fs::create_dir(desk.path("out")).unwrap();
    let earlier = desk.read("own/presets/example.ron");
    WRITES
        .iter()
        .for_each(|(_, file)| desk.write(file, &earlier));
    let run = |&(arguments, file): &(&str, &str)| {
        let mut command = Command::new("sh");
        command
            .arg("-c")
            .arg(format!("{shell}; exec \"$INKLOOM\" {arguments}"))
            .current_dir(desk.path(""));
        command
            .env("INKLOOM", env!("CARGO_BIN_EXE_inkloom"))
            .env("INKLOOM_HOME", desk.path(".home"));
        prepare(&desk, &mut command);
        let output = command.output().unwrap();
        assert!(desk.read(file) == earlier, "{arguments}");
        output
    };
    let outputs = WRITES.iter().map(run).collect();
    (desk, outputs)
}

#[track_caller]
fn assert_refused((desk, outputs): (Desk, Vec<Output>), cause: &str) {
    for (output, (arguments, file)) in outputs.iter().zip(WRITES) {
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.code() == Some(1) && message.contains(file) && message.contains(cause),
            "{arguments}: {message}"
        );
    }
    assert_eq!(
        fs::read_dir(desk.path("out")).unwrap().count(),
        WRITES.len()
    );
}

/// The system kills a process whose file passes this limit, in the middle of the write.
#[test]
fn a_kill_during_a_save_loses_nothing() {
    let (_desk, outputs) = attempt("ulimit -c 0; ulimit -f 1", |_, _| {});
    assert!(
        outputs
            .iter()
            .all(|output| output.status.signal().is_some()),
        "{outputs:?}"
    );
}

/// With that signal ignored the write fails half way, as it does on a full disk.
#[test]
fn a_disk_that_takes_no_more_is_named_and_nothing_is_left_on_it() {
    assert_refused(
        attempt("trap '' XFSZ; ulimit -f 1", |_, _| {}),
        "the disk takes no file so large",
    );
}

#[test]
fn a_read_only_folder_is_named() {
    const NOBODY: u32 = 65534;
    let ended = attempt("true", |desk, command| {
        fs::set_permissions(desk.path("out"), Permissions::from_mode(0o555)).unwrap();
        // Root may write anywhere, so another user runs a copy that it can reach.
        if desk.path("").metadata().unwrap().uid() == 0 {
            let lend = "cp -n \"$0\" inkloom; chmod -R a+rX .";
            Command::new("sh")
                .args(["-c", lend, env!("CARGO_BIN_EXE_inkloom")])
                .current_dir(desk.path(""))
                .status()
                .unwrap();
            command.env("INKLOOM", desk.path("inkloom")).uid(NOBODY);
        }
    });
    fs::set_permissions(ended.0.path("out"), Permissions::from_mode(0o755)).unwrap();
    assert_refused(ended, "permission was denied");
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_standard_output_is_an_error_and_a_full_standard_error_is_none() {
    let (desk, full) = (Desk::new(), || {
        fs::File::options().write(true).open("/dev/full").unwrap()
    });
    for arguments in ["render textures/grid", "presets"] {
        let output = desk.command(arguments).stdout(full()).output().unwrap();
        assert!(
            output.status.code() == Some(1)
                && String::from_utf8_lossy(&output.stderr).contains("the disk is full")
        );
    }
    assert!(
        desk.command("check textures/grid")
            .stderr(full())
            .status()
            .unwrap()
            .success()
    );
}
