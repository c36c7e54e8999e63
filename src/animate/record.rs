//! Making frames: while one is rendered, the one before it is written and encoded.

use std::sync::mpsc;

use super::{FrameFolder, Sequence, Video};
use crate::error::Result;
use crate::render::Rendered;
use crate::scene::Scene;

/// Makes those of `frames` that the folder lacks, and gives every one of them to the video, in order.
///
/// `render` makes a frame of its instants. `finished` hears of each frame that has been written.
pub fn record(
    sequence: &Sequence,
    folder: &FrameFolder,
    frames: &[u32],
    mut video: Option<&mut Video>,
    mut render: impl FnMut(&[Scene]) -> Result<Rendered>,
    finished: impl Fn() + Send,
) -> Result<()> {
    // With no queue, at most two frames are in memory, however slow the disk is.
    let (sender, receiver) = mpsc::sync_channel::<(u32, Option<(Scene, Rendered)>)>(0);
    std::thread::scope(|scope| {
        let writer = scope.spawn(move || {
            receiver.into_iter().try_for_each(|(frame, rendered)| {
                if let Some((scene, rendered)) = rendered {
                    folder.write(frame, &scene, &rendered)?;
                    finished();
                }
                video.as_mut().map_or(Ok(()), |video| video.add(&folder.frame_path(frame)))
            })
        });
        let mut make = |frame: u32| -> Result<_> {
            let mut instants: Vec<Scene> = sequence.instants(frame).collect::<Result<_>>()?;
            render(&instants).map(|rendered| (instants.swap_remove(0), rendered))
        };
        let mut traced = Ok(());
        for &frame in frames {
            // Another worker may have made it since this one started.
            match (!folder.has(frame)).then(|| make(frame)).transpose() {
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
    folder.remove_partial_files()
}
