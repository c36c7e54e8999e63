//! The kernel's two structs, as the graph reads and writes them.

use crate::graph::{Expr, Input};

/// In a pair's exterior, `n` is the position, `l` the spatial momentum, and `v` and `p_v` are t and p_t.
#[derive(Clone, Copy)]
pub struct State {
    pub n: [Expr; 3],
    pub height: Expr,
    pub l: [Expr; 3],
    pub p_r: Expr,
    pub v: Expr,
    pub p_v: Expr,
}

#[derive(Clone, Copy)]
pub struct Flow {
    pub slope: State,
    pub hamiltonian: Expr,
    /// dλ/dσ
    pub pace: Expr,
    /// h_vv, h_vφ and h_φφ per unit radius, for the disk.
    pub disk: [Expr; 3],
}

const STATE: [&str; 10] = ["n.x", "n.y", "n.z", "height", "l.x", "l.y", "l.z", "p_r", "v", "p_v"];
const EXTRAS: [&str; 5] = ["hamiltonian", "pace", "h_vv", "h_v_phi", "h_phi_phi"];

fn read<const N: usize>(owner: &str, fields: [&str; N]) -> [Expr; N] {
    fields.map(|field| Input::Field(format!("{owner}.{field}")).into())
}

impl State {
    /// The argument of this name.
    pub fn argument(name: &str) -> Self {
        Self::from_parts(read(name, STATE))
    }

    pub fn from_parts([nx, ny, nz, height, lx, ly, lz, p_r, v, p_v]: [Expr; 10]) -> Self {
        Self { n: [nx, ny, nz], height, l: [lx, ly, lz], p_r, v, p_v }
    }

    pub fn parts(self) -> [Expr; 10] {
        let Self { n: [nx, ny, nz], height, l: [lx, ly, lz], p_r, v, p_v } = self;
        [nx, ny, nz, height, lx, ly, lz, p_r, v, p_v]
    }

    pub fn in_exterior([v, x, y, z]: [Expr; 4], [p_v, p_x, p_y, p_z]: [Expr; 4]) -> Self {
        Self { n: [x, y, z], height: 0.0.into(), l: [p_x, p_y, p_z], p_r: 0.0.into(), v, p_v }
    }

    /// The event and the momentum in the exterior.
    pub fn exterior(self) -> [[Expr; 4]; 2] {
        [(self.v, self.n), (self.p_v, self.l)].map(|(time, [x, y, z])| [time, x, y, z])
    }

    pub fn outputs(self) -> Vec<(String, Expr)> {
        STATE.into_iter().map(String::from).zip(self.parts()).collect()
    }
}

impl Flow {
    pub fn argument(name: &str) -> Self {
        let [hamiltonian, pace, disk @ ..] = read(name, EXTRAS);
        Self { slope: State::argument(&format!("{name}.slope")), hamiltonian, pace, disk }
    }

    pub fn outputs(self) -> Vec<(String, Expr)> {
        let slope = self.slope.outputs().into_iter().map(|(field, rate)| (format!("slope.{field}"), rate));
        let extras = [self.hamiltonian, self.pace].into_iter().chain(self.disk);
        slope.chain(EXTRAS.into_iter().map(String::from).zip(extras)).collect()
    }
}
