"""The benchmark: every figure is a ratio of times taken in one run."""
