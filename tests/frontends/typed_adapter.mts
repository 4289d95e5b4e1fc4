// An adapter in strict TypeScript, for the types that the npm package has.

import { SparseCheck, assertConforms } from "sparsecheck";

type Table = Map<number, number>;

const check = new SparseCheck<Table>("typed", (table) => table.size);
check.start("init_empty", () => new Map());
check.step("remove", (table, [key]) => table.delete(key));
check.operation("set", "put", "value", "payload").step((table, key, x) => table.set(key, x));
check.operation("has", "contains").answer("result", (table, key) => table.has(key));
check.operation("size", "skip").query(
  (table) => table.size,
  (model) => model.size,
);
check.lookup((table, key) => table.get(key));
check.code("init_empty", "const table = new Map();");
check.serve();

export function mistakes(): void {
  // @ts-expect-error The call gets a `Table`, which has no `add`.
  check.step("insert", (table, [key]) => table.add(key));
  // @ts-expect-error There is no such kind.
  check.operation("delete", "remove", "element");
  // @ts-expect-error There is no such field.
  check.answer("contains", "answer", () => true);
  // @ts-expect-error Its options are a list.
  assertConforms("adapter.mjs", { options: "--full" });
}
