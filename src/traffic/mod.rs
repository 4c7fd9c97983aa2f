//! The laws of random traffic.

mod mix;
mod values;

pub use self::mix::Mix;
pub use self::values::Values;
pub(crate) use self::values::exponential;
