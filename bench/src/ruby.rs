//! The gem, which `bench/ruby/bench.rb` times.

use std::process::{Command, Stdio};

use crate::report::line;

pub fn run() -> Result<(), String> {
    let gem = concat!(env!("CARGO_MANIFEST_DIR"), "/../ruby");
    let output = Command::new("make")
        .args(["-s", "--no-print-directory", "-C", gem, "bench"])
        // Those are the peers' flags, and the gem's library is built as it ships.
        .env_remove("CFLAGS")
        .stderr(Stdio::inherit())
        .output()
        .map_err(|error| format!("make: {error}"))?;
    if !output.status.success() {
        return Err("the Ruby benchmark failed".into());
    }
    line("\n### Ruby on roulette\n");
    String::from_utf8_lossy(&output.stdout)
        .lines()
        .for_each(line);
    Ok(())
}
