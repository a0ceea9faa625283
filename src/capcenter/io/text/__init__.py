"""Bytes, encodings and numerals."""
