/* A client of the variated service for C99 and C++, on libcurl 7.66 or later. Link with -lcurl.
 *
 *     variated *arrivals = variated_open(
 *         "{\"distribution\": {\"name\": \"exponential\", \"mean\": 2},"
 *         " \"seed\": 42, \"stream_name\": \"arrivals\"}", NULL);
 *     double gap = variated_next(arrivals);
 *     variated_close(arrivals);
 *
 * The values are those of one long draw from the recipe, whatever the block size and however often a
 * request is repeated. The next block travels while this one is used; no thread is started.
 * A source belongs to one thread at a time, and must not cross a fork. Names ending in _ are private.
 *
 * SPDX-License-Identifier: MIT
 */
#ifndef VARIATED_H
#define VARIATED_H

#include <curl/curl.h>
#include <math.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

/* A field left at zero takes its default. */
typedef struct variated_options {
    const char *url;     /* $VARIATED_URL, or else http://127.0.0.1:8000 */
    const char *key;     /* $VARIATED_KEY, or else none */
    int block;           /* The most values in one request: 32,768 */
    int attempts;        /* At each request, with growing pauses between them: 7 */
    int timeout_seconds; /* How long an attempt may wait without receiving anything: 120 */
    /* By default an error is printed and ends the program. If this returns instead, variated_open gives
     * NULL, or variated_next gives NaN from then on. */
    void (*on_error)(const char *message, void *context);
    void (*on_warning)(const char *message, void *context); /* By default it is printed */
    void *context;
} variated_options;

typedef struct variated variated;

/* `recipe` is the JSON of POST /v1/variates, in which `count` plays no part. `options` may be NULL. */
static inline variated *variated_open(const char *recipe, const variated_options *options);
static inline double variated_next(variated *source);
/* The full recipe of the values taken so far, with their seed and count. Valid until the next such call. */
static inline const char *variated_recipe(variated *source);
static inline void variated_close(variated *source);

/* ---- State ---- */

typedef struct variated_text_ {
    char *bytes;
    size_t size, room;
} variated_text_;

struct variated {
    const char *at, *stop; /* The next value, and where to attend to the transfer again */
    variated_options options;
    CURL *easy;
    CURLM *multi;
    struct curl_slist *headers;
    variated_text_ recipe, told;   /* As the server spelled it out, and as variated_recipe last gave it */
    variated_text_ request, reply; /* The transfer under way */
    variated_text_ values, spare;  /* The block in use, and room to work in */
    long long offset, next_offset; /* Where the request starts, and where its reply says that it ended */
    long long count, received;     /* Values in the request, and in all blocks before it */
    int in_pairs, too_many, failed;
    char warning[2048], last_warning[2048], error[2048], curl_error[CURL_ERROR_SIZE];
};

/* Private functions give 0 for failure, after leaving the reason here. */
static inline int variated_fault_(variated *v, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(v->error, sizeof v->error, format, arguments);
    va_end(arguments);
    return 0;
}

/* ---- Text ---- */

static inline int variated_add_(variated *v, variated_text_ *text, const char *bytes, size_t size) {
    if (text->size + size >= text->room) {
        size_t room = 2 * (text->size + size + 1);
        char *grown = (char *)realloc(text->bytes, room);
        if (!grown) return variated_fault_(v, "Out of memory.");
        text->bytes = grown, text->room = room;
    }
    memcpy(text->bytes + text->size, bytes, size);
    text->bytes[text->size += size] = '\0';
    return 1;
}

static inline int variated_join_(variated *v, variated_text_ *text, const char *head, size_t head_size,
                                 const char *middle, const char *tail) {
    text->size = 0;
    return variated_add_(v, text, head, head_size) && variated_add_(v, text, middle, strlen(middle)) &&
           variated_add_(v, text, tail, strlen(tail));
}

/* The delimiter after the JSON name or value at `at`, or else the end of the text. */
static inline const char *variated_skip_(const char *at) {
    int depth = 0, quoted = 0;
    for (; *at; at++) {
        if (*at == '"') quoted = !quoted;
        else if (quoted) at += *at == '\\' && at[1];
        else if (*at == '{' || *at == '[') depth++;
        else if (!depth && strchr(",:]}", *at)) break;
        else if (*at == '}' || *at == ']') depth--;
    }
    return at;
}

/* The value of a member of the first object in `json`, or NULL. `name` has its quotes. */
static inline const char *variated_member_(const char *json, const char *name) {
    const char *at = json ? strchr(json, '{') : NULL;
    while (at && (*at == '{' || *at == ',')) {
        const char *found = at + 1 + strspn(at + 1, " \t\r\n"), *colon = variated_skip_(found);
        if (*colon != ':') break;
        at = variated_skip_(colon + 1);
        if (*at && !strncmp(found, name, strlen(name))) return colon + 1 + strspn(colon + 1, " \t\r\n");
    }
    return NULL;
}

/* Copies `json`, with another number for the member if it is there. */
static inline int variated_with_(variated *v, variated_text_ *copy, const char *json, const char *name,
                                 long long number) {
    const char *value = variated_member_(json, name);
    char digits[24];
    if (!value) return variated_join_(v, copy, "", 0, json, "");
    snprintf(digits, sizeof digits, "%lld", number);
    return variated_join_(v, copy, json, (size_t)(value - json), digits, variated_skip_(value));
}

/* ---- One request ---- */

static inline size_t variated_on_body_(char *bytes, size_t one, size_t size, void *source) {
    variated *v = (variated *)source;
    size_t most = 8 * (size_t)v->count + 16 * v->request.size + 65536;
    if (v->reply.size + size > most) return (size_t)variated_fault_(v, "The reply is too long. Check the URL.");
    return variated_add_(v, &v->reply, bytes, size) ? one * size : 0;
}

static inline size_t variated_on_header_(char *bytes, size_t one, size_t size, void *source) {
    static const char offset[] = "Variated-Next-Offset:", warning[] = "Variated-Warning:";
    variated *v = (variated *)source;
    char line[sizeof v->warning];
    snprintf(line, sizeof line, "%.*s", (int)size, bytes);
    line[strcspn(line, "\r\n")] = '\0';
    const char *value = line + strcspn(line, ":");
    value += strspn(value, ": \t");
    if (curl_strnequal(line, offset, strlen(offset)) && *value && !value[strspn(value, "0123456789")])
        v->next_offset = strtoll(value, NULL, 10);
    if (curl_strnequal(line, warning, strlen(warning))) strcpy(v->warning, value);
    return one * size;
}

static inline void variated_send_(variated *v) {
    int running;
    curl_multi_remove_handle(v->multi, v->easy);
    v->reply.size = 0, v->next_offset = -1;
    v->warning[0] = v->error[0] = v->curl_error[0] = '\0';
    curl_easy_setopt(v->easy, CURLOPT_POSTFIELDS, v->request.bytes);
    curl_multi_add_handle(v->multi, v->easy);
    curl_multi_perform(v->multi, &running);
}

static inline CURLcode variated_wait_(variated *v) {
    time_t heard = time(NULL);
    for (;;) {
        size_t size = v->reply.size;
        int running;
        if (curl_multi_perform(v->multi, &running) != CURLM_OK) return CURLE_FAILED_INIT;
        if (!running) {
            CURLMsg *end = curl_multi_info_read(v->multi, &running);
            return end ? end->data.result : CURLE_FAILED_INIT;
        }
        if (v->reply.size != size) heard = time(NULL);
        if (difftime(time(NULL), heard) > v->options.timeout_seconds) return CURLE_OPERATION_TIMEDOUT;
        curl_multi_poll(v->multi, NULL, 0, 1000, NULL);
    }
}

static inline void variated_refusal_(variated *v, long status) {
    const char *body = v->reply.size ? v->reply.bytes : "", *detail = variated_member_(body, "\"detail\"");
    const char *pointer = variated_member_(variated_member_(body, "\"errors\""), "\"pointer\"");
    v->too_many = status == 422 && pointer && !strncmp(pointer, "\"/count\"", 8);
    variated_fault_(v, "The server answered %ld. ", status);
    if (!detail || *detail != '"') detail = "\"Check the URL and any proxy.\"";
    size_t size = strlen(v->error);
    for (detail++; *detail && *detail != '"' && size + 1 < sizeof v->error; detail++) {
        detail += *detail == '\\' && (detail[1] == '"' || detail[1] == '\\');
        v->error[size++] = *detail;
    }
    v->error[size] = '\0';
}

/* Waits for the whole of a good reply, sending the request again while its faults may pass.
 * A request sent ahead may have lapsed while the simulator was busy, so it is not counted as an attempt. */
static inline int variated_receive_(variated *v, int sent_ahead) {
    v->too_many = 0;
    for (int attempt = !sent_ahead;; attempt++) {
        CURLcode code = variated_wait_(v);
        long status = 0;
        curl_off_t asked = 0;
        curl_easy_getinfo(v->easy, CURLINFO_RESPONSE_CODE, &status);
        curl_easy_getinfo(v->easy, CURLINFO_RETRY_AFTER, &asked);
        if (code == CURLE_WRITE_ERROR) return 0; /* variated_on_body_ has said why. */
        if (code != CURLE_OK) {
            variated_fault_(v, "No complete answer: %s. Check the URL, and that the server is running.",
                            v->curl_error[0] ? v->curl_error : curl_easy_strerror(code));
            if (code == CURLE_URL_MALFORMAT || code == CURLE_PEER_FAILED_VERIFICATION) return 0;
        } else if (status != 200) {
            variated_refusal_(v, status);
            if (status != 408 && status != 429 && (status < 502 || status > 504)) return 0;
        } else if (v->count ? v->reply.size == 8 * (size_t)v->count && v->next_offset >= v->offset
                            : v->reply.size && variated_member_(v->reply.bytes, "\"recipe\"")) {
            return 1;
        } else {
            variated_fault_(v, "The reply does not hold what was asked for. Check the URL and any proxy.");
        }
        if (attempt >= v->options.attempts) return 0;
        int pause = attempt ? 100 << (attempt < 8 ? attempt : 8) : 0;
        if (asked > pause / 1000) pause = 1000 * (asked < 30 ? (int)asked : 30);
        curl_multi_remove_handle(v->multi, v->easy);
        curl_multi_poll(v->multi, NULL, 0, pause, NULL);
        variated_send_(v);
    }
}

/* ---- Blocks ---- */

static inline int variated_ask_(variated *v, long long count) {
    v->count = count;
    if (!variated_with_(v, &v->spare, v->recipe.bytes, "\"offset\"", v->offset) ||
        !variated_with_(v, &v->request, v->spare.bytes, "\"count\"", count))
        return 0;
    variated_send_(v);
    return 1;
}

static inline int variated_receive_block_(variated *v) {
    if (!variated_receive_(v, 1)) return 0;
    long long end = v->next_offset;
    /* An odd count or a truncation can end a Box-Muller block on the first of a pair. If one more value
     * takes no more uniforms, it is the partner, which the next block would miss. */
    if (v->in_pairs && end - v->offset != v->count) {
        if (!variated_ask_(v, v->count + 1) || !variated_receive_(v, 0)) return 0;
        if (v->next_offset != end) v->reply.size -= 8;
    }
    v->offset = end;
    return 1;
}

static inline int variated_turn_(variated *v) {
    if (!v->count && !variated_ask_(v, v->options.block < 512 ? v->options.block : 512)) return 0;
    while (!variated_receive_block_(v)) {
        if (!v->too_many || v->count <= 2) return 0;
        v->options.block = (int)(v->count / 2);
        if (!variated_ask_(v, v->options.block)) return 0;
    }
    variated_text_ used = v->values;
    v->values = v->reply, v->reply = used;
    v->at = v->stop = v->values.bytes;
    v->received += (long long)(v->values.size / 8);
    if (v->warning[0] && strcmp(v->warning, v->last_warning)) {
        strcpy(v->last_warning, v->warning);
        if (v->options.on_warning) v->options.on_warning(v->warning, v->options.context);
        else fprintf(stderr, "variated: warning: %s\n", v->warning);
    }
    /* Blocks start small and grow, so that a short run fetches little that it will not use. */
    return variated_ask_(v, 2 * v->count < v->options.block ? 2 * v->count : v->options.block);
}

static inline void variated_report_(const variated_options *options, const char *error) {
    if (!options->on_error) {
        fprintf(stderr, "variated: %s\n", error);
        exit(EXIT_FAILURE);
    }
    options->on_error(error, options->context);
}

static inline size_t variated_left_(const variated *v) {
    return v->at ? (size_t)(v->values.bytes + v->values.size - v->at) : 0;
}

static inline int variated_advance_(variated *v) {
    const size_t stride = 8 * 4096;
    int running;
    if (v->failed) return 0;
    if (variated_left_(v)) {
        curl_multi_perform(v->multi, &running);
    } else if (!variated_turn_(v)) {
        v->failed = 1;
        variated_report_(&v->options, v->error);
        return 0;
    }
    v->stop = v->at + (variated_left_(v) < stride ? variated_left_(v) : stride);
    return 1;
}

/* ---- Opening ---- */

static inline int variated_aim_(variated *v, const char *path) {
    const char *url = v->options.url ? v->options.url : getenv("VARIATED_URL");
    if (!url || !*url) url = "http://127.0.0.1:8000";
    const char *scheme = strstr(url, "://") ? "" : "http://";
    if (!*scheme && !curl_strnequal(url, "http://", 7) && !curl_strnequal(url, "https://", 8))
        return variated_fault_(v, "The server's URL must start with http:// or https://.");
    if (!variated_join_(v, &v->spare, "", 0, scheme, url)) return 0;
    /* Otherwise libcurl would take the start of the path for the host. */
    if (strchr("/?#", strstr(v->spare.bytes, "://")[3]))
        return variated_fault_(v, "The server's URL names no host.");
    v->spare.size -= v->spare.bytes[v->spare.size - 1] == '/';
    if (!variated_add_(v, &v->spare, path, strlen(path))) return 0;
    return curl_easy_setopt(v->easy, CURLOPT_URL, v->spare.bytes) == CURLE_OK ||
           variated_fault_(v, "libcurl refused the server's URL.");
}

static inline int variated_header_(variated *v, const char *line) {
    struct curl_slist *headers = curl_slist_append(v->headers, line);
    if (!headers) return variated_fault_(v, "Out of memory.");
    v->headers = headers;
    return 1;
}

static inline int variated_connect_(variated *v) {
    const char *key = v->options.key ? v->options.key : getenv("VARIATED_KEY");
    if (!(v->easy = curl_easy_init()) || !(v->multi = curl_multi_init()))
        return variated_fault_(v, "libcurl could not start. Too many files may be open.");
    if (!variated_header_(v, "Content-Type: application/json") || !variated_header_(v, "Expect:")) return 0;
    if (key && *key) {
        for (const char *at = key; *at; at++)
            if (*at < ' ' || *at > '~')
                return variated_fault_(v, "The key has a line end or a stray character.");
        if (!variated_join_(v, &v->spare, "", 0, "Authorization: Bearer ", key)) return 0;
        if (!variated_header_(v, v->spare.bytes)) return 0;
    }
    curl_easy_setopt(v->easy, CURLOPT_HTTPHEADER, v->headers);
    curl_easy_setopt(v->easy, CURLOPT_WRITEFUNCTION, variated_on_body_);
    curl_easy_setopt(v->easy, CURLOPT_WRITEDATA, (void *)v);
    curl_easy_setopt(v->easy, CURLOPT_HEADERFUNCTION, variated_on_header_);
    curl_easy_setopt(v->easy, CURLOPT_HEADERDATA, (void *)v);
    curl_easy_setopt(v->easy, CURLOPT_ERRORBUFFER, v->curl_error);
    curl_easy_setopt(v->easy, CURLOPT_BUFFERSIZE, 262144L);
    curl_easy_setopt(v->easy, CURLOPT_CONNECTTIMEOUT, 10L);
    curl_easy_setopt(v->easy, CURLOPT_NOSIGNAL, 1L);
    return 1;
}

/* The server checks the recipe and spells it out with its seed, so that later requests can be repeated. */
static inline int variated_settle_(variated *v, const char *recipe) {
    if (!variated_aim_(v, "/v1/variates") || !variated_with_(v, &v->request, recipe, "\"count\"", 0)) return 0;
    variated_send_(v);
    if (!variated_receive_(v, 0)) return 0;
    recipe = variated_member_(v->reply.bytes, "\"recipe\"");
    if (!variated_add_(v, &v->recipe, recipe, (size_t)(variated_skip_(recipe) - recipe))) return 0;
    const char *offset = variated_member_(v->recipe.bytes, "\"offset\"");
    const char *method = variated_member_(v->recipe.bytes, "\"method\"");
    if (!offset || !method) return variated_fault_(v, "The reply's recipe is incomplete. Check the URL.");
    v->offset = strtoll(offset, NULL, 10);
    v->in_pairs = !strncmp(method, "\"box_muller\"", 12);
    curl_multi_remove_handle(v->multi, v->easy);
    return variated_aim_(v, "/v1/variates.bin");
}

/* ---- The interface ---- */

static inline variated *variated_open(const char *recipe, const variated_options *options) {
    variated_options chosen;
    char error[sizeof((variated *)0)->error] = "Out of memory.";
    if (options) chosen = *options;
    else memset(&chosen, 0, sizeof chosen);
    if (chosen.block <= 0) chosen.block = 32768;
    if (chosen.attempts <= 0) chosen.attempts = 7;
    if (chosen.timeout_seconds <= 0) chosen.timeout_seconds = 120;
    variated *v = (variated *)calloc(1, sizeof *v);
    if (v) {
        v->options = chosen;
        if (variated_connect_(v) && variated_settle_(v, recipe ? recipe : "")) return v;
        strcpy(error, v->error);
        variated_close(v);
    }
    variated_report_(&chosen, error);
    return NULL;
}

static inline double variated_next(variated *source) {
    if (source->at == source->stop && !variated_advance_(source)) return (double)NAN;
    /* Right on any byte order. Compilers make it one load on a little-endian machine. */
    const unsigned char *b = (const unsigned char *)source->at;
    uint64_t bits = (uint64_t)b[0] | (uint64_t)b[1] << 8 | (uint64_t)b[2] << 16 | (uint64_t)b[3] << 24 |
                    (uint64_t)b[4] << 32 | (uint64_t)b[5] << 40 | (uint64_t)b[6] << 48 | (uint64_t)b[7] << 56;
    double value;
    memcpy(&value, &bits, sizeof value);
    source->at += sizeof value;
    return value;
}

static inline const char *variated_recipe(variated *source) {
    long long taken = source->received - (long long)(variated_left_(source) / 8);
    if (variated_with_(source, &source->told, source->recipe.bytes, "\"count\"", taken))
        return source->told.bytes;
    variated_report_(&source->options, source->error);
    return NULL;
}

static inline void variated_close(variated *source) {
    if (!source) return;
    if (source->multi) curl_multi_remove_handle(source->multi, source->easy);
    curl_easy_cleanup(source->easy);
    if (source->multi) curl_multi_cleanup(source->multi);
    curl_slist_free_all(source->headers);
    variated_text_ texts[] = {source->recipe, source->request, source->reply,
                              source->values, source->spare,   source->told};
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) free(texts[i].bytes);
    free(source);
}

#endif
