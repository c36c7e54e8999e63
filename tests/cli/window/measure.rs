//! Input latency and frame rate, from outside the viewer: a key goes in through X, and the screen's pixels are watched.
//!
//!     cargo test --release --test cli window::measure -- --ignored --nocapture

use std::time::{Duration, Instant};

use super::number;
use super::xvfb::XvfbSession;

const TRIALS: usize = 40;
const PLAYING: Duration = Duration::from_secs(8);

/// The milliseconds from starting xdotool until a row of the screen has changed.
fn reaction(session: &mut XvfbSession, words: &str, row: [u32; 2]) -> f64 {
    let (before, started) = (session.pixels(row, 40), Instant::now());
    session.xdotool(words);
    session.wait(words, |session| session.pixels(row, 40) != before);
    started.elapsed().as_secs_f64() * 1e3
}

fn spread(mut times: Vec<f64>) -> String {
    times.sort_by(f64::total_cmp);
    let [median, most, worst] = [times.len() / 2, times.len() * 9 / 10, times.len() - 1].map(|rank| times[rank]);
    format!("median {median:.0} ms, 90% within {most:.0} ms, worst {worst:.0} ms")
}

fn measure(preset: &str, backend: &str) {
    let mut session = XvfbSession::open(&format!("view {preset} --backend {backend} --window 1280x720"), 1);
    session.settle("the sharp picture", |_| true);
    let load = std::fs::read_to_string("/proc/loadavg").unwrap();
    println!("{preset} on {backend}, a picture of {} in a 1280x720 window, load {:.4}", session.state["size"], load);

    let (row, mut to_picture, mut to_sharp) = (session.place("Picture", [0.7, 0.5]), Vec::new(), Vec::new());
    for trial in 0..TRIALS / 4 {
        let (before, started) = (session.state["scene"].clone(), Instant::now());
        to_picture.push(reaction(&mut session, ["key --delay 0 d", "key --delay 0 a"][trial % 2], row));
        session.settle("the sharp picture", |state| state["scene"] != before);
        to_sharp.push(started.elapsed().as_secs_f64() * 1e3);
    }
    println!("  a key at rest, to the moved picture: {}", spread(to_picture));
    println!("  a key at rest, to the sharp picture: {}", spread(to_sharp));

    session.xdotool("key space");
    let started_at = number(&session.state, "/pictures");
    session.until("the pace to settle", |state| number(state, "/pictures") > started_at + 20.0);
    let before = session.state.clone();
    std::thread::sleep(PLAYING);
    session.read_journal();
    let gain = |pointer| number(&session.state, pointer) - number(&before, pointer);
    println!(
        "  playing: {:.1} pictures a second, traced at {}",
        gain("/pictures") / gain("/time"),
        session.state["size"]
    );

    // The key lights a button, which nothing else changes meanwhile.
    let row = session.place("Horizon in 3D", [0.1, 0.2]);
    let mut random = fastrand::Rng::with_seed(1);
    let trial = |_| {
        std::thread::sleep(Duration::from_millis(random.u64(200..300)));
        reaction(&mut session, "key --delay 0 v", row)
    };
    println!("  a key while tracing, to the screen: {}", spread((0..TRIALS).map(trial).collect()));
    let idle_key = |_| {
        let started = Instant::now();
        session.xdotool("key --delay 0 j");
        started.elapsed().as_secs_f64() * 1e3
    };
    println!("    of which xdotool's own run: {}", spread((0..TRIALS).map(idle_key).collect()));

    session.xdotool("key space");
    session.settle("rest", |_| true);
    std::thread::sleep(Duration::from_secs(2));
    session.read_journal();
    let (time, used) = (session.state["time"].clone(), session.processor_time());
    std::thread::sleep(Duration::from_secs(3));
    session.read_journal();
    println!("  at rest for 3 s: {} ms of processor time", 10 * (session.processor_time() - used));
    assert_eq!(session.state["time"], time, "a frame was drawn at rest");
    session.quit();
}

#[test]
#[ignore = "a measurement, for a quiet machine"]
fn latency_and_frame_rate() {
    ["cpu", "gpu"].into_iter().for_each(|backend| measure("default", backend));
}
