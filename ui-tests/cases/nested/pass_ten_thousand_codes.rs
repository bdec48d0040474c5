#![deny(warnings)]

use api_error_catalog::ApiErrorCatalog;

/// A catalog for each prefix, of the same hundred variants, and one that nests them all.
macro_rules! catalogs {
    ($variants:tt $($name:ident $prefix:literal)*) => {
        $(catalog!($name $prefix $variants);)*

        #[derive(Debug, ApiErrorCatalog)]
        enum ApiError { $(#[api_error(transparent)] $name($name),)* }
    };
}

macro_rules! catalog {
    ($name:ident $prefix:literal [$($variant:ident)*]) => {
        #[derive(Debug, ApiErrorCatalog)]
        #[api_error(prefix = $prefix)]
        enum $name { $(#[api_error(status = 400)] $variant,)* }
    };
}

catalogs! {
    [
        V0 V1 V2 V3 V4 V5 V6 V7 V8 V9 V10 V11 V12 V13 V14 V15 V16 V17 V18 V19 V20 V21 V22 V23 V24
        V25 V26 V27 V28 V29 V30 V31 V32 V33 V34 V35 V36 V37 V38 V39 V40 V41 V42 V43 V44 V45 V46
        V47 V48 V49 V50 V51 V52 V53 V54 V55 V56 V57 V58 V59 V60 V61 V62 V63 V64 V65 V66 V67 V68
        V69 V70 V71 V72 V73 V74 V75 V76 V77 V78 V79 V80 V81 V82 V83 V84 V85 V86 V87 V88 V89 V90
        V91 V92 V93 V94 V95 V96 V97 V98 V99
    ]
    C0 "0." C1 "1." C2 "2." C3 "3." C4 "4." C5 "5." C6 "6." C7 "7." C8 "8." C9 "9." C10 "10."
    C11 "11." C12 "12." C13 "13." C14 "14." C15 "15." C16 "16." C17 "17." C18 "18." C19 "19."
    C20 "20." C21 "21." C22 "22." C23 "23." C24 "24." C25 "25." C26 "26." C27 "27." C28 "28."
    C29 "29." C30 "30." C31 "31." C32 "32." C33 "33." C34 "34." C35 "35." C36 "36." C37 "37."
    C38 "38." C39 "39." C40 "40." C41 "41." C42 "42." C43 "43." C44 "44." C45 "45." C46 "46."
    C47 "47." C48 "48." C49 "49." C50 "50." C51 "51." C52 "52." C53 "53." C54 "54." C55 "55."
    C56 "56." C57 "57." C58 "58." C59 "59." C60 "60." C61 "61." C62 "62." C63 "63." C64 "64."
    C65 "65." C66 "66." C67 "67." C68 "68." C69 "69." C70 "70." C71 "71." C72 "72." C73 "73."
    C74 "74." C75 "75." C76 "76." C77 "77." C78 "78." C79 "79." C80 "80." C81 "81." C82 "82."
    C83 "83." C84 "84." C85 "85." C86 "86." C87 "87." C88 "88." C89 "89." C90 "90." C91 "91."
    C92 "92." C93 "93." C94 "94." C95 "95." C96 "96." C97 "97." C98 "98." C99 "99."
}

fn main() {
    assert_eq!(ApiError::CATALOG.entries().count(), 10_000);
    assert_eq!(ApiError::C99(C99::V99).code(), "99.v99");
}
