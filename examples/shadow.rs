//! Measures how a tide makes the shadow oval, ray by ray: `cargo run --release --example shadow`.

use tidelens::{Fate, Scene, Spacetime};

const SCENE: &str = "version = 1
[tide]
E2 = { xx = -1e-3, yy = 5e-4 }";

fn main() -> tidelens::Result<()> {
    let spacetime = Spacetime::new(&Scene::from_toml(SCENE)?)?;
    let camera = [0.0, 0.0, -15.0, 0.0];
    for (name, [x, z]) in [("along the companion's axis", [1.0, 0.0]), ("across it", [0.0, 1.0])] {
        let (mut inside, mut outside) = (0.0, 1.0);
        for _ in 0..20 {
            let slope: f64 = (inside + outside) / 2.0;
            match spacetime.trace(camera, [slope * x, 1.0, slope * z])?.fate {
                Fate::Horizon => inside = slope,
                _ => outside = slope,
            }
        }
        println!("{name}, the shadow's edge is at a coordinate slope of {inside:.4}");
    }
    Ok(())
}
