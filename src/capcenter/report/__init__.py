"""Answers as people read them: summaries, reasons, plots and steps."""
