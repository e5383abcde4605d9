/* take RECIPE COUNT [BLOCK [ATTEMPTS [TIMEOUT]]]: the values on standard output, then their recipe on standard
 * error. With SURVIVE set, errors and warnings go to handlers that return. */
#include "variated.h"

static void note(const char *message, void *label) { fprintf(stderr, "%s: %s\n", (char *)label, message); }

int main(int argc, char **argv) {
    static char label[] = "handled";
    variated_options options;
    memset(&options, 0, sizeof options);
    if (argc > 3) options.block = atoi(argv[3]);
    if (argc > 4) options.attempts = atoi(argv[4]);
    if (argc > 5) options.timeout_seconds = atoi(argv[5]);
    if (getenv("SURVIVE")) options.on_error = options.on_warning = note, options.context = label;

    variated *source = variated_open(argv[1], &options);
    if (!source) return 3;
    for (int left = atoi(argv[2]); left; left--) {
        double value = variated_next(source);
        fwrite(&value, sizeof value, 1, stdout);
    }
    fprintf(stderr, "%s\n", variated_recipe(source));
    variated_close(source);
    return 0;
}
