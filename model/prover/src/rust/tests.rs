//! Each refusal, firing. These need no solver.

use std::path::Path;

use super::compile::{Edit, compile};
use super::events::EVENTS;
use super::execute::Machine;
use super::goals::Proof;
use super::{guards, probes};
use crate::Result;

#[track_caller]
fn assert_refused<T>(result: Result<T>, reason: &str) {
    let refusal = result.err().unwrap_or("no refusal".into());
    assert!(refusal.contains(reason), "expected {reason}: {refusal}");
}

fn execute(body: &str, more: &str) -> Result<usize> {
    let module = probes::module(body, more);
    Ok(probes::execute(&mut Machine::new(&module))?.len())
}

#[test]
fn what_an_instruction_has_that_is_unknown_is_named() {
    #[rustfmt::skip]
    let cases = [
        ("%r = udiv i8 1, 1", "unknown instruction `udiv`, in `%r = udiv i8 1 , 1`"),
        ("invoke void @panic() to label %a unwind label %b; a:; b:", "unknown instruction `invoke`"),
        ("%r = add exact i8 1, 1", "unknown flag `exact`"),
        ("%r = add fast i8 1, 1", "flag or attribute `fast`"),
        ("%r = sext nneg i1 true to i8", "unknown flag `nneg`"),
        ("%r = zext i8 1 to i8", "unknown cast"),
        ("%r = icmp near i8 1, 1", "unknown comparison `near`"),
        ("%r = add i128 1, 1", "`i128`"),
        ("%r = add <2 x i8> %s, %s", "`<2`"),
        ("%r = add i8 1, 1, 1", "unknown word `,`"),
        ("%r = add i8 1,", "the line ends too soon"),
        ("%r = add i8 %s, 1", "a value that is no Int(8)"),
        ("%r = add i8 poison, 1", "a use of `poison` or `undef`"),
        ("%r = freeze i8 undef", "a use of `poison` or `undef`"),
        ("%r = call i8 @same(i8 noundef undef)", "a use of `poison` or `undef`"),
        ("store i8 undef, ptr %s, align 1", "a use of `poison` or `undef`"),
        ("%r = icmp eq ptr %s, %a", "only an integer"),
        ("%r = load i8, i64 0, align 1", "only a pointer"),
        ("%r = extractvalue i8 0, 0", "only a struct"),
        ("%r = extractvalue {i8} poison, 1", "no such field"),
        ("%r = load i8, ptr @global, align 1", "operand or attribute `@global`"),
        ("%r = load volatile i8, ptr %s, align 1", "`volatile`"),
        ("%r = load atomic i8, ptr %s acquire, align 1", "not `acquire`"),
        ("%r = load i8, ptr %s, align many", "expected a number, not `many`"),
        ("%r = load i8, ptr %s, align 1, !invariant.load !0", "unknown metadata `!invariant.load`"),
        ("%r = load i8, ptr %s, align 1, !range !7", "unknown group `!7`"),
        ("%r = load i1, ptr %s, align 1", "unknown size in memory"),
        ("%r = load i8, ptr %a, align 1", "an array of i32 is used as Int(8)"),
        ("%p = load ptr, ptr %s, align 8; %r = load i8, ptr %p, align 1", "unknown memory `*(s+0)`"),
        ("%i = load i64, ptr %s, align 8; %p = getelementptr i8, ptr %s, i64 %i", "a variable offset"),
        ("%p = getelementptr [524288 x i8], ptr %s, i64 0", "too large"),
        ("%p = getelementptr <{ i8, i32 }>, ptr %s, i64 0", "`<`"),
        ("%i = add i64 0, 0; %p = getelementptr i8, ptr %t, i64 %i", "not in rows"),
        ("%p = load ptr, ptr %t, align 8", "a table of integers is used as Pointer"),
        ("store i16 0, ptr %t, align 2; %r = load i8, ptr %t, align 1", "part of a store to a table"),
        ("%p = getelementptr i8, ptr %s, i32 0", "not `i32`"),
        ("store i16 0, ptr %s, align 2; store i8 0, ptr %s, align 1", "a store over part of another"),
        ("call void @llvm.lifetime.end.p0(ptr %s)", "no local variable"),
        ("%r = call i8 @llvm.ctpop.i8(i8 1)", "unknown intrinsic `llvm.ctpop.i8`"),
        ("%r = call i8 @llvm.uadd.sat.i8(i8 1, i8 1)", "unknown intrinsic `llvm.uadd.sat.i8`"),
        ("%r = call i8 %s()", "unknown function `%s`"),
        ("%r = call i8 @same(i8 returned 1)", "attribute `returned`"),
        ("%r = call i8 @same(i8 1) speculatable", "unknown attribute `speculatable`"),
        ("%r = call i8 @probe(ptr %s, ptr %a, ptr %t)", "`@probe` is recursive"),
        ("%r = freeze i8 0; %r = freeze i8 0", "`%r` is set twice"),
        ("br label %b; b:; br label %b; c:", "unknown loop at %b"),
        ("br label %b", "unknown block `%b`"),
        ("b:", "%start does not end in a jump"),
        ("br label %b; b:; %r = phi i8 [ 0, %c ]", "no known value from %start"),
    ];
    for (body, reason) in cases {
        assert_refused(execute(body, ""), reason);
    }
    assert_eq!(execute("%r = add i8 1, 1", ""), Ok(1));
}

#[test]
fn what_a_function_has_that_is_unknown_is_named() {
    #[rustfmt::skip]
    let cases = [
        ("declare i8 @f(ptr)", "unknown call of `@f`"),
        ("define weak i8 @f(ptr %p) {; start:; ret i8 0; }", "`weak`"),
        ("define i8 @f(ptr byval(i8) %p) {; start:; ret i8 0; }", "not `byval`"),
        ("define i8 @f(ptr %p) #1 {; start:; ret i8 0; }; attributes #1 = { naked }", "`naked`"),
        ("target datalayout = \"e-p:32:32\"", "unknown layout of pointers `p:32:32`"),
    ];
    for (more, reason) in cases {
        assert_refused(execute("%r = call i8 @f(ptr %s)", more), reason);
    }
}

#[test]
fn every_branch_is_followed_until_there_are_too_many() {
    let branches = |count| {
        let branch = |n| format!("br i1 true, label %b{n}, label %b{n}; b{n}:;");
        String::from_iter((0..count).map(branch)) + "%r = freeze i8 0"
    };
    assert_eq!(execute(&branches(5), ""), Ok(32));
    assert_refused(execute(&branches(20), ""), "more than 20000 steps");
}

#[test]
fn a_set_that_the_proof_cannot_read_is_refused() {
    let swap = "%m = getelementptr i8, ptr %s, i64 8; %p = load ptr, ptr %m, align 8
        store ptr %p, ptr %s, align 8";
    #[rustfmt::skip]
    let cases = [
        ("@set_limit() {; start:; ret i64 4", "@set_limit() {; start:; ret i64 4294967296", "too large for 32-bit indices"),
        ("ret i64 48", "%n = add i64 1, 1; ret i64 %n", "`@set_bytes` is no constant"),
        ("ret i32 %base", "unreachable", "`@set_base` never returns"),
        ("ret i32 %base", "store i8 0, ptr %s, align 1; ret i32 0", "`@set_base` changes memory"),
        ("ret {ptr, i64} %t", "ret {ptr, i64} %r", "`@set_stack` is no plain slice"),
        ("%m = getelementptr i8, ptr %s, i64 8", "%m = getelementptr i8, ptr %s, i64 0", "`@set_map` has no memory of its own"),
        ("BODY", swap, "`dom` has moved"),
        ("BODY", "%k = call i1 @caller_keeps(i32 0)", "unknown call of `@caller_keeps`"),
    ];
    for (old, new, reason) in cases {
        let module = guards::module("contains", old, new);
        assert_refused(Proof::new(&module, &EVENTS[0], None), reason);
    }
}

#[test]
fn a_mutant_that_no_longer_applies_is_an_error() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let edit = Edit {
        file: "src/lib.rs",
        old: "no such text",
        new: "",
    };
    assert_refused(compile(&root, Some(&edit)), "must have `no such text` once");
}
