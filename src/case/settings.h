/* Every option's value as text, with where it came from. */
#ifndef ACNS_CASE_SETTINGS_H
#define ACNS_CASE_SETTINGS_H

#include "case/options.h"

/* A later source wins. An options file counts as the command line. */
typedef enum { SOURCE_DEFAULT, SOURCE_CASE_FILE, SOURCE_COMMAND_LINE } Source;

typedef struct {
    const Option *option; /* NULL for one of PETSc's */
    char *key;            /* in its one spelling */
    char *part;           /* the boundary part's name, or NULL */
    Source source;
    char *origin;    /* "case.yaml:7: force_u" or "option -force_u" */
    char *text;      /* a list has commas; empty for a bare flag; NULL for no value */
    char *canonical; /* set once the text is parsed */
    bool idle;       /* the run does not use it */
} Setting;

typedef struct CaseSettings {
    int count;
    Setting *items; /* moves when a setting is added */
} Settings;

/* A case file may give a key once; on the command line the last one wins. */
Status settings_add(Settings *settings, const char *key, const char *text, Source source,
                    const char *origin, Error *error);
/* Puts the settings of the command line over those of the case file. */
Status settings_override(Settings *settings, const Settings *command_line, Error *error);
/* Afterwards every option has a setting, and every boundary part one for each of its options. */
void settings_add_defaults(Settings *settings);
void settings_clear(Settings *settings);

/* NULL if there is none. */
Setting *settings_find(const Settings *settings, const char *key);
Setting *settings_find_in_part(const Settings *settings, const char *part, const Option *option);

void setting_replace_text(Setting *setting, const char *text);

#endif
