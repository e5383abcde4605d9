import { indented, jsonLines, program, quoted } from "./literals.js";

// A class file cannot hold a longer constant.
const LONGEST_STRING = 65_535;

function recipeLiteral(recipe) {
  const lines = jsonLines(recipe);
  if (lines.join("\n").length < LONGEST_STRING) {
    return (
      [
        '"""',
        ...indented(
          lines.map((line) => line.replaceAll("\\", "\\\\")),
          12,
        ),
      ].join("\n") + '"""'
    );
  }
  return `String.join("",\n${indented(lines.map(quoted), 12).join(",\n")})`;
}

export const java = ({ url, recipe, count, keyed }) =>
  program(
    "// java Draw.java (Java 17 or later)",
    "import java.net.URI;",
    "import java.net.http.*;",
    "import java.nio.*;",
    "",
    "public class Draw {",
    "    public static void main(String[] args) throws Exception {",
    `        String recipe = ${recipeLiteral(recipe)};`,
    `        var request = HttpRequest.newBuilder(URI.create(${quoted(`${url}.bin`)}))`,
    "            .version(HttpClient.Version.HTTP_1_1)",
    '            .header("Content-Type", "application/json")',
    keyed && '            .header("Authorization", "Bearer " + System.getenv("VARIATED_KEY"))',
    "            .POST(HttpRequest.BodyPublishers.ofString(recipe))",
    "            .build();",
    "        var reply = HttpClient.newHttpClient().send(request, HttpResponse.BodyHandlers.ofByteArray());",
    "        if (reply.statusCode() != 200) throw new IllegalStateException(new String(reply.body()));",
    `        double[] values = new double[${count}];`,
    "        ByteBuffer.wrap(reply.body()).order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer().get(values);",
    "        java.util.Arrays.stream(values).limit(5).forEach(System.out::println);",
    "    }",
    "}",
  );
