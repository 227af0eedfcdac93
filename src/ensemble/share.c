#include "ensemble/share.h"

#include <stdlib.h>

#include "base/memory.h"

static void add_range(Share *share, uint64_t first, uint64_t count) {
    if (count == 0)
        return;
    share->ranges = RESIZE(IdRange, share->ranges, share->range_count + 1);
    share->ranges[share->range_count++] = (IdRange){first, count};
    share->count += count;
}

/* Counts from wanted.first, since the id after the last one may not fit in 64 bits. */
Share share_missing(IdRange wanted, const uint64_t *held, size_t held_count) {
    Share share = {0};
    uint64_t passed = 0;
    for (size_t i = 0; i < held_count; i++) {
        const uint64_t place = held[i] - wanted.first;
        if (held[i] < wanted.first || place >= wanted.count)
            continue;
        add_range(&share, wanted.first + passed, place - passed);
        passed = place + 1;
    }
    add_range(&share, wanted.first + passed, wanted.count - passed);
    return share;
}

void share_destroy(Share *share) {
    free(share->ranges);
    *share = (Share){0};
}

static void drop_lowest(Share *share, uint64_t count) {
    share->count -= count;
    while (count > 0) {
        IdRange *range = &share->ranges[share->next_range];
        const uint64_t dropped = count < range->count ? count : range->count;
        range->first += dropped;
        range->count -= dropped;
        count -= dropped;
        if (range->count == 0)
            share->next_range++;
    }
}

void share_keep_part(Share *share, int rank, int ranks) {
    const uint64_t each = share->count / ranks, extra = share->count % ranks, place = rank;
    drop_lowest(share, each * place + (place < extra ? place : extra));
    share->count = each + (place < extra);
}

int share_take(Share *share, int most, uint64_t *ids) {
    int taken = 0;
    for (; taken < most && share->count > 0; taken++) {
        ids[taken] = share->ranges[share->next_range].first;
        drop_lowest(share, 1);
    }
    return taken;
}
