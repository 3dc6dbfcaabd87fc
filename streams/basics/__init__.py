"""What every part of the monitor uses: clock, configuration, errors, metrics and the answers' models."""
