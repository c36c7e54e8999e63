//! The lessons that are built in.

macro_rules! lessons {
    ($($name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!("../../assets/lessons/", $name, ".toml")))),*]
    };
}

/// The name and the file of each, in the order of a course.
pub const BUILT_IN: &[(&str, &str)] = lessons![
    "shadow",
    "lensing",
    "companion",
    "eclipse",
    "tide",
    "narrowing",
    "magnetic",
    "orders",
    "heating",
    "falling"
];
