//! Every released Rust item, at its released path and with its type.
//!
//! Nothing here runs. The check is the compiler's: these files stop compiling when an item goes
//! away or changes its type. A function is pinned by a constant that points to it, and a generic
//! one by a caller that assumes no more than the released bounds.
//!
//! The files beside this one have the first release, and `second/` and `third/` what those added.

#![allow(dead_code, reason = "these items are compiled and never called")]
#![allow(clippy::type_complexity, reason = "an alias would hide a signature")]

/// Compiles only if the type has these traits.
macro_rules! implements {
    ($subject:ty: $($bound:path),+) => {
        const _: fn() = || {
            fn check<Subject: $($bound +)+>() {}
            check::<$subject>();
        };
    };
}

/// Compiles only if the struct has these public fields, with these types.
macro_rules! fields {
    ($subject:ty { $($field:ident: $kind:ty),+ $(,)? }) => {
        $(const _: fn($subject) -> $kind = |subject| subject.$field;)+
    };
}

/// Compiles only if the options have these setters, which take these types.
macro_rules! setters {
    ($subject:ty { $($setter:ident: $kind:ty),+ $(,)? }) => {
        $(const _: fn($subject, $kind) -> $subject = <$subject>::$setter;)+
    };
}

mod algorithms;
mod certificate;
mod formats;
mod games;
mod output;
mod root;
mod run;
mod search;
mod second;
mod third;

use std::panic::{RefUnwindSafe, UnwindSafe};
use std::str::FromStr;

/// The auto traits of a type that can go to other threads. A new private field can lose them.
trait Shareable: Send + Sync + Unpin {}
impl<T: Send + Sync + Unpin> Shareable for T {}

/// All the auto traits, as a type has them that holds no callback.
trait PlainData: Shareable + UnwindSafe + RefUnwindSafe {}
impl<T: Shareable + UnwindSafe + RefUnwindSafe> PlainData for T {}

/// `FromStr`, with the library's error.
trait Parses: FromStr<Err = storybound::Error> {}
impl<T: FromStr<Err = storybound::Error>> Parses for T {}
