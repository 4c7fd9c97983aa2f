//! No result is lost on its way out: through open streams, through links, or to a signal.
#![cfg(target_os = "linux")]

use std::fs;
use std::io::Read;
use std::os::fd::OwnedFd;
use std::os::unix::fs::symlink;
use std::os::unix::net::UnixStream;
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, Output, Stdio};
use std::time::Duration;

use serde_json::Value;
use tempfile::TempDir;

const BINARY: &str = env!("CARGO_BIN_EXE_storybound");
const TABLE: &str = "bounds -k 2 -b 1/2 --csv";
const WIDE_VARIANT: &str =
    "variant --lengths 1,2 -b 0.5 --values 1 --horizon 1 --arrivals 100 --slots 50 --cut";

/// Each flag that writes, and a name that it accepts.
const WRITERS: [(&str, &str); 11] = [
    (TABLE, "out"),
    ("bounds -k 2 -b 1/2 --latex", "out.tex"),
    ("design --lengths 1,2 -b 1/2 --guarantee", "out"),
    ("conjecture -k 2 -b 1/2 --guarantee", "out"),
    ("game -k 2 -b 1/2 --certificate", "out"),
    ("conjecture -k 2 -b 1/2 --certificate", "out"),
    ("explore --lengths 1,2 -b 1/2 --certificate", "out"),
    (
        "search -a greedy -k 2 -b 1/2 --jobs 2 --horizon 2 --witness",
        "out",
    ),
    ("game -k 2 -b 1/2 --export", "out.nfg"),
    ("game -k 2 -b 1/2 --plot", "out.svg"),
    ("bounds -k 2 -b 0.5,0.6 --plot", "out.svg"),
];

struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// Runs a shell script here, in which `$0` is storybound.
    fn attempt(&self, script: &str) -> Output {
        let mut shell = Command::new("sh");
        shell.args(["-ec", script, BINARY]).current_dir(&self.0);
        shell.output().unwrap()
    }

    fn run(&self, script: &str) {
        let output = self.attempt(script);
        assert!(output.status.success(), "{script}: {output:?}");
    }

    fn refuses(&self, script: &str) {
        let output = self.attempt(script);
        let message = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), Some(2), "{script}: {message}");
        assert!(message.contains("cannot write"), "{script}: {message}");
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn link(&self, name: &str, target: &str) {
        symlink(target, self.0.path().join(name)).unwrap();
    }

    fn is_link(&self, name: &str) -> bool {
        self.0.path().join(name).is_symlink()
    }
}

/// What a command writes to an ordinary file.
fn written_by(command: &str, name: &str) -> String {
    let folder = Folder::new();
    folder.run(&format!("\"$0\" {command} {name}"));
    folder.read(name)
}

#[test]
fn every_flag_adds_to_a_log_behind_standard_output() {
    for (command, name) in WRITERS {
        let folder = Folder::new();
        folder.link(name, "/dev/stdout");
        folder.run(&format!(
            "echo before >log; \"$0\" {command} {name} --json >>log"
        ));
        let log = folder.read("log");
        let added = log.strip_prefix("before\n").expect(command);
        let file = written_by(command, name);
        assert!(added.contains(&file), "{command}: {log}");
        let printed = added.replacen(&file, "", 1);
        assert!(serde_json::from_str::<Value>(&printed).is_ok(), "{printed}");
    }
}

#[test]
fn every_name_of_a_stream_writes_where_the_stream_stands() {
    let table = written_by(TABLE, "out");
    let names = [
        ("/dev/stdout", 1),
        ("/dev/stderr", 2),
        ("/dev/fd/1", 1),
        ("/dev/fd/7", 7),
        ("/dev/../dev/fd//7", 7),
        ("/proc/self/fd/2", 2),
        ("/proc/self/fd/7", 7),
        ("/proc/thread-self/fd/7", 7),
        ("/proc/$$/fd/2", 2),
        ("log", 1),
        ("log", 2),
    ];
    for (name, descriptor) in names {
        for redirection in [">", ">>"] {
            let folder = Folder::new();
            folder.run(&format!(
                "exec {descriptor}{redirection}log; echo before >&{descriptor}
                 \"$0\" {TABLE} {name}; echo after >&{descriptor}"
            ));
            let log = folder.read("log");
            let is_whole = log.starts_with(&format!("before\n{table}")) && log.ends_with("after\n");
            assert!(is_whole, "{name} with {redirection}: {log}");
        }
    }
}

#[test]
fn a_stream_of_another_process_is_added_to() {
    let folder = Folder::new();
    folder.run(&format!(
        "echo before >log; exec 7>>log; (exec 7>&-; \"$0\" {TABLE} /proc/$$/fd/7); echo after >&7"
    ));
    let table = written_by(TABLE, "out");
    assert_eq!(folder.read("log"), format!("before\n{table}after\n"));
}

#[test]
fn a_socket_and_a_named_pipe_are_written_to() {
    let table = written_by(TABLE, "out");
    let (mut ours, theirs) = UnixStream::pair().unwrap();
    let output = Command::new(BINARY)
        .args(TABLE.split(' '))
        .arg("/dev/stderr")
        .stderr(OwnedFd::from(theirs))
        .output();
    assert!(output.unwrap().status.success());
    let mut received = String::new();
    ours.read_to_string(&mut received).unwrap();
    assert_eq!(received, table);

    let folder = Folder::new();
    folder.run(&format!(
        "mkfifo pipe; cat pipe >copy & \"$0\" {TABLE} pipe; wait"
    ));
    assert_eq!(folder.read("copy"), table);
}

#[test]
fn a_stream_that_is_closed_or_only_read_is_refused() {
    let folder = Folder::new();
    folder.refuses(&format!("\"$0\" {TABLE} /dev/fd/7 7>&-"));
    folder.refuses(&format!(
        "echo precious >input; \"$0\" {TABLE} /dev/stdin <input"
    ));
    assert_eq!(folder.read("input"), "precious\n");
}

#[test]
fn a_file_with_a_number_for_its_name_is_only_a_file() {
    let folder = Folder::new();
    folder.run(&format!("mkdir fd; echo old >fd/1; \"$0\" {TABLE} fd/1"));
    assert_eq!(folder.read("fd/1"), written_by(TABLE, "out"));
}

#[test]
fn every_flag_follows_links_to_a_file_that_does_not_exist_yet() {
    for (command, name) in WRITERS {
        let folder = Folder::new();
        folder.run("mkdir results");
        folder.link(name, "results/latest");
        folder.link("results/latest", "new");
        folder.run(&format!("\"$0\" {command} {name}"));
        assert!(folder.is_link(name) && folder.is_link("results/latest"));
        assert_eq!(folder.read("results/new"), written_by(command, name));
    }
}

#[test]
fn a_link_that_leads_nowhere_is_refused_and_kept() {
    let folder = Folder::new();
    for (name, target) in [("circle", "circle"), ("lost", "no/such/folder")] {
        folder.link(name, target);
        folder.refuses(&format!("\"$0\" {TABLE} {name}"));
        assert!(folder.is_link(name));
    }
}

#[test]
fn no_command_replaces_a_better_certificate_for_the_same_problem() {
    let stored = |name| format!("cp {}/certificates/{name}", env!("CARGO_MANIFEST_DIR"));
    let forest = stored("forest-1-2-3-beta-0.9.json");
    let design = stored("guarantee-1-2-3-beta-0.9.json");
    let family = format!("{}/examples/family.json", env!("CARGO_MANIFEST_DIR"));
    let variant = "variant --lengths 1,3 -b 1/2 --values 1,10 --horizon";
    let open = "--lengths 1,2,3 -b 0.9";
    let spread = "ceiling --lengths 1,2 -b 1/2 --rounds 0 --spread";
    let writing = |command: &str| format!("\"$0\" {command} --certificate");
    for (first, second, is_kept) in [
        (
            &forest,
            writing(&format!("explore {open} --seconds 0")),
            true,
        ),
        (
            &forest,
            writing(&format!("explore {open} --family {family}")),
            true,
        ),
        (
            &forest,
            writing(&format!("ceiling {open} --rounds 0")),
            true,
        ),
        (
            &forest,
            writing(&format!("ceiling {open} --rounds 0 --spread 2")),
            false,
        ),
        (&forest, writing("conjecture -k 3 -b 0.9"), false),
        (
            &design,
            format!("\"$0\" design {open} --modes 1 --guarantee"),
            true,
        ),
        (
            &writing("conjecture -k 3 -b 1/2"),
            writing("game -k 3 -b 1/2"),
            true,
        ),
        (
            &writing("game -k 3 -b 1/2"),
            writing("conjecture -k 3 -b 1/2"),
            false,
        ),
        (
            &writing(&format!("{spread} 9")),
            writing(&format!("{spread} 2")),
            false,
        ),
        (
            &writing(&format!("{variant} 3")),
            writing(&format!("{variant} 1")),
            true,
        ),
        (
            &writing(&format!("{variant} 3")),
            writing(&format!("{variant} 1 --cut")),
            false,
        ),
    ] {
        let folder = Folder::new();
        folder.run(&format!("{first} best"));
        let before = folder.read("best");
        let output = folder.attempt(&format!("{second} best"));
        let warning = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success(), "{second}: {warning}");
        assert_eq!(folder.read("best") == before, is_kept, "{second}");
        assert_eq!(warning.contains("best was left"), is_kept, "{second}");
    }
}

#[test]
fn two_outputs_cannot_share_a_file_but_may_share_a_stream() {
    let folder = Folder::new();
    folder.run("mkdir below");
    folder.link("link", "out.svg");
    for command in [
        "ceiling --lengths 2,3 -b 0.9 --seconds 1e6 --certificate out.svg --plot out.svg",
        "explore --lengths 2,3 -b 0.9 --seconds 1e6 --certificate out --guarantee below/../out",
        "conjecture -k 2 -b 1/2 --certificate link --plot out.svg",
        "game -k 2 -b 1/2 --certificate out.csv --export ./out.csv",
        "bounds -k 2 -b 1/2 --csv out.tex --latex out.tex",
    ] {
        let output = folder.attempt(&format!("\"$0\" {command}"));
        let message = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), Some(2), "{command}");
        assert!(message.contains("two outputs"), "{command}: {message}");
    }
    assert_eq!(fs::read_dir(&folder.0).unwrap().count(), 2);
    folder.run("\"$0\" conjecture -k 2 -b 1/2 --certificate /dev/stdout --guarantee /dev/stdout");
}

#[test]
fn a_false_certificate_is_replaced_whatever_it_boasts() {
    let folder = Folder::new();
    let boast = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/tests/released/files/certificate-false.json"
    );
    folder.run(&format!(
        "cp {boast} out; \"$0\" conjecture -k 3 -b 1/2 --certificate out"
    ));
    folder.run("\"$0\" verify out");
}

/// A command that runs until it is signalled. A failing test does not leave it behind.
struct Endless {
    child: Child,
    folder: Folder,
}

impl Endless {
    const SEARCH: &str = "search -a greedy -k 3 -b 0.9 --method local --seconds 1e6 --witness out";
    const EXPLORE: &str = "explore --lengths 2,3 -b 0.95 --afresh --seconds 1e6 --certificate out";
    /// CPU time in hundredths of a second. The first result takes far less than one of them.
    const WARM_TICKS: u64 = 30;

    /// Starts the command with SIGHUP ignored, as `nohup` does, and waits until it has a result.
    fn start(command: &str) -> Self {
        let folder = Folder::new();
        let script = format!("trap '' HUP; exec \"$0\" {command} --json >printed");
        let mut shell = Command::new("sh");
        shell.args(["-c", &script, BINARY]).current_dir(&folder.0);
        let child = shell.stdin(Stdio::null()).spawn().unwrap();
        let mut endless = Self { child, folder };
        endless.let_it_work();
        endless
    }

    /// Waits for work done and not for time gone by, so that a busy machine changes nothing.
    fn let_it_work(&mut self) {
        let goal = self.user_ticks() + Self::WARM_TICKS;
        while self.user_ticks() < goal {
            assert_eq!(self.child.try_wait().unwrap(), None, "it ended by itself");
            std::thread::sleep(Duration::from_millis(10));
        }
    }

    /// The 14th field of the process's `stat`, which is the 12th after its name.
    fn user_ticks(&self) -> u64 {
        let stat = fs::read_to_string(format!("/proc/{}/stat", self.child.id())).unwrap();
        let mut fields = stat.rsplit(')').next().unwrap().split_whitespace();
        fields.nth(11).unwrap().parse().unwrap()
    }

    fn send(&self, signals: &[&str]) {
        let kill = |signal| format!("kill -s {signal} {};", self.child.id());
        self.folder
            .run(&signals.iter().map(kill).collect::<String>());
    }

    /// What it printed, after checking that it ended as interrupted.
    fn interrupted(&mut self) -> Value {
        let status = self.child.wait().unwrap();
        assert_eq!(status.code(), Some(130), "signal {:?}", status.signal());
        serde_json::from_str(&self.folder.read("printed")).unwrap()
    }
}

impl Drop for Endless {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

#[test]
fn a_signalled_search_prints_and_saves_its_best_so_far() {
    // `timeout` sends its signal twice.
    for signals in [&["INT"][..], &["TERM"], &["TERM", "TERM"]] {
        let mut search = Endless::start(Endless::SEARCH);
        search.send(signals);
        let printed = search.interrupted();
        assert_eq!(printed["complete"], false);
        let witness: Value = serde_json::from_str(&search.folder.read("out")).unwrap();
        assert_eq!(witness["jobs"], printed["witness"]["jobs"]);
    }
}

#[test]
fn a_terminated_exploration_leaves_a_valid_certificate() {
    let mut explore = Endless::start(Endless::EXPLORE);
    explore.send(&["TERM"]);
    let printed = explore.interrupted();
    explore.folder.run("\"$0\" verify out --json >verdict");
    let verdict: Value = serde_json::from_str(&explore.folder.read("verdict")).unwrap();
    assert_eq!(verdict["bound"], printed["ceiling"]);
}

#[test]
fn one_signal_ends_a_variant_whose_first_step_is_long() {
    let mut variant = Endless::start(WIDE_VARIANT);
    variant.send(&["INT"]);
    assert_eq!(variant.child.wait().unwrap().code(), Some(130));
}

#[test]
fn a_hangup_is_still_ignored_under_nohup() {
    let mut search = Endless::start(Endless::SEARCH);
    search.send(&["HUP"]);
    search.let_it_work();
    search.send(&["TERM"]);
    search.interrupted();
}

#[test]
fn a_further_signal_ends_a_command_that_cannot_finish() {
    // Nobody reads the pipe, so the witness can never be written.
    let pipes = Folder::new();
    pipes.run("mkfifo pipe");
    let pipe = pipes.0.path().join("pipe");
    let command = Endless::SEARCH.replace(" out", &format!(" '{}'", pipe.display()));
    let mut search = Endless::start(&command);
    while search.child.try_wait().unwrap().is_none() {
        search.send(&["INT"]);
        std::thread::sleep(Duration::from_millis(50));
    }
    assert_eq!(search.child.wait().unwrap().code(), Some(130));
}

#[test]
fn one_signal_ends_a_command_whose_work_is_over() {
    let folder = Folder::new();
    // The table is written after the work. Nobody reads the pipe, so the plot never is.
    let script = format!("mkfifo pipe.svg; exec \"$0\" {TABLE} table --plot pipe.svg");
    let mut shell = Command::new("sh");
    shell.args(["-c", &script, BINARY]).current_dir(&folder.0);
    let child = shell.spawn().unwrap();
    let mut stuck = Endless { child, folder };
    while !stuck.folder.0.path().join("table").exists() {
        assert_eq!(stuck.child.try_wait().unwrap(), None, "it ended by itself");
        std::thread::sleep(Duration::from_millis(10));
    }
    stuck.send(&["TERM"]);
    assert_eq!(stuck.child.wait().unwrap().code(), Some(130));
}
