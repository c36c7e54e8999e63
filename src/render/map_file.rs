//! The lens map as a NumPy array.

use std::io::{Seek, SeekFrom, Write};
use std::path::Path;

use super::view_setup::ViewSetup;
use crate::error::Result;
use crate::lens::BandRows;
use crate::platform::AtomicFile;
use crate::trace::{Fate, Hit};

/// A version 1.0 `.npy` file of `<f4`, of shape (height, width, 6): fate, direction, shift and v.
pub struct MapFile {
    file: AtomicFile,
    header_length: u64,
}

impl MapFile {
    pub fn create(path: &Path, [width, height]: [u32; 2]) -> Result<Self> {
        const PREAMBLE: usize = 10;
        let dictionary = format!("{{'descr': '<f4', 'fortran_order': False, 'shape': ({height}, {width}, 6), }}");
        let length = (PREAMBLE + dictionary.len() + 1).next_multiple_of(64) - PREAMBLE;
        let header = format!("{dictionary:padded$}\n", padded = length - 1);
        let mut file = AtomicFile::create(path)?;
        let start = [&b"\x93NUMPY\x01\x00"[..], &(length as u16).to_le_bytes(), header.as_bytes()].concat();
        file.write_with(|file| file.write_all(&start))?;
        Ok(Self { file, header_length: start.len() as u64 })
    }

    /// Writes the hits of an eye's band in their place.
    pub fn write(&mut self, view: &ViewSetup, (eye, rows): (usize, &BandRows), hits: &[Hit]) -> Result<()> {
        let viewport = &view.eyes[eye].viewport;
        let mut bytes: Vec<u8> = Vec::with_capacity(24 * hits.len());
        for (row, hits) in rows.own.clone().zip(hits.chunks(rows.width as usize)) {
            let covered = viewport.covered_columns(row);
            for (column, hit) in (0..).zip(hits) {
                let ([x, y, z], v) = (hit.direction.to_array(), view.v_of(hit) as f32);
                let outside = [f32::from(Fate::Outside as u8), 0.0, 0.0, 0.0, 0.0, 0.0];
                let entry = if covered.contains(&column) {
                    [f32::from(hit.fate() as u8), x, y, z, hit.shift, v]
                } else {
                    outside
                };
                bytes.extend(entry.map(f32::to_le_bytes).as_flattened());
            }
        }
        let first_row = eye as u64 * u64::from(viewport.height) + u64::from(rows.own.start);
        let place = SeekFrom::Start(self.header_length + 24 * first_row * u64::from(rows.width));
        self.file.write_with(|file| file.seek(place).and_then(|_| file.write_all(&bytes)))
    }

    pub fn commit(self) -> Result<()> {
        self.file.commit()
    }
}
