"""The table of alerts: all that the log, /diagnostics and the pilot are told, by its code."""
