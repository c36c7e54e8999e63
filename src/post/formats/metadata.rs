//! What a picture file holds besides its pixels. Each format keeps what it has a place for.

use crate::camera::Viewport;
use crate::post::{Annotations, Credit};

const BYTE_ORDER_MARK: char = '\u{feff}';

#[derive(Clone, Copy, Default)]
pub struct Metadata<'a> {
    /// As TOML; empty for none.
    pub scene: &'a str,
    pub panorama: Option<Panorama>,
    pub credit: Option<&'static Credit>,
}

/// What viewers need to show a 360° picture.
#[derive(Clone, Copy)]
pub struct Panorama {
    eye_size: [u32; 2],
    is_stereo: bool,
}

impl<'a> Metadata<'a> {
    /// For a picture of `eyes` stacked copies of `viewport`.
    pub fn new(scene: &'a str, viewport: &Viewport, eyes: usize, annotations: &Annotations) -> Self {
        let panorama = Panorama { eye_size: [viewport.width, viewport.height], is_stereo: eyes == 2 };
        Self { scene, panorama: viewport.wraps().then_some(panorama), credit: annotations.credit }
    }

    /// The XMP packet, unless it would be empty.
    pub(super) fn xmp(&self) -> Option<String> {
        let descriptions: String = self.panorama.map(photo_sphere).into_iter().chain(self.credit.map(rights)).collect();
        let packet = format!(
            r#"<?xpacket begin="{BYTE_ORDER_MARK}" id="W5M0MpCehiHzreSzNTczkc9d"?>
<x:xmpmeta xmlns:x="adobe:ns:meta/">
 <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">{descriptions}
 </rdf:RDF>
</x:xmpmeta>
<?xpacket end="r"?>"#
        );
        (!descriptions.is_empty()).then_some(packet)
    }
}

/// Photo Sphere (GPano) properties. GPano has no word for stacked eyes; spherical video's does.
fn photo_sphere(Panorama { eye_size: [width, height], is_stereo }: Panorama) -> String {
    let stereo_mode = if is_stereo { "top-bottom" } else { "mono" };
    format!(
        r#"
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
  </rdf:Description>"#
    )
}

/// IPTC's copyright notice, credit line and web statement of rights, and Creative Commons' own property.
fn rights(credit: &Credit) -> String {
    let (notice, Credit { owner, licence_url, .. }) = (credit.notice(), credit);
    format!(
        r#"
  <rdf:Description rdf:about=""
    xmlns:dc="http://purl.org/dc/elements/1.1/"
    xmlns:photoshop="http://ns.adobe.com/photoshop/1.0/"
    xmlns:xmpRights="http://ns.adobe.com/xap/1.0/rights/"
    xmlns:cc="http://creativecommons.org/ns#">
   <dc:rights><rdf:Alt><rdf:li xml:lang="x-default">{notice}</rdf:li></rdf:Alt></dc:rights>
   <photoshop:Credit>{owner}</photoshop:Credit>
   <xmpRights:Marked>True</xmpRights:Marked>
   <xmpRights:WebStatement>{licence_url}</xmpRights:WebStatement>
   <cc:license rdf:resource="{licence_url}"/>
  </rdf:Description>"#
    )
}
