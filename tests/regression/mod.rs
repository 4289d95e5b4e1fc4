//! Tests of trace files, the regression corpus, and the commands that write files.

mod add;
mod init;
mod init_rust;
mod itf;
mod limits;
mod manual;
mod mistakes;
mod operations;
mod pending;
mod project;
mod replay;
mod report;
mod review;
mod scratch;
mod shipped;
mod spelling;
