//! Executable transcriptions of the Event-B machines for sparse sets.
