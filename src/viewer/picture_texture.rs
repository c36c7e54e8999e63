//! The picture's texture on the window's device: the renderer's own, or a copy of pixels from the host.

use egui::TextureId;
use egui::epaint::{ClippedPrimitive, Primitive};
use egui_wgpu::ScreenDescriptor;
use wgpu::{TextureFormat, TextureUsages};

use super::render_thread::PictureImage;
use crate::gpu::Gpu;

/// The first texture that a screen registers with egui.
pub const PICTURE: TextureId = TextureId::User(0);

pub struct PictureTexture {
    /// Holding the renderer's texture keeps it from being drawn on.
    pub image: PictureImage,
    pub texture: wgpu::Texture,
}

impl PictureTexture {
    /// `spare` is a texture that host pixels were copied to before.
    pub fn new(gpu: &Gpu, format: TextureFormat, image: &PictureImage, spare: Option<wgpu::Texture>) -> Self {
        let pixels = match image {
            PictureImage::Device(texture) => return Self { image: image.clone(), texture: (**texture).clone() },
            PictureImage::Host(pixels) => pixels,
        };
        let size =
            wgpu::Extent3d { width: pixels.width() as u32, height: pixels.height() as u32, depth_or_array_layers: 1 };
        let texture = spare
            .filter(|spare| spare.size() == size)
            .unwrap_or_else(|| gpu.texture("picture", size, format, TextureUsages::COPY_SRC));
        let is_swapped = format == TextureFormat::Bgra8Unorm;
        let in_order =
            |pixel: &egui::Color32| if is_swapped { [pixel.b(), pixel.g(), pixel.r(), 255] } else { pixel.to_array() };
        let bytes: Vec<[u8; 4]> = pixels.pixels.iter().map(in_order).collect();
        let layout =
            wgpu::TexelCopyBufferLayout { offset: 0, bytes_per_row: Some(4 * size.width), rows_per_image: None };
        gpu.queue.write_texture(texture.as_image_copy(), bytes.as_flattened(), layout, size);
        Self { image: image.clone(), texture }
    }

    pub fn into_spare(self) -> Option<wgpu::Texture> {
        matches!(self.image, PictureImage::Host(_)).then_some(self.texture)
    }

    /// If the picture is shown pixel for pixel, takes it out of `shapes`, and returns its top left corner. A software
    /// driver takes some 70 ns to shade a pixel, and almost none to copy one. Nothing is ever drawn beneath it.
    pub fn take_from(&self, shapes: &mut Vec<ClippedPrimitive>, area: &ScreenDescriptor) -> Option<wgpu::Origin3d> {
        let (index, place) = shapes.iter().enumerate().find_map(|(index, shape)| match &shape.primitive {
            Primitive::Mesh(mesh) if mesh.texture_id == PICTURE => Some((index, mesh.calc_bounds())),
            _ => None,
        })?;
        let place = place * area.pixels_per_point;
        let [x, y, right, bottom] =
            [place.min.x, place.min.y, place.max.x, place.max.y].map(|side| side.round() as u32);
        let is_whole = [x + self.texture.width(), y + self.texture.height()] == [right, bottom];
        let fits = right <= area.size_in_pixels[0] && bottom <= area.size_in_pixels[1];
        (is_whole && fits).then(|| shapes.remove(index)).map(|_| wgpu::Origin3d { x, y, z: 0 })
    }

    pub fn copy(&self, encoder: &mut wgpu::CommandEncoder, frame: &wgpu::Texture, origin: wgpu::Origin3d) {
        let destination = wgpu::TexelCopyTextureInfo { origin, ..frame.as_image_copy() };
        encoder.copy_texture_to_texture(self.texture.as_image_copy(), destination, self.texture.size());
    }
}
