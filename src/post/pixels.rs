//! A finished picture's pixels: red, green and blue, row by row, with the eyes stacked.

/// How finished pixels are stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Depth {
    /// sRGB levels.
    Eight,
    Sixteen,
    /// Light after exposure and bloom, with no tone map and no overlays.
    Linear,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Pixels {
    Eight(Vec<u8>),
    Sixteen(Vec<u16>),
    Linear(Vec<f32>),
}

impl Pixels {
    pub fn black(depth: Depth, count: usize) -> Self {
        match depth {
            Depth::Eight => Self::Eight(vec![0; 3 * count]),
            Depth::Sixteen => Self::Sixteen(vec![0; 3 * count]),
            Depth::Linear => Self::Linear(vec![0.0; 3 * count]),
        }
    }

    pub fn depth(&self) -> Depth {
        match self {
            Self::Eight(_) => Depth::Eight,
            Self::Sixteen(_) => Depth::Sixteen,
            Self::Linear(_) => Depth::Linear,
        }
    }

    /// In this machine's byte order.
    pub fn bytes(&self) -> &[u8] {
        match self {
            Self::Eight(levels) => levels,
            Self::Sixteen(levels) => bytemuck::cast_slice(levels),
            Self::Linear(light) => bytemuck::cast_slice(light),
        }
    }

    pub(super) fn bytes_mut(&mut self) -> &mut [u8] {
        match self {
            Self::Eight(levels) => levels,
            Self::Sixteen(levels) => bytemuck::cast_slice_mut(levels),
            Self::Linear(light) => bytemuck::cast_slice_mut(light),
        }
    }

    pub fn is_black(&self) -> bool {
        self.bytes().iter().all(|&byte| byte == 0)
    }
}
