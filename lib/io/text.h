/* Files of records, one a line, as people save them: in any common encoding, with any line ends and
 * spacing, and with record letters in either case.
 *
 *     for (int letter = mpf_text_next(T); letter != 0; letter = mpf_text_next(T))
 *         MPF_TRY(mpf_text_locate(T, read_record(T, letter, ctx), ctx));
 *
 * In the functions that read a field, `what` names it for a message, as in "capacity". */
#ifndef MPF_IO_TEXT_H
#define MPF_IO_TEXT_H

#include "base/value.h"

/* What mpf_text_next returns for a line whose first field is not a single character. */
enum { MPF_TEXT_WORD = 256 };

/* Zeroed, it is initialised. */
typedef struct {
    char *data;
    char *at, *next;    /* the unread part of this line, and the next line or NULL */
    const char *record; /* the first field of this line, in lower case */
    slong line, lines;  /* this line's number, from 1, and how many there are */
} mpf_text;

void mpf_text_clear(mpf_text *T);

mpf_error mpf_text_from_file(mpf_text *T, const char *path, mpf_context *ctx);
mpf_error mpf_text_from_memory(mpf_text *T, const void *bytes, size_t size, mpf_context *ctx);

/* Moves to the next line that is not blank, and returns its record letter in lower case, or
 * MPF_TEXT_WORD, or 0 at the end. A line that starts with c or # is a comment, and gives 'c'. */
int mpf_text_next(mpf_text *T);

/* Puts "Line <number>: " before the message of an error. Returns `err`. */
mpf_error mpf_text_locate(const mpf_text *T, mpf_error err, mpf_context *ctx);

/* Whether this line has another field. */
int mpf_text_has_field(const mpf_text *T);

/* The next field in lower case, or "" if there is none. It lasts as long as T. */
const char *mpf_text_word(mpf_text *T);

/* The rest of the line as written, without spaces around it. It lasts as long as T. */
const char *mpf_text_rest(mpf_text *T);

/* Reads a number such as -3, +2.5, 1e3 or 3/2, exactly. */
mpf_error mpf_text_rational(fmpq_t value, mpf_text *T, const char *what, mpf_context *ctx);

/* Reads a number whose value is an integer in least..most. */
mpf_error mpf_text_count(slong *value, mpf_text *T, slong least, slong most, const char *what,
                         mpf_context *ctx);

/* Reads an integer from 0 on, and refuses one above `limit` with MPF_ETOOLARGE. */
mpf_error mpf_text_size(slong *value, mpf_text *T, slong limit, const char *what, mpf_context *ctx);

/* If the next field is inf or infinity, with or without a sign, passes it and returns its sign.
 * Otherwise returns 0. */
int mpf_text_infinity(mpf_text *T);

/* Fails if this line has another field. */
mpf_error mpf_text_end(mpf_text *T, mpf_context *ctx);

/* Fails with a message that this line's record is none of `known`, as in "c, p, n and a". */
mpf_error mpf_text_unknown(const mpf_text *T, const char *known, mpf_context *ctx);

/* The end of the number at the start of `text`, or NULL if none starts there. */
const char *mpf_text_skip_number(const char *text);

/* The first field of `text` for a message: shortened, and printable. */
mpf_shown mpf_text_show(const char *text);

#endif
