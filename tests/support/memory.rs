//! Measures a test's peak memory, which takes a process with no other test in it.

use std::process::Command;

const IS_ALONE: &str = "GIZMO_TEST_IS_ALONE";

fn peak_bytes() -> u64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let mut words = status.split_whitespace().skip_while(|&w| w != "VmHWM:");
    words.nth(1).unwrap().parse::<u64>().unwrap() << 10
}

/// Runs the calling test again by itself. There `work` may raise the peak by `most` bytes.
pub fn within_memory(most: u64, work: impl FnOnce()) {
    if !cfg!(target_os = "linux") {
        return work();
    }
    if std::env::var_os(IS_ALONE).is_some() {
        let before = peak_bytes();
        work();
        let growth = peak_bytes() - before;
        return assert!(growth <= most, "the peak rose by {growth} bytes");
    }
    let run = Command::new(std::env::current_exe().unwrap())
        .args(["--include-ignored", "--exact"])
        .args(std::thread::current().name())
        .env(IS_ALONE, "1")
        .output()
        .unwrap();
    let report = String::from_utf8_lossy(&run.stdout);
    assert!(report.contains("ok. 1 passed"), "{}\n{report}", run.status);
}
