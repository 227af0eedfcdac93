"""A model of the time of a run on many ranks, from costs measured on one."""

import math
from dataclasses import dataclass

# The one figure that is assumed: bytes per second through a level of the reduction's tree.
BANDWIDTH = 1e9
SAVE_INTERVAL = 60


@dataclass(frozen=True)
class Costs:
    """In seconds."""

    start: float
    batch: dict[int, float]  # by its lanes
    save: float
    save_per_sample: float
    message_bytes: float

    def solving(self, samples: int) -> float:
        widest = max(self.batch)
        full, rest = divmod(samples, widest)
        last = self.batch[min(lanes for lanes in self.batch if lanes >= rest)] if rest else 0
        return full * self.batch[widest] + last

    def run(self, samples: int, ranks: int) -> float:
        """Every save is priced as the last, which is the largest."""
        solving = self.solving(math.ceil(samples / ranks))
        tree = math.ceil(math.log2(ranks)) * self.message_bytes / BANDWIDTH
        saves = math.ceil(solving / SAVE_INTERVAL)
        return self.start + solving + saves * (tree + self.save + samples * self.save_per_sample)

    def efficiency(self, samples: int, ranks: int) -> float:
        """Against the time that the samples take in full batches, and nothing else."""
        widest = max(self.batch)
        return samples / widest * self.batch[widest] / ranks / self.run(samples, ranks)
