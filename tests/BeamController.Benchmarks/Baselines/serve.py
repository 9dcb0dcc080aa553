"""Lets a benchmark take turns with a baseline: each line on standard input runs it once."""
import sys
import time


def serve(work):
    """Answers each line with the seconds that work took, and the figure that it returned."""
    for _ in sys.stdin:
        start = time.perf_counter()
        figure = work()
        print(time.perf_counter() - start, figure, flush=True)
