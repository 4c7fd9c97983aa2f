//! Guards the two promises of `docs/compatibility.md`.
//!
//! When one of these fails, mend the product: what is recorded here has been released.

mod commands;
mod rust_api;
mod stored_files;
mod support;
