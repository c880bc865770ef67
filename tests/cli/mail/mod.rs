//! Streams that travel as text.

mod commands;
mod harm;
mod losses;
mod repairs;
mod unarmor;

use fastrand::Rng;

use crate::sandbox::Sandbox;
use harm::Harm;

/// Rewrites a file as mail would.
fn mail(sandbox: &Sandbox, name: &str, harms: impl IntoIterator<Item = Harm>) {
    let (text, mut rng) = (
        String::from_utf8(sandbox.read(name)).unwrap(),
        Rng::with_seed(94),
    );
    let harms = harms.into_iter();
    sandbox.write(
        name,
        harms.fold(text, |text, harm| harm.befall(&text, &mut rng)),
    );
}
