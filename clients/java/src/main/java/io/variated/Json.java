package io.variated;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/** The little JSON that the client needs, since the JDK has none. */
final class Json {
    /** A number, boolean or null, kept as it was spelt so that writing it again loses nothing. */
    private static final class Literal {
        final String spelling;

        Literal(String spelling) {
            this.spelling = spelling;
        }
    }

    private final String text;
    private int at;

    private Json(String text) {
        this.text = text;
    }

    static Object read(InputStream body) throws IOException {
        try {
            return new Json(new String(body.readAllBytes(), UTF_8)).value();
        } catch (IndexOutOfBoundsException | IllegalArgumentException malformed) {
            throw new IOException("the response is not JSON", malformed);
        }
    }

    /** Null unless {@code object} is an object with this member. */
    static Object member(Object object, String name) {
        return object instanceof Map ? ((Map<?, ?>) object).get(name) : null;
    }

    /** Empty unless {@code object} is an object whose member is a list. */
    static List<?> list(Object object, String name) {
        Object member = member(object, name);
        return member instanceof List ? (List<?>) member : List.of();
    }

    static String write(Object value) {
        if (value == null || value instanceof Number || value instanceof Boolean) {
            return String.valueOf(value);
        }
        if (value instanceof Literal) {
            return ((Literal) value).spelling;
        }
        if (value instanceof CharSequence) {
            return quoted(value.toString());
        }
        if (value instanceof Map) {
            StringJoiner members = new StringJoiner(",", "{", "}");
            ((Map<?, ?>) value).forEach((name, each) -> members.add(quoted(name.toString()) + ":" + write(each)));
            return members.toString();
        }
        Object array = value instanceof List ? ((List<?>) value).toArray() : value;
        if (!array.getClass().isArray()) {
            throw new IllegalArgumentException("A recipe cannot hold a " + value.getClass().getName() + ".");
        }
        StringJoiner items = new StringJoiner(",", "[", "]");
        for (int i = 0; i < Array.getLength(array); i++) {
            items.add(write(Array.get(array, i)));
        }
        return items.toString();
    }

    private static String quoted(String string) {
        StringBuilder out = new StringBuilder("\"");
        for (char each : string.toCharArray()) {
            boolean plain = each >= ' ' && each != '"' && each != '\\';
            out.append(plain ? String.valueOf(each) : String.format("\\u%04x", (int) each));
        }
        return out.append('"').toString();
    }

    private Object value() {
        if (accept('"')) {
            return string();
        }
        if (accept('[')) {
            List<Object> items = new ArrayList<>();
            while (!accept(']')) {
                require(items.isEmpty() || accept(','));
                items.add(value());
            }
            return items;
        }
        if (accept('{')) {
            Map<String, Object> members = new LinkedHashMap<>();
            while (!accept('}')) {
                require((members.isEmpty() || accept(',')) && accept('"'));
                String name = string();
                require(accept(':'));
                members.put(name, value());
            }
            return members;
        }
        int start = at;
        while (",]} \t\r\n".indexOf(text.charAt(at)) < 0) {
            at++;
        }
        require(at > start);
        return new Literal(text.substring(start, at));
    }

    private String string() {
        StringBuilder out = new StringBuilder();
        for (char each = text.charAt(at++); each != '"'; each = text.charAt(at++)) {
            if (each != '\\') {
                out.append(each);
            } else if (text.charAt(at) == 'u') {
                out.append((char) Integer.parseInt(text, at + 1, at + 5, 16));
                at += 5;
            } else {
                out.append("\"\\/\b\f\n\r\t".charAt("\"\\/bfnrt".indexOf(text.charAt(at++))));
            }
        }
        return out.toString();
    }

    private boolean accept(char wanted) {
        while (Character.isWhitespace(text.charAt(at))) {
            at++;
        }
        boolean found = text.charAt(at) == wanted;
        at += found ? 1 : 0;
        return found;
    }

    private void require(boolean holds) {
        if (!holds) {
            throw new IllegalArgumentException("Unexpected character at " + at);
        }
    }
}
