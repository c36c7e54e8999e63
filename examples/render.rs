//! Renders a preset with a few keys changed: `cargo run --release --example render`.

use tidelens::{Backend, Renderer, Scene};

fn main() -> tidelens::Result<()> {
    let mut scene = Scene::preset("disk")?;
    scene.set("camera.fov", 50)?;
    scene.set("picture.size", "[960, 540]")?;

    let mut renderer = Renderer::new(Backend::Auto, None)?;
    let picture = renderer.render(&scene)?;
    picture.warnings().iter().for_each(|warning| eprintln!("warning: {warning}"));
    picture.save("disk.png")?;
    println!("wrote disk.png on {}", renderer.description());
    Ok(())
}
