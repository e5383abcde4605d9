/** A model's random inputs, read from a variated server. Start at {@link io.variated.Study}. */
module io.variated {
    exports io.variated;
}
