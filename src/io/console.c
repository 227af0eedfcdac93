#include "io/console.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "ensemble/clock.h"

enum { BAR_WIDTH = 24, DURATION_SIZE = 48 };
static const double BAR_INTERVAL = 0.2, FIRST_LOG_LINE = 10, LONGEST_LOG_INTERVAL = 600;

static struct {
    uint64_t done, goal;
    double start, next;
    bool on_terminal, bar_shown;
} progress;

void console_end_progress(void) {
    if (progress.bar_shown)
        fputs("\r\033[K", stderr);
    progress.bar_shown = false;
}

Status console_print(const char *text, Error *error) {
    console_end_progress();
    if ((fputs(text, stdout) < 0 || fflush(stdout) != 0) && errno != EPIPE)
        return FAILED(error, "cannot write to standard output: %s", strerror(errno));
    return STATUS_OK;
}

void console_note(const char *format, ...) {
    char line[ERROR_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    console_end_progress();
    fprintf(stderr, "acns-mc: %s\n", line);
}

void console_notes(const char *lines) {
    while (lines && *lines) {
        const size_t length = strcspn(lines, "\n");
        console_note("%.*s", (int)length, lines);
        lines += length + (lines[length] == '\n');
    }
}

/* mpirun gives its ranks a pipe, so what counts is where its own standard error goes. */
static bool reaches_terminal(void) {
    const char *kind = getenv("TERM");
    if (kind && strcmp(kind, "dumb") == 0)
        return false;
    if (!getenv("OMPI_COMM_WORLD_SIZE"))
        return isatty(STDERR_FILENO);
    char link[64], target[64] = {0};
    snprintf(link, sizeof link, "/proc/%ld/fd/2", (long)getppid());
    return readlink(link, target, sizeof target - 1) > 0 &&
           (strncmp(target, "/dev/pts/", 9) == 0 || strncmp(target, "/dev/tty", 8) == 0);
}

void console_start_progress(uint64_t done, uint64_t goal) {
    progress.done = done;
    progress.goal = goal;
    progress.on_terminal = reaches_terminal();
    progress.start = clock_now();
    progress.next = progress.start + (progress.on_terminal ? BAR_INTERVAL : FIRST_LOG_LINE);
}

static void format_duration(char text[DURATION_SIZE], double seconds) {
    if (seconds < 100)
        snprintf(text, DURATION_SIZE, "%.0f s", ceil(seconds));
    else if (seconds < 6000)
        snprintf(text, DURATION_SIZE, "%.0f min", seconds / 60);
    else
        snprintf(text, DURATION_SIZE, "%.1f h", seconds / 3600);
}

static void draw_bar(double share, const char *left) {
    char bar[BAR_WIDTH + 1] = {0};
    for (int i = 0; i < BAR_WIDTH; i++)
        bar[i] = i + 0.5 < share * BAR_WIDTH ? '#' : '-';
    fprintf(stderr, "\r[%s] %3.0f%% of %" PRIu64 " samples, %s left\033[K", bar, floor(100 * share),
            progress.goal, left);
    progress.bar_shown = true;
}

void console_show_progress(double fraction) {
    const double now = clock_now(), elapsed = now - progress.start;
    if (now < progress.next || !(fraction > 0))
        return;
    const double share = 1 - (1 - fraction) * (1 - (double)progress.done / (double)progress.goal);
    char left[DURATION_SIZE];
    format_duration(left, elapsed * (1 - fraction) / fraction);
    if (progress.on_terminal)
        draw_bar(share, left);
    else
        console_note("%.0f%% of %" PRIu64 " samples, about %s left", floor(100 * share),
                     progress.goal, left);
    progress.next =
        now + (progress.on_terminal ? BAR_INTERVAL : fmin(elapsed, LONGEST_LOG_INTERVAL));
}
