//! What every host must do. Each test runs on the disk and in memory.

use std::io::Write;
use std::path::Path;

use super::{Host, desktop, memory};
use crate::base::Error;

/// Runs a test on each host, in an empty folder.
fn on_each_host(test: impl Fn(&dyn Host, &Path)) {
    let temporary = tempfile::tempdir().unwrap();
    for host in [desktop(), memory()] {
        let folder = host.resolve(&temporary.path().join("art"));
        host.make_folder(&folder).unwrap();
        test(host, &folder);
    }
}

#[test]
fn a_write_that_fails_half_way_leaves_the_old_file_and_nothing_else() {
    on_each_host(|host, folder| {
        let path = folder.join("work.svg");
        host.write(&path, b"earlier").unwrap();
        let half_way = |out: &mut dyn Write| {
            out.write_all(&[0; 100_000]).unwrap();
            Err(Error::invalid("the disk is full."))
        };

        let message = host.stage(&path, half_way).err().unwrap().to_string();

        assert!(
            message.contains("work.svg") && message.contains("disk is full"),
            "{message}"
        );
        assert_eq!(host.read(&path).unwrap(), b"earlier");
        assert_eq!(host.list(folder).unwrap().len(), 1);
    });
}

#[test]
fn a_staged_file_replaces_its_target_only_when_it_is_committed() {
    on_each_host(|host, folder| {
        let path = folder.join("work.svg");
        host.write(&path, b"earlier").unwrap();

        drop(host.stage_bytes(&path, b"abandoned").unwrap());
        let staged = host.stage_bytes(&path, b"later").unwrap();
        assert_eq!(host.read(&path).unwrap(), b"earlier");

        staged.commit().unwrap();
        assert_eq!(host.read(&path).unwrap(), b"later");
        assert_eq!(host.list(folder).unwrap(), [path]);
    });
}

#[test]
fn an_error_names_the_file_and_the_cause() {
    on_each_host(|host, folder| {
        let missing = folder.join("missing.svg");
        let shown = missing.display();
        assert_eq!(
            host.read(&missing).unwrap_err().to_string(),
            format!("cannot read {shown}: there is no such file or folder.")
        );
        assert_eq!(
            host.write(folder, b"").unwrap_err().to_string(),
            format!("cannot write {}: it is a folder.", folder.display())
        );
    });
}

#[test]
fn a_path_is_resolved_even_where_it_does_not_exist() {
    on_each_host(|host, folder| {
        let winding = folder.join("../art/new/../fox.svg");
        assert_eq!(host.resolve(&winding), folder.join("fox.svg"));
    });
}

#[test]
fn a_lock_has_one_holder_and_its_note_outlives_it() {
    on_each_host(|host, folder| {
        let path = folder.join("work.lock");
        let mut lock = host.try_lock(&path).unwrap();
        lock.write_note("a long first note").unwrap();
        lock.write_note("fox.ron").unwrap();
        assert!(host.try_lock(&path).is_err());

        drop(lock);
        let note = host.try_lock(&path).unwrap().read_note().unwrap();
        assert_eq!(note, "fox.ron");
    });
}
