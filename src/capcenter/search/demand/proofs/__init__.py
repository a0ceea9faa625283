"""Showing that k centers cannot serve within a radius, or else finding how they can."""
