//! gRPC's status codes, and which one an error has.

use http::StatusCode;

use crate::model::catalog::{Entry, Retry};

/// Declares the codes from rows of `google/rpc/code.proto`: number, name and HTTP status.
macro_rules! codes {
    ($($number:literal $variant:ident $name:literal $status:literal,)*) => {
        /// A gRPC status code other than `OK`.
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        pub enum GrpcCode {
            $($variant = $number,)*
        }

        impl GrpcCode {
            pub(crate) const fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }

            /// A number that gRPC does not define is `UNKNOWN`, and so is 0.
            #[cfg(feature = "tonic")]
            pub(crate) const fn from_number(number: i32) -> Self {
                match number {
                    $($number => Self::$variant,)*
                    _ => Self::Unknown,
                }
            }

            #[cfg(feature = "tonic")]
            pub(crate) fn http_status(self) -> StatusCode {
                let status = match self {
                    $(Self::$variant => $status,)*
                };
                StatusCode::from_u16(status).expect("each status in the table has three digits")
            }
        }
    };
}

codes! {
    1 Cancelled "CANCELLED" 499,
    2 Unknown "UNKNOWN" 500,
    3 InvalidArgument "INVALID_ARGUMENT" 400,
    4 DeadlineExceeded "DEADLINE_EXCEEDED" 504,
    5 NotFound "NOT_FOUND" 404,
    6 AlreadyExists "ALREADY_EXISTS" 409,
    7 PermissionDenied "PERMISSION_DENIED" 403,
    8 ResourceExhausted "RESOURCE_EXHAUSTED" 429,
    9 FailedPrecondition "FAILED_PRECONDITION" 400,
    10 Aborted "ABORTED" 409,
    11 OutOfRange "OUT_OF_RANGE" 400,
    12 Unimplemented "UNIMPLEMENTED" 501,
    13 Internal "INTERNAL" 500,
    14 Unavailable "UNAVAILABLE" 503,
    15 DataLoss "DATA_LOSS" 500,
    16 Unauthenticated "UNAUTHENTICATED" 401,
}

impl Entry {
    /// The gRPC code at the declared status.
    pub(crate) fn grpc_code(&self) -> GrpcCode {
        self.grpc_code_at(self.status())
    }

    /// The gRPC code of this error when it has `status`. A class fallback's `grpc` key counts only
    /// at its declared status, as its retry class does.
    pub(crate) fn grpc_code_at(&self, status: StatusCode) -> GrpcCode {
        if let Some(declared) = self.grpc
            && (status == self.status() || !self.stands_in_for(status))
        {
            return declared;
        }
        match status.as_u16() {
            400 | 422 => GrpcCode::InvalidArgument,
            401 => GrpcCode::Unauthenticated,
            403 => GrpcCode::PermissionDenied,
            404 | 410 => GrpcCode::NotFound,
            408 | 504 => GrpcCode::DeadlineExceeded,
            409 => match self.retry_at(status) {
                Retry::AfterDelay | Retry::Backoff => GrpcCode::Aborted,
                Retry::Never | Retry::AfterFix | Retry::Reauthenticate => GrpcCode::AlreadyExists,
            },
            413 | 429 => GrpcCode::ResourceExhausted,
            416 => GrpcCode::OutOfRange,
            499 => GrpcCode::Cancelled,
            _ if status.is_client_error() => GrpcCode::FailedPrecondition,
            501 => GrpcCode::Unimplemented,
            502 | 503 => GrpcCode::Unavailable,
            _ => GrpcCode::Internal,
        }
    }
}
