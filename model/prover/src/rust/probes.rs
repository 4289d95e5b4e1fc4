//! Small functions of LLVM IR, on which the solver must find the executor right: each instruction
//! gives LLVM's result, and each check fires just where it should.

use rayon::prelude::*;

use super::execute::Hazard::{self, Assumption, Memory, Panic, Poison, Unreachable};
use super::execute::Machine;
use super::module::Module;
use super::path::{Array, Object, Path, Record};
use super::table::Table;
use super::value::{CELLS, Int, Pointer, Value, all, any};
use crate::Result;
use crate::row::{Row, Status};
use crate::solver::{Answer, check_bits};

/// Instructions with `;` between them, of which the last sets `%r`; and the value of `%r` or the
/// check that must fail. `%s` is a struct of 16 bytes, `%a` an array of two i32, and `%t` a table
/// with room for two rows of 24 bytes, of which the first is filled.
type Probe = (&'static str, std::result::Result<i128, Hazard>);

#[rustfmt::skip]
const PROBES: &[Probe] = &[
    ("%r = add i8 -1, 2", Ok(1)),
    ("%r = add nuw i8 127, 1", Ok(128)),          ("%r = add nuw i8 -1, 1", Err(Poison)),
    ("%r = add nsw i8 -1, 1", Ok(0)),             ("%r = add nsw i8 127, 1", Err(Poison)),
    ("%r = sub nuw i8 -128, 1", Ok(127)),         ("%r = sub nuw i8 0, 1", Err(Poison)),
    ("%r = sub nsw i8 0, 1", Ok(-1)),             ("%r = sub nsw i8 -128, 1", Err(Poison)),
    ("%r = mul nuw i8 15, 17", Ok(255)),          ("%r = mul nuw i8 16, 16", Err(Poison)),
    ("%r = mul nsw i8 -16, 8", Ok(-128)),         ("%r = mul nsw i8 16, 8", Err(Poison)),
    ("%r = shl i8 3, 7", Ok(128)),                ("%r = shl i8 0, 8", Err(Poison)),
    ("%r = shl nuw i8 1, 7", Ok(128)),            ("%r = shl nuw i8 -1, 1", Err(Poison)),
    ("%r = shl nsw i8 -1, 7", Ok(-128)),          ("%r = shl nsw i8 1, 7", Err(Poison)),
    ("%r = lshr exact i8 -2, 1", Ok(127)),        ("%r = lshr exact i8 3, 1", Err(Poison)),
    ("%r = ashr i8 -3, 1", Ok(-2)),               ("%r = ashr i8 0, 8", Err(Poison)),
    ("%r = or disjoint i8 5, 2", Ok(7)),          ("%r = or disjoint i8 5, 4", Err(Poison)),
    ("%r = and i8 6, 3", Ok(2)),                  ("%r = xor i8 6, 3", Ok(5)),
    ("%r = zext i1 true to i8", Ok(1)),           ("%r = sext i1 true to i8", Ok(-1)),
    ("%r = zext nneg i4 7 to i8", Ok(7)),         ("%r = zext nneg i4 8 to i8", Err(Poison)),
    ("%r = trunc nuw i16 255 to i8", Ok(255)),    ("%r = trunc nuw i16 256 to i8", Err(Poison)),
    ("%r = trunc nsw i16 -1 to i8", Ok(-1)),      ("%r = trunc nsw i16 128 to i8", Err(Poison)),
    ("%r = select i1 false, i8 1, i8 2", Ok(2)),  ("%r = freeze i8 3", Ok(3)),
    ("%p = add nuw i8 -1, 1; %r = select i1 true, i8 1, i8 %p", Ok(1)),
    ("%p = add nuw i8 -1, 1; %r = select i1 false, i8 1, i8 %p", Err(Poison)),
    ("%p = add nuw i8 -1, 1; %r = select i1 true, i8 %p, i8 1", Err(Poison)),
    ("%p = add nuw i8 -1, 1; %q = select i1 true, i8 1, i8 %p; %r = add i8 %p, %q", Err(Poison)),
    ("%p = trunc nuw i8 2 to i1; %r = select i1 %p, i8 1, i8 1", Err(Poison)),
    ("%p = call i8 @llvm.umin.i8(i8 9, i8 5); %r = sub i8 %p, 2", Ok(3)),
    ("%p = call i8 @llvm.umax.i8(i8 9, i8 5); %r = sub i8 %p, 2", Ok(7)),
    ("%r = call i8 @llvm.usub.sat.i8(i8 -1, i8 1)", Ok(254)),
    ("%r = call i8 @llvm.usub.sat.i8(i8 1, i8 -1)", Ok(0)),
    ("%c = icmp ult i8 -1, 0; %r = zext i1 %c to i8", Ok(0)),
    ("%c = icmp slt i8 -1, 0; %r = zext i1 %c to i8", Ok(1)),
    ("%c = icmp samesign ne i8 -1, -2; %r = zext i1 %c to i8", Ok(1)),
    ("%c = icmp samesign ne i8 -1, 0; %r = zext i1 %c to i8", Err(Poison)),
    ("%r = call i8 @llvm.umin.i8(i8 -1, i8 1)", Ok(1)),
    ("%r = call i8 @llvm.umax.i8(i8 -1, i8 1)", Ok(-1)),
    ("%r = call i8 @llvm.smin.i8(i8 -1, i8 1)", Ok(-1)),
    ("%r = call i8 @llvm.smax.i8(i8 -1, i8 1)", Ok(1)),
    ("%p = call {i8, i1} @llvm.uadd.with.overflow.i8(i8 -1, i8 3); %r = extractvalue {i8, i1} %p, 0", Ok(2)),
    ("%p = call {i8, i1} @llvm.uadd.with.overflow.i8(i8 -1, i8 1); %c = extractvalue {i8, i1} %p, 1; %r = zext i1 %c to i8", Ok(1)),
    ("%p = call {i8, i1} @llvm.sadd.with.overflow.i8(i8 -1, i8 1); %c = extractvalue {i8, i1} %p, 1; %r = zext i1 %c to i8", Ok(0)),
    ("%p = call {i8, i1} @llvm.usub.with.overflow.i8(i8 0, i8 1); %c = extractvalue {i8, i1} %p, 1; %r = zext i1 %c to i8", Ok(1)),
    ("%p = call {i8, i1} @llvm.ssub.with.overflow.i8(i8 0, i8 1); %c = extractvalue {i8, i1} %p, 1; %r = zext i1 %c to i8", Ok(0)),
    ("switch i8 2, label %c [ i8 1, label %c i8 2, label %d ]; c:; unreachable; d:; %r = phi i8 [ 4, %c ], [ 5, %start ]", Ok(5)),
    ("switch i8 3, label %c [ i8 2, label %d ]; c:; unreachable; d:; %r = freeze i8 0", Err(Unreachable)),
    ("br i1 false, label %c, label %d; c:; call void @panic(); unreachable; d:; %r = freeze i8 0", Ok(0)),
    ("br i1 true, label %c, label %d; c:; call void @panic(); unreachable; d:; %r = freeze i8 0", Err(Panic)),
    ("call void @llvm.assume(i1 true); %r = freeze i8 0", Ok(0)),
    ("call void @llvm.assume(i1 false); %r = freeze i8 0", Err(Assumption)),
    // The ranges of an argument, a result, a parameter, a function's result and a load.
    ("%r = call range(i8 -2, 3) i8 @same(i8 range(i8 2, 3) 2)", Ok(2)),
    ("%r = call i8 @same(i8 range(i8 0, 2) 2)", Err(Poison)),
    ("%r = call range(i8 3, 2) i8 @same(i8 2)", Err(Poison)),
    ("%r = call i8 @same(i8 0)", Err(Poison)),
    ("%r = call i8 @same(i8 9)", Err(Poison)),
    ("store i8 1, ptr %s, align 8; %r = load i8, ptr %s, align 1, !range !0", Ok(1)),
    ("store i8 2, ptr %s, align 8; %r = load i8, ptr %s, align 1, !range !0", Err(Poison)),
    // A struct.
    ("%p = getelementptr i8, ptr %s, i64 15; store i8 7, ptr %p, align 1; %r = load i8, ptr %p, align 1", Ok(7)),
    ("%p = getelementptr i8, ptr %s, i64 16; %r = load i8, ptr %p, align 1", Err(Memory)),
    ("%p = getelementptr i8, ptr %s, i64 17; %r = freeze i8 0", Err(Memory)),
    ("%p = getelementptr i8, ptr %s, i64 1; %r = load i8, ptr %p, align 2", Err(Memory)),
    ("%r = load i8, ptr %s, align 16", Err(Memory)),
    ("store i16 0, ptr %s, align 2; %r = load i8, ptr %s, align 1", Err(Memory)),
    ("%p = call ptr @local(ptr align 8 dereferenceable(16) %s); %r = freeze i8 0", Ok(0)),
    ("%p = call ptr @local(ptr dereferenceable(17) %s); %r = freeze i8 0", Err(Memory)),
    ("%p = call ptr @local(ptr align 16 %s); %r = freeze i8 0", Err(Memory)),
    // A local variable.
    ("%p = alloca i8, align 1; store i8 7, ptr %p, align 1; %r = load i8, ptr %p, align 1", Ok(7)),
    ("%p = alloca i8, align 1; %r = load i8, ptr %p, align 1", Err(Memory)),
    ("%p = alloca i8, align 1; store i8 7, ptr %p, align 1; call void @llvm.lifetime.start.p0(ptr %p); %r = freeze i8 0", Err(Memory)),
    ("%p = alloca i8, align 1; call void @llvm.lifetime.end.p0(ptr %p); store i8 7, ptr %p, align 1; %r = freeze i8 0", Err(Memory)),
    ("%p = call ptr @local(ptr %s); %r = load i8, ptr %p, align 1", Err(Memory)),
    // An array.
    ("%p = getelementptr [4 x i8], ptr %a, i64 1; store i32 7, ptr %p, align 4; store i32 8, ptr %a, align 4; %c = load i32, ptr %p, align 4; %r = trunc i32 %c to i8", Ok(7)),
    ("%p = getelementptr i32, ptr %a, i64 2; %q = getelementptr i32, ptr %p, i64 -1; %r = freeze i8 0", Ok(0)),
    ("%p = getelementptr i32, ptr %a, i64 2; %q = getelementptr nuw i32, ptr %p, i64 -1; %r = freeze i8 0", Err(Memory)),
    ("%p = getelementptr i32, ptr %a, i64 2; store i32 0, ptr %p, align 4; %r = freeze i8 0", Err(Memory)),
    ("%p = getelementptr i32, ptr %a, i64 2; %i = add i64 0, -1; %q = getelementptr nuw i32, ptr %p, i64 %i; %r = freeze i8 0", Err(Memory)),
    ("%p = getelementptr i32, ptr %s, i64 4611686018427387904; %r = freeze i8 0", Err(Memory)),
    ("%p = getelementptr i32, ptr %a, i64 3; %r = freeze i8 0", Err(Memory)),
    ("%p = getelementptr i32, ptr %a, i64 -1; %r = freeze i8 0", Err(Memory)),
    ("%p = getelementptr i32, ptr %a, i64 4611686018427387904; %r = freeze i8 0", Err(Memory)),
    ("%p = getelementptr i8, ptr %a, i64 2; store i32 0, ptr %p, align 1; %r = freeze i8 0", Err(Memory)),
    ("store i32 0, ptr %a, align 8; %r = freeze i8 0", Err(Memory)),
    // A table.
    ("%i = add i64 0, 1; %p = getelementptr %row, ptr %t, i64 %i; store i8 7, ptr %p, align 8; store i8 8, ptr %t, align 8; %q = getelementptr i8, ptr %t, i64 24; %r = load i8, ptr %q, align 8", Ok(7)),
    ("store i8 7, ptr %t, align 8; store i8 8, ptr %t, align 8; %r = load i8, ptr %t, align 8", Ok(8)),
    ("%p = getelementptr %row, ptr %t, i64 1; store i8 7, ptr %t, align 8; %r = load i8, ptr %p, align 8", Err(Memory)),
    ("%p = getelementptr %row, ptr %t, i64 2; %r = freeze i8 0", Ok(0)),
    ("%p = getelementptr %row, ptr %t, i64 2; store i8 7, ptr %p, align 8; %r = freeze i8 0", Err(Memory)),
    ("%p = getelementptr i8, ptr %t, i64 49; %r = freeze i8 0", Err(Memory)),
    ("%p = getelementptr i8, ptr %t, i64 20; store i64 0, ptr %p, align 4; %r = freeze i8 0", Err(Memory)),
    ("%p = getelementptr i8, ptr %t, i64 4; %r = load i8, ptr %p, align 8", Err(Memory)),
];

const LIBRARY: &str = "
    declare void @panic() #0; attributes #0 = { noreturn }; !0 = !{i8 0, i8 2}
    %row = type { i8, i64, { i16, [2 x i8] } }
    define range(i8 0, 9) i8 @same(i8 range(i8 1, 10) %n) {; start:; ret i8 %n; }
    define ptr @local(ptr %s) {; start:; %p = alloca i8, align 1; store i8 0, ptr %p, align 1
        ret ptr %p; }";

/// A module with `body` as the function `@probe`, which declares each intrinsic that it calls.
pub fn module(body: &str, more: &str) -> Module {
    let intrinsics = body
        .split([' ', '('])
        .filter(|word| word.starts_with("@llvm."));
    let declared = String::from_iter(intrinsics.map(|name| format!("declare void {name}();")));
    let probe =
        format!("define i8 @probe(ptr %s, ptr %a, ptr %t) {{; start:; {body}; ret i8 %r; }}");
    Module::parse(
        &[LIBRARY, more, &declared, &probe]
            .join(";")
            .replace(';', "\n"),
    )
}

/// Executes `@probe`.
pub fn execute(machine: &mut Machine) -> Result<Vec<(Path, Value)>> {
    let array = Array {
        length: Int::literal(64, 2),
        cells: machine.script.fresh(CELLS),
        bias: machine.script.fresh_int(32),
    };
    let table = Table {
        stride: 24,
        alignment: 8,
        capacity: Int::literal(64, 2),
        filled: Int::literal(64, 1),
        stores: Vec::new(),
    };
    let mut path = Path::default();
    (path.memory).insert("t".into(), Object::Table(table));
    (path.memory).insert("s".into(), Object::Record(Record::given(16, 8)));
    (path.memory).insert("a".into(), Object::Array(array));
    let arguments = ["s", "a", "t"].map(|name| Value::Pointer(Pointer::to(name)));
    machine.results("@probe", path, &arguments)
}

fn passes((body, expected): &Probe) -> Result<bool> {
    let module = module(body, "");
    let mut machine = Machine::new(&module);
    let results = execute(&mut machine)?;
    let holding = |hazard: Option<&Hazard>| {
        let checks = machine.checks.iter();
        let checks = checks.filter(|check| hazard.is_none_or(|hazard| check.hazard == *hazard));
        all(checks.map(|check| check.holds.clone()))
    };
    let denial = match expected {
        Err(hazard) => holding(Some(hazard)),
        Ok(number) => {
            let mut ways = Vec::new();
            for (path, value) in results {
                let (taken, number) = (all(path.conditions), Int::literal(8, *number));
                ways.push(format!("(and {taken} (= {} {number}))", value.int()?));
            }
            format!("(not (and {} {}))", holding(None), any(ways))
        }
    };
    let answer = check_bits(&format!("{}(assert {denial})\n", machine.script.text))?;
    Ok(answer == Answer::Unsat)
}

pub fn check() -> Result<Row> {
    let passed: Vec<bool> = PROBES.par_iter().map(passes).collect::<Result<_>>()?;
    let firing = PROBES.iter().filter(|probe| probe.1.is_err()).count();
    let (status, detail) = match passed.iter().position(|passed| !passed) {
        Some(wrong) => (Status::Failed, format!("{:?}", PROBES[wrong])),
        None => {
            let right = PROBES.len() - firing;
            let detail = format!("{right} results are right, and {firing} faults are caught");
            (Status::Tested, detail)
        }
    };
    Ok(Row::new(status, "the executor, on small functions", detail))
}
