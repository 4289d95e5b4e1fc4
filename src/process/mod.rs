//! Subjects in another process, and the line protocol that reaches them.

#[cfg(feature = "cli")]
mod serve;

#[cfg(feature = "cli")]
pub(crate) use serve::serve;

/// The version of the protocol that both ends speak.
#[cfg(feature = "cli")]
const PROTOCOL: u64 = 1;
