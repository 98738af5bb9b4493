"""The `[analysis]` table of each kind of analysis, with what it leaves in the results."""
