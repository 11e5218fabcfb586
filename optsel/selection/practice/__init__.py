"""The rules of practice: what a designer would not build, though it rates well."""
