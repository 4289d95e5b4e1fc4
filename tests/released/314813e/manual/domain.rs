{
use sparsecheck::{Declaration, Event};

let declaration = Declaration::new("domain", Event::ALL)
    .unguarded(&[Event::Remove]) // it ignores a value that is no member
    .range(i32::MIN..=i32::MAX); // a universe may lie anywhere in `i32`
}
