//! The arguments that name a scene and change its keys.

use std::path::PathBuf;

use clap::Args;

use super::console::warn;
use crate::error::Result;
use crate::scene::Scene;

#[derive(Args, Clone, Debug)]
pub struct SceneArguments {
    /// A scene file, a PNG that tidelens made, or a preset's name [default: the default preset]
    pub scene: Option<PathBuf>,
    /// Override one key of the scene, such as camera.fov=60; may be repeated
    #[arg(long = "set", value_name = "KEY=VALUE")]
    pub overrides: Vec<String>,
}

impl SceneArguments {
    pub fn open(&self) -> Result<Scene> {
        let scene = Scene::open(self.scene.as_deref(), &self.overrides)?;
        warn(scene.warnings());
        Ok(scene)
    }
}
