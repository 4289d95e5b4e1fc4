//! Subjects in another process. The mocks are POSIX shell scripts and `sparsecheck serve`.

mod agreement;
mod ahead;
mod answers;
mod classic;
mod declarations;
mod findings;
mod interrupts;
#[cfg(target_os = "linux")]
mod lifetime;
mod mistakes;
mod mock;
mod model;
mod operations;
mod plain_code;
mod serve;
mod store;
mod unclean_exit;
