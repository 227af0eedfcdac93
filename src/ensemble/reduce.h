/* Brings the ranks' tallies together. */
#ifndef ACNS_ENSEMBLE_REDUCE_H
#define ACNS_ENSEMBLE_REDUCE_H

#include "ensemble/team.h"
#include "study/tally.h"

/* Collective. Merges every rank's tally into the root's, along a binary tree, and clears the
 * others. All must have the same columns and statistics in the same order. A rank sends its
 * statistics once, and receives them at most log2(ranks) times. */
void reduce_to_root(const Team *team, Tally *tally);

#endif
