"""The engineering that codes share, by subject. docs/toolkit.md walks through it."""
