/* The one error path: a function that can fail returns a Status and explains itself in an Error. */
#ifndef ACNS_BASE_ERROR_H
#define ACNS_BASE_ERROR_H

/* The values are the command's exit statuses. */
typedef enum {
    STATUS_OK = 0,
    STATUS_FAILED = 1,
    STATUS_BAD_INPUT = 2,
    STATUS_STOPPED = 75,
} Status;

enum { ERROR_MESSAGE_SIZE = 4096 };

/* A message for the user: it names the cause, with no program name and no final newline. */
typedef struct {
    char message[ERROR_MESSAGE_SIZE];
} Error;

#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

void error_format(Error *error, const char *format, ...) PRINTF_LIKE(2);

/* Puts context, such as a file and a line, in front of the message. */
void error_prefix(Error *error, const char *format, ...) PRINTF_LIKE(2);

/* Adds advice after the message. */
void error_append(Error *error, const char *format, ...) PRINTF_LIKE(2);

/* Macros, so that static analysis sees which status comes back. */
#define BAD_INPUT(error, ...) (error_format(error, __VA_ARGS__), STATUS_BAD_INPUT)
#define FAILED(error, ...) (error_format(error, __VA_ARGS__), STATUS_FAILED)

#define TRY(call)                                                                                  \
    do {                                                                                           \
        const Status try_status = (call);                                                          \
        if (try_status != STATUS_OK)                                                               \
            return try_status;                                                                     \
    } while (0)

#endif
