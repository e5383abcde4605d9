"""The probability engine: the few kinds of `Law` that every distribution resolves to."""
