//! The largest trace that sparsecheck takes. Anything beyond is refused before memory is set
//! aside for it.

/// The most values in a universe.
pub const MAX_N: usize = 1 << 24;

/// The most steps in a trace.
pub const MAX_STEPS: usize = 1_000_000;

/// The most checkpoints open at once.
pub const MAX_DEPTH: usize = 100_000;

/// The most sets at once. Between them they have at most four times [`MAX_N`] values.
pub const MAX_SETS: usize = 8192;

/// The largest trace file, in bytes.
pub const MAX_FILE_BYTES: u64 = 64 << 20;
