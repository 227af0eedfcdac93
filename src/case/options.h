/* The table of options. It drives parsing, defaults, ranges, the help, printing and the identity.
 */
#ifndef ACNS_CASE_OPTIONS_H
#define ACNS_CASE_OPTIONS_H

#include <stddef.h>

#include "case/case.h"

/* In brackets, the type of the member that takes the value. */
typedef enum {
    TYPE_FLAG,       /* [bool] */
    TYPE_CHOICE,     /* [an enum] in the order of `choices` */
    TYPE_INT,        /* [int] */
    TYPE_UINT64,     /* [uint64_t] */
    TYPE_REAL,       /* [double] */
    TYPE_INT_LIST,   /* [IntList] */
    TYPE_REAL_LIST,  /* [RealList] */
    TYPE_SAMPLE_IDS, /* [IdList] */
    TYPE_FORMULA,    /* [Formula *] */
    TYPE_PATH,       /* [char *] */
    TYPE_ACTION,     /* a flag that selects `action` */
    TYPE_FILES,      /* read with the command line, and stored by it */
} OptionType;

/* How far an option's effect reaches. Each level includes those before it. */
typedef enum {
    REACH_COMMAND, /* this invocation only */
    REACH_RUN,     /* printed with the case */
    REACH_RESULT,  /* part of the identity */
    REACH_LAW,     /* changes the distribution of the errors */
} Reach;

typedef struct {
    double least, most;
    bool above_least; /* `least` itself is excluded */
} Range;

typedef struct {
    const char *key;     /* a boundary part's is bc_NAME_... */
    const char *heading; /* of the group of options that this one starts */
    OptionType type;
    Reach reach;
    size_t offset; /* in the Case, or in the BoundaryPart */
    bool of_part, command_line_only;
    const char *fallback; /* the default, as a user would write it; NULL: the member stays zero */
    Range range;
    const char *unset_word; /* a TYPE_REAL also takes this word, for `unset_value` */
    double unset_value;
    const char *const *choices; /* ends with NULL */
    unsigned variables;
    Action action;
    const char *help;
} Option;

#define PART_PREFIX "bc_NAME_"

extern const Option OPTIONS[];
extern const int OPTION_COUNT;

#endif
