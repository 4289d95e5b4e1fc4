//! Methods written in LLVM IR, each of which must set off one guard against an empty or unsound
//! proof. The guards that come before any solver runs are in `tests.rs`.

use super::events;
use super::goals::Proof;
use super::module::Module;
use crate::Result;
use crate::row::{Row, Status};

/// A set as `model/rust/` shows one, with `;` between lines. Its last 8 bytes are spare.
/// Its window is the whole universe, and each checkpoint has all of that.
const SET: &str = "
    define i64 @set_bytes() {; start:; ret i64 48; }
    define i64 @set_alignment() {; start:; ret i64 8; }
    define i64 @set_limit() {; start:; ret i64 4; }
    define i64 @set_size(ptr %s) {; start:; %p = getelementptr i8, ptr %s, i64 16
        %size = load i64, ptr %p, align 8; ret i64 %size; }
    define i32 @set_base(ptr %s) {; start:; %p = getelementptr i8, ptr %s, i64 24
        %base = load i32, ptr %p, align 4; ret i32 %base; }
    define i64 @set_depth(ptr %s) {; start:; %p = getelementptr i8, ptr %s, i64 28
        %n = load i32, ptr %p, align 4; %depth = zext i32 %n to i64; ret i64 %depth; }
    define i32 @set_start(ptr %s) {; start:; ret i32 0; }
    define i32 @set_end(ptr %s) {; start:; ret i32 4; }
    define i64 @set_owner(ptr %s) {; start:; ret i64 0; }
    @set_next_serial = unnamed_addr alias i64 (ptr), ptr @set_owner
    @entry_bytes = unnamed_addr alias i64 (), ptr @set_alignment
    @entry_alignment = unnamed_addr alias i64 (), ptr @set_alignment
    define i64 @saved_size(ptr %s, i64 %j) {; start:; ret i64 4; }
    define i64 @saved_serial(ptr %s, i64 %j) {; start:; ret i64 0; }
    define i32 @saved_start(ptr %s, i64 %j) {; start:; ret i32 0; }
    define i32 @saved_end(ptr %s, i64 %j) {; start:; ret i32 4; }
    define {ptr, i64} @slice(ptr %s) {; start:; %p = load ptr, ptr %s, align 8
        %r = insertvalue {ptr, i64} poison, ptr %p, 0; %t = insertvalue {ptr, i64} %r, i64 4, 1
        ret {ptr, i64} %t; }
    define {ptr, i64} @set_dom(ptr %s) {; start:; %r = call {ptr, i64} @slice(ptr %s)
        ret {ptr, i64} %r; }
    define {ptr, i64} @set_map(ptr %s) {; start:; %m = getelementptr i8, ptr %s, i64 8
        %r = call {ptr, i64} @slice(ptr %m); ret {ptr, i64} %r; }
    define {ptr, i64} @set_stack(ptr %s) {; start:; %m = getelementptr i8, ptr %s, i64 32
        %r = call {ptr, i64} @slice(ptr %m); ret {ptr, i64} %r; }
    declare i1 @any_bool()
    declare void @grow_one()
    declare i1 @caller_keeps(i32)
    define i1 @event_NAME(PARAMETERS) {; start:; BODY; ret i1 false; }";

/// An event, a change to `SET`, a row, and what must be said of that row or in the refusal.
#[rustfmt::skip]
const GUARDS: &[[&str; 5]] = &[
    ["clear", "BODY", "", "satisfiable", "Tested"],
    ["clear", "ret i64 %size", "ret i64 5", "satisfiable", "Open: no model"],
    ["clear", "BODY", "unreachable; b:", "paths", "Failed"],
    ["clear", "BODY", "%n = add nuw i8 -1, 1", "defined", "Failed: a counterexample: Poison at `%n = add"],
    ["clear", "BODY", "%p = getelementptr i8, ptr %s, i64 24; store i32 0, ptr %p, align 4", "frame", "Failed"],
    ["clear", "BODY", "br label %a; a:; br label %a; b:", "", "unknown loop at %a"],
    ["clear", "BODY", "call void @grow_one()", "no-panic", "Growth at"],
    ["clear", "BODY", "%p = getelementptr i8, ptr %s, i64 28; store i32 0, ptr %p, align 4", "depth", "Failed"],
    ["intersect", "BODY", "br label %a; a:; %c = call i1 @any_bool(); br label %a; b:", "calls", "each turn makes one"],
    ["retain", "BODY", "", "calls", "Failed"],
    ["intersect", "BODY", "br label %a; a:; br label %a; b:", "calls", "each turn makes one"],
    ["intersect", "BODY", "br label %a; a:; %c = call i1 @any_bool(); br i1 %c, label %a, label %b; b:; br label %b; c:", "", "unknown loop at %b"],
    ["intersect", "BODY", "%p = alloca i8, align 1; br label %a; a:; store i8 0, ptr %p, align 1; br label %a; b:", "", "a loop changes `local"],
    // The second turn is the first to change %p.
    ["intersect", "BODY", "%p = getelementptr i8, ptr %s, i64 40; %q = getelementptr i8, ptr %s, i64 41
        store i8 0, ptr %p, align 1; store i8 0, ptr %q, align 1; br label %a; a:
        %n = load i8, ptr %q, align 1; store i8 %n, ptr %p, align 1; store i8 1, ptr %q, align 1
        br label %a; b:", "", "writes where its trial did not"],
    // %n starts as k, and the assumption would follow if that guess were trusted.
    ["intersect", "BODY", "br label %a; a:; %n = phi i64 [ 0, %start ], [ 9, %a ]
        %c = icmp ult i64 %n, 9; call void @llvm.assume(i1 %c); br label %a; b:", "defined", "Assumption at"],
];

/// `SET` with the one event `event`, and with `old` changed to `new`.
pub fn module(event: &str, old: &str, new: &str) -> Module {
    let parameters = match event {
        "contains" => "ptr %s, i32 %v",
        _ => "ptr %s",
    };
    let text = format!("{SET}; declare void @llvm.assume(i1)").replace(old, new);
    let text = text.replace("NAME", event).replace("BODY", "");
    Module::parse(&text.replace("PARAMETERS", parameters).replace(';', "\n"))
}

fn verdict([event, old, new, label, _]: &[&str; 5]) -> Result<String> {
    let module = module(event, old, new);
    let proof = Proof::new(&module, events::named(event)?, None)?;
    let (status, detail) = match *label {
        "satisfiable" => proof.vacuity()?,
        label => proof.settle(label)?,
    };
    Ok(format!("{status:?}: {detail}"))
}

pub fn check() -> Row {
    let row = |status, detail| Row::new(status, "the guards, on small methods", detail);
    for guard in GUARDS {
        let (Ok(said) | Err(said)) = verdict(guard);
        if !said.contains(guard[4]) {
            return row(Status::Failed, format!("{guard:?} gave {said}"));
        }
    }
    row(
        Status::Tested,
        format!("{} verdicts are right", GUARDS.len()),
    )
}
