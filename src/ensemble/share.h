/* Which samples are missing, and which rank solves them. */
#ifndef ACNS_ENSEMBLE_SHARE_H
#define ACNS_ENSEMBLE_SHARE_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint64_t first, count;
} IdRange;

/* Ascending sample ids, as ranges. Start from {0}. */
typedef struct {
    IdRange *ranges;
    size_t range_count, next_range;
    uint64_t count; /* of the ids that are not yet taken */
} Share;

/* The ids of `wanted` that are not among the ascending `held`. */
Share share_missing(IdRange wanted, const uint64_t *held, size_t held_count);
void share_destroy(Share *share);

/* Keeps only a rank's contiguous part. Parts differ by at most one id, and rank 0 has a largest. */
void share_keep_part(Share *share, int rank, int ranks);
/* Takes up to `most` of the lowest ids, and gives their number. */
int share_take(Share *share, int most, uint64_t *ids);

#endif
