"""Everything that shows a balance, and the plot and table that other screens build on."""
