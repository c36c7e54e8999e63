//! Constants and structs that Rust and WGSL both need. They are written once, in Rust, and put before each shader.

use glam::{IVec2, Mat4, UVec2, UVec4, Vec2, Vec3, Vec3A, Vec4};

/// A type that a shared struct can hold.
pub trait Type {
    /// WGSL's alignment, which may be stricter than Rust's.
    const ALIGN: usize;

    fn name() -> String;
}

macro_rules! types {
    ($($type:ty => $name:literal, $align:literal;)*) => {$(
        impl Type for $type {
            const ALIGN: usize = $align;

            fn name() -> String {
                $name.into()
            }
        }
    )*};
}

types! {
    f32 => "f32", 4;
    u32 => "u32", 4;
    i32 => "i32", 4;
    Vec2 => "vec2f", 8;
    UVec2 => "vec2u", 8;
    IVec2 => "vec2i", 8;
    Vec3 => "vec3f", 16;
    Vec4 => "vec4f", 16;
    UVec4 => "vec4u", 16;
    Mat4 => "mat4x4f", 16;
    Atomic => "atomic<u32>", 4;
}

impl<T: Type, const N: usize> Type for [T; N] {
    const ALIGN: usize = T::ALIGN;

    fn name() -> String {
        format!("array<{}, {N}>", T::name())
    }
}

/// A counter that many invocations change at once.
#[repr(transparent)]
#[derive(Clone, Copy, Debug, Default, PartialEq, bytemuck::Pod, bytemuck::Zeroable)]
pub struct Atomic(pub u32);

/// Defines a struct, and `declaration()`, its WGSL. It does not compile unless both languages lay it out alike.
/// A last field named `padding` is left out of the WGSL.
macro_rules! shared_struct {
    ($(#[$meta:meta])* pub struct $name:ident { $($(#[$note:meta])* pub $field:ident: $type:ty,)* }) => {
        $(#[$meta])*
        #[repr(C)]
        #[derive(Clone, Copy, Debug, Default, PartialEq, bytemuck::Pod, bytemuck::Zeroable)]
        pub struct $name { $($(#[$note])* pub $field: $type,)* }

        impl $crate::gpu::wgsl::Type for $name {
            const ALIGN: usize = {
                let mut align = 4;
                $(
                    let own = <$type as $crate::gpu::wgsl::Type>::ALIGN;
                    assert!(std::mem::offset_of!($name, $field).is_multiple_of(own), "WGSL would move this field");
                    align = if own > align { own } else { align };
                )*
                assert!(size_of::<$name>().is_multiple_of(align), "WGSL would pad this struct");
                align
            };

            fn name() -> String {
                stringify!($name).into()
            }
        }

        const _: usize = <$name as $crate::gpu::wgsl::Type>::ALIGN;

        impl $name {
            pub fn declaration() -> String {
                let fields = [$((stringify!($field), <$type as $crate::gpu::wgsl::Type>::name())),*];
                $crate::gpu::wgsl::struct_declaration(stringify!($name), &fields)
            }
        }
    };
}
pub(crate) use shared_struct;

pub fn struct_declaration(name: &str, fields: &[(&str, String)]) -> String {
    let kept = fields.iter().filter(|field| field.0 != "padding");
    format!("struct {name} {{\n{}}}\n", kept.map(|(field, kind)| format!("    {field}: {kind},\n")).collect::<String>())
}

/// A value that can be written into a shader.
pub trait Literal {
    fn literal(&self) -> String;
}

macro_rules! literals {
    ($($type:ty => |$value:ident| $text:expr;)*) => {$(
        impl Literal for $type {
            fn literal(&self) -> String {
                let $value = *self;
                $text
            }
        }
    )*};
}

literals! {
    bool => |value| value.to_string();
    f32 => |value| format!("{value:?}f");
    f64 => |value| (value as f32).literal();
    u32 => |value| format!("{value}u");
    usize => |value| format!("{value}u");
    i32 => |value| format!("{value}i");
    Vec2 => |value| format!("vec2f{:?}", <(f32, f32)>::from(value));
    Vec3 => |value| format!("vec3f{:?}", <(f32, f32, f32)>::from(value));
    Vec3A => |value| Vec3::from(value).literal();
    Vec4 => |value| format!("vec4f{:?}", <(f32, f32, f32, f32)>::from(value));
}

impl<T: Literal, const N: usize> Literal for [T; N] {
    fn literal(&self) -> String {
        format!("array({})", self.each_ref().map(T::literal).join(", "))
    }
}

/// The declarations of these constants, each under its Rust name, or given as `NAME = value`.
macro_rules! constants {
    ($($name:ident $(= $value:expr)?),+ $(,)?) => {
        [$(format!(
            "const {} = {};\n",
            stringify!($name),
            $crate::gpu::wgsl::Literal::literal(&$crate::gpu::wgsl::constants!(@value $name $($value)?))
        )),+].concat()
    };
    (@value $name:ident) => { $name };
    (@value $name:ident $value:expr) => { $value };
}
pub(crate) use constants;

/// A function of one `f32`: the polynomial with these coefficients, the constant term first.
pub fn polynomial(name: &str, coefficients: &[f32]) -> String {
    let terms = coefficients.iter().rev().map(Literal::literal);
    let horner = terms.reduce(|tail, coefficient| format!("{coefficient} + x * ({tail})")).unwrap_or_default();
    format!("fn {name}(x: f32) -> f32 {{\n    return {horner};\n}}\n")
}

/// The text of these files in `shaders/`.
macro_rules! files {
    ($($path:literal),+) => {
        concat!($(include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/shaders/", $path, ".wgsl"))),+)
    };
}
pub(crate) use files;
