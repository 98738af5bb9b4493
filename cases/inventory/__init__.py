"""An inventory of piers, a pier a row, as a spreadsheet saves it."""
