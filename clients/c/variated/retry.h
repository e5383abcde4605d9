/* Getting the whole of a good response. Every request is harmless to repeat. A part of variated.h. */
#ifndef VARIATED_RETRY_H
#define VARIATED_RETRY_H

#include "transfer.h"

/* Whether a response holds what was asked for. */
typedef int variated_check_(const variated_transfer_ *t, const void *context);

static inline void variated_refusal_(variated_transfer_ *t, long status) {
    const char *detail = variated_member_(variated_string_(&t->content), "\"detail\"");
    variated_text_ text = {NULL, 0, 0, 0};
    if (detail) variated_put_unquoted_(&text, detail);
    variated_fault_(t->link, "The server answered %ld. %s", status,
                    text.size ? text.bytes : "Check the URL and any proxy.");
    free(text.bytes);
}

static inline int variated_refused_count_(const variated_transfer_ *t) {
    const char *errors = variated_member_(variated_string_(&t->content), "\"errors\"");
    const char *pointer = variated_member_(errors, "\"pointer\"");
    return pointer && !strncmp(pointer, "\"/count\"", 8);
}

/* A gateway may give ids of its own, but another of ours marks another request's response. */
static inline int variated_is_ours_(const variated_transfer_ *t) {
    const char *answered = variated_string_(&t->answered_id);
    return !t->body || strncmp(answered, VARIATED_ID_, strlen(VARIATED_ID_)) || !strcmp(answered, t->id);
}

/* libcurl's is the only portable sleep. It has a handle of its own, which no other transfer can wake. */
static inline void variated_pause_(int milliseconds) {
    CURLM *idle = curl_multi_init();
    curl_multi_poll(idle, NULL, 0, milliseconds, NULL);
    curl_multi_cleanup(idle);
}

/* Sends the request, and again while its faults may pass. One that was sent ahead may have lapsed while the
 * simulator was busy, so it is not counted as an attempt. */
static inline int variated_fetch_(variated_transfer_ *t, variated_check_ *check, const void *context) {
    for (int attempt = !t->easy;; attempt++) {
        if (!t->easy) variated_send_(t);
        CURLcode code = variated_wait_(t);
        long status = 0;
        curl_off_t asked = 0;
        curl_easy_getinfo(t->easy, CURLINFO_RESPONSE_CODE, &status);
        curl_easy_getinfo(t->easy, CURLINFO_RETRY_AFTER, &asked);
        variated_stop_(t);
        if (t->too_long) return variated_fault_(t->link, "The response is too long. Check the URL.");
        if (t->content.spoilt || t->cursor.spoilt) return variated_fault_(t->link, "Out of memory.");
        if (code != CURLE_OK) {
            variated_fault_(t->link, "No complete answer: %s. Check the URL, and that the server is running.",
                            t->curl_error[0] ? t->curl_error : curl_easy_strerror(code));
            if (code == CURLE_URL_MALFORMAT || code == CURLE_PEER_FAILED_VERIFICATION) return 0;
        } else if (status != 200) {
            variated_refusal_(t, status);
            if (status != 408 && status != 429 && (status < 502 || status > 504)) return 0;
        } else if (variated_is_ours_(t) && check(t, context)) {
            return 1;
        } else {
            variated_fault_(t->link, "The response does not hold what was asked for. Check the URL and any proxy.");
        }
        if (attempt >= t->link->options.attempts) return 0;
        int pause = attempt ? 100 << (attempt < 8 ? attempt : 8) : 0;
        if (asked > pause / 1000) pause = 1000 * (asked < 30 ? (int)asked : 30);
        variated_pause_(pause);
    }
}

#endif
