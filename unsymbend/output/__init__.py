"""Text, CSV, plots and the report."""
