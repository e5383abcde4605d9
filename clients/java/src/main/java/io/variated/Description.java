package io.variated;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** What a read of no values says about an input. */
final class Description {
    final String recipe;
    final String cursor;
    final int width;
    /** Empty unless a row is one categorical value. */
    final List<String> labels;
    /** Each column's name, with its labels. */
    final Map<String, List<String>> columns = new LinkedHashMap<>();

    Description(Object response) throws IOException {
        Transport.expect(Json.member(response, "recipe") != null && Json.member(response, "cursor") != null);
        recipe = Json.write(Json.member(response, "recipe"));
        cursor = Json.member(response, "cursor").toString();
        List<?> listed = Json.list(response, "columns");
        for (Object column : listed) {
            columns.put(String.valueOf(Json.member(column, "name")), labelsOf(column));
        }
        width = Math.max(listed.size(), 1);
        labels = labelsOf(listed.size() == 1 ? listed.get(0) : response);
    }

    private static List<String> labelsOf(Object owner) {
        return Json.list(owner, "labels").stream().map(String::valueOf).collect(Collectors.toUnmodifiableList());
    }
}
