//! Changes to what gRPC clients see. Only format 3 records any of it.

use super::log::Log;
use super::phrase::{Phrase, phrase};
use crate::generate::export::manifest::document::{OR, Record};

impl Log<'_> {
    /// An older format cannot say whether its catalog served gRPC, so starting to is no change.
    pub(super) fn grpc_domain(&mut self) {
        match (&self.old.grpc_domain, &self.new.grpc_domain) {
            (Some(was), Some(is)) if was != is => self.breaking(
                phrase!("The gRPC domain changed from {} to {}", was, is),
                &format!("restore it with `grpc_domain = {was:?}`"),
            ),
            (Some(_), None) => {
                self.breaking(
                    phrase!("Errors are no longer sent over gRPC"),
                    "restore the key `tonic`",
                );
            }
            _ => {}
        }
    }

    pub(super) fn grpc_code(&mut self, code: &Phrase, old: &Record, new: &Record) {
        let (Some(was), Some(is)) = (&old.grpc, &new.grpc) else { return };
        let names = |names: &str| Phrase::any_of(names.split(OR).map(Phrase::from));
        let remedy = "restore it with the key `grpc`, and add a new code for the new one";
        if was != is {
            let fact =
                phrase!("The gRPC code of {} changed from {} to {}", code, names(was), names(is));
            self.breaking(fact, remedy);
        } else if old.status_varies && new.status_varies && old.grpc_varies != new.grpc_varies {
            let how = if new.grpc_varies { phrase!("now") } else { phrase!("no longer") };
            let fact = phrase!("The gRPC code of {} {} follows its status", code, how);
            self.breaking(fact, "restore its key `grpc` as it was");
        }
    }
}
