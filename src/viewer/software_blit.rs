//! A short cut for software drivers, which take some 70 ns to shade a pixel and almost none to copy one.

use egui::epaint::{ClippedPrimitive, ImageDelta, Primitive};
use egui::{ImageData, TextureId};
use egui_wgpu::ScreenDescriptor;
use wgpu::util::{DeviceExt, TextureDataOrder};
use wgpu::{TextureFormat, TextureUsages};

use crate::gpu::Gpu;

/// The picture, in the surface's own format.
pub struct SoftwareBlit {
    id: TextureId,
    texture: wgpu::Texture,
}

impl SoftwareBlit {
    pub fn new(gpu: &Gpu, format: TextureFormat, id: TextureId, delta: &ImageDelta) -> Option<Self> {
        let ImageData::Color(image) = &delta.image;
        let pixels: Vec<[u8; 4]> = match format {
            TextureFormat::Rgba8Unorm => image.pixels.iter().map(egui::Color32::to_array).collect(),
            TextureFormat::Bgra8Unorm => {
                image.pixels.iter().map(|pixel| [pixel.b(), pixel.g(), pixel.r(), 255]).collect()
            }
            _ => return None,
        };
        let [width, height] = image.size.map(|side| side as u32);
        let descriptor = wgpu::TextureDescriptor {
            label: None,
            size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format,
            usage: TextureUsages::COPY_SRC,
            view_formats: &[],
        };
        let bytes = pixels.as_flattened();
        let texture = gpu.device.create_texture_with_data(&gpu.queue, &descriptor, TextureDataOrder::default(), bytes);
        Some(Self { id, texture })
    }

    /// If the picture is shown pixel for pixel, takes it out of `shapes`, and returns its top left corner.
    /// Nothing is ever drawn beneath it.
    pub fn take_from(&self, shapes: &mut Vec<ClippedPrimitive>, area: &ScreenDescriptor) -> Option<wgpu::Origin3d> {
        let (index, place) = shapes.iter().enumerate().find_map(|(index, shape)| match &shape.primitive {
            Primitive::Mesh(mesh) if mesh.texture_id == self.id => Some((index, mesh.calc_bounds())),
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
