//! The XMP metadata by which viewers know a 360° picture.

use std::io::{self, Write};

use crate::camera::Viewport;

/// Photo Sphere (GPano) properties of one eye's picture. GPano has no word for stacked eyes; spherical video's does.
pub fn panorama(eye: &Viewport, stereo: bool) -> String {
    let Viewport { width, height, .. } = eye;
    let stereo_mode = if stereo { "top-bottom" } else { "mono" };
    format!(
        r#"<?xpacket begin="{BYTE_ORDER_MARK}" id="W5M0MpCehiHzreSzNTczkc9d"?>
<x:xmpmeta xmlns:x="adobe:ns:meta/">
 <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
  <rdf:Description rdf:about=""
    xmlns:GPano="http://ns.google.com/photos/1.0/panorama/"
    xmlns:GSpherical="http://ns.google.com/videos/1.0/spherical/">
   <GPano:ProjectionType>equirectangular</GPano:ProjectionType>
   <GPano:UsePanoramaViewer>True</GPano:UsePanoramaViewer>
   <GPano:FullPanoWidthPixels>{width}</GPano:FullPanoWidthPixels>
   <GPano:FullPanoHeightPixels>{height}</GPano:FullPanoHeightPixels>
   <GPano:CroppedAreaImageWidthPixels>{width}</GPano:CroppedAreaImageWidthPixels>
   <GPano:CroppedAreaImageHeightPixels>{height}</GPano:CroppedAreaImageHeightPixels>
   <GPano:CroppedAreaLeftPixels>0</GPano:CroppedAreaLeftPixels>
   <GPano:CroppedAreaTopPixels>0</GPano:CroppedAreaTopPixels>
   <GPano:PoseHeadingDegrees>0</GPano:PoseHeadingDegrees>
   <GSpherical:StereoMode>{stereo_mode}</GSpherical:StereoMode>
  </rdf:Description>
 </rdf:RDF>
</x:xmpmeta>
<?xpacket end="r"?>"#
    )
}

const BYTE_ORDER_MARK: char = '\u{feff}';

/// Copies a JPEG, adding any `xmp` as an APP1 segment after the JFIF header, which must stay first.
pub fn write_jpeg(mut out: impl Write, jpeg: &[u8], xmp: Option<&str>) -> io::Result<()> {
    let (header, rest) = jpeg.split_at(4 + usize::from(u16::from_be_bytes([jpeg[4], jpeg[5]])));
    out.write_all(header)?;
    if let Some(xmp) = xmp {
        let segment = format!("http://ns.adobe.com/xap/1.0/\0{xmp}");
        out.write_all(&[0xFF, 0xE1])?;
        out.write_all(&(segment.len() as u16 + 2).to_be_bytes())?;
        out.write_all(segment.as_bytes())?;
    }
    out.write_all(rest)
}
