"""From a figure to the lines, reasons and events behind it. `answers.explain` is the way in."""
