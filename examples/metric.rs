//! Prints the metric on a line toward a companion, as CSV: `cargo run --release --example metric`.

use tidelens::{Scene, Spacetime};

fn main() -> tidelens::Result<()> {
    let spacetime = Spacetime::new(&Scene::preset("binary")?)?;
    let [inner, _] = spacetime.fade();
    println!("r,g_vv,g_vv without the tide,g_yy");
    for r in (2..).map(f64::from).take_while(|&r| r <= inner) {
        let metric = spacetime.metric([0.0, r, 0.0, 0.0])?;
        println!("{r},{:.6},{:.6},{:.6}", metric[0][0], 2.0 / r - 1.0, metric[2][2]);
    }
    Ok(())
}
