#include "check.h"

#include "base/memory.h"
#include "ensemble/share.h"

static const uint64_t HELD[] = {3, 10, 11, 15, 29, 30, 40};
static const uint64_t MISSING[] = {12, 13, 14, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28};

static Share part_of(int rank, int ranks) {
    Share share = share_missing((IdRange){10, 20}, HELD, LENGTH(HELD));
    share_keep_part(&share, rank, ranks);
    return share;
}

TEST(parts_cover_the_missing_ids_once_and_evenly) {
    for (int ranks = 1; ranks < 20; ranks++) {
        uint64_t ids[LENGTH(MISSING) + 3];
        int taken = 0;
        for (int rank = 0; rank < ranks; rank++) {
            Share part = part_of(rank, ranks);
            assert_int_equal(part.count, (LENGTH(MISSING) + ranks - 1 - rank) / ranks);
            while (part.count > 0)
                taken += share_take(&part, 3, ids + taken);
            share_destroy(&part);
        }
        assert_int_equal(taken, LENGTH(MISSING));
        assert_memory_equal(ids, MISSING, sizeof MISSING);
    }
}

TEST(last_id_may_be_the_largest_integer) {
    const uint64_t held[] = {0, UINT64_MAX - 1};
    uint64_t ids[4];
    Share share = share_missing((IdRange){UINT64_MAX - 2, 3}, held, 2);
    assert_int_equal(share_take(&share, 4, ids), 2);
    assert_true(ids[0] == UINT64_MAX - 2 && ids[1] == UINT64_MAX);
    share_destroy(&share);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(parts_cover_the_missing_ids_once_and_evenly),
        cmocka_unit_test(last_id_may_be_the_largest_integer),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
