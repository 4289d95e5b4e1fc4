from sparsecheck import SparseCheck

check = SparseCheck[set[int]]("builtin-set", size=len)
check.start("init", lambda n, lo: set(range(lo, lo + n)))
check.step("remove", lambda it, value: it.remove(value))
check.operation("pop_all", "clear").answer("visited", lambda it: [it.pop() for _ in range(len(it))])
check.show("live", iter)
check.members(lambda it, value: value in it)
check.declare("max_n", 100)
check.serve()
