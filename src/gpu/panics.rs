//! wgpu and egui panic in places when a device is lost. This turns those panics, and no others, into errors.

use std::cell::RefCell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

thread_local! {
    /// While this thread is within [`caught`], the message of the panic that it has met, if any.
    static CAUGHT: RefCell<Option<Option<String>>> = const { RefCell::new(None) };
}

/// Runs `work`, and returns the message if the graphics libraries panic. Nothing is printed for that.
pub fn caught<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            let is_theirs = info.location().is_some_and(|place| place.file().contains("wgpu"));
            let message = info.payload_as_str().unwrap_or_default();
            let is_kept = (is_theirs || message.starts_with("Error in "))
                && CAUGHT.try_with(|slot| slot.borrow_mut().as_mut().map(|kept| *kept = Some(message.into())))
                    == Ok(Some(()));
            if !is_kept {
                usual(info);
            }
        }));
    });
    let outer = CAUGHT.replace(Some(None));
    let result = panic::catch_unwind(AssertUnwindSafe(work));
    let message = CAUGHT.replace(outer).flatten();
    result.map_err(|payload| message.unwrap_or_else(|| panic::resume_unwind(payload)))
}
