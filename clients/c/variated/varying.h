/* One draw in which each variate has its own parameters. A part of variated.h. */
#ifndef VARIATED_VARYING_H
#define VARIATED_VARYING_H

#include "retry.h"

/* With 17 digits every double is read back as it is. JSON's decimal mark is a point, whatever the locale's. */
static inline void variated_put_double_(variated_text_ *text, double value) {
    char digits[40];
    snprintf(digits, sizeof digits, "%.17g", value);
    size_t whole = strspn(digits, "-+0123456789eainf");
    variated_add_(text, digits, whole);
    if (!digits[whole]) return;
    variated_put_(text, ".");
    variated_put_(text, digits + whole + strcspn(digits + whole, "0123456789"));
}

static inline void variated_put_lists_(variated_text_ *body, const variated_list *lists, size_t list_count,
                                       size_t count) {
    for (size_t list = 0; list < list_count; list++) {
        variated_put_name_(body, list ? ",\"" : "\"", lists[list].parameter);
        for (size_t i = 0; i < count; i++) {
            variated_put_(body, i ? "," : "\":[");
            variated_put_double_(body, lists[list].values[i]);
        }
        variated_put_(body, "]");
    }
}

static inline int variated_is_whole_(const variated_transfer_ *t, const void *unused) {
    (void)unused;
    return t->count == t->rows && (long long)t->content.size == 8 * t->rows;
}

static inline int variated_draw_(variated_link_ *link, const char *body, double *values, size_t count) {
    variated_transfer_ t;
    memset(&t, 0, sizeof t);
    t.link = link, t.body = body, t.rows = (long long)count;
    variated_put_(&t.target, "/v1/variates.bin");
    int drawn = variated_fetch_(&t, variated_is_whole_, NULL);
    for (size_t i = 0; drawn && i < count; i++) values[i] = variated_double_(t.content.bytes + 8 * i);
    if (drawn) variated_warn_(link, &t.warning);
    variated_transfer_close_(&t);
    return drawn;
}

static inline int variated_varying(const char *recipe, const variated_list *lists, size_t list_count,
                                   double *values, size_t count, const variated_options *options) {
    const char *brace = recipe ? strchr(recipe, '{') : NULL;
    if (!brace || !list_count) {
        variated_report_(options, "Give a recipe, and a list for at least one parameter.");
        return 0;
    }
    if (!count) return 1;
    variated_text_ body = {NULL, 0, 0, 0};
    variated_put_(&body, "{\"varying\":{");
    variated_put_lists_(&body, lists, list_count, count);
    variated_put_(&body, *variated_after_(brace) == '}' ? "}" : "},");
    variated_put_(&body, brace + 1);

    variated_link_ link;
    memset(&link, 0, sizeof link);
    int drawn = body.spoilt ? variated_fault_(&link, "Out of memory.")
                            : variated_link_open_(&link, options) && variated_draw_(&link, body.bytes, values, count);
    variated_link_close_(&link), free(body.bytes);
    if (!drawn) variated_report_(options, link.error);
    return drawn;
}

#endif
