"""The few kinds of `Law` that every distribution resolves to."""
