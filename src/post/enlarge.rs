//! Enlarging a finished picture, for a window that a software driver draws and would be slow to stretch it in.

use image::RgbImage;
use rayon::prelude::*;

/// For each of `to` pixels, the two of `from` on either side of its centre, and the second's share of 256.
fn neighbours(from: u32, to: u32) -> Vec<(usize, usize, u16)> {
    let last = from as usize - 1;
    let pair = |index: u32| {
        let place = ((index as f32 + 0.5) * from as f32 / to as f32 - 0.5).max(0.0);
        ((place as usize).min(last), (place as usize + 1).min(last), (place.fract() * 256.0) as u16)
    };
    (0..to).map(pair).collect()
}

/// Bilinear, in whole numbers: this runs for every frame of motion.
pub fn enlarged(small: &RgbImage, width: u32, height: u32) -> RgbImage {
    let mix = |a: u8, b: u8, share: u16| ((u16::from(a) * (256 - share) + u16::from(b) * share + 128) >> 8) as u8;
    let (columns, length) = (neighbours(small.width(), width), 3 * width as usize);
    let mut wide = vec![0; length * small.height() as usize];
    wide.par_chunks_mut(length).zip(small.par_chunks(3 * small.width() as usize)).for_each(|(wide, row)| {
        let row = row.as_chunks::<3>().0;
        for (pixel, &(left, right, share)) in wide.as_chunks_mut::<3>().0.iter_mut().zip(&columns) {
            *pixel = std::array::from_fn(|channel| mix(row[left][channel], row[right][channel], share));
        }
    });
    let mut picture = RgbImage::new(width, height);
    picture.par_chunks_mut(length).zip(neighbours(small.height(), height)).for_each(|(row, (above, below, share))| {
        let pairs = wide[above * length..].iter().zip(&wide[below * length..]);
        row.iter_mut().zip(pairs).for_each(|(level, (&above, &below))| *level = mix(above, below, share));
    });
    picture
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn enlarging_keeps_the_corners_and_ramps_between_them() {
        let small = RgbImage::from_fn(2, 2, |x, y| image::Rgb([200 * x as u8, 255 * y as u8, 7]));
        let large = enlarged(&small, 4, 4);
        assert_eq!([0, 1, 2, 3].map(|i| large[(i, i)].0), [[0, 0, 7], [50, 64, 7], [150, 191, 7], [200, 255, 7]]);
    }
}
