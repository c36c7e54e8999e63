use super::columns::usual_names;
use super::*;
use crate::tide::binary::Binary;

const XX: Component = Component { y: 0, z: 0 };

fn table(header: &str, times: impl IntoIterator<Item = f64>, row: impl Fn(f64) -> Vec<f64>) -> Result<Table> {
    let line = |v| row(v).iter().fold(format!("\n{v}"), |line, value| format!("{line},{value:e}"));
    Table::parse("t.csv", &(header.to_owned() + &times.into_iter().map(line).collect::<String>()), Smoothing::Auto)
}

#[test]
fn a_quintic_is_exact_with_all_its_derivatives_however_it_is_sampled() {
    let mut random = fastrand::Rng::with_seed(3);
    for count in [6, 7, 8, 40] {
        let mut times: Vec<f64> = (0..count).map(|i| (f64::from(i) + 0.8 * random.f64()) / f64::from(count)).collect();
        random.shuffle(&mut times);
        let table = table("v,E2.xx", times, |v| vec![v.powi(5) - v]).unwrap();
        for v in [0.2, 0.5, 0.77_f64] {
            let want = [v.powi(5) - v, 5.0 * v.powi(4) - 1.0, 20.0 * v.powi(3), 60.0 * v * v, 120.0 * v];
            for (moments, want) in table.history(v).iter().zip(want) {
                assert!((moments[Moment::E2][XX] - want).abs() < 1e-7, "{count} samples, v = {v}");
            }
        }
    }
}

#[test]
fn a_sampled_flyby_gives_the_flyby_to_its_third_derivative() {
    let flyby = Binary::new(5.0, 40.0, 1.3);
    let all = |v| {
        let moments = flyby.history(v)[0];
        Moment::ALL.into_iter().flat_map(|m| Component::all(m.rank()).map(move |c| moments[m][c])).collect()
    };
    let times = (-150..=150).map(|i| 80.0 * (f64::from(i) / 80.0).sinh());
    let table = table(&format!("v,{}", usual_names().join(",")), times, all).unwrap();
    assert!(table.is_planar());
    for v in [-200.3, -31.7, 0.4, 55.5] {
        for (nth, tolerance) in [1e-8, 1e-7, 1e-5, 1e-4].into_iter().enumerate() {
            for moment in Moment::ALL {
                let (got, want) = (table.history(v)[nth][moment], flyby.history(v)[nth][moment]);
                assert!((got - want).norm() < tolerance * want.norm(), "{moment:?}, derivative {nth}, v = {v}");
            }
        }
    }
}

#[test]
fn four_derivatives_are_continuous_at_every_sample_and_beyond_the_ends() {
    let times = [0.0, 1.0, 2.5, 3.0, 4.0, 5.5, 6.0, 7.0, 8.5, 9.0];
    let table = table("v,E2.xx,E2.zx", times, |v| vec![v.cos(), 1.0]).unwrap();
    assert!(!table.is_planar());
    let at = |v: f64| table.history(v).map(|moments| moments[Moment::E2][XX]);
    for v in times.into_iter().chain([-2.0, 9.7]) {
        let (before, here, after) = (at(v - 1e-6), at(v), at(v + 1e-6));
        assert!((after[4] - before[4]).abs() < 1e-3, "v = {v}");
        (0..4).for_each(|nth| assert!(((after[nth] - before[nth]) / 2e-6 - here[nth + 1]).abs() < 1e-3, "v = {v}"));
    }
    assert!(at(-1e9)[0].abs() < 2.0 && at(1e9)[0].abs() < 2.0 && at(1e9)[1].abs() < 1e-12);
}

#[test]
fn faults_are_named() {
    let six = || (0..6).map(f64::from);
    for (outcome, want) in [
        (table("v,E2.xx,E2.yyy", six(), |_| vec![1.0, 1.0]), "line 1: `E2.yyy` is no moment's component; did you mean"),
        (table("v,_step", six(), |_| vec![1.0]), "names no moment"),
        (table("v,E2.xx,E2.zz", six(), |v| vec![v, -1.0]), "line 2: E2.zz is -1e0, but a zero trace"),
        (table("v,E2.xy,E2.yx", six(), |v| vec![v, 0.0]), "line 3: E2.yx is 0e0, but xy is also given"),
        (table("v,E2.xx", six().take(5), |v| vec![v]), "at least 6"),
        (table("v,E2.xx", six().chain([2.0 + 1e-9]), |v| vec![v]), "line 8: v = 2.000000001 is within"),
    ] {
        let message = outcome.unwrap_err().to_string();
        assert!(message.contains(want), "{message}");
    }
    assert!(
        Table::parse("t.csv", "v,Remarks,E2.xx\n0,start,1\n1,,1\n2,,1\n3,,1\n4,,1\n5,end,1", Smoothing::Auto).is_ok()
    );
    assert_eq!(table("v,E2.xx,_step", six().chain([2.0]), |v| vec![v, 1.0]).unwrap().times().len(), 6);
}
