//! The enum key `tonic`: an error as a gRPC status with Google's standard details.

mod fit;
mod layer;
mod protobuf;
mod status;

pub use layer::{PendingStatus, add_pending_status, has_failed, make_trailers_only, note_failure};
pub use tonic::Status;

#[doc(hidden)]
#[macro_export]
macro_rules! __impl_tonic {
    ([$($parameters:tt)*] [$type:ty] [$($predicates:tt)*]) => {
        #[automatically_derived]
        impl $($parameters)* $crate::__private::From<$type> for $crate::__private::grpc::Status
        where
            $($predicates)*
        {
            fn from(error: $type) -> Self {
                $crate::ApiErrorCatalog::render(&error).to_grpc()
            }
        }
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __impl_tonic_for_set {
    ($set:ident $whole:ident) => {
        #[automatically_derived]
        impl $crate::__private::From<$set> for $crate::__private::grpc::Status {
            fn from(error: $set) -> Self {
                Self::from(<$whole as $crate::__private::From<$set>>::from(error))
            }
        }
    };
}
