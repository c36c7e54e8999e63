//! Tables as simulations write them: rounded, noisy and restarted.

use super::*;

const XX: Component = Component { y: 0, z: 0 };
const SIZE: f64 = 4e-4;

/// A turning tide, and its derivatives.
fn wave(v: f64, nth: i32) -> f64 {
    SIZE * 0.03_f64.powi(nth) * (0.03 * v + f64::from(nth) * std::f64::consts::FRAC_PI_2).sin()
}

fn steps(start: f64, step: f64, count: u32) -> impl Iterator<Item = f64> {
    (0..count).map(move |i| start + step * f64::from(i))
}

fn text(times: impl Iterator<Item = f64>, row: impl FnMut(f64) -> String) -> String {
    ["t,E2.xx".to_owned()].into_iter().chain(times.map(row)).collect::<Vec<_>>().join("\n")
}

fn read(text: &str) -> Table {
    Table::parse("t.csv", text, Smoothing::Auto).unwrap()
}

/// The largest error of the `nth` derivative of a table of the wave, times 10 for each, as a share of the wave's size.
fn error_of(table: &Table, nth: i32) -> f64 {
    let at = |&v: &f64| (table.history(v)[nth as usize][Moment::E2][XX] - wave(v, nth)).abs();
    table.times().iter().map(at).fold(0.0, f64::max) * 10_f64.powi(nth) / SIZE
}

/// The worst of the value and the three derivatives that a ray feels. It is at the table's ends, as a rule.
fn error(table: &Table) -> f64 {
    (0..4).map(|nth| error_of(table, nth)).fold(0.0, f64::max)
}

fn normal(random: &mut fastrand::Rng) -> f64 {
    (0..12).map(|_| random.f64()).sum::<f64>() - 6.0
}

#[test]
fn rounded_values_and_times_are_fitted_within_their_rounding() {
    type Format = fn(f64, f64) -> String;
    // Each has its step, and the most that its rounding can move a value.
    let cases: [(f64, Format, &str, f64); 6] = [
        (0.1171875, |v, x| format!("{v:.5e},{x:.5e}"), "v to 6 digits", 1.5e-4),
        // The time's error is a slow sawtooth here, and in the next some rows share a time.
        (0.1001, |v, x| format!("{v:.5e},{x:e}"), "v to 6 digits", 1.5e-4),
        (0.07, |v, x| format!("{v:.1},{x:.5e}"), "smoothed", 1.5e-3),
        (0.125, |v, x| format!("{v},{x:.5e}"), "values to 6 digits", 1.25e-6),
        (0.125, |v, x| format!("{v},{x:.6}"), "values to 3 digits", 1.25e-3),
        (0.1, |v, x| format!("{},{}", f64::from(v as f32), f64::from(x as f32)), "smoothed", 2e-6),
    ];
    for (index, (step, format, said, rounding)) in cases.into_iter().enumerate() {
        let text = text(steps(1100.0, step, 3000), |v| format(v, wave(v, 0)));
        let (table, exact) = (read(&text), Table::parse("t.csv", &text, Smoothing::Off).unwrap());
        assert!(table.notes.concat().contains(said), "case {index}: {:?}", table.notes);
        let errors = [error_of(&table, 0), error(&table), error(&exact)];
        assert!(
            errors[0] < 2.0 * rounding && errors[1] < 0.05 && errors[2] > 1e3 * errors[1],
            "case {index}: {errors:?}"
        );
        assert!(!exact.notes.concat().contains("smoothed"), "case {index}");
    }
}

#[test]
fn noise_is_measured_and_averaged_away_even_if_it_is_correlated() {
    let mut random = fastrand::Rng::with_seed(5);
    for (share, memory, said) in [(1e-2, 0.0, "e-2 of"), (1e-5, 0.0, "e-5 of"), (2e-3, 0.8_f64, "e-3 of")] {
        let mut noise = 0.0;
        let table = read(&text(steps(0.0, 0.25, 2000), |v| {
            noise = memory * noise + (1.0 - memory * memory).sqrt() * normal(&mut random);
            format!("{v},{:e}", wave(v, 0) + share * SIZE * noise)
        }));
        let note = &table.notes[0];
        assert!(note.starts_with("t.csv: smoothed E2.xx to within noise") && note.contains(said), "{note}");
        let errors = [error_of(&table, 0), error(&table)];
        assert!(errors[0] < 2.0 * share && errors[1] < 0.1, "{errors:?} at {share}");
    }
}

#[test]
fn a_stray_row_in_a_rounded_table_is_passed_by() {
    let value = |v: f64| wave(v, 0) + if v == 200.0 { 2e-3 * SIZE } else { 0.0 };
    let table = read(&text(steps(0.0, 0.25, 2000), |v| format!("{v},{:.5e}", value(v))));
    assert!(table.notes[0].contains("a jump") && error(&table) < 2e-3, "{:e}", error(&table));
}

#[test]
fn a_fit_keeps_a_brief_pulse_among_long_quiet_stretches() {
    let pulse = |v: f64| SIZE / (1.0 + (v / 12.0).powi(2)).powf(1.5);
    let table = read(&text(steps(-2000.0, 0.2, 15_000), |v| format!("{v:.1},{:.4e}", pulse(v))));
    assert_eq!(table.notes.len(), 1);
    for v in steps(-1999.0, 3.7, 800) {
        assert!((table.history(v)[0][Moment::E2][XX] / pulse(v) - 1.0).abs() < 2e-4, "v = {v}");
    }
    assert!((table.history(0.0)[2][Moment::E2][XX] / (-3.0 * SIZE / 144.0) - 1.0).abs() < 0.01);
}

#[test]
fn noise_may_break_the_trace_and_fill_a_column_that_should_be_zero() {
    let mut random = fastrand::Rng::with_seed(8);
    let mut row =
        |v: f64| [1.0, 1.0, -2.0, 0.0].map(|share| format!(",{:e}", share * wave(v, 0) + 4e-6 * normal(&mut random)));
    let rows: String = steps(0.0, 0.5, 600).map(|v| format!("\n{v}{}", row(v).concat())).collect();
    let table = read(&format!("v,E2.xx,E2.yy,E2.zz,B2.xz{rows}"));
    assert!(table.times().iter().all(|&v| table.history(v)[2][Moment::B2].norm() < 1e-8));
}

#[test]
fn exact_and_coarse_tables_are_interpolated_and_nothing_is_said() {
    let mut random = fastrand::Rng::with_seed(2);
    let all_digits = |v: f64| format!("{v},{:e}", wave(v, 0));
    for text in [
        text(steps(1100.0, 0.1171875, 2000), all_digits),
        text(steps(0.0, 0.1, 2000), all_digits),
        text(steps(0.0, 9.0, 100), all_digits),
        text(steps(1000.0, 3.0, 300).map(|v| v + f64::from(random.u8(0..3))), all_digits),
        text(steps(0.0, 20.0, 100), |v| format!("{v},{:.1e}", wave(v, 0))),
        text(steps(0.0, 1.0, 300), |v| format!("{v},{:e}", wave(v, 0).max(0.0))),
        text(steps(0.0, 2.0, 300), |v| format!("{v},{}", if v < 300.0 { 0.0 } else { 1e-4 })),
        BUILT_IN.1.to_owned(),
    ] {
        let (table, exact) = (read(&text), Table::parse("t.csv", &text, Smoothing::Off).unwrap());
        assert_eq!(table.notes, [""; 0], "{text:.99}");
        assert!(table.times().iter().all(|v| table.history(v + 0.01) == exact.history(v + 0.01)));
    }
}

#[test]
fn a_number_smooths_what_is_too_slow_to_look_like_noise() {
    let text = text(steps(0.0, 0.5, 1000), |v| format!("{v},{:e}", wave(v, 0) + 0.003 * SIZE * v.sin()));
    assert!(error(&read(&text)) > 1.0);
    let table = Table::parse("t.csv", &text, Smoothing::Within(0.003)).unwrap();
    assert!(error(&table) < 0.02 && table.notes[0].contains("as asked"), "{:e}", error(&table));
}

#[test]
fn after_a_restart_the_later_run_wins() {
    let run = |start: f64, count: u32, wrong_from: f64| {
        let value = move |v: f64| wave(v, 0) * if v < wrong_from { 1.0 } else { 1.01 };
        steps(start, 2.0, count).map(|v| format!("\n{v},{:e}", value(v))).collect::<String>()
    };
    let never = f64::MAX;
    for (runs, end, said) in [
        (vec![run(0.0, 50, 80.0), run(80.0, 40, never)], 158.0, "on line 52, as at a restart"),
        (vec![run(0.0, 50, 79.0), run(79.0, 40, never)], 157.0, "replaces 10 of the 90 rows"),
        (vec![run(0.0, 50, 98.0), run(98.0, 20, 120.0), run(120.0, 20, never)], 158.0, "2 times"),
        (vec![run(0.0, 80, 60.0), run(60.0, 20, never)], 98.0, "replaces 50"),
        // These are one table each, in another order.
        (vec![run(80.0, 40, never), run(0.0, 40, never)], 158.0, ""),
        (vec![run(0.0, 80, never), run(41.0, 10, never)], 158.0, ""),
        (vec![run(0.0, 50, never), run(80.0, 40, never)], 158.0, ""),
    ] {
        let table = read(&format!("v,E2.xx{}", runs.concat()));
        assert_eq!((table.span(), table.notes.len()), (0.0..=end, usize::from(!said.is_empty())), "{:?}", table.notes);
        assert!(table.notes.concat().contains(said) && error(&table) < 1e-4, "{:?}", table.notes);
    }
}

#[test]
fn a_jump_between_runs_is_bridged_gently() {
    let run =
        |start: f64, factor: f64| steps(start, 0.1, 1500).map(move |v| format!("\n{v},{:e}", factor * wave(v, 0)));
    let table = read(&format!("v,E2.xx{}", run(0.0, 1.0).chain(run(140.0, 1.0001)).collect::<String>()));
    assert!(table.notes[1].contains("a jump") && error(&table) < 1e-2, "{:e}", error(&table));
}
