{
use sparsecheck::{Builtin as MySet, Check, Level};

sparsecheck::assert_conforms::<MySet>();
Check::of::<MySet>().level(Level::Ref2).seed(7).assert();
let report = Check::of::<MySet>().run(); // a value, and nothing printed or written
}
