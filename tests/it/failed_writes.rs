//! Whatever stops a write, the file that was there stays whole.
//!
//! Each test tries every command that writes, in a shell that is set up to make writing fail.

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Command, Output};

use crate::{Workspace, stderr};

const PROGRAM: &str = env!("CARGO_BIN_EXE_inkloom");

/// Each way of writing, with the file that it replaces. All write more than `ulimit -f 1` allows.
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

/// A workspace in which each of the [`WRITES`] has a file to replace.
fn workspace_with_earlier_work() -> Workspace {
    let workspace = Workspace::new();
    workspace.succeed("pack new own");
    workspace.succeed("pack install own");

    fs::create_dir(workspace.path("out")).unwrap();
    let earlier_work = workspace.read("own/presets/example.ron");
    for (_, file) in WRITES {
        workspace.write(file, &earlier_work);
    }
    workspace
}

/// Runs each write after `shell_setup`, checks that its file is unchanged, and tells how it ended.
fn attempt_writes(
    workspace: &Workspace,
    shell_setup: &str,
    prepare: impl Fn(&mut Command),
) -> Vec<Output> {
    let earlier_work = workspace.read("own/presets/example.ron");

    let mut outputs = Vec::new();
    for (arguments, file) in WRITES {
        let mut command = Command::new("sh");
        command
            .arg("-c")
            .arg(format!("{shell_setup}; exec \"$INKLOOM\" {arguments}"))
            .current_dir(workspace.root())
            .env("INKLOOM", PROGRAM)
            .env("INKLOOM_HOME", workspace.path(".home"));
        prepare(&mut command);

        outputs.push(command.output().unwrap());
        assert!(workspace.read(file) == earlier_work, "{arguments}");
    }
    outputs
}

/// Checks that each write failed, named its file and the cause, and left nothing behind.
#[track_caller]
fn assert_refused(workspace: &Workspace, outputs: &[Output], cause: &str) {
    for (output, (arguments, file)) in outputs.iter().zip(WRITES) {
        let message = stderr(output);
        assert_eq!(output.status.code(), Some(1), "{arguments}: {message}");
        assert!(message.contains(file), "{arguments}: {message}");
        assert!(message.contains(cause), "{arguments}: {message}");
    }

    let file_count = fs::read_dir(workspace.path("out")).unwrap().count();
    assert_eq!(file_count, WRITES.len());
}

#[test]
fn a_kill_during_a_save_loses_nothing() {
    let workspace = workspace_with_earlier_work();

    // The system kills a process whose file passes this limit, in the middle of the write.
    let outputs = attempt_writes(&workspace, "ulimit -c 0; ulimit -f 1", |_| {});

    for output in outputs {
        assert!(output.status.signal().is_some(), "{output:?}");
    }
}

#[test]
fn a_disk_that_takes_no_more_is_named_and_nothing_is_left_on_it() {
    let workspace = workspace_with_earlier_work();

    // With the limit's signal ignored, the write fails half way, as it does on a full disk.
    let outputs = attempt_writes(&workspace, "trap '' XFSZ; ulimit -f 1", |_| {});

    assert_refused(&workspace, &outputs, "the disk takes no file so large");
}

/// Makes a command run as the user `nobody`, with a copy of the program that this user can reach.
fn run_as_nobody(workspace: &Workspace, command: &mut Command) {
    const NOBODY: u32 = 65534;

    Command::new("sh")
        .args(["-c", "cp -n \"$0\" inkloom; chmod -R a+rX .", PROGRAM])
        .current_dir(workspace.root())
        .status()
        .unwrap();
    let copy = workspace.path("inkloom");
    command.env("INKLOOM", copy).uid(NOBODY);
}

#[test]
fn a_read_only_folder_is_named() {
    let workspace = workspace_with_earlier_work();
    let set_mode =
        |mode| fs::set_permissions(workspace.path("out"), Permissions::from_mode(mode)).unwrap();
    let is_root = workspace.root().metadata().unwrap().uid() == 0;

    set_mode(0o555);
    let outputs = attempt_writes(&workspace, "true", |command| {
        // Root may write anywhere.
        if is_root {
            run_as_nobody(&workspace, command);
        }
    });
    set_mode(0o755);

    assert_refused(&workspace, &outputs, "permission was denied");
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_standard_output_is_an_error_and_a_full_standard_error_is_none() {
    let workspace = Workspace::new();
    let full_device = || fs::File::options().write(true).open("/dev/full").unwrap();

    for arguments in ["render textures/grid", "presets"] {
        let mut command = workspace.command(arguments);
        let output = command.stdout(full_device()).output().unwrap();
        assert_eq!(output.status.code(), Some(1));
        assert!(stderr(&output).contains("the disk is full"));
    }

    let mut check = workspace.command("check textures/grid");
    assert!(check.stderr(full_device()).status().unwrap().success());
}
