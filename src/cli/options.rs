//! The flags that choose a back end, and a picture's size and quality.

use clap::builder::{PossibleValue, TypedValueParser};
use clap::{Args, builder::PossibleValuesParser};

use super::console::note;
use crate::error::{Error, Result};
use crate::lens::Quality;
use crate::render::Renderer;
use crate::scene::Scene;
use crate::trace::{Backend, Tracer};

/// A flag's words, with what each means and its help. This keeps clap out of the library's public types.
fn choice<T: Copy + Send + Sync + 'static>(words: &'static [(&str, T, &str)]) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(words.iter().map(|(word, _, help)| PossibleValue::new(word).help(help)))
        .try_map(move |chosen| words.iter().find(|word| word.0 == chosen).map(|word| word.1).ok_or("no such value"))
}

const BACKENDS: &[(&str, Backend, &str)] = &[
    ("auto", Backend::Auto, "a real GPU if there is one, else cpu"),
    ("gpu", Backend::Gpu, "compute shaders, also on a software driver"),
    ("cpu", Backend::Cpu, "the same kernel on SIMD lanes and all cores"),
    ("reference", Backend::Reference, "double precision: very slow, for checking"),
];

const QUALITIES: &[(&str, Quality, &str)] = &[
    ("draft", Quality::Draft, "a coarse lens map, and no anti-aliasing"),
    ("normal", Quality::Normal, "within a quarter of a pixel of exact"),
    ("exact", Quality::Exact, "every pixel is traced"),
];

#[derive(Args, Clone, Debug)]
pub struct BackendArguments {
    /// What traces the rays
    #[arg(long, value_parser = choice(BACKENDS))]
    pub backend: Option<Backend>,
    /// The GPU to use: its number or part of its name in `tidelens adapters`
    #[arg(long, value_name = "NAME")]
    pub adapter: Option<String>,
}

impl BackendArguments {
    /// The back end that was asked for, or else `usual`. Naming an adapter asks for the GPU.
    pub fn choice(&self, usual: Backend) -> Result<Backend> {
        match (self.backend, &self.adapter) {
            (Some(Backend::Cpu | Backend::Reference), Some(_)) => {
                Err(Error::input("--adapter chooses a GPU, so it goes only with --backend gpu or auto"))
            }
            (_, Some(_)) => Ok(Backend::Gpu),
            (chosen, None) => Ok(chosen.unwrap_or(usual)),
        }
    }

    pub fn tracer(&self, usual: Backend) -> Result<Tracer> {
        Tracer::new(self.choice(usual)?, self.adapter.as_deref())
    }

    /// Opens the back end, and says which it is.
    pub fn renderer(&self) -> Result<Renderer> {
        let renderer = Renderer::new(self.choice(Backend::Auto)?, self.adapter.as_deref())?;
        note(format_args!("back end: {}", renderer.description()));
        Ok(renderer)
    }
}

#[derive(Args, Clone, Debug)]
pub struct PictureArguments {
    /// Width and height in pixels [default: the scene's, or 1280x720 for a pinhole]
    #[arg(long, value_name = "WxH", value_parser = parse_size)]
    pub size: Option<[u32; 2]>,
    /// How finely rays are traced [default: the scene's, or normal]
    #[arg(long, value_parser = choice(QUALITIES))]
    pub quality: Option<Quality>,
}

impl PictureArguments {
    pub fn apply_to(&self, scene: &mut Scene) -> Result<()> {
        if let Some([width, height]) = self.size {
            scene.picture.size = self.size;
            scene.attribute("picture.size", format_args!("--size {width}x{height}"));
        }
        scene.picture.quality = self.quality.unwrap_or(scene.picture.quality);
        scene.validate()
    }
}

pub fn parse_size(text: &str) -> Result<[u32; 2], &'static str> {
    let sides = text.split_once(['x', 'X', '×']).map(|(width, height)| (width.trim().parse(), height.trim().parse()));
    let Some((Ok(width), Ok(height))) = sides else {
        return Err("write the width and height in pixels, such as 1920x1080");
    };
    Ok([width, height])
}
