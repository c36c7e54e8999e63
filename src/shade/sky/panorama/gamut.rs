//! From linear light on other primaries to linear sRGB.

use glam::{DMat3, DVec2, DVec3, Mat3A};

/// The CIE xy of red, green, blue and white.
pub type Primaries = [[f64; 2]; 4];

const D65: [f64; 2] = [0.3127, 0.3290];
const ACES_WHITE: [f64; 2] = [0.32168, 0.33767];
const SRGB: Primaries = [[0.64, 0.33], [0.30, 0.60], [0.15, 0.06], D65];
/// Primaries whose matrix is this near the identity are taken for sRGB's own.
const SRGB_TOLERANCE: f64 = 2e-3;

/// The colour spaces that a file may give by name alone, each with the words that its names hold.
const NAMED: [(&[&str], Primaries); 4] = [
    (&["ap1", "acescg"], [[0.713, 0.293], [0.165, 0.830], [0.128, 0.044], ACES_WHITE]),
    (&["ap0", "aces2065"], [[0.7347, 0.2653], [0.0, 1.0], [0.0001, -0.077], ACES_WHITE]),
    (&["2020"], [[0.708, 0.292], [0.170, 0.797], [0.131, 0.046], D65]),
    (&["p3"], [[0.680, 0.320], [0.265, 0.690], [0.150, 0.060], D65]),
];

/// From XYZ to the cone responses in which Bradford's method scales one white to another.
const BRADFORD: DMat3 = DMat3::from_cols(
    DVec3::new(0.8951, -0.7502, 0.0389),
    DVec3::new(0.2664, 1.7135, -0.0685),
    DVec3::new(-0.1614, 0.0367, 1.0296),
);

/// From a name such as `lin_ap1_scene` or `ACEScg`.
pub fn named(name: &str) -> Option<Primaries> {
    let name = name.to_lowercase();
    NAMED.iter().find(|(words, _)| words.iter().any(|word| name.contains(word))).map(|space| space.1)
}

/// The matrix that keeps colours, and takes white to white. None for sRGB itself, or for degenerate primaries.
pub fn to_srgb(primaries: Primaries) -> Option<Mat3A> {
    let cones = |space: Primaries| BRADFORD * to_xyz(space) * DVec3::ONE;
    let adaptation = BRADFORD.inverse() * DMat3::from_diagonal(cones(SRGB) / cones(primaries)) * BRADFORD;
    // A picture in XYZ itself has a white only as a formality.
    let adaptation = if primaries[..2] == [[1.0, 0.0], [0.0, 1.0]] { DMat3::IDENTITY } else { adaptation };
    let matrix = to_xyz(SRGB).inverse() * adaptation * to_xyz(primaries);
    (matrix.is_finite() && !matrix.abs_diff_eq(DMat3::IDENTITY, SRGB_TOLERANCE)).then(|| matrix.as_mat3().into())
}

/// No primary is divided by its y, which is zero for a picture in XYZ itself.
fn to_xyz(primaries: Primaries) -> DMat3 {
    let [red, green, blue, white] = primaries.map(|[x, y]| DVec2::new(x, y).extend(1.0 - x - y));
    let unscaled = DMat3::from_cols(red, green, blue);
    unscaled * DMat3::from_diagonal(unscaled.inverse() * white / white.y)
}
