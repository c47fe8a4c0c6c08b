//! File systems whose locks differ from a local disk's, played by a stand-in for `flock`.

use crate::Sandbox;
use crate::pty::Terminal;

/// `$LOCKS` chooses: as on NFS, none at all, or ones that always succeed and hold nothing.
const FLOCK: &str = r#"
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/syscall.h>
#include <unistd.h>

int flock(int file, int operation) {
    const char *locks = getenv("LOCKS");
    if (!strcmp(locks, "pretended")) return 0;
    if (!strcmp(locks, "none")) { errno = ENOLCK; return -1; }
    int useless_mode = operation & LOCK_EX ? O_RDONLY : O_WRONLY;
    if ((fcntl(file, F_GETFL) & O_ACCMODE) == useless_mode) { errno = EBADF; return -1; }
    return syscall(SYS_flock, file, operation);
}
"#;
const KINDS_OF_LOCKS: [&str; 3] = ["nfs", "none", "pretended"];

/// Returns the start of a script whose programs get the stand-in.
fn with_locks(sandbox: &Sandbox, kind: &str) -> String {
    sandbox.write("flock.c", FLOCK).ok("cc -shared -fPIC -o flock.so flock.c");
    format!("export LOCKS={kind} LD_PRELOAD=$PWD/flock.so")
}

#[test]
fn writers_at_once_lose_no_update_whatever_the_locks() {
    for kind in KINDS_OF_LOCKS {
        let sandbox = Sandbox::new();
        let prelude = with_locks(&sandbox, kind);
        sandbox.ok("foldmap convert a.mm a.freeplane.d");
        for name in ["a.mm", "a.freeplane.d"] {
            sandbox.ok(&format!(
                "{prelude}; for n in $(seq 20); do foldmap add {name} 1 added & done; wait"
            ));
            let outline = sandbox.ok(&format!("foldmap cat {name}"));
            assert_eq!(outline.matches("added").count(), 20, "{name} with {kind} locks");
        }
        assert!(!sandbox.ok("ls -A").contains(".foldmap-"));
    }
}

#[test]
fn a_second_editor_leaves_the_first_one_s_recovery_file_alone_whatever_the_locks() {
    for kind in KINDS_OF_LOCKS {
        let sandbox = Sandbox::new();
        let script = format!("{}; exec foldmap a.mm", with_locks(&sandbox, kind));
        let mut first = Terminal::start(&sandbox, &script);
        first.step("", "Research");
        let mut second = Terminal::start(&sandbox, &script);
        second.step("", "another foldmap has this file open").step("q", "").status();
        first.step("e and beyond", "and beyond").signal("HUP").status();
        Terminal::start(&sandbox, &script).step("", "recover? y/n").step("y", "Atlas and beyond");
    }
}
