//! Reading a bare error's old body, within limits of size and time.

use std::pin::Pin;
use std::task::{Context, Poll};
use std::time::Duration;

use bytes::Bytes;
use futures_timer::Delay;

use super::bare::{self, LARGE_BODY, LOGGED_TEXT};
use super::head::Head;

/// A proxied text arrives a little after its head.
const WAIT_FOR_A_MESSAGE: Duration = Duration::from_millis(500);
const WAIT_FOR_THE_LOG: Duration = Duration::from_millis(100);

/// A body failed, or panicked.
pub(super) struct Broken;

pub(super) struct Text {
    bytes: Vec<u8>,
    room: usize,
    /// Whether it is a 4xx's, which is of use only as a whole.
    is_message: bool,
    /// Started when the body first has nothing to give. The timer needs no runtime.
    deadline: Option<Delay>,
}

impl Text {
    pub(super) fn of(head: &impl Head) -> Self {
        let is_message = head.status().is_client_error();
        let room = if is_message { LARGE_BODY } else { LOGGED_TEXT };
        let room = if bare::is_encoded(head) { 0 } else { room };
        Self { bytes: Vec::new(), room, is_message, deadline: None }
    }

    pub(super) fn poll_read(
        &mut self,
        context: &mut Context<'_>,
        mut next: impl FnMut(&mut Context<'_>) -> Poll<Option<Result<Bytes, Broken>>>,
    ) -> Poll<Vec<u8>> {
        let is_whole = loop {
            if self.room == 0 {
                break false;
            }
            match next(context) {
                Poll::Ready(None) => break true,
                Poll::Ready(Some(Err(Broken))) => break false,
                Poll::Ready(Some(Ok(data))) => {
                    self.bytes.extend_from_slice(&data[..data.len().min(self.room)]);
                    // Empty pieces count, or a body could give them for ever.
                    self.room = self.room.saturating_sub(data.len().max(1));
                }
                Poll::Pending if self.poll_deadline(context).is_ready() => break false,
                Poll::Pending => return Poll::Pending,
            }
        };
        if self.is_message && !is_whole {
            self.bytes.clear();
        }
        Poll::Ready(std::mem::take(&mut self.bytes))
    }

    fn poll_deadline(&mut self, context: &mut Context<'_>) -> Poll<()> {
        let wait = if self.is_message { WAIT_FOR_A_MESSAGE } else { WAIT_FOR_THE_LOG };
        Pin::new(self.deadline.get_or_insert_with(|| Delay::new(wait))).poll(context)
    }
}
