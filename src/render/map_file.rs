//! The lens map as a NumPy array.

use std::io::Write;
use std::path::Path;

use crate::error::Result;
use crate::files::AtomicFile;
use crate::trace::{Fate, LensBand};

/// A version 1.0 `.npy` file of `<f4`, of shape (height, width, 6): fate, direction, shift and v.
pub struct MapFile(AtomicFile);

impl MapFile {
    pub fn create(path: &Path, [width, height]: [u32; 2]) -> Result<Self> {
        const PREAMBLE: usize = 10;
        let dictionary = format!("{{'descr': '<f4', 'fortran_order': False, 'shape': ({height}, {width}, 6), }}");
        let length = (PREAMBLE + dictionary.len() + 1).next_multiple_of(64) - PREAMBLE;
        let header = format!("{dictionary:padded$}\n", padded = length - 1);
        let mut file = AtomicFile::create(path)?;
        let start = [&b"\x93NUMPY\x01\x00"[..], &(length as u16).to_le_bytes(), header.as_bytes()].concat();
        file.write_with(|file| file.write_all(&start))?;
        Ok(Self(file))
    }

    /// Adds the next rows. `time` is the camera's v.
    pub fn append(&mut self, band: &LensBand, time: f64) -> Result<()> {
        let mut bytes: Vec<u8> = Vec::with_capacity(24 * band.own_hits().len());
        for hit in band.own_hits() {
            let v = if hit.fate() == Fate::Outside { 0.0 } else { (time + f64::from(hit.v)) as f32 };
            let [x, y, z] = hit.direction.to_array();
            bytes.extend([f32::from(hit.fate() as u8), x, y, z, hit.shift, v].map(f32::to_le_bytes).as_flattened());
        }
        self.0.write_with(|file| file.write_all(&bytes))
    }

    pub fn commit(self) -> Result<()> {
        self.0.commit()
    }
}
