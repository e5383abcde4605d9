package io.variated;

/** A refusal, with the server's own explanation, or a fault that outlasted every attempt. */
public final class VariatedException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final int status;
    private final String pointer;

    VariatedException(String message, Throwable cause) {
        super(message, cause);
        this.status = 0;
        this.pointer = "";
    }

    VariatedException(String message, int status, String pointer) {
        super(message);
        this.status = status;
        this.pointer = pointer;
    }

    /** The HTTP status, or 0 if no usable response came. */
    public int status() {
        return status;
    }

    /** The field at fault, such as {@code /distribution/sd}, or else empty. */
    public String pointer() {
        return pointer;
    }
}
