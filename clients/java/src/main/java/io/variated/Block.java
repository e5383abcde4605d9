package io.variated;

import java.io.IOException;
import java.io.InputStream;
import java.net.URLConnection;

/** The whole of a binary response, checked against its request. */
final class Block {
    /** Little-endian doubles, in the first {@code size} bytes. */
    final byte[] bytes;
    final int size;
    /** Null once the input has ended. */
    final String cursor;
    final String warning;

    private Block(URLConnection response, int values, byte[] buffer) throws IOException {
        size = Math.multiplyExact(Double.BYTES, values);
        bytes = buffer.length < size ? new byte[size] : buffer;
        cursor = response.getHeaderField("Variated-Cursor");
        warning = response.getHeaderField("Variated-Warning");
        InputStream body = response.getInputStream();
        Transport.expect(body.readNBytes(bytes, 0, size) == size && body.read() < 0);
    }

    static Block whole(URLConnection response, int count) throws IOException {
        Transport.expect(response.getHeaderFieldInt("Variated-Count", -1) == count);
        return new Block(response, count, new byte[0]);
    }

    /** A part of an input, which is short exactly when it has no cursor. */
    static Block part(URLConnection response, int rows, int width, byte[] buffer) throws IOException {
        int count = response.getHeaderFieldInt("Variated-Count", -1);
        boolean last = response.getHeaderField("Variated-Cursor") == null;
        Transport.expect(last ? 0 <= count && count < rows : count == rows);
        Transport.expect(response.getHeaderFieldInt("Variated-Width", -1) == width);
        return new Block(response, count * width, buffer);
    }
}
