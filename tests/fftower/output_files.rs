//! No use of `-o`, `--plot` or `--checkpoint` loses anything.

use crate::{Outcome, Scratch, finish, read};
use std::io::Write;
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

const SIMULATE: &str = "fftower simulate e.tower --errors 1 --trials 4";

/// A simulation that would never end, to show that a refusal comes before the work.
const ENDLESS: &str = "fftower simulate e.tower --errors 1 --trials 1000000000000";

/// A scratch folder with the tower file `e.tower`, in which shell commands run.
struct Folder(Scratch);

impl Folder {
    fn new() -> Self {
        let scratch = Scratch::new();
        scratch.file("e.tower", read("examples/elliptic.tower"));
        Self(scratch)
    }

    fn shell(&self, script: &str) -> Command {
        let binary = std::path::Path::new(env!("CARGO_BIN_EXE_fftower"));
        let binaries = binary.parent().unwrap().display();
        let path = format!("{binaries}:{}", std::env::var("PATH").unwrap());

        let mut shell = Command::new("sh");
        shell.args(["-c", script]);
        shell.env("PATH", path).current_dir(self.0.path(""));
        shell.stdin(Stdio::piped());
        shell.stdout(Stdio::piped()).stderr(Stdio::piped());
        shell
    }

    fn run(&self, script: &str) -> Outcome {
        finish(&mut self.shell(script), "")
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.0.path(name)).unwrap()
    }

    /// The names in the folder, hidden ones included, in order.
    fn names(&self) -> Vec<String> {
        let mut names = Vec::new();
        for entry in std::fs::read_dir(self.0.path("")).unwrap() {
            names.push(entry.unwrap().file_name().into_string().unwrap());
        }
        names.sort();
        names
    }

    /// Waits until a file whose name starts like this has some content.
    fn wait_for(&self, prefix: &str) {
        let has_content = |name: &String| {
            std::fs::metadata(self.0.path(name)).is_ok_and(|metadata| metadata.len() > 0)
        };
        let is_wanted = |name: &String| name.starts_with(prefix) && has_content(name);

        let start = Instant::now();
        while !self.names().iter().any(is_wanted) {
            assert!(start.elapsed().as_secs() < 120, "no {prefix}* appeared");
            std::thread::sleep(Duration::from_millis(5));
        }
    }

    /// Starts an encoder that has written one word to its draft, and waits for the next.
    fn start_encoding(&self, preamble: &str) -> Child {
        let script = format!("{preamble} exec fftower encode e.tower -o words");
        let mut child = self.shell(&script).spawn().unwrap();

        let input = child.stdin.as_mut().unwrap();
        input.write_all(b"1 0 0 0 0\n").unwrap();
        self.wait_for(".fftower");
        child
    }

    fn signal(&self, child: &Child, name: &str) {
        self.run(&format!("kill -s {name} {}", child.id())).ok();
    }
}

#[test]
fn an_input_is_never_replaced() {
    let folder = Folder::new();
    let inputs = format!(
        "ln -s e.tower soft && ln e.tower hard && cp e.tower out.partial
         echo 1 0 0 0 0 > words
         fftower prove e.tower 'genus(F)' > proof
         {SIMULATE} --shard 1/1 > shard.svg"
    );
    folder.run(&inputs).ok();
    let before = folder.run("cksum *").ok();

    for script in [
        "fftower info e.tower -o e.tower",
        "fftower info e.tower -o ./soft",
        "fftower info soft -o hard",
        "fftower info /dev/stdin -o e.tower < e.tower",
        "fftower info e.tower -o /dev/stdout >> e.tower",
        "fftower encode e.tower -i words -o words",
        "fftower decode e.tower -i words -o words",
        "fftower verify proof -o proof",
        "fftower merge shard.svg -o shard.svg",
        "fftower merge shard.svg --plot shard.svg",
        "fftower simulate e.tower --checkpoint hard",
        "fftower simulate out.partial -o out",
    ] {
        folder.run(script).fails(2, "is the input");
    }
    for script in [
        "fftower info - -o e.tower < soft",
        "fftower encode e.tower -o words < words",
    ] {
        folder.run(script).fails(2, "the file on standard input");
    }

    assert_eq!(folder.run("cksum *").ok(), before);
}

#[test]
fn a_read_only_file_is_never_replaced() {
    let folder = Folder::new();
    folder.run("echo kept > kept && chmod 444 kept").ok();

    for flag in ["-o", "--plot", "--checkpoint"] {
        let outcome = folder.run(&format!("{ENDLESS} {flag} kept"));
        outcome.fails(2, "cannot write kept: it is read-only");
    }
    assert_eq!(folder.read("kept"), "kept\n");
}

#[test]
fn a_log_keeps_its_earlier_lines() {
    let folder = Folder::new();
    let mut redirections = vec![
        "-o /dev/stdout >> log",
        "-o /dev/stderr 2>> log",
        "-o /dev/fd/1 >> log",
        "-o /dev/fd/7 7>> log",
        "-o log >> log",
        "-o link >> log",
    ];
    if cfg!(target_os = "linux") {
        redirections.push("-o /proc/self/fd/7 7>> log");
    }
    folder.run("ln -s /dev/stdout link").ok();

    for redirection in redirections {
        let script = format!("echo earlier > log; fftower eval e.tower 6*7 {redirection}");
        folder.run(&script).ok();
        assert_eq!(folder.read("log"), "earlier\n42\n", "{redirection}");
    }

    let between = "{ echo before; fftower eval e.tower 6*7 -o /dev/stdout; echo after; } > log";
    folder.run(between).ok();
    assert_eq!(folder.read("log"), "before\n42\nafter\n");
}

#[test]
fn pipes_and_devices_get_no_checkpoint() {
    let folder = Folder::new();
    let table = folder.run(SIMULATE).ok();

    let through_pipe = format!("mkfifo pipe; cat pipe & {SIMULATE} -o pipe; wait; test -p pipe");
    assert_eq!(folder.run(&through_pipe).ok(), table);
    let discarded = format!("{SIMULATE} -o /dev/null --plot /dev/null");
    assert_eq!(folder.run(&discarded).ok(), "");

    for output in ["pipe", "/dev/null", "log >> log"] {
        let outcome = folder.run(&format!("{SIMULATE} --resume -o {output}"));
        outcome.fails(2, "there is no checkpoint");
    }
    for checkpoint in ["pipe", "-", "log >> log"] {
        let outcome = folder.run(&format!("{ENDLESS} --checkpoint {checkpoint}"));
        outcome.fails(2, "a checkpoint must be a regular file");
    }
    assert_eq!(folder.names(), ["e.tower", "log", "pipe"]);
}

#[test]
fn two_outputs_never_share_a_file() {
    let folder = Folder::new();
    let links = "echo kept > old && ln old hard && ln -s old soft && ln -s . here";
    folder.run(links).ok();

    for flags in [
        "-o new --checkpoint new",
        "-o new --checkpoint here/./new",
        "-o new.svg --plot ./new.svg",
        "--checkpoint new.svg --plot new.svg",
        "-o old --checkpoint hard",
        "-o soft --plot old",
        "--plot old >> old",
    ] {
        let outcome = folder.run(&format!("{ENDLESS} {flags}"));
        outcome.fails(2, "are the same file");
    }

    assert_eq!(folder.names(), ["e.tower", "hard", "here", "old", "soft"]);
    assert_eq!(folder.read("old"), "kept\n");
}

#[test]
fn a_bad_destination_is_refused_before_the_work() {
    let folder = Folder::new();
    let destinations = "mkdir open && mkdir -m 555 shut && ln -s nowhere dangling && : > file";
    folder.run(destinations).ok();

    for (destination, reason) in [
        ("missing/out", "its folder does not exist"),
        ("shut/out", "its folder is read-only"),
        ("open", "it is a directory"),
        ("missing/", "it names a directory"),
        ("file/out", "Not a directory"),
        ("dangling", "a link to a file that does not exist"),
        ("/dev/fd/7 7< file", "open for reading only"),
    ] {
        for flag in ["-o", "--plot", "--checkpoint"] {
            let outcome = folder.run(&format!("{ENDLESS} {flag} {destination}"));
            outcome.fails(2, reason);
        }
    }
    assert_eq!(
        folder.names(),
        ["dangling", "e.tower", "file", "open", "shut"]
    );
}

#[test]
fn a_plot_is_refused_in_a_format_that_it_cannot_have() {
    let folder = Folder::new();
    for command in [ENDLESS, "fftower merge missing.jsonl"] {
        let outcome = folder.run(&format!("{command} --plot p.png"));
        outcome.fails(2, "the only format of --plot is SVG");
    }
    assert_eq!(folder.names(), ["e.tower"]);
}

#[test]
fn a_replaced_file_keeps_its_permissions_and_its_links() {
    let folder = Folder::new();
    let script = "echo earlier > private && chmod 600 private && ln -s private link
                  fftower eval e.tower 6*7 -o link && test -L link && ls -l private";

    assert!(folder.run(script).ok().starts_with("-rw-------"));
    assert_eq!(folder.read("private"), "42\n");
}

#[test]
fn a_failed_command_leaves_the_earlier_file_whole() {
    let folder = Folder::new();
    folder.run("echo earlier > words").ok();

    let script = r"printf '1 0 0 0 0\n1 0\n' | fftower encode e.tower -o words";
    folder.run(script).fails(2, "line 2");

    assert_eq!(folder.read("words"), "earlier\n");
    assert_eq!(folder.names(), ["e.tower", "words"]);
}

#[cfg(target_os = "linux")]
#[test]
fn when_one_output_fails_the_other_is_not_replaced() {
    let folder = Folder::new();
    folder.run("echo earlier > kept").ok();

    for flags in ["--plot kept -o /dev/full", "-o kept --plot /dev/full"] {
        let outcome = folder.run(&format!("{SIMULATE} {flags}"));
        outcome.fails(2, "No space left");
        assert_eq!(folder.read("kept"), "earlier\n");
    }
    assert_eq!(folder.names(), ["e.tower", "kept", "kept.partial"]);
}

/// A child inherits the signals that its caller ignores, such as SIGINT in a background job.
fn is_ignored_here(folder: &Folder, signal: &str) -> bool {
    folder.run(&format!("kill -s {signal} $$")).status == 0
}

#[test]
fn a_signal_leaves_no_draft_and_is_the_reported_cause() {
    let folder = Folder::new();
    folder.run("echo earlier > words").ok();

    for (name, number) in [("HUP", 1), ("INT", 2), ("TERM", 15)] {
        if is_ignored_here(&folder, name) {
            continue;
        }
        let mut child = folder.start_encoding("");
        let _still_open = child.stdin.take();
        folder.signal(&child, name);

        assert_eq!(child.wait().unwrap().signal(), Some(number));
        assert_eq!(folder.read("words"), "earlier\n");
        assert_eq!(folder.names(), ["e.tower", "words"]);
    }
}

#[test]
fn a_signal_that_the_caller_ignores_stays_ignored() {
    let folder = Folder::new();
    let mut child = folder.start_encoding("trap '' HUP;");
    folder.signal(&child, "HUP");

    assert!(child.wait().unwrap().success());
    assert_eq!(folder.read("words"), "1 0 0 2 0 0 3 0\n");
}

#[test]
fn a_signal_leaves_the_checkpoint() {
    let folder = Folder::new();
    let script = format!("exec {ENDLESS} --threads 1 -o out");
    let mut child = folder.shell(&script).spawn().unwrap();
    folder.wait_for("out.partial");
    folder.signal(&child, "TERM");

    assert_eq!(child.wait().unwrap().signal(), Some(15));
    assert_eq!(folder.names(), ["e.tower", "out.partial"]);
}

#[test]
fn ctrl_c_does_not_end_the_prompt() {
    let folder = Folder::new();
    let mut child = folder.shell("exec fftower repl > log").spawn().unwrap();
    let mut input = child.stdin.take().unwrap();

    writeln!(input, "let n = 6; n").unwrap();
    folder.wait_for("log");
    folder.signal(&child, "INT");
    writeln!(input, "7*n").unwrap();
    drop(input);

    assert!(child.wait().unwrap().success());
    assert_eq!(folder.read("log"), "6\n42\n");
}
