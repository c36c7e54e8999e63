//! A closed surface round the origin, as a mesh of coloured triangles.

use std::f64::consts::PI;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use glam::{DVec2, DVec3};

use crate::error::{Error, Result};

const RINGS: usize = 64;
const SEGMENTS: usize = 2 * RINGS;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MeshFormat {
    Obj,
    Ply,
}

impl MeshFormat {
    pub fn of(path: &Path) -> Result<Self> {
        match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("obj") => Ok(Self::Obj),
            Some("ply") => Ok(Self::Ply),
            _ => Err(Error::input("the name must end in .obj or .ply, which chooses the format").at(path.display())),
        }
    }
}

pub struct Mesh {
    /// Each position, with its sRGB colour.
    vertices: Vec<(DVec3, [u8; 3])>,
    /// Counter-clockwise as seen from outside.
    triangles: Vec<[usize; 3]>,
}

impl Mesh {
    /// `surface` gives the radius, which must be positive, and the colour in each direction.
    pub fn new(surface: impl Fn(DVec3) -> (f64, [u8; 3])) -> Self {
        let angle = |steps: usize| DVec2::from_angle(PI * steps as f64 / RINGS as f64);
        let rings =
            (1..RINGS).flat_map(|ring| (0..SEGMENTS).map(move |i| (angle(i) * angle(ring).y).extend(angle(ring).x)));
        let vertex = |n: DVec3| {
            let (radius, colour) = surface(n);
            (n * radius, colour)
        };
        // The poles and the seam share their vertices, which closes the surface.
        let index = |ring: usize, i: usize| match ring {
            0 => 0,
            RINGS => 1,
            _ => 2 + (ring - 1) * SEGMENTS + i % SEGMENTS,
        };
        let cell = |ring: usize, i: usize| {
            let [a, b, c, d] = [index(ring, i), index(ring + 1, i), index(ring + 1, i + 1), index(ring, i + 1)];
            [(b != c).then_some([a, b, c]), (a != d).then_some([a, c, d])].into_iter().flatten()
        };
        Self {
            vertices: [DVec3::Z, DVec3::NEG_Z].into_iter().chain(rings).map(vertex).collect(),
            triangles: (0..RINGS * SEGMENTS).flat_map(|i| cell(i / SEGMENTS, i % SEGMENTS)).collect(),
        }
    }

    /// Each of the `comments` is one line.
    pub fn write(&self, format: MeshFormat, comments: &[String], out: impl Write) -> io::Result<()> {
        let mut out = BufWriter::new(out);
        match format {
            MeshFormat::Obj => self.write_obj(comments, &mut out)?,
            MeshFormat::Ply => self.write_ply(comments, &mut out)?,
        }
        out.flush()
    }

    fn write_obj(&self, comments: &[String], out: &mut impl Write) -> io::Result<()> {
        comments.iter().try_for_each(|comment| writeln!(out, "# {comment}"))?;
        writeln!(out, "o horizon")?;
        for (DVec3 { x, y, z }, colour) in &self.vertices {
            let [red, green, blue] = colour.map(|level| f32::from(level) / 255.0);
            writeln!(out, "v {x:.9} {y:.9} {z:.9} {red:.4} {green:.4} {blue:.4}")?;
        }
        writeln!(out, "s 1")?;
        self.triangles.iter().try_for_each(|[a, b, c]| writeln!(out, "f {} {} {}", a + 1, b + 1, c + 1))
    }

    fn write_ply(&self, comments: &[String], out: &mut impl Write) -> io::Result<()> {
        writeln!(out, "ply\nformat ascii 1.0")?;
        comments.iter().try_for_each(|comment| writeln!(out, "comment {comment}"))?;
        writeln!(out, "element vertex {}", self.vertices.len())?;
        for property in ["float x", "float y", "float z", "uchar red", "uchar green", "uchar blue"] {
            writeln!(out, "property {property}")?;
        }
        writeln!(out, "element face {}\nproperty list uchar int vertex_indices\nend_header", self.triangles.len())?;
        for (DVec3 { x, y, z }, [red, green, blue]) in &self.vertices {
            writeln!(out, "{x:.9} {y:.9} {z:.9} {red} {green} {blue}")?;
        }
        self.triangles.iter().try_for_each(|[a, b, c]| writeln!(out, "3 {a} {b} {c}"))
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn the_surface_is_closed_and_faces_outward() {
        let mesh = Mesh::new(|n| (2.0 + n.x * n.z, [0; 3]));
        let edges: HashSet<_> = mesh.triangles.iter().flat_map(|&[a, b, c]| [(a, b), (b, c), (c, a)]).collect();
        assert_eq!(edges.len(), 3 * mesh.triangles.len());
        assert!(edges.iter().all(|&(a, b)| edges.contains(&(b, a))));
        assert_eq!(mesh.vertices.len() + mesh.triangles.len() - edges.len() / 2, 2);
        for [a, b, c] in mesh.triangles.iter().map(|triangle| triangle.map(|i| mesh.vertices[i].0)) {
            assert!((b - a).cross(c - a).dot(a) > 0.0);
        }
    }
}
