//! Making frames: while one is traced, the one before it is finished, written and encoded.

use std::sync::mpsc;

use super::{FrameFolder, Sequence, Video};
use crate::error::Result;
use crate::post::HdrImage;
use crate::scene::Scene;

/// Makes those of `frames` that the folder lacks, and gives every one of them to the video, in order.
///
/// `render` traces a still scene. `finished` hears of each frame that has been written.
pub fn record(
    sequence: &Sequence,
    folder: &FrameFolder,
    frames: &[u32],
    mut video: Option<&mut Video>,
    mut render: impl FnMut(&Scene) -> Result<HdrImage>,
    finished: impl Fn() + Send,
) -> Result<()> {
    // With no queue, at most two frames are in memory, however slow the disk is.
    let (sender, receiver) = mpsc::sync_channel::<(u32, Option<(Scene, HdrImage)>)>(0);
    std::thread::scope(|scope| {
        let writer = scope.spawn(move || {
            receiver.into_iter().try_for_each(|(frame, rendered)| {
                if let Some((scene, hdr)) = rendered {
                    folder.write(frame, &scene, &hdr)?;
                    finished();
                }
                video.as_mut().map_or(Ok(()), |video| video.add(&folder.frame_path(frame)))
            })
        });
        let mut traced = Ok(());
        for &frame in frames {
            // Another worker may have made it since this one started.
            match (!folder.has(frame)).then(|| sequence.accumulate(frame, &mut render)).transpose() {
                Ok(rendered) => {
                    if sender.send((frame, rendered)).is_err() {
                        break;
                    }
                }
                Err(error) => {
                    traced = Err(error.noting(format_args!("frame {frame}")));
                    break;
                }
            }
        }
        drop(sender);
        writer.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)).and(traced)
    })?;
    folder.sweep()
}
