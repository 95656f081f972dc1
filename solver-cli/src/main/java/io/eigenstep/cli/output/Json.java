package io.eigenstep.cli.output;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.Writer;
import java.util.List;

/** Helper methods that give all JSON output of the command line the same format. */
public final class Json {
    private Json() {}

    /** A callback that writes the fields of a JSON object, without the enclosing braces. */
    public interface Fields {
        void write(JsonGenerator json) throws IOException;
    }

    /** Writes one pretty-printed JSON object followed by a newline, and closes the writer. */
    public static void writeObject(Writer writer, Fields fields) throws IOException {
        try (JsonGenerator json = new JsonFactory().createGenerator(writer).useDefaultPrettyPrinter()) {
            json.writeStartObject();
            fields.write(json);
            json.writeEndObject();
            json.writeRaw('\n');
        }
    }

    public static void writeStrings(JsonGenerator json, String name, List<String> values) throws IOException {
        json.writeFieldName(name);
        json.writeArray(values.toArray(String[]::new), 0, values.size());
    }

    public static void writeVector(JsonGenerator json, String name, double[] values) throws IOException {
        json.writeFieldName(name);
        json.writeArray(values, 0, values.length);
    }
}
