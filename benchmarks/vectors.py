"""Check that the loops over variants became vector code: `python -m benchmarks.vectors`.

Cached kernels keep no code to look at, so these are compiled afresh.
"""

import os
import re
import sys
import tempfile
from typing import Any

_ARITHMETIC = re.compile(r"= (?:fadd|fsub|fmul|fcmp|select|.*@llvm\.(?:maxnum|minnum|fmuladd))[^<\n]*<(\d+) x ")
_LOOP = re.compile(r"^vector\.body\d*:", re.MULTILINE)


def own_code(kernel: Any) -> str:
    """A kernel's LLVM code, with what was inlined into it but without its callees and wrappers."""
    (compiled,) = kernel.overloads.values()
    text = compiled.library.get_llvm_str()
    start = text.index(f"@{compiled.fndesc.mangled_name}(")
    return str(text[start : text.index("\n}\n", start)])


def main() -> int:
    """Print each kernel's vector loops. Fails if one has none."""
    with tempfile.TemporaryDirectory() as folder:
        os.environ["TAKTLINE_CACHE_DIR"] = folder
        import numba

        from taktline.solver.kernels import plan, schedule, timing

        kernel_of_all: Any = plan.score_station
        kernel_of_all.compile((plan.Plan._numba_type_, numba.int64))
        kernels = (
            timing.add_up,
            timing.operator_times,
            schedule._wait,
            schedule._work,
            schedule._take_zone,
            schedule._note_setup_class,
            schedule._run_machine,
            plan._score_operator,
            plan._spill,
        )
        scalar = 0
        for kernel in kernels:
            code = own_code(kernel)
            loops, lanes = len(_LOOP.findall(code)), max(map(int, _ARITHMETIC.findall(code)), default=1)
            print(f"{kernel.__name__:20} {loops} vector loops, {lanes} variants at a time")
            scalar += not loops
    return int(scalar > 0)


if __name__ == "__main__":
    sys.exit(main())
